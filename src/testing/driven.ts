// The two things that a session can drive, and what ends them when a test fails.
import { existsSync, statSync } from "node:fs";
import type { Options } from "../convert/options.js";
import type { Bridge } from "../live/bridge.js";
import { lineOf, openLink } from "../live/open-link.js";
import { hangUp, startProgram } from "../live/start-program.js";
import { TerminfoFolder } from "../live/terminfo-folder.js";
import { REAL_TIMERS, resultWithin } from "../live/waiting.js";
import { printable, TermconvError } from "../util/errors.js";
import type { Driven } from "./driven-session.js";
import { Watchdog } from "./watchdog.js";

interface RunningTest {
  readonly type: string;
  readonly concurrent?: boolean;
  readonly context?: { onTestFailed?(cleanUp: () => Promise<void>): void };
}

/**
 * Returns a function that registers a clean-up, to run if the current vitest test fails. vitest is not imported, since
 * a session must work without it. Nothing is registered in a concurrent test, where the current one is not known.
 */
export function testFailureHook(): (cleanUp: () => Promise<void>) => void {
  const test = (globalThis as { __vitest_worker__?: { current?: RunningTest } }).__vitest_worker__?.current;
  return (cleanUp) => {
    if (test?.type === "test" && !test.concurrent) test.context?.onTestFailed?.(cleanUp);
  };
}

/** How long a program has to end by itself after SIGHUP, before it is killed. */
const GRACE_MS = 1000;

export async function driveProgram(command: readonly string[], bridge: Bridge, options: Options): Promise<Driven> {
  const { cwd = ".", env } = options;
  if (!existsSync(cwd) || !statSync(cwd).isDirectory())
    throw new TermconvError(`${printable(cwd)}: no such folder: check the option "cwd"`);
  const { source } = bridge.conversion;
  const folder = new TerminfoFolder();
  const terminfo = source.dialect.terminfo && folder.write(source);
  const watchdog = new Watchdog(terminfo);
  try {
    const outer = { ...process.env, ...env, [watchdog.mark]: "1" };
    const program = await startProgram(command, bridge, { outer, terminfo, cwd, forced: env });
    watchdog.watch(program.pid);
    return {
      endpoint: program,
      ending: () => ({
        status: program.status ?? 0,
        words: `${printable(command[0])} ended with status ${program.status}`,
      }),
      close: () => hangUp(program, GRACE_MS).finally(() => watchdog.release()),
    };
  } catch (error) {
    await watchdog.release();
    folder.remove();
    throw error;
  }
}

export async function driveLink(address: string, bridge: Bridge, options: Options, timeout: number): Promise<Driven> {
  const name = printable(address);
  const stop = new AbortController();
  const opening = openLink(
    address,
    { ...lineOf(bridge.conversion.source.dialect, options), terminal: bridge.identity },
    stop.signal,
  );
  const link = await resultWithin(opening, timeout, REAL_TIMERS);
  if (link)
    return {
      endpoint: link,
      ending: () => ({ status: 0, words: `${name} closed the link` }),
      close: () => link.close(),
    };
  stop.abort();
  opening.then((late) => late.close()).catch(() => {});
  throw new TermconvError(`${name}: no answer in ${timeout} ms: check the address, or give a longer timeout`);
}
