import type { Bridge } from "./bridge.js";
import { programEnvironment, writesUtf8 } from "./environment.js";
import { Program } from "./pty.js";
import { within } from "./waiting.js";

interface StartOptions {
  /**
   * The program's environment is made from `outer`. `forced` overrides even the variables that are set for its
   * terminal.
   */
  readonly outer: NodeJS.ProcessEnv;
  readonly forced?: Readonly<NodeJS.ProcessEnv> | undefined;
  /** A folder with the source's own terminfo entry. */
  readonly terminfo: string | undefined;
  readonly cwd?: string;
}

/** Starts a program on a pty that is set up as the bridge's source. */
export function startProgram(
  command: readonly (string | Buffer)[],
  bridge: Bridge,
  { outer, forced, terminfo, cwd = "." }: StartOptions,
): Promise<Program> {
  const { dialect, options } = bridge.conversion.source;
  const backspace = bridge.keys.encode({ name: "Backspace" });
  return Program.start({
    command,
    cwd,
    size: bridge.identity.size(),
    env: { ...programEnvironment(outer, dialect, terminfo, options.codePage), ...forced },
    modes: [
      ...(dialect.unixTty ? [] : ["-opost"]),
      // WordStar's key for a step left is XOFF, which must reach the program and not pause the pty.
      ...(dialect.unixTty && !bridge.keys.areWordStars ? [] : ["-ixon"]),
      ...(bridge.echoes ? ["-echo"] : []),
    ],
    addressWithLf: dialect.unixTty ? dialect.capture?.addressesWithLf?.[0] : undefined,
    utf8: writesUtf8(dialect, options.codePage),
    erase: /^[^\0]$/.test(backspace) ? backspace : "\b",
  });
}

/** Hangs up on a program, and kills it if it has not ended after `graceMs`. */
export async function hangUp(program: Program, graceMs: number): Promise<void> {
  program.close();
  await within(graceMs, program.exited);
  if (program.status === undefined) program.kill("SIGKILL");
  await within(graceMs, program.exited);
}
