import { LineReader } from "../compare/line-reader.js";
import type { Rules } from "../compare/rules.js";
import {
  blankStyle,
  EVERY_STYLE,
  isBlankText,
  isEmptyLine,
  NO_STYLES,
  type PackedLine,
  type Packing,
  type SeenLine,
  steadyStyle,
  unpack,
} from "../compare/seen-line.js";
import { readSubject, type Subject } from "../compare/subject.js";
import type { Steps } from "../convert/feed.js";
import { formatHeader } from "./header.js";
import { type GoldenOptions, settingsFor } from "./settings.js";

/** Takes the next piece of a file. */
export type WriteText = (text: string) => void;

/** The commonest style is that of the first lines, up to this many characters of them. */
const SAMPLE = 64 * 1024;

function commonestStyle(lines: readonly SeenLine[]): string {
  const counts = new Map<string, number>();
  for (const { cells, rest } of lines) {
    for (const { text, style } of cells) {
      if (!isBlankText(text) && steadyStyle(style) === style && blankStyle(style) === rest)
        counts.set(style, (counts.get(style) ?? 0) + 1);
    }
  }
  const rest = lines.find(({ isRemark }) => !isRemark)?.rest ?? "on #ffffff";
  return [...counts].sort((one, other) => other[1] - one[1])[0]?.[0] ?? `#000000 ${steadyStyle(rest)}`;
}

/** Reads a stream through, and writes what `format` makes of each line. Returns the size that its screen ends with. */
function* readThrough(
  subject: Subject,
  rules: Rules,
  packing: Packing,
  format: (line: PackedLine, number: number) => string,
  write: WriteText,
): Steps<string> {
  const reader = new LineReader(subject, rules, packing);
  let number = 0;
  const writeLines = (): void => write(reader.take().reduce((text, line) => text + format(line, ++number), ""));
  for (const _ of readSubject(subject, reader)) {
    writeLines();
    yield;
  }
  writeLines();
  return reader.size;
}

/** Writes the golden file of a stream. So that none of it is held, it is read for each of the file's three parts. */
export function* writeGolden(subject: Subject, options: GoldenOptions, rules: Rules, write: WriteText): Steps {
  const sample: SeenLine[] = [];
  let [sampled, count] = [0, 0];
  const survey = (line: PackedLine, number: number): string => {
    if (sampled < SAMPLE) sample.push(unpack(line, EVERY_STYLE));
    sampled += line.length;
    if (rules.by !== "transcript" || !isEmptyLine(line)) count = number;
    return "";
  };
  const size = yield* readThrough(subject, rules, EVERY_STYLE, survey, write);

  write(`${formatHeader(settingsFor(subject, options, rules))}\ntext: ${size}\n`);
  yield* readThrough(subject, rules, NO_STYLES, (line, number) => (number <= count ? `${line}\n` : ""), write);
  if (!rules.ignoreStyle) {
    const normal = commonestStyle(sample);
    const styles = (line: PackedLine, number: number): string => {
      const start = line.indexOf("\n");
      return start < 0 || number > count ? "" : `${line.slice(start).replaceAll("\n", `\n${number}`).slice(1)}\n`;
    };
    write(`\nstyles: ${normal}\n`);
    yield* readThrough(subject, rules, { normal, withStyles: true }, styles, write);
  }
  write("\nend\n");
}
