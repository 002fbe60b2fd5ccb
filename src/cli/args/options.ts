import { InvalidArgumentError, Option } from "commander";
import { choicesOf, LARGEST_SCALE } from "../../convert/options.js";
import { flaggedOptions } from "./flags.js";

/** What a shell completes: these words, or all the names of that kind. */
export type Offer =
  | readonly string[]
  | "file"
  | "dir"
  | "program"
  | "source"
  | "target"
  | "dialect"
  | "still"
  | "filter"
  | "palette"
  | "command";

const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];
const collectNames = (value: string, earlier: string[] = []): string[] => [...earlier, ...value.split(",")];

const number = (least: number, most: number) => (text: string) => {
  const value = Number(text);
  if (text.trim() !== "" && value >= least && value <= most) return value;
  throw new InvalidArgumentError(`Give a number from ${least} to ${most}`);
};

const offers = new WeakMap<Option, Offer>();

/** Tells the shells' completions what a flag's value may be. */
export function offering(offer: Offer, option: Option): Option {
  offers.set(option, offer);
  return option;
}

export function offerOf(option: Option): Offer {
  const path = /<(file|dir)>/.exec(option.flags)?.[1] as Offer | undefined;
  return offers.get(option) ?? path ?? choicesOf(option.attributeName()) ?? [];
}

const group = (heading: string, options: Option[]): Option[] => options.map((option) => option.helpGroup(heading));

export const COMMON = ["--from", "--to", "--output", "--out-dir", "--size", "--list"];
const ONE_MACHINE = "Options of single machines:";

/** Orders the flags for the help: the common ones come first, in one group, and those of single machines come last. */
export function commonFirst(options: readonly Option[]): Option[] {
  const common = COMMON.flatMap((name) => options.filter(({ long }) => long === name));
  const rare = options.filter(({ helpGroupHeading }) => helpGroupHeading === ONE_MACHINE);
  const rest = options.filter((option) => !common.includes(option) && !rare.includes(option));
  const ungrouped = rest.filter(({ helpGroupHeading }) => helpGroupHeading === undefined);
  return [...group("Options:", common), ...ungrouped, ...rest.filter((option) => !ungrouped.includes(option)), ...rare];
}

const fromOption = (description: string): Option =>
  offering("source", new Option("-f, --from <dialect>", description).argParser(collect));
const sizeOption = (): Option => new Option("--size <COLSxROWS>", "the size of the source's screen").argParser(collect);
const charsetOption = (): Option =>
  new Option("--charset <name>", "the stream's character set, such as windows-1252, cp866 or koi8-r");

const machineOptions = (): Option[] =>
  group(ONE_MACHINE, [
    ...flaggedOptions().map(({ name, summary, choices }) =>
      offering(choices ?? [], new Option(`--${name}${choices ? " <name>" : ""}`, summary)),
    ),
    new Option("--option <name[=value]>", "any option that `termconv list DIALECT` shows").argParser(collect),
  ]);

export const sourceOptions = (auto = true): Option[] => [
  ...group("Source:", [
    fromOption(`the machine that wrote the stream${auto ? " (default: auto)" : ""}`),
    sizeOption(),
    offering(
      "palette",
      new Option("--palette <name>", "another of the source's palettes, such as the Amiga's workbench13"),
    ),
    charsetOption(),
  ]),
  ...machineOptions(),
];

export const listingOptions = (): Option[] => [
  fromOption("the machine that the listing is for"),
  sizeOption(),
  charsetOption(),
  ...machineOptions(),
];

const filterOption = (flag: string, description: string): Option =>
  offering("filter", new Option(`${flag} <filter>`, description).argParser(collectNames));

export const filterOptions = (): Option[] =>
  group("Capture filters:", [
    new Option("--raw", "apply no filter: take the bytes as they are"),
    filterOption("--undo", "also apply this filter; `termconv list` shows them"),
    filterOption("--keep", "do not apply this automatic filter"),
    new Option("--timing <file>", "the timing file that script(1) wrote with the log"),
  ]);

export const colourOptions = (): Option[] => [
  new Option(
    "--colors <mode>",
    "theme: adapt the colours to your terminal or browser; machine: keep them exact (default: machine for art, else theme)",
  ),
  new Option("--color-depth <depth>", "none, 16, 256 or truecolor (default: your terminal's)"),
  new Option("--reveal", "show the text that the screen hid, such as a password or an answer"),
];

const joinOption = (): Option =>
  new Option("--join <when>", "join wrapped rows in a transcript: always or never (default: text, but not pictures)");

export const forceOption = (): Option =>
  new Option("--force", "write a machine's bytes or a picture even to a terminal");

export const targetOptions = (): Option[] =>
  group("Target:", [
    offering(
      "target",
      new Option(
        "-t, --to <dialect>",
        "what to write: a machine, or a format such as text, html, png or image (default: xterm)",
      ),
    ),
    new Option("--to-size <COLSxROWS>", "the target's size (default: your terminal's, or the machine's own)"),
    new Option("--to-charset <name>", "the target's character set"),
    offering(
      "palette",
      new Option(
        "--to-palette <name>",
        "another of the target's palettes, such as the Amiga's workbench, with eight pens",
      ),
    ),
    ...colourOptions(),
    new Option("--fit <how>", "for a wider source: wrap (default) or crop"),
    new Option("--clear", "first clear the target"),
    new Option("--line-buffered", "write each line of a transcript as soon as the cursor leaves it"),
    joinOption(),
    forceOption(),
  ]);

function wholeScale(text: string): number {
  if (/^\d+$/.test(text) && Number(text) >= 1 && Number(text) <= LARGEST_SCALE) return Number(text);
  throw new InvalidArgumentError(`Give a whole number from 1 to ${LARGEST_SCALE}`);
}

export const pictureOptions = (): Option[] =>
  group("Pictures:", [
    new Option("--font <file>", "draw with this PSF or BDF font, or a raw dump of the machine's own"),
    new Option("--scale <n>", "repeat each pixel this many times each way").argParser(wholeScale),
    new Option("--border", "draw the border around the screen"),
  ]);

export const batchOptions = (): Option[] =>
  group("Batches:", [
    new Option("--out-dir <dir>", "convert many files, folders or ZIPs into this folder"),
    new Option("--include <glob>", "take only the files that match; may be repeated").argParser(collect),
    new Option("--exclude <glob>", "leave out the files that match; may be repeated").argParser(collect),
    new Option("--index", "also write a gallery, index.html; the format is then png by default"),
    new Option("--verbose", "print the notes and losses of each file"),
  ]);

export const pacingOptions = (baud: string): Option[] =>
  group("Pacing:", [
    new Option("--baud <n>", baud).argParser(number(1, 100_000_000)),
    new Option("--char-delay <ms>", "wait after each byte").argParser(number(0, 60_000)),
    new Option("--line-delay <ms>", "wait after each line").argParser(number(0, 60_000)),
  ]);

export const sessionOptions = (): Option[] => [
  ...group("Keys:", [
    new Option(
      "--keys <which>",
      "wordstar: the arrows send WordStar's control keys (default for cpm); own: the source's",
    ),
    new Option("--key <name=hex>", "give a key other bytes, as in F1=0B,44; may be repeated").argParser(collect),
    new Option("--echo", "show what you type, for a machine that does not"),
  ]),
  ...group("Links:", [
    new Option("--serial <bits>", "data bits, parity and stop bits, such as 7E1 (default: 8N1, or 7E1 for videotex)"),
    new Option("--flow <kind>", "flow control on a serial line: rtscts, xonxoff or none"),
    new Option("--raw", "never speak telnet on a TCP link"),
  ]),
];

export const playOptions = (): Option[] =>
  group("Pacing:", [
    new Option("--play", "show a recording at its own pace"),
    new Option("--speed <n>", "play it this many times as fast").argParser(number(0.001, 1_000_000)),
  ]);

export const comparisonOptions = (): Option[] =>
  group("Comparison:", [
    new Option(
      "--by <what>",
      "transcript (default of diff): all that was left to read; history (of a new golden file): also what was overwritten, and the end state; screen: the last screen",
    ),
    joinOption(),
    new Option("--ignore-style", "compare the text alone"),
    new Option("--look-alike", "a glyph or colour equals the one that termconv writes for it on the other machine"),
    new Option("--mask <regex>", "hide what this matches, such as times; may be repeated").argParser(collect),
  ]);

export const outputOption = (description = "write to this file"): Option =>
  new Option("-o, --output <file>", description);
export const asOption = (): Option =>
  offering(
    ["c", "basic", "asm"],
    new Option("--as <language>", "write the bytes as source code to paste: c, basic or asm"),
  );
export const strictOption = (): Option =>
  new Option("--strict", "exit with status 1 if anything is lost, ignored or malformed");
export const recordOption = (): Option => new Option("--record <file>", "keep the source's exact bytes");

export const everyCommandsOptions = (): Option[] => [
  new Option("-q, --quiet", "print no notes and no summary of losses"),
  new Option("--plugin <file>", "load more dialects from a module or a package").argParser(collect),
];
