// Evidence for detection that several dialects weigh alike.

import { byteString } from "../../util/bytes.js";
import { CR, LF } from "../../util/control-codes.js";
import type { Clue, Sample } from "../dialect.js";
import { splitCsi } from "./ansi.js";
import { countCommands, counted, countMatches } from "./controls.js";

export function latinClues({ text, encoding }: Sample): Clue[] {
  if (encoding !== "western" && encoding !== "noise") return [];
  const accented = countMatches(
    byteString(text),
    /[a-zA-Z][\xdf-\xf6\xf8-\xff](?![\x80-\xbf])|[\xe0-\xf6\xf8-\xfd][a-z]/g,
  );
  return counted(accented, 1, "Latin-1 letters inside words");
}

/**
 * The signs that Amiga artists draw with, and those of ordinary text. A PC has corners and rare letters there. Each
 * branch starts with its sign, since one that starts by looking behind makes the search four times as slow.
 */
const LATIN_SIGN = /[\xa6\xa9\xab\xac\xb7-\xb9\xbb\xf7]|\xaf(?=[\xaf_/\\|])|\xaf(?<=[\xaf_/\\|].)|\xa1(?<![a-zA-Z].)/g;
const PC_SIGN = /[\x80-\x9a\x9c-\x9f\xb1-\xb3\xba\xdb-\xde\xf9\xfa\xfe]|\xb0\xb0|[\xc4\xcd\xdf](?=[\xb0-\xdf])/g;

/** Whether the bytes above ASCII make more sense in Latin-1 than in code page 437. */
export function hasLatinSigns(text: string): boolean {
  let lead = countMatches(text, LATIN_SIGN);
  // A PC's picture has thousands of such signs, so counting stops as soon as they outweigh the others.
  for (const signs = text.matchAll(PC_SIGN); lead > 0 && !signs.next().done; ) lead -= 3;
  return lead > 0;
}

/** Whether the text has bytes above ASCII, and few of them are those that fill a PC's art and text. */
export const lacksPcSigns = (text: string): boolean =>
  countMatches(text, /[\x80-\xff]/g) > 5 * countMatches(text, PC_SIGN);

export const countBoxRuns = ({ text, encoding }: Sample): number =>
  encoding === "utf8" ? 0 : countMatches(byteString(text), /[\xc4\xcd\xb0-\xb2\xdb-\xdf]{3,}/g);

export function cp437Clues(sample: Sample): Clue[] {
  const drawn = sample.encoding === "utf8" ? "" : byteString(sample.text);
  return [
    ...counted(countBoxRuns(sample), 2, "lines and blocks of code page 437"),
    ...counted(countMatches(drawn, /[a-z][\x81-\x8d\x93-\x97\xa1-\xa4][a-z]/g), 1, "its accented letters inside words"),
  ];
}

/** Weighs against a machine that would print ANSI sequences as text. */
export function noAnsiClues({ bytes }: Sample): Clue[] {
  const count = countMatches(byteString(bytes), /\x1b\[[\d;?]*[A-Za-z]|\x9b[\d;>]+ ?[A-Za-z]/g);
  return counted(count, -3, "ANSI sequences, which it lacks");
}

/** Weighs lone LFs or CRs against a machine whose lines end in CR LF. */
export function lineEndClues(sample: Sample): Clue[] {
  const [returns, feeds] = [CR, LF].map((wanted) => countCommands(sample, ([code]) => code === wanted));
  if (returns === 0 && feeds > 1) return [{ weight: -3, reason: "LF with no CR, which would draw a staircase" }];
  return feeds === 0 ? counted(Math.max(0, returns - 1), -0.5, "CR with no LF, which would overwrite one row") : [];
}

/** Weighs the codes that hide and show a machine's cursor. Programs mostly use both. */
export function cursorClues(sample: Sample, hide: number, show: number): Clue[] {
  const [hidden, shown] = [hide, show].map((wanted) => countCommands(sample, ([code]) => code === wanted));
  return counted(
    Math.min(hidden + shown, 2 * Math.min(hidden, shown) + 1),
    hidden * shown > 0 ? 1.5 : 0.5,
    "cursor on and off",
  );
}

/** A cache of how often each control sequence comes in a sample, since many clues count them. */
const sequences = new WeakMap<Sample["commands"], Map<string, number>>();

function sequencesOf({ commands }: Sample): Map<string, number> {
  const known = sequences.get(commands);
  if (known) return known;
  const counts = new Map<string, number>();
  for (const { bytes } of commands) {
    const csi = splitCsi(bytes);
    if (csi) counts.set(csi.parameters + csi.ending, (counts.get(csi.parameters + csi.ending) ?? 0) + 1);
  }
  sequences.set(commands, counts);
  return counts;
}

/** Counts the control sequences whose parameters and final byte, written together, match `pattern`. */
export function countSequences(sample: Sample, pattern: RegExp): number {
  let sum = 0;
  sequencesOf(sample).forEach((count, text) => {
    if (pattern.test(text)) sum += count;
  });
  return sum;
}

/** The sequences that every ECMA-48 machine understands. */
export const ansiClues = (sample: Sample): Clue[] =>
  counted(countSequences(sample, /^[\d;]*[A-DHJKfm]$/), 2, "ordinary ANSI sequences");

/**
 * The VT52 and the Atari ST share these clues, so that they weigh the same for both. `count` counts the commands that
 * match.
 */
export const vt52Clues = (count: (pattern: RegExp) => number): Clue[] => [
  ...counted(count(/^\x1bY[ -8][ -o]/), 4, "ESC Y inside the screen"),
  ...counted(Math.min(count(/^\x1bp/), count(/^\x1bq/)), 4, "text between ESC p and ESC q"),
  ...counted(count(/^\x1b[EH]/), 1, "clear and home"),
];
