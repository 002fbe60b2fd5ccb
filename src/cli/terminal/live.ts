// What `run` and `connect` have in common.

import type { KeySettings } from "../../convert/key-translator.js";
import type { Options } from "../../convert/options.js";
import { isAuto, resolveSource } from "../../convert/source.js";
import { Bridge } from "../../live/bridge.js";
import type { Endpoint } from "../../live/endpoint.js";
import type { Delays, Send } from "../../live/pacing.js";
import { TermconvError } from "../../util/errors.js";
import type { Flags } from "../args/flags.js";
import { readingOf } from "../io/captures.js";
import { onExit } from "../io/exit.js";
import { fail, reportLosses, say } from "../io/messages.js";
import { standardOutput, writeAside, writeLast } from "../io/output.js";
import { openRecorder } from "../io/recorder.js";
import { type TargetPlan, terminalSize } from "./plan.js";
import { aroundStops, takeKeyboard } from "./tty.js";

/** The user's own terminal. */
export const standardStreams = (send: Send = standardOutput.write): Endpoint => ({
  get received() {
    return process.stdin;
  },
  send,
});

/** The options of a live session. `fallback` is the source if none is named. */
export function liveOptions(flags: Flags, fallback?: string): Options {
  const options = readingOf(flags);
  const { from = fallback } = options;
  if (isAuto(from)) throw new TermconvError("a live session cannot wait to detect the dialect: name it with -f");
  return { ...options, from };
}

/** Whether the output goes down a pipe, to be converted back, while the keys come from the user's own terminal. */
const isPreview = ({ link }: Flags): boolean =>
  link === undefined && process.stdin.isTTY === true && !process.stdout.isTTY;

export async function createSession(
  terminal: Endpoint,
  flags: Flags,
  keys: KeySettings,
  { target }: TargetPlan,
  slowSide: "terminal" | "source",
): Promise<Bridge> {
  if (target.format?.stream.writesAtEnd && !flags.quiet)
    say(`${target.name} shows nothing until the session has ended`);
  const delaysOf = (side: typeof slowSide): Delays => (side === slowSide ? flags : {});
  return new Bridge(terminal, {
    source: resolveSource(target.options, target.window, true),
    target,
    keys: { ...keys, typedLocally: isPreview(flags) },
    echo: flags.echo,
    terminalDelays: delaysOf("terminal"),
    sourceDelays: delaysOf("source"),
    record: flags.record === undefined ? undefined : await openRecorder(flags.record),
  });
}

type Resizable = Pick<Endpoint, "resize">;

/** Draws the picture again whenever the window may have changed under it. */
function followWindow(session: Bridge, flags: Flags, { followsWindow }: TargetPlan, source: Resizable): void {
  const { conversion, presenter } = session;
  // The stream's own "resize" stays silent for a window that has shrunk and grown back, though it has reflowed.
  process.on("SIGWINCH", () => {
    const size = terminalSize();
    if (!size || !conversion.target.device?.sharesScreen) return;
    const follows = { target: followsWindow, source: followsWindow && flags.size === undefined };
    if (conversion.changeWindow(size, follows)) source.resize?.(size);
    presenter.updateSoon();
  });
  aroundStops({
    suspend: () => writeAside(() => presenter.stepAsideNow()),
    resume() {
      conversion.forgetTarget();
      // A process that is stopped does not hear of a new size. Node reads the size at this signal.
      process.kill(process.pid, "SIGWINCH");
    },
  });
}

/**
 * Takes over standard input and output until the process ends, and puts them back however it does. Returns a function
 * that gives the keyboard back sooner.
 */
export function takeTerminal(session: Bridge, flags: Flags, plan: TargetPlan, source: Resizable): () => void {
  const releaseKeyboard = takeKeyboard(plan.obeysXoff);
  onExit(() => writeLast((cut) => session.presenter.breakOff(cut)));
  if (process.stdout.isTTY) followWindow(session, flags, plan, source);
  session.relayKeys().catch(fail);
  return releaseKeyboard;
}

/** The losses count towards the status even if the picture's end can no longer be written. */
export const endSession = (name: string, session: Bridge, flags: Flags): Promise<void> =>
  session.presenter.end().finally(() => reportLosses(name, session.conversion.tally, flags));
