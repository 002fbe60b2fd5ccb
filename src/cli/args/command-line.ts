import { Command as Commander, CommanderError, Help, type OptionValues } from "commander";
import packageJson from "../../../package.json" with { type: "json" };
import { statOf } from "../../host/paths.js";
import { TermconvError } from "../../util/errors.js";
import { standardOutput } from "../io/output.js";
import { COMMANDS, CONVERT, type Definition } from "./definitions.js";
import type { Flags } from "./flags.js";
import { checkInheritedFlags } from "./idle-flags.js";
import { commonFirst, everyCommandsOptions } from "./options.js";
import { runCommand } from "./run-command.js";
import { mistypedCommand } from "./typos.js";

/** The commands, the examples and the common flags come before the other groups, so that the first screen is enough to start. */
function helpText(command: Commander, help: Help, examples: readonly string[]): string {
  const sections = Help.prototype.formatHelp.call(help, command, help).trimEnd().split("\n\n");
  const [usage, description, ...options] = sections.filter((section) => !section.startsWith("Commands:"));
  const commands = sections.filter((section) => section.startsWith("Commands:"));
  const shown = ["Examples:", ...examples].join("\n  ");
  return `${[usage, description, shown, options[0], ...commands, ...options.slice(1)].join("\n\n")}\n`;
}

/** A flag that may be repeated keeps its values from both sides of the command's name. */
function joinFlags(before: OptionValues, after: OptionValues): Flags {
  const repeated = Object.keys(before).filter((name) => Array.isArray(before[name]) && name in after);
  return {
    ...before,
    ...after,
    ...Object.fromEntries(repeated.map((name) => [name, [...before[name], ...after[name]]])),
  };
}

function define(command: Commander, { usage, description, options: own, examples, load }: Definition): void {
  command.arguments(usage).description(description);
  for (const option of commonFirst([...own(), ...everyCommandsOptions()])) command.addOption(option);
  command.configureHelp({
    formatHelp: (_, help) => helpText(command, help, examples),
    subcommandTerm: (one) => one.name(),
  });
  command.action(async () => {
    const typo = command.parent ? undefined : mistypedCommand(command.args[0], Object.keys(COMMANDS));
    if (typo) throw typo;
    const flags = joinFlags(command.parent?.opts() ?? {}, command.opts());
    checkInheritedFlags(command, flags);
    await runCommand(load, command.args, flags);
  });
}

/** After `--`, a file that exists is never taken for the command of the same name. */
function withoutFiles(argv: readonly string[]): readonly string[] {
  const end = argv.indexOf("--");
  return end >= 0 && end + 1 < argv.length && statOf(argv[end + 1]) ? argv.slice(0, end) : argv;
}

/** Reads any command line, and runs its command. */
export async function runCommandLine(argv: readonly string[]): Promise<void> {
  let help = "";
  const program = new Commander("termconv")
    .enablePositionalOptions()
    .exitOverride()
    .configureOutput({ writeOut: (text) => (help += text), outputError: () => {} });
  define(program, CONVERT);
  program.version(packageJson.version);
  // Defining the other commands takes time, and most runs neither name one nor ask for help.
  const mayNeedThem =
    argv.length === 0 || withoutFiles(argv).some((arg) => Object.hasOwn(COMMANDS, arg) || /^-(-help|\w*h)/.test(arg));
  for (const [name, definition] of mayNeedThem ? Object.entries(COMMANDS) : []) {
    // What follows the program's name in `run` is the program's own.
    define(program.command(name).passThroughOptions(name === "run"), definition);
  }
  try {
    if (argv.length === 0 && process.stdin.isTTY) program.help();
    await program.parseAsync(argv, { from: "user" });
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    if (error.exitCode === 0) return standardOutput.write(help);
    const [first] = program.args;
    const typo = Object.hasOwn(COMMANDS, first) ? undefined : mistypedCommand(first, Object.keys(COMMANDS));
    throw typo ?? new TermconvError(`${error.message.replace(/^error: /, "").replace("\n", " ")}; see --help`);
  }
}
