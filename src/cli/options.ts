import { InvalidArgumentError, Option } from "commander";
import { dialectFlags } from "./dialect-flags.js";

const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];
const collectNames = (value: string, earlier: string[] = []): string[] => [...earlier, ...value.split(",")];

const number = (least: number, most: number) => (text: string) => {
  const value = Number(text);
  if (text.trim() !== "" && value >= least && value <= most) return value;
  throw new InvalidArgumentError(`Give a number from ${least} to ${most}.`);
};

const group = (heading: string, options: Option[]): Option[] => options.map((option) => option.helpGroup(heading));

export const sourceOptions = (auto = true): Option[] =>
  group("Source:", [
    new Option("-f, --from <dialect>", `the machine that wrote the stream${auto ? " (default: auto)" : ""}`).argParser(
      collect,
    ),
    new Option("--size <COLSxROWS>", "its screen").argParser(collect),
    new Option("--palette <name>", "another of its palettes, such as the Amiga's workbench13"),
    new Option("--charset <name>", "its character set, such as windows-1252, cp866 or koi8-r"),
    ...dialectFlags(),
    new Option("--option <name[=value]>", "any of its own options, as `termconv list DIALECT` shows them").argParser(
      collect,
    ),
  ]);

export const filterOptions = (): Option[] =>
  group("Capture filters:", [
    new Option("--raw", "take the bytes as they are"),
    new Option("--undo <filter>", "also apply this filter; `termconv list` shows them").argParser(collectNames),
    new Option("--keep <filter>", "do not apply this automatic filter").argParser(collectNames),
    new Option("--timing <file>", "the timing file of a log of script"),
  ]);

export const colourOptions = (): Option[] => [
  new Option(
    "--colors <mode>",
    "theme suits your terminal; machine paints the machine's own (default: machine for art)",
  ),
  new Option("--color-depth <depth>", "none, 16, 256 or truecolor (default: your terminal's)"),
];

const joinOption = (): Option =>
  new Option("--join <when>", "join wrapped rows in a transcript: always or never (default: text, but not pictures)");

export const targetOptions = (): Option[] =>
  group("Target:", [
    new Option("-t, --to <dialect>", "a machine, or text, ansi-text, html, asciicast or ir (default: xterm)"),
    new Option("--to-size <COLSxROWS>", "its screen (default: your terminal's, or the machine's own)"),
    new Option("--to-charset <name>", "its character set"),
    ...colourOptions(),
    new Option("--fit <how>", "for a wider source: wrap (default) or crop"),
    new Option("--clear", "first clear the target"),
    new Option("--line-buffered", "a transcript writes each line once the cursor leaves it"),
    joinOption(),
    new Option("--force", "write a machine's bytes even to a terminal"),
  ]);

export const pacingOptions = (baud: string): Option[] =>
  group("Pacing:", [
    new Option("--baud <n>", baud).argParser(number(1, 100_000_000)),
    new Option("--char-delay <ms>", "wait after each byte").argParser(number(0, 60_000)),
    new Option("--line-delay <ms>", "wait after each line").argParser(number(0, 60_000)),
  ]);

export const comparisonOptions = (): Option[] =>
  group("Comparison:", [
    new Option(
      "--by <what>",
      "transcript (default): all that was left to read; screen: the last screen; history: also what was overwritten, and the end state",
    ),
    joinOption(),
    new Option("--ignore-style", "compare the text alone"),
    new Option("--mask <regex>", "hide what this matches, such as times; may be repeated").argParser(collect),
  ]);

export const outputOption = (description = "write to this file"): Option =>
  new Option("-o, --output <file>", description);
export const strictOption = (): Option => new Option("--strict", "status 1 if anything is lost, ignored or malformed");
export const recordOption = (): Option => new Option("--record <file>", "keep the source's exact bytes");

export const commonOptions = (): Option[] => [
  new Option("-q, --quiet", "print no notes and no summary of losses"),
  new Option("--plugin <file>", "load more dialects from a module or a package").argParser(collect),
];
