import { keyEncoder } from "../dialects/kit/keyboard.js";
import { TermconvError } from "../ir/errors.js";
import { openLink } from "../live/link.js";
import { Program } from "../live/pty.js";
import { dieOf, onExit, onSignal } from "./exit.js";
import type { Command } from "./flags.js";
import { createSession, endSession, sourceName, standardStreams, takeTerminal } from "./live.js";
import { aim } from "./terminal.js";

/** How long a program has to end by itself, once it has been told to. */
const GRACE_MS = 2000;

export const run: Command = async (command, flags) => {
  const from = sourceName(flags, "xterm");
  const aimed = await aim(flags, flags.link === undefined);
  const link = flags.link === undefined ? undefined : await openLink(flags.link, flags);
  const terminal = link ?? standardStreams;
  const session = createSession(from, terminal, flags, aimed, "terminal");
  const { dialect, options } = session.conversion.source;
  const program = await Program.start({
    command,
    size: options.size,
    term: dialect.term ?? "dumb",
    modern: dialect.capture?.encoding === "utf8",
    erase: keyEncoder(session.keyboard)({ name: "Backspace" }) || "\b",
  });

  let interrupted = false;
  onExit(() => {
    // What is still running now has had its chance, or will never be read again.
    if (program.status === undefined || interrupted) program.kill("SIGKILL");
    program.close();
  });
  onSignal((signal) => {
    interrupted = true;
    program.kill(signal);
    setTimeout(() => dieOf(signal), GRACE_MS);
  });

  const shown = session.relay(program);
  if (link) {
    const dropped = session.relayKeys().then(() => {
      throw new TermconvError(`${flags.link}: the other side closed the link, so ${command[0]} was ended`);
    });
    await Promise.race([shown, dropped]).catch(async (error: unknown) => {
      program.close();
      await Promise.race([program.exited, new Promise((resolve) => setTimeout(resolve, GRACE_MS))]);
      throw error;
    });
  } else {
    takeTerminal(session, flags, aimed, () => program);
    await shown;
  }
  await endSession(command[0], session, terminal, flags);
  await link?.close();
  if (program.status !== 0) process.exitCode = program.status;
};
