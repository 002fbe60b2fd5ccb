// Evidence for detection, and advice on what a stream does not record.
import { byteString } from "../../util/bytes.js";
import type { Clue, FileHints, Sample } from "../dialect.js";
import { countCommands, counted, countMatches } from "../kit/controls.js";
import { endingClues, hasEnding } from "../kit/odds.js";
import { HIGH, LOW, MEDIUM, type Mode, POSITION_BIAS } from "./machine.js";

const ENDINGS = ["vt52"];
/** The commands that mean nothing on an xterm. */
const OWN_COMMAND = /\x1b[A-CIJKLYbdefjpqvw]/g;
const COMMAND = /\x1b(?:Y..|[bc].|.)/gs;
/** Those that neither move the cursor nor end a row. */
const SETTING = /\x1b(?:[bc].|[efjpqK])/gs;

export const isRuledOut = (text: string, { name }: FileHints): boolean =>
  countMatches(text, /\x1b\[/g) >= countMatches(text, OWN_COMMAND) + (hasEnding(name, ENDINGS) ? 1 : 0) &&
  (text.includes("\x1b[") || !/\x1bc[\0-\x0f0-?]/.test(text));

const overruns = (text: string, { size }: Mode): boolean =>
  new RegExp(`[^\\0-\\x1f]{${size.cols}}[!-\\xff]`).test(text.replace(SETTING, ""));

/** A stream does not name its mode, so this goes by the colours and columns that it uses. */
function likelyMode(stream: string): Mode {
  const used = stream.match(COMMAND) ?? [];
  const colours = new Set(
    used.filter((command) => /^.[bc]./s.test(command)).map((command) => command.charCodeAt(2) % 16),
  );
  if (colours.size === 0) return HIGH;
  const isWide = used.some((command) => command[1] === "Y" && command.charCodeAt(3) >= POSITION_BIAS + LOW.size.cols);
  const extra = [...colours].filter((colour) => colour >= MEDIUM.palette.length && colour < 15);
  return extra.length > 1 && !isWide && (stream.includes("\x1bv") || !overruns(stream, LOW)) ? LOW : MEDIUM;
}

export function clues(sample: Sample, mode: Mode): Clue[] {
  const stream = byteString(sample.bytes);
  const count = (pattern: RegExp): number => countCommands(sample, (bytes) => pattern.test(byteString(bytes)));
  return [
    ...counted(count(/^\x1bY[ -8][ -o]/), 4, "ESC Y inside the screen"),
    ...counted(count(/^\x1bb[\0-\x0f -o]/), 4, "ESC b with an ink"),
    ...counted(count(/^\x1bc[\0-\x09\x0b\x0c\x0e\x0f0-?]/), 1.5, "ESC c with a paper"),
    ...counted(Math.min(count(/^\x1bp/), count(/^\x1bq/)), 4, "text between ESC p and ESC q"),
    ...counted(count(/^\x1b[A-CIJKLdefjvw]/), 3, "other commands of the VT52"),
    ...counted(count(/^\x1b[EH]/), 1, "clear and home"),
    ...counted(countMatches(stream, /\x1b\[/g), -3, "ANSI sequences, which it lacks"),
    ...(sample.encoding === "utf8" ? [{ weight: -3, reason: "" }] : []),
    ...endingClues(sample, ENDINGS),
    { weight: mode === likelyMode(stream) ? -2 : -2.2, reason: "" },
  ];
}

export const advice = (text: string, mode: Mode): string | undefined =>
  !/\x1b[vw]/.test(text) && overruns(text, mode)
    ? "some of its text runs into the last column and is overwritten, as wrapping is off: --start-wrap turns that on"
    : undefined;
