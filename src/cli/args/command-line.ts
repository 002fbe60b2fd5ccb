import { Command as Commander, CommanderError, type OptionValues } from "commander";
import packageJson from "../../../package.json" with { type: "json" };
import { faultText } from "../../host/faults.js";
import { statOf } from "../../host/paths.js";
import { TermconvError } from "../../util/errors.js";
import { editDistance } from "../../util/names.js";
import { neverRead } from "../io/input.js";
import { isStandardOutput, standardOutput } from "../io/output.js";
import { loadBasics, loadDialects, loadWhatIsNamed } from "../loading.js";
import { COMMANDS, CONVERT, type Definition, flagsOf } from "./definitions.js";
import { type Flags, noteIdleOptions, noteNamesakes } from "./flags.js";
import { checkInheritedFlags } from "./idle-flags.js";
import { everyCommandsOptions } from "./options.js";

const NOT_COMMANDS: Readonly<Record<string, string>> = {
  version: "did you mean --version?",
  convert: "converting needs no command, so leave it out",
};

/** The first operand is a file or a command. If no file has its name and a command nearly does, it is a typo. */
function mistypedCommand(operand: string | undefined, commands: readonly string[]): TermconvError | undefined {
  if (operand === undefined || !/^[a-z]{2,12}$/i.test(operand) || statOf(operand)) return undefined;
  const word = operand.toLowerCase();
  const meant = commands.find(
    (name) => editDistance(word, name) <= (name.length > 4 ? 2 : 1) || (word.length > 2 && name.startsWith(word)),
  );
  const cure = Object.hasOwn(NOT_COMMANDS, word) ? NOT_COMMANDS[word] : meant && `did you mean ${meant}?`;
  return cure ? new TermconvError(`${operand}: no such file or command: ${cure}`) : undefined;
}

/**
 * Thrown for a flag such as `--help`, which ends the parsing whatever else the line holds. `answer` gives the text to
 * print.
 */
class Question {
  constructor(readonly answer: () => Promise<string>) {}
}

const helpOn = (name: string | undefined, length: "shortHelp" | "fullHelp"): Question =>
  new Question(async () => {
    await loadDialects();
    return (await import("../commands/help.js"))[length](name);
  });

/** A flag that may be repeated keeps its values from both sides of the command's name. */
function joinFlags(before: OptionValues, after: OptionValues): Flags {
  const repeated = Object.keys(before).filter((name) => Array.isArray(before[name]) && name in after);
  return {
    ...before,
    ...after,
    ...Object.fromEntries(repeated.map((name) => [name, [...before[name], ...after[name]]])),
  };
}

function define(command: Commander, definition: Definition): void {
  command.arguments(definition.usage).helpOption(false).helpCommand(false);
  for (const option of flagsOf(definition)) command.addOption(option);
  const name = command.parent ? command.name() : undefined;
  const questions = {
    h: helpOn(name, "shortHelp"),
    help: helpOn(name, "fullHelp"),
    version: new Question(async () => `${packageJson.version}\n`),
  };
  for (const [flag, question] of Object.entries(questions))
    command.on(`option:${flag}`, () => {
      throw question;
    });
  command.action(async () => {
    const typo = command.parent ? undefined : mistypedCommand(command.args[0], Object.keys(COMMANDS));
    if (typo) throw typo;
    const flags = joinFlags(command.parent?.opts() ?? {}, command.opts());
    checkInheritedFlags(command, flags);
    if (flags.outDir === undefined && isStandardOutput(flags.output)) neverRead(1);
    await loadWhatIsNamed(flags);
    noteNamesakes(flags);
    noteIdleOptions(flags);
    await (await (flags.list && !name ? COMMANDS.list : definition).load())(command.args, flags);
  });
}

/** The commands that the line names. After `--`, a file that exists is never taken for the command of the same name. */
function commandsIn(argv: readonly string[]): string[] {
  const end = argv.indexOf("--");
  const words = end >= 0 && end + 1 < argv.length && statOf(argv[end + 1]) ? argv.slice(0, end) : argv;
  return Object.keys(COMMANDS).filter((name) => words.includes(name));
}

/** Runs the line's command. Returns the fault that commander finds in the line, if it does. */
async function parseAndRun(argv: readonly string[], commands: readonly string[]): Promise<TermconvError | undefined> {
  const program = new Commander("termconv")
    .enablePositionalOptions()
    .exitOverride()
    .configureOutput({ outputError() {} });
  define(program, CONVERT);
  for (const name of commands) {
    // What follows the program's name in `run` is the program's own.
    define(program.command(name).passThroughOptions(name === "run"), COMMANDS[name]);
  }
  try {
    await program.parseAsync(argv.length === 0 && process.stdin.isTTY ? ["-h"] : argv, { from: "user" });
  } catch (error) {
    if (error instanceof Question) return void (await standardOutput.write(await error.answer()));
    if (!(error instanceof CommanderError)) throw error;
    const [first] = program.args;
    const typo = Object.hasOwn(COMMANDS, first) ? undefined : mistypedCommand(first, Object.keys(COMMANDS));
    const hasFormat =
      Object.hasOwn(COMMANDS, first) && COMMANDS[first].options().some(({ long }) => long === "--format");
    const [, flag] = /^error: unknown option '(-t|--to)'/.exec(error.message) ?? [];
    if (flag && hasFormat) return new TermconvError(`${first} has no ${flag}: did you mean --format?`);
    return typo ?? new TermconvError(`${error.message.replace(/^error: /, "").replace("\n", " ")}; see --help`);
  }
  return undefined;
}

async function runWithAnyFlag(argv: readonly string[], named: readonly string[]): Promise<void> {
  if ((await parseAndRun(argv, named)) === undefined) return;
  // The unknown flag may be a dialect's own option, so try again with every dialect loaded.
  await loadDialects();
  const fault = await parseAndRun(argv, named);
  if (fault) throw fault;
}

/**
 * Reads what it can of a command line that may be wrong anywhere. Returns `undefined` if the line is not for the
 * command `name`.
 */
function readLeniently(argv: readonly string[], name: string): [operands: string[], flags: Flags] | undefined {
  const command = new Commander();
  const all = [...COMMANDS[name].options(), ...everyCommandsOptions(), ...CONVERT.options()];
  // Any value may be missing, as it is where a variable of the shell was empty.
  for (const flags of new Map(all.reverse().map(({ long, flags }) => [long, flags])).values())
    command.option(flags.replace(/<(.*)>/, "[$1]"));
  const { operands, unknown } = command.parseOptions([...argv]);
  const given = Object.entries(command.opts()).filter(([, value]) => typeof value === "string");
  const words = [...operands, ...unknown].filter((word) => !word.startsWith("-"));
  const isHelp = unknown.includes("-h") || unknown.includes("--help");
  return (operands.length > 0 ? operands[0] === name : words.includes(name)) && !isHelp
    ? [words, Object.fromEntries(given)]
    : undefined;
}

export async function runCommandLine(argv: readonly string[]): Promise<void> {
  loadBasics();
  const named = commandsIn(argv);
  const name = named.find((one) => COMMANDS[one].withdrawReport);
  const line = name === undefined ? undefined : readLeniently(argv, name);
  const withdraw = async (fault?: string): Promise<void> =>
    line && name ? COMMANDS[name].withdrawReport?.(...line, fault) : undefined;
  await withdraw();
  try {
    await runWithAnyFlag(argv, named);
  } catch (error) {
    // A failure to write the report must not hide the first fault.
    await withdraw(faultText(error)).catch(() => {});
    throw error;
  }
}
