import { ATTR_NAMES } from "../ir/pen.js";
import { quote, TermconvError } from "../util/errors.js";
import { parseJson, safeJson } from "../util/json-lines.js";
import { blankStyle, type Cell, cellTexts, isBlankText, lineText, type SeenLine } from "./seen-line.js";

/** Version 1 is written alike, but its transcript has only the lines that left the top of the main screen. */
export const GOLDEN_VERSION = 2;

/** The flags that shaped a golden file, under their own names. A flag with no value has `yes`. */
export type Settings = Readonly<Partial<Record<(typeof SETTINGS)[number], readonly string[]>>>;

const SETTINGS = [
  "dialect",
  "size",
  "palette",
  "option",
  "raw",
  "undo",
  "keep",
  "timing",
  "by",
  "join",
  "ignore-style",
  "mask",
] as const;
/** Version 1 gave this option a line of its own. */
const VERSION_1_OPTION = "ice-colors";
/** Their values may hold anything, so they are written as JSON strings. */
const QUOTED = ["mask", "timing"];

export interface Golden {
  readonly version: number;
  readonly settings: Settings;
  /** The size that the screen ended with. */
  readonly screen: string;
  readonly lines: readonly SeenLine[];
}

/** The file is sound, but of a later version. */
export class NewerGolden extends TermconvError {}

const STYLE = new RegExp(`^(#[\\da-f]{6} )?on #[\\da-f]{6}( (${ATTR_NAMES.join("|")}))*$`);
const LONGEST_LINE = 1 << 20;

/** The style that most glyphs have. */
function commonestStyle(lines: readonly SeenLine[]): string {
  const counts = new Map<string, number>();
  for (const { cells, rest } of lines) {
    for (const { text, style } of cells) {
      if (!isBlankText(text) && blankStyle(style) === rest) counts.set(style, (counts.get(style) ?? 0) + 1);
    }
  }
  return [...counts].sort((one, other) => other[1] - one[1])[0]?.[0] ?? `#000000 ${lines[0]?.rest ?? "on #ffffff"}`;
}

const styleFor = (text: string, style: string): string => (isBlankText(text) ? blankStyle(style) : style);

function styleLines({ cells, rest }: SeenLine, number: number, normal: string): string[] {
  const written = rest === blankStyle(normal) ? [] : [`${number} ${rest}`];
  const isPlain = ({ text, style }: Cell): boolean => style === (isBlankText(text) ? rest : normal);
  for (let from = 0; from < cells.length; from++) {
    if (isPlain(cells[from])) continue;
    const { style } = cells[from];
    let to = from;
    for (let at = from + 1; at < cells.length && cells[at].style === styleFor(cells[at].text, style); at++) {
      if (!isPlain(cells[at])) to = at;
    }
    written.push(`${number}:${from + 1}-${to + 1} ${style}`);
    from = to;
  }
  return written;
}

export function formatGolden({ settings, screen, lines }: Omit<Golden, "version">): string {
  const header = SETTINGS.flatMap((name) =>
    (settings[name] ?? []).map((value) => `${name}: ${QUOTED.includes(name) ? safeJson(value) : value}`),
  );
  const normal = commonestStyle(lines);
  const styles = [`styles: ${normal}`, ...lines.flatMap((line, at) => styleLines(line, at + 1, normal))];
  const text = lines.map((line) => `|${lineText(line)}`.replace(/[ \u00a0]+$/, ""));
  return [
    `termconv golden ${GOLDEN_VERSION}`,
    ...header,
    "",
    `text: ${screen}`,
    ...text,
    "",
    ...(settings["ignore-style"] ? [] : [...styles, ""]),
    "end\n",
  ].join("\n");
}

/** Walks a golden file's lines, and refuses the first that is wrong. */
class GoldenReader {
  private readonly lines: string[];
  private at = 0;

  constructor(text: string) {
    this.lines = text
      .replace(/^\ufeff/, "")
      .split(/\r*\n|\r/)
      .map((line) => line.replace(/[ \t]+$/, ""));
    this.at = this.lines.findIndex((line) => /^(<{7}|={7}|>{7})( |$)/.test(line));
    if (this.at >= 0)
      throw new TermconvError(`line ${this.at + 1} holds a merge marker: finish the merge, or run --update`);
    this.at = 0;
  }

  /** The groups of the next line that is not empty, if it matches. */
  take(pattern: RegExp): string[] | undefined {
    while (this.lines[this.at] === "") this.at++;
    const match = pattern.exec(this.lines[this.at] ?? "");
    if (match) this.at++;
    return match?.slice(1);
  }

  expect(pattern: RegExp, wanted: string): string[] {
    const groups = this.take(pattern);
    if (groups) return groups;
    if (this.at >= this.lines.length) throw this.damaged(`the file ends where ${wanted} should be`, this.lines.length);
    throw this.damaged(`${quote(this.lines[this.at])} stands where ${wanted} should be`, this.at + 1);
  }

  damaged(fault: string, line = this.at): TermconvError {
    return new TermconvError(`line ${line} is damaged: ${fault}; restore the file, or run --update`);
  }
}

function readSettings(reader: GoldenReader): Settings {
  const settings: Record<string, string[]> = {};
  const pattern = new RegExp(`^(${SETTINGS.join("|")}|${VERSION_1_OPTION}): (.+)$`);
  for (let found = reader.take(pattern); found; found = reader.take(pattern)) {
    const [name, written] = found[0] === VERSION_1_OPTION ? ["option", found[0]] : found;
    const value = QUOTED.includes(name) ? parseJson(written) : written;
    if (typeof value !== "string") throw reader.damaged(`the ${name} is not in double quotes`);
    settings[name] = [...(settings[name] ?? []), value];
  }
  if (!settings.dialect) reader.expect(/^dialect: /, "the dialect");
  return settings;
}

function readStyles(reader: GoldenReader, texts: readonly string[][]): SeenLine[] {
  const checked = (style: string): string => {
    if (STYLE.test(style)) return style;
    throw reader.damaged(`${quote(style)} is not a style`);
  };
  const normal = checked(reader.expect(/^styles: (.*)$/, '"styles:"')[0]);
  const lines = texts.map((cells) => ({ texts: cells, styles: [] as string[], rest: blankStyle(normal) }));
  const pattern = /^(\d+)(?::(\d+)-(\d+))? (.*)$/;
  for (let found = reader.take(pattern); found; found = reader.take(pattern)) {
    const [number, from, to] = found.slice(0, 3).map(Number);
    const [line, style] = [lines[number - 1], checked(found[3])];
    if (!line || from < 1 || from > to || to > LONGEST_LINE) throw reader.damaged("the text has no such cells");
    if (Number.isNaN(from)) line.rest = style;
    for (let at = from - 1; at < to; at++) line.styles[at] = style;
  }
  return lines.map(({ texts: own, styles, rest }) => ({
    rest,
    cells: Array.from({ length: Math.max(own.length, styles.length) }, (_, at) => {
      const text = own[at] ?? " ";
      return { text, style: styleFor(text, styles[at] ?? (isBlankText(text) ? rest : normal)) };
    }),
  }));
}

export function parseGolden(content: string): Golden {
  const reader = new GoldenReader(content);
  const version = Number(reader.expect(/^termconv golden ([1-9]\d*)$/, `"termconv golden ${GOLDEN_VERSION}"`)[0]);
  if (version > GOLDEN_VERSION) {
    throw new NewerGolden(
      `line 1 gives version ${version}, newer than this termconv reads (${GOLDEN_VERSION}): upgrade termconv`,
    );
  }
  const settings = readSettings(reader);
  const [screen] = reader.expect(/^text: (\d+x\d+)$/, '"text:"');
  const texts: string[][] = [];
  for (let found = reader.take(/^\|(.*)$/s); found; found = reader.take(/^\|(.*)$/s)) texts.push(cellTexts(found[0]));
  const unstyled = (cells: string[]): SeenLine => ({ cells: cells.map((text) => ({ text, style: "" })), rest: "" });
  const lines = settings["ignore-style"] ? texts.map(unstyled) : readStyles(reader, texts);
  reader.expect(/^end$/, '"end"');
  if (reader.take(/^(.+)$/)) throw reader.damaged('it comes after "end"');
  return { version, settings, screen, lines };
}

/** The header of a damaged file, if that much is whole, so that writing the file again keeps its flags. */
export function salvageSettings(content: string): Settings | undefined {
  try {
    const reader = new GoldenReader(content.split(/^text: /m)[0]);
    reader.take(/^termconv golden/);
    return readSettings(reader);
  } catch {
    return undefined;
  }
}

/** Reads a file as editors may have saved it, which on Windows includes UTF-16. */
export function decodeGolden(bytes: Uint8Array): string {
  const encoding = bytes[0] === 0xff ? "utf-16le" : bytes[0] === 0xfe ? "utf-16be" : "utf-8";
  return new TextDecoder(encoding).decode(bytes);
}
