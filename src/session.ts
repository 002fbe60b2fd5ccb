// `termconv/session`: drive a program or an emulator from a test.
import "./convert/whole-library.js";
import { addToCatalogue } from "./convert/catalogue.js";
import { checkOptions, type Options } from "./convert/options.js";
import { resolvers } from "./host/terminfo-database.js";
import { driveLink, driveProgram, testFailureHook } from "./testing/driven.js";
import { type Driven, DrivenSession } from "./testing/driven-session.js";
import type { ConnectOptions, LaunchOptions, Session } from "./testing/session-types.js";
import { TermconvError } from "./util/errors.js";

addToCatalogue({ resolvers });

export type { ConnectOptions, LaunchOptions, Session, WaitOptions } from "./testing/session-types.js";

async function open(options: Options, start: (session: DrivenSession) => Promise<Driven>): Promise<Session> {
  const onTestFailure = testFailureHook();
  const session = new DrivenSession(options);
  session.drive(await start(session));
  const close = (): Promise<void> => session.close();
  onTestFailure(close);
  options.signal?.addEventListener("abort", close);
  if (options.signal?.aborted) await close();
  return session;
}

/** Starts a program on a pty, as `termconv run` does. */
export async function launch(command: readonly string[], given: LaunchOptions = {}): Promise<Session> {
  if (!Array.isArray(command) || command.length === 0 || command.some((word) => typeof word !== "string"))
    throw new TermconvError('launch takes a program and its arguments as a list of strings, such as ["vamos", "app"]');
  const options = checkOptions(given);
  return open({ from: "xterm", ...options }, ({ live }) => driveProgram(command, live, options));
}

/** Opens `HOST:PORT` or a serial device, as `termconv connect` does. */
export async function connect(address: string, given: ConnectOptions): Promise<Session> {
  if (typeof address !== "string") throw new TermconvError('connect takes "HOST:PORT" or a serial device');
  const options = checkOptions(given);
  return open(options, ({ live, timeout }) => driveLink(address, live, options, timeout));
}
