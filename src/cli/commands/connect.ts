import { setTimeout as sleep } from "node:timers/promises";
import { sourceDialect } from "../../convert/source.js";
import type { Size } from "../../ir/sink.js";
import type { Bridge } from "../../live/bridge.js";
import { type Link, LinkDown, LinkUnusable } from "../../live/endpoint.js";
import { keySettings } from "../../live/key-names.js";
import { isTcp, type LinkOptions, lineOf, openLink } from "../../live/open-link.js";
import { within } from "../../live/waiting.js";
import { plural } from "../../util/errors.js";
import type { Command, Flags } from "../args/flags.js";
import { noteIdleFlags } from "../args/idle-flags.js";
import { say, warn } from "../io/messages.js";
import { stopWaitingForTerminal } from "../io/output.js";
import { createSession, endSession, liveOptions, standardStreams, takeTerminal } from "../terminal/live.js";
import { watchMenu } from "../terminal/menu.js";
import { planTarget } from "../terminal/plan.js";

const RETRY_MS = 500;
/** How long quitting waits for the keys that were typed before it. */
const LAST_KEYS_MS = 200;
const STALLED_OUTPUT_MS = 1000;

/** Keeps a session on its link, and with `--reconnect` on each new one. */
class Connection {
  private link: Link | undefined;
  private leaving = false;

  constructor(
    private readonly name: string,
    private readonly line: LinkOptions,
    private readonly flags: Flags,
    private readonly session: Bridge,
  ) {}

  async open(): Promise<Link> {
    for (let told = ""; ; await sleep(RETRY_MS)) {
      try {
        return await openLink(this.name, { ...this.line, terminal: this.session.identity });
      } catch (error) {
        this.tolerate(error);
        if (!(error instanceof LinkUnusable) || error.message === told) continue;
        told = error.message;
        await this.tell(`${told}; still trying`);
      }
    }
  }

  async stay(first: Link): Promise<void> {
    for (this.link = first; ; ) {
      await this.session.relay(this.link).catch((error: unknown) => this.tolerate(error));
      await this.link.close();
      if (!this.flags.reconnect || this.leaving) return;
      await this.tell(`${this.name}: the link dropped; waiting for it to come back`);
      await sleep(RETRY_MS);
      this.link = await this.open();
      if (this.leaving) return;
      await this.tell(`${this.name}: the link is back`);
    }
  }

  resize(size: Size): void {
    this.link?.resize?.(size);
  }

  async leave(): Promise<void> {
    this.leaving = true;
    await this.link?.close();
  }

  private tolerate(error: unknown): void {
    if (!this.flags.reconnect || !(error instanceof LinkDown)) throw error;
  }

  /** On the picture's own terminal, a message goes below it, and the picture is then drawn again below that. */
  private async tell(message: string): Promise<void> {
    if (this.flags.quiet) return;
    if (process.stdout.isTTY && process.stderr.isTTY) await this.session.presenter.stepAside();
    say(message);
  }
}

function reportUnsent(name: string, { unsentKeyBytes }: Bridge, flags: Flags): void {
  if (unsentKeyBytes === 0) return;
  warn(`${name}: ${plural(unsentKeyBytes, "byte")} of keys not sent, since the link was behind or down`, flags);
}

export const connect: Command = async ([name], flags) => {
  const { reconnect = false, quiet = false } = flags;
  const options = liveOptions(flags);
  const [keys, line] = [keySettings(options), lineOf(sourceDialect(options.from), options)];
  noteIdleFlags(
    flags,
    isTcp(name) ? ["baud", "serial", "flow"] : ["raw"],
    `on a ${isTcp(name) ? "TCP" : "serial"} link`,
  );
  const plan = await planTarget(options, flags, true);
  const session = await createSession(standardStreams(), flags, keys, plan, "source");
  // A pipe can be made to wait. A person's keys cannot, or those that quit would wait behind a long paste.
  session.mayDropKeys = process.stdin.isTTY === true;
  const connection = new Connection(name, line, flags, session);

  if (reconnect && !quiet) say(`waiting for ${name}, and again whenever it goes away`);
  const first = await connection.open();
  if ((process.stdin.isTTY || reconnect) && !quiet)
    say(`connected to ${name}${process.stdin.isTTY ? "; Ctrl-] opens the menu" : ""}`);
  const staying = connection.stay(first);
  const releaseKeyboard = takeTerminal(session, flags, plan, connection);
  const menu = watchMenu(session);
  const quit = (): Promise<void> => {
    stopWaitingForTerminal();
    return session.sendLastKeys(LAST_KEYS_MS);
  };
  try {
    await Promise.race([menu.quitting.then(quit), staying]);
  } finally {
    menu.close();
    // From here on Ctrl-C is a signal again, in case the output's reader has stalled.
    releaseKeyboard();
    await connection.leave();
    const ending = endSession(name, session, flags).finally(() => reportUnsent(name, session, flags));
    if (!(await within(STALLED_OUTPUT_MS, ending)) && process.stdin.isTTY && !quiet)
      say("waiting for the rest of the output to be read; Ctrl-C gives it up");
    await ending;
  }
};
