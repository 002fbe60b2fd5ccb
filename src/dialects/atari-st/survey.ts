// A rough reading of a stream, used to guess its video mode and whether it needs wrapping.
import { countMatches } from "../kit/controls.js";
import { LOW, POSITION_BIAS } from "./machine.js";

const PIECE = /\x1b(?:Y..|[bc].|.)|[\b\r]|[^\0-\x1f]+/gs;
const TO_ROW_START = /^(\r|\x1b[EHLMkl])/;
const MOST_COLOURS = LOW.palette.length;
const BLACK = MOST_COLOURS - 1;

/** Text in one ink on one paper, as numbers of the mode with most colours. */
interface Pairing {
  readonly ink: number;
  readonly paper: number;
  glyphs: number;
}

interface Survey {
  /** The colours that it sets. */
  readonly colours: ReadonlySet<number>;
  /** The number of columns that its ESC Y commands reach. */
  readonly addressedWidth: number;
  /** How many columns its text would need, where it has not turned wrapping on. */
  readonly textWidth: number;
  /** How many glyphs would be in their paper's colour, in a mode with that many colours. */
  hiddenGlyphs(colourCount: number): number;
}

export function survey(stream: string): Survey {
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
