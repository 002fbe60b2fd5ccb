// Evidence for detection, and advice on the settings that a stream does not record.

import { byteString } from "../../util/bytes.js";
import type { Clue, FileHints, Sample } from "../dialect.js";
import { vt52Clues } from "../kit/clues.js";
import { countCommands, counted, countMatches } from "../kit/controls.js";
import { holding } from "../kit/end-state.js";
import { endingClues, hasEnding } from "../kit/odds.js";
import { HIGH, LOW, MEDIUM, type Mode } from "./machine.js";
import { survey } from "./survey.js";

const ENDINGS = ["vt52"];
/** The commands that mean nothing on an xterm. */
const OWN_COMMAND = /\x1b[A-CIJKLYbdefjpqvw]/g;

export const isRuledOut = (text: string, { name }: FileHints): boolean =>
  countMatches(text, /\x1b\[/g) >= countMatches(text, OWN_COMMAND) + (hasEnding(name, ENDINGS) ? 1 : 0) &&
  (text.includes("\x1b[") || !/\x1bc[\0-\x0f0-?]/.test(text));

/** A stream does not name its mode, so this goes by the colours and columns that it uses. */
function likelyMode(stream: string): Mode {
  const { colours, addressedWidth, textWidth, hiddenGlyphs } = survey(stream);
  if (colours.size === 0) return HIGH;
  const extra = [...colours].filter((colour) => colour >= MEDIUM.palette.length && colour < LOW.palette.length - 1);
  const needsLow = extra.length > 1 || hiddenGlyphs(MEDIUM.palette.length) > hiddenGlyphs(LOW.palette.length);
  return needsLow && Math.max(addressedWidth, textWidth) <= LOW.size.cols ? LOW : MEDIUM;
}

export function clues(sample: Sample, mode: Mode): Clue[] {
  const stream = byteString(sample.bytes);
  const count = (pattern: RegExp): number => countCommands(sample, (bytes) => pattern.test(byteString(bytes)));
  return [
    ...vt52Clues(count),
    ...counted(count(/^\x1bb[\0-\x0f -o]/), 4, "ESC b with an ink"),
    ...counted(count(/^\x1bc[\0-\x09\x0b\x0c\x0e\x0f0-?]/), 1.5, "ESC c with a paper"),
    ...counted(count(/^\x1bb[\x10-\x1f]/), -3, "ESC b before a control"),
    ...counted(count(/^\x1b[A-CIJKLejvw]/), 3, "other commands of the VT52"),
    // These are also the keys with which a shell's line is edited.
    ...counted(count(/^\x1b[df]/), 1, "ESC d and ESC f"),
    ...counted(countMatches(stream, /\x1b\[/g), -3, "ANSI sequences, which it lacks"),
    ...(sample.encoding === "utf8" ? [{ weight: -3, reason: "" }] : []),
    ...endingClues(sample, ENDINGS),
    { weight: mode === likelyMode(stream) ? -2 : -2.2, reason: "" },
  ];
}

export function advice(text: string, { size, palette }: Mode, wrapIsGiven: boolean): string[] {
  const { textWidth, hiddenGlyphs } = survey(text);
  const overruns = !wrapIsGiven && textWidth > size.cols && !/\x1b[vw]/.test(text);
  return holding({
    "some of its text is overwritten in the last column, as wrapping is off: --start-wrap turns that on": overruns,
    "some of its text is lost in its paper's colour, which a mode with more colours would show: name one with -f":
      hiddenGlyphs(palette.length) > hiddenGlyphs(LOW.palette.length),
  });
}
