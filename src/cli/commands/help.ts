// The short help, the full help and the manual page.
import { fileURLToPath } from "node:url";
import { Help, type Option } from "commander";
import packageJson from "../../../package.json" with { type: "json" };
import { listDialects, streamFormats } from "../../convert/catalogue.js";
import { pickName } from "../../util/names.js";
import { COMMANDS, CONVERT, type Definition, flagsOf } from "../args/definitions.js";
import type { Command } from "../args/flags.js";
import { COMMON, everyCommandsOptions } from "../args/options.js";
import { standardOutput } from "../io/output.js";
import { loadDialects, loadFormats } from "../loading.js";

type Item = readonly [term: string, description: string];
type Section = readonly [heading: string, items: readonly Item[]];

const [WIDTH, WIDEST] = [80, 120];
/** A screen of 24 rows must also hold the prompt. */
const SHORT_ROWS = 23;
const SHORT_EXAMPLES = 3;
const FIRST_GROUP = "Options:";
/** The command is bundled into `dist/cli`. */
const DOCS = fileURLToPath(new URL("../../docs", import.meta.url));

const definitionOf = (name: string | undefined): Definition => (name === undefined ? CONVERT : COMMANDS[name]);
const itemOf = ({ flags, description }: Option): Item => [flags, description];
const usageOf = (name: string | undefined): string =>
  ["termconv", name, "[options]", name ? "" : "[command]", definitionOf(name).usage].filter(Boolean).join(" ");

function flagSections(flags: readonly Option[]): Section[] {
  const headingOf = ({ helpGroupHeading = FIRST_GROUP }: Option): string => helpGroupHeading;
  return [...new Set(flags.map(headingOf))].map((heading) => [
    heading,
    flags.filter((flag) => headingOf(flag) === heading).map(itemOf),
  ]);
}

function layOut(
  name: string | undefined,
  examples: readonly string[],
  sections: readonly Section[],
  end: string,
): string {
  const help = new Help();
  help.helpWidth = Math.min(process.stdout.columns || WIDTH, WIDEST);
  const termWidth = Math.max(...sections.flatMap(([, items]) => items.map(([term]) => term.length)));
  const lists = sections.map(([heading, items]) =>
    [heading, ...items.map(([term, words]) => help.formatItem(term, termWidth, words, help))].join("\n"),
  );
  const [about, last] = [definitionOf(name).description, end].map((text) =>
    help.boxWrap(text, help.helpWidth ?? WIDTH),
  );
  return `${[`Usage: ${usageOf(name)}\n${about}`, ["Examples:", ...examples].join("\n  "), ...lists, last].join("\n\n")}\n`;
}

/** The text of `-h`: the common flags, and then as many of a command's others as fit on a screen. */
export function shortHelp(name: string | undefined): string {
  const definition = definitionOf(name);
  const everywhere = [...everyCommandsOptions().map(({ long }) => long), "--version", "--help", undefined];
  const flags = flagsOf(definition).filter(({ long }) => !everywhere.includes(long));
  const end = name
    ? `\`termconv help ${name}\` shows every flag.`
    : `Commands: ${Object.keys(COMMANDS).join(", ")}. \`termconv --help\` shows everything.`;
  const examples = definition.examples.slice(0, SHORT_EXAMPLES);
  const upTo = (count: number): string =>
    layOut(name, examples, count > 0 ? [[FIRST_GROUP, flags.slice(0, count).map(itemOf)]] : [], end);
  let count = flags.filter(({ long = "" }) => COMMON.includes(long)).length;
  while (name && count < flags.length && upTo(count + 1).split("\n").length <= SHORT_ROWS + 1) count++;
  return upTo(count);
}

/** The examples, the common flags and the commands come first, so that the first screen is enough to start. */
export function fullHelp(name: string | undefined): string {
  const definition = definitionOf(name);
  const [common, ...others] = flagSections(flagsOf(definition));
  const commands: Section = ["Commands:", Object.entries(COMMANDS).map(([term, one]) => [term, one.description])];
  const sections = [common, ...(name ? [] : [commands]), ...others];
  return `${layOut(name, definition.examples, sections, "`man termconv` has every command. The manual is in this folder:")}${DOCS}\n`;
}

/** Escapes text for roff, so that hyphens and apostrophes stay ASCII and can be copied into a shell. */
const roff = (text: string): string =>
  text
    .replaceAll("\\", "\\e")
    .replace(/`(.*?)`/g, "\\fB$1\\fR")
    .replaceAll("-", "\\-")
    .replaceAll("'", "\\(aq")
    .replace(/^\./, "\\&.")
    .replace(/[^ -~]/gu, (char) => `\\[u${char.codePointAt(0)?.toString(16).toUpperCase().padStart(4, "0")}]`);

const tagged = (items: readonly Item[]): string[] =>
  items.flatMap(([term, words]) => [".TP", roff(`\`${term}\``), roff(words)]);
const verbatim = (lines: readonly string[]): string[] => [".nf", ...lines.map(roff), ".fi"];

function manualPage(): string {
  const common = flagsOf(CONVERT);
  const isCommon = (flag: Option): boolean => common.some((one) => String(itemOf(one)) === String(itemOf(flag)));
  const commands = Object.entries(COMMANDS).flatMap(([name, definition]) => {
    const flags = flagsOf(definition);
    const shared = flags.filter(isCommon).map(({ long, short }) => `\`${long ?? short}\``);
    return [
      `.SS "${roff(usageOf(name))}"`,
      roff(`${definition.description.replace(/^./, (letter) => letter.toUpperCase())}.`),
      ...[".PP", ".RS 4", ...verbatim(definition.examples), ".RE"],
      ...tagged(flags.filter((flag) => !isCommon(flag)).map(itemOf)),
      ...[".PP", roff(`As for converting, it takes ${shared.join(", ")}.`)],
    ];
  });
  const dialects = listDialects().map(
    ({ name, summary, aliases }): Item => [name, aliases ? `${summary} (also called ${aliases.join(", ")})` : summary],
  );
  const formats = streamFormats().map(({ name, summary }): Item => [name, summary]);
  return `${[
    `.TH TERMCONV 1 "" "termconv ${packageJson.version}" "User Commands"`,
    ...[".nh", ".ad l"],
    ...[".SH NAME", `termconv \\- ${roff(packageJson.description)}`],
    ...[".SH SYNOPSIS", roff(usageOf(undefined))],
    ...[".SH DESCRIPTION", roff(`${CONVERT.description} With no command, it converts each file, or standard input.`)],
    ...[".SH EXAMPLES", ...verbatim(CONVERT.examples)],
    ".SH OPTIONS",
    ...flagSections(common).flatMap(([heading, items]) => [
      ...(heading === FIRST_GROUP ? [] : [`.SS "${heading.slice(0, -1)}"`]),
      ...tagged(items),
    ]),
    ...[".SH COMMANDS", ...commands],
    ".SH DIALECTS",
    roff("Any terminal in terminfo is a dialect too. `termconv list` shows which are sources and which are targets."),
    ...tagged(dialects.filter(([name]) => !formats.some(([format]) => format === name))),
    ...[".SH FORMATS", ...tagged(formats)],
    '.SH "EXIT STATUS"',
    ...tagged([
      ["0", "It went well."],
      ["1", "`diff` or `golden` found a difference, or `--strict` found a loss."],
      ["2", "There was trouble, such as a wrong flag or a file that is no stream."],
    ]),
    ...['.SH "SEE ALSO"', roff("The manual is the package's folder `docs`. `termconv --help` says where that is.")],
  ].join("\n")}\n`;
}

export const help: Command = async ([given], { man }) => {
  await loadDialects();
  await loadFormats();
  const name =
    given === undefined || given === "convert" ? undefined : pickName(given, Object.keys(COMMANDS), "command");
  await standardOutput.write(man ? manualPage() : fullHelp(name));
};
