// What `run` and `connect` have in common.
import { closeSync, openSync } from "node:fs";
import { isAuto } from "../capture/capture.js";
import { TermconvError } from "../ir/errors.js";
import type { Endpoint } from "../live/endpoint.js";
import type { Delays } from "../live/pacing.js";
import { Session } from "../live/session.js";
import { onExit } from "./exit.js";
import type { Flags } from "./flags.js";
import { fail, faultText, OutputError, reportLosses } from "./messages.js";
import { standardOutput, writeNow } from "./output.js";
import { readingOf } from "./reading.js";
import { type Aim, terminalSize } from "./terminal.js";

/** The user's own terminal. */
export const standardStreams: Endpoint = {
  get received() {
    return process.stdin;
  },
  send: (bytes) => standardOutput.write(bytes),
};

/** Bytes are written as they come, so the file is whole however the session ends. */
function recorder(path: string): (bytes: Uint8Array) => void {
  let fd: number | undefined;
  const guarded = (action: () => void): void => {
    try {
      action();
    } catch (error) {
      throw new OutputError(`${path}: ${faultText(error)}`);
    }
  };
  // An old recording is only replaced once there is a session to record.
  guarded(() => closeSync(openSync(path, "a")));
  return (bytes) =>
    guarded(() => {
      fd ??= openSync(path, "w");
      writeNow(fd, bytes);
    });
}

export function sourceName(flags: Flags, fallback?: string): string {
  const { from = fallback } = readingOf(flags);
  if (isAuto(from)) throw new TermconvError("a live session cannot wait to detect the dialect: name it with -f");
  return from;
}

export function createSession(
  from: string,
  terminal: Endpoint,
  flags: Flags,
  aim: Aim,
  slowSide: "terminal" | "source",
): Session {
  const delaysOf = (side: typeof slowSide): Delays => (side === slowSide ? flags : {});
  const { size, palette, iceColors } = readingOf(flags);
  return new Session(terminal, {
    convert: { ...aim.options, from, size, palette, iceColors },
    surroundings: aim.surroundings,
    terminalDelays: delaysOf("terminal"),
    sourceDelays: delaysOf("source"),
    record: flags.record === undefined ? undefined : recorder(flags.record),
  });
}

/** Takes over standard input and output until the process ends, and puts them back however it does. */
export function takeTerminal(
  session: Session,
  flags: Flags,
  { followsWindow }: Aim,
  source: () => Endpoint | undefined,
): void {
  const { conversion } = session;
  if (process.stdin.isTTY) {
    process.stdin.setRawMode(true);
    onExit(() => process.stdin.setRawMode(false));
  }
  onExit(() => writeNow(1, session.finish()));
  process.stdout.on("resize", () => {
    const size = terminalSize();
    if (!size || !followsWindow) return;
    conversion.resizeTarget(size);
    if (!conversion.source.dialect.windowed || flags.size !== undefined) return;
    conversion.resize(size);
    source()?.resize?.(size);
  });
  session.relayKeys().catch(fail);
}

export async function endSession(name: string, session: Session, terminal: Endpoint, flags: Flags): Promise<void> {
  await terminal.send(session.finish());
  reportLosses(name, session.conversion.tally, flags);
}
