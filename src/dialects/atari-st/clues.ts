// Evidence for detection, and advice on the settings that a stream does not record.

import { byteString } from "../../util/bytes.js";
import type { Clue, FileHints, Sample } from "../dialect.js";
import { vt52Clues } from "../kit/clues.js";
import { countCommands, counted, countMatches } from "../kit/controls.js";
import { holding } from "../kit/end-state.js";
import { HIGH, LOW, MEDIUM, type Mode, POSITION_BIAS } from "./machine.js";

const PIECE = /\x1b(?:Y..|[bc].|.)|[\b\r]|[^\0-\x1f]+/gs;
const TO_ROW_START = /^(\r|\x1b[EHLMkl])/;
const MOST_COLOURS = LOW.palette.length;
const BLACK = MOST_COLOURS - 1;

/** The count of glyphs in one ink on one paper. The colours are numbered as in low resolution. */
interface Pairing {
  readonly ink: number;
  readonly paper: number;
  glyphs: number;
}

interface Survey {
  /** The colours that the stream sets. */
  readonly colours: ReadonlySet<number>;
  /** The number of columns that the stream's ESC Y commands reach. */
  readonly addressedWidth: number;
  /** How many columns the text needs, in the parts of the stream where wrapping is off. */
  readonly textWidth: number;
  /** How many glyphs would be in their paper's colour, in a mode with that many colours. */
  hiddenGlyphs(colourCount: number): number;
}

/** A rough reading of a stream, used to guess its video mode and whether it needs wrapping. */
function survey(stream: string): Survey {
  const [colours, pairings] = [new Set<number>(), new Map<number, Pairing>()];
  const pen = { b: BLACK, c: 0 };
  let [col, addressedWidth, textWidth, wraps] = [0, 0, 0, false];
  for (const [piece] of stream.matchAll(PIECE)) {
    const letter = piece[0] === "\x1b" ? piece[1] : undefined;
    if (TO_ROW_START.test(piece)) col = 0;
    else if (piece === "\b" || letter === "D") col = Math.max(0, col - 1);
    else if (letter === "C") col++;
    else if (letter === "v" || letter === "w") wraps = letter === "v";
    else if (letter === "Y" && piece.length > 3) {
      col = Math.max(0, piece.charCodeAt(3) - POSITION_BIAS);
      addressedWidth = Math.max(addressedWidth, col + 1);
    } else if ((letter === "b" || letter === "c") && piece.length > 2) {
      pen[letter] = piece.charCodeAt(2) % MOST_COLOURS;
      colours.add(pen[letter]);
    } else if (letter === undefined) {
      const pairing = pairings.get(pen.b * MOST_COLOURS + pen.c) ?? { ink: pen.b, paper: pen.c, glyphs: 0 };
      pairing.glyphs += countMatches(piece, /[^ ]/g);
      pairings.set(pen.b * MOST_COLOURS + pen.c, pairing);
      const { length } = piece.trimEnd();
      if (!wraps && length > 0) textWidth = Math.max(textWidth, col + length);
      col += piece.length;
    }
  }
  const hiddenGlyphs = (count: number): number =>
    [...pairings.values()].reduce(
      (sum, { ink, paper, glyphs }) => sum + (ink % count === paper % count ? glyphs : 0),
      0,
    );
  return { colours, addressedWidth, textWidth, hiddenGlyphs };
}

/** The commands that mean nothing on an xterm. */
const OWN_COMMAND = /\x1b[A-CIJKLYbdefjpqvw]/g;

export const isRuledOut = (text: string, { hasOwnSuffix }: FileHints): boolean =>
  countMatches(text, /\x1b\[/g) >= countMatches(text, OWN_COMMAND) + (hasOwnSuffix ? 1 : 0) &&
  (text.includes("\x1b[") || !/\x1bc[\0-\x0f0-?]/.test(text));

/** A stream does not name its mode, so the colours and columns that it uses decide. */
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
    // ESC d and ESC f count for little, since they are also keys that edit a shell's line.
    ...counted(count(/^\x1b[df]/), 1, "ESC d and ESC f"),
    ...counted(countMatches(stream, /\x1b\[/g), -3, "ANSI sequences, which it lacks"),
    ...(sample.encoding === "utf8" ? [{ weight: -3, reason: "" }] : []),
    { weight: mode === likelyMode(stream) ? -2 : -2.2, reason: "" },
  ];
}

/** Whether text runs past the edge before the stream has said anything of wrapping. */
export const needsWrap = (text: string, { size }: Mode): boolean =>
  survey(text.split(/\x1b[vw]/, 1)[0]).textWidth > size.cols;

export function advice(text: string, mode: Mode, wrapIsGiven: boolean): string[] {
  const { palette } = mode;
  const { hiddenGlyphs } = survey(text);
  const overruns = !wrapIsGiven && needsWrap(text, mode);
  return holding({
    "some of its text is overwritten in the last column, as wrapping is off: --start-wrap turns that on": overruns,
    "some of its text is lost in its paper's colour, which a mode with more colours would show: name one with -f":
      hiddenGlyphs(palette.length) > hiddenGlyphs(LOW.palette.length),
  });
}
