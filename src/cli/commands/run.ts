import { findDialect } from "../../convert/catalogue.js";
import type { Key } from "../../dialects/kit/keyboard.js";
import { faultText, ReaderGone } from "../../host/faults.js";
import { osPath } from "../../host/paths.js";
import type { Bridge } from "../../live/bridge.js";
import { keySettings } from "../../live/key-names.js";
import { isTcp, lineOf, openLink } from "../../live/open-link.js";
import type { Program } from "../../live/pty.js";
import { SlowLine } from "../../live/slow-line.js";
import { hangUp, startProgram } from "../../live/start-program.js";
import { TerminfoFolder } from "../../live/terminfo-folder.js";
import { CTRL_C } from "../../util/control-codes.js";
import { TermconvError } from "../../util/errors.js";
import type { Command, Flags } from "../args/flags.js";
import { noteIdleFlags } from "../args/idle-flags.js";
import { dieOf, onExit, onSignal } from "../io/exit.js";
import { say } from "../io/messages.js";
import { outlastReader, standardOutput, stopWaitingForTerminal } from "../io/output.js";
import { createSession, endSession, liveOptions, standardStreams, takeTerminal } from "../terminal/live.js";
import { watchMenu } from "../terminal/menu.js";
import { planTarget } from "../terminal/plan.js";

/** How long a program has to end by itself, once it has been told to. */
const GRACE_MS = 2000;
/** How long a program has to exit with its own status once the output's reader has gone. */
const READER_GONE_MS = 500;
/** How long a program has to exit once the user has quit, perhaps because it is stuck. */
const QUIT_MS = 500;
const NEVER = new Promise<void>(() => {});

/** Returns the folder that holds the source's own terminfo entry, if it has one. */
function writeTerminfo({ conversion }: Bridge, { quiet }: Flags): string | undefined {
  if (!conversion.source.dialect.terminfo) return undefined;
  const folder = new TerminfoFolder();
  onExit(() => folder.remove());
  try {
    return folder.write(conversion.source);
  } catch (error) {
    if (!quiet) say(`TMPDIR cannot hold a terminfo entry, so keys may be misread (${faultText(error)})`);
    return undefined;
  }
}

/** Starts the program, which from then on gets termconv's signals and does not outlive it. */
async function adoptProgram(command: readonly string[], session: Bridge, flags: Flags): Promise<Program> {
  let program: Program | undefined;
  let interrupted = false;
  onSignal((signal) => {
    interrupted = true;
    program?.kill(signal);
    setTimeout(() => dieOf(signal), program ? GRACE_MS : 0);
  });
  program = await startProgram(command.map(osPath), session, {
    outer: process.env,
    terminfo: writeTerminfo(session, flags),
  });
  onExit(() => {
    // A program that is still running has had its time to exit, or its output will never be read.
    if (program.status === undefined || interrupted) program.kill("SIGKILL");
    program.close();
  });
  return program;
}

/**
 * Ctrl-C goes to the program, but after the program has ended it interrupts the rest of its output. The promise
 * resolves if the user quits by the menu, which only a modern terminal can show.
 */
function watchKeys(program: Program, session: Bridge): Promise<void> {
  let isInterrupt = false;
  const onKey = (key: Key): boolean => {
    isInterrupt = "char" in key && key.char === CTRL_C;
    if (isInterrupt && program.status !== undefined) dieOf("SIGINT");
    return false;
  };
  void program.exited.then(() => isInterrupt && stopWaitingForTerminal());
  session.keys.intercept = onKey;
  if (!session.keys.areModern) return NEVER;
  const menu = watchMenu(session, onKey);
  void program.exited.then(menu.close);
  return menu.quitting;
}

function throwUnlessReaderGone(error: unknown): void {
  if (!(error instanceof ReaderGone)) throw error;
}

export const run: Command = async (command, flags) => {
  const options = liveOptions(flags, "xterm");
  const keys = keySettings(options);
  const isSerial = flags.link !== undefined && !isTcp(flags.link);
  const machine = findDialect(options.to ?? "xterm");
  const plan = await planTarget(
    { ...(isSerial && { baud: lineOf(machine, options).baud }), ...options },
    flags,
    flags.link === undefined,
  );
  const line = lineOf(machine, options, plan.target.device?.hasFlowControl ? "obeys xoff" : "none");
  if (flags.link === undefined) noteIdleFlags(flags, ["serial", "flow", "raw"], "without --link");
  else noteIdleFlags(flags, isSerial ? ["raw"] : ["serial", "flow"], "on this kind of link");
  const link = flags.link === undefined ? undefined : await openLink(flags.link, line);
  const terminal = link ?? standardStreams(outlastReader(standardOutput.write, READER_GONE_MS));
  const session = await createSession(terminal, flags, keys, plan, "terminal");
  const program = await adoptProgram(command, session, flags);

  const quitting = process.stdin.isTTY && !link ? watchKeys(program, session) : NEVER;
  if (!process.stdin.isTTY && !link) session.onKeysEnd = () => void session.sendKeys([]).then(() => program.endInput());

  // A serial link is slow by itself.
  const shown = session.relay(flags.baud === undefined || isSerial ? program : new SlowLine(program, flags.baud));
  const linkLost = async (): Promise<never> => {
    await session.relayKeys();
    throw new TermconvError(`${flags.link}: the other side closed the link, so ${command[0]} was ended`);
  };
  let hasQuit = false;
  const quit = (): Promise<void> => {
    hasQuit = true;
    stopWaitingForTerminal();
    return hangUp(program, QUIT_MS);
  };
  if (!link) takeTerminal(session, flags, plan, program);
  try {
    await Promise.race([shown, link ? linkLost() : quitting.then(quit)]).catch(throwUnlessReaderGone);
    await endSession(command[0], session, flags);
  } catch (error) {
    await hangUp(program, GRACE_MS);
    throwUnlessReaderGone(error);
  } finally {
    await link?.close();
  }
  if (program.status !== 0 && !hasQuit) process.exitCode = program.status;
};
