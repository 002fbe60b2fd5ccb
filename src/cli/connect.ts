import { setTimeout as sleep } from "node:timers/promises";
import type { Key } from "../dialects/kit/keyboard.js";
import { Wakeup } from "../live/endpoint.js";
import { type Link, LinkDown, openLink } from "../live/link.js";
import type { Session } from "../live/session.js";
import { onExit } from "./exit.js";
import type { Command } from "./flags.js";
import { createSession, endSession, sourceName, standardStreams, takeTerminal } from "./live.js";
import { say } from "./messages.js";
import { aim } from "./terminal.js";

const MENU_KEY = 0x1d;
const MENU = ["termconv", "", "  q        quit", "  Ctrl-]   send Ctrl-]", "  any other key goes back", ""].join(
  "\r\n",
);
const RETRY_MS = 500;

/** Ctrl-] opens a menu, on the alternate screen so that the picture stays as it is. Resolves when the user quits. */
function watchMenu(session: Session): Promise<void> {
  const [quit, closed] = [new Wakeup(), new Wakeup()];
  const show = (open: boolean): void => {
    if (process.stderr.isTTY) process.stderr.write(open ? `\x1b[?1049h\x1b[0m\x1b[2J\x1b[H${MENU}` : "\x1b[?1049l");
    closed.ring();
    session.paused = open ? closed.wait() : undefined;
  };
  session.intercept = (key: Key): boolean => {
    const char = "char" in key ? key.char : 0;
    const wasOpen = session.paused !== undefined;
    if (wasOpen || char === MENU_KEY) show(!wasOpen);
    if (wasOpen && /[qQ\x03]/.test(String.fromCodePoint(char))) quit.ring();
    return wasOpen !== (char === MENU_KEY);
  };
  onExit(() => session.paused && show(false));
  return quit.wait();
}

export const connect: Command = async ([name], flags) => {
  const { reconnect = false, quiet = false } = flags;
  const aimed = await aim(flags, true);
  const session = createSession(sourceName(flags), standardStreams, flags, aimed, "source");
  const tolerate = (error: unknown): undefined => {
    if (reconnect && error instanceof LinkDown) return undefined;
    throw error;
  };
  const awaitLink = async (): Promise<Link> => {
    for (;;) {
      const link = await openLink(name, flags).catch(tolerate);
      if (link) return link;
      await sleep(RETRY_MS);
    }
  };

  if (reconnect && !quiet) say(`waiting for ${name}, and again whenever it goes away`);
  const first = await awaitLink();
  if (process.stdin.isTTY && !quiet) say(`connected to ${name}; Ctrl-] opens the menu`);
  const stay = async (): Promise<void> => {
    for (let link = first; ; link = await awaitLink()) {
      await session.relay(link).catch(tolerate);
      await link.close();
      if (!reconnect) return;
      await sleep(RETRY_MS);
    }
  };
  const staying = stay();
  takeTerminal(session, flags, aimed, () => undefined);
  await Promise.race([watchMenu(session), staying]).finally(() => endSession(name, session, standardStreams, flags));
};
