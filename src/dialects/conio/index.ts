import { byteString } from "../../util/bytes.js";
import type { Clue, Dialect, Sample } from "../dialect.js";
import { latinClues, noAnsiClues } from "../kit/clues.js";
import { countCommands, counted, countMatches } from "../kit/controls.js";
import { isPlainOrAnsi, rarityClues } from "../kit/odds.js";
import { conioDevice } from "./device.js";
import { CONIO_GLYPHS, Conio, conioCodes, type Mode, PARAMETER_BIAS } from "./machine.js";
import { ConioParser } from "./parser.js";

const HIRES: Mode = { side: 32, ink: 15, paper: 0, coloured: false };
const COLOUR: Mode = { side: 16, ink: 7, paper: 8, coloured: true };

const isColour = ([code]: Uint8Array): boolean => code === Conio.INK || code === Conio.PAPR;
const isBiased = (bytes: Uint8Array, limit: number): boolean =>
  bytes.subarray(1).every((value) => value >= PARAMETER_BIAS && value < PARAMETER_BIAS + limit);

/**
 * Counts the CRs that end lines. Progress lines and an old Mac's text also have bare CRs, and are ruled out: the first
 * have LFs around them, and the second is wider and has no controls.
 */
function countBareNewlines(sample: Sample, stream: string): number {
  const [returns, feeds] = [Conio.NEWL, Conio.DOWN].map((wanted) => countCommands(sample, ([code]) => code === wanted));
  const wider = (cols: number): number => countMatches(stream, new RegExp(`[^\\0-\\x1f]{${cols + 1},}`, "g"));
  const isOtherText =
    sample.filters?.includes("cr") || (wider(HIRES.side) > 0 && !/[\x01-\x08\x0b\x0c\x0e-\x19]/.test(stream));
  if (feeds * 8 >= returns || stream.endsWith("\n") || isOtherText) return 0;
  return returns - countMatches(stream, /\r\n|\d%[^\r]*\r/g) - 3 * wider(2 * HIRES.side);
}

function familyClues(sample: Sample): Clue[] {
  const count = (test: (bytes: Uint8Array) => boolean): number => countCommands(sample, test);
  const stream = byteString(sample.bytes);
  const pairs = countMatches(stream, /\r\n/g);
  return [
    ...counted(Math.max(0, countBareNewlines(sample, stream) - 1), 2, "lines that end in CR alone"),
    ...counted(pairs, -2, "CR LF, which would skip a row"),
    ...counted(
      count((bytes) => bytes[0] === Conio.ATYX && isBiased(bytes, HIRES.side)),
      3,
      "ATYX inside the screen",
    ),
    ...counted(
      count((bytes) => isColour(bytes) && isBiased(bytes, 16) && bytes[1] !== 0x20),
      2.5,
      "INK and PAPR",
    ),
    ...counted(
      count((bytes) => isColour(bytes) && bytes[1] >= 0x40),
      -1,
      "colours out of range",
    ),
    ...counted(countMatches(stream, /\x0e[ -\xff]{2,}\x0f/g), 3, "text between EON and EOFF"),
    ...counted(
      count(([code, glyph]) => code === Conio.DLE && glyph < 0x20),
      1,
      "DLE before a control code's glyph",
    ),
    ...latinClues(sample).map((clue) => ({ ...clue, weight: clue.weight * 0.8 })),
    ...noAnsiClues(sample),
    ...rarityClues(sample),
  ];
}

/** The three modes read the same bytes, so the mode adds only a small weight to the family's clues. */
function modeClue(sample: Sample, mode: Mode): Clue {
  const colours = countCommands(sample, isColour) > 0;
  const wide = countCommands(sample, (bytes) => bytes[0] === Conio.ATYX && !isBiased(bytes, COLOUR.side)) > 0;
  if (mode === HIRES) return { weight: colours ? -0.2 : 0, reason: colours ? "" : "it sets no colours" };
  if (mode === COLOUR)
    return colours && !wide ? { weight: 0, reason: "colours, within 16 columns" } : { weight: -0.2, reason: "" };
  return { weight: -0.1, reason: "" };
}

function variant(name: string, summary: string, mode: Mode): Dialect {
  const size = { cols: mode.side, rows: mode.side };
  return {
    name,
    family: "conio",
    summary,
    size,
    sizes: [size],
    processor: "6502",
    createParser: (sink) => new ConioParser(sink, mode),
    device: () => conioDevice(mode),
    get codes() {
      return conioCodes(mode);
    },
    charset: CONIO_GLYPHS,
    keyboard: {
      charset: CONIO_GLYPHS,
      keys: {
        Left: "\x02",
        Down: "\x0a",
        Up: "\x0b",
        Right: "\x06",
        Return: "\r",
        Backspace: "\b",
        Escape: "\x1b",
        Delete: "\x7f",
        Tab: "\t",
        BackTab: "\x18",
        Home: "\x01",
        End: "\x05",
        PageUp: "\x19",
        PageDown: "\x16",
      },
    },
    // The system's `dumb` takes 0D for a carriage return, which here starts a new line.
    terminfo: { am: true, bel: "\x07", cr: "\x01", cud1: "\n", ind: "\n", nel: "\r" },
    isRuledOut: isPlainOrAnsi,
    clues: (sample) => [...familyClues(sample), modeClue(sample, mode)],
    capture: { newline: "\r", binary: true },
  };
}

const conio: Dialect = {
  ...variant("conio", "Durango-X CONIO, with 32 columns and colour at once", { ...HIRES, coloured: true }),
  aliases: ["durango", "durango-x"],
};
const conioHires = variant("conio-hires", "Durango-X CONIO in high resolution: no colours", HIRES);
const conioColor = variant("conio-color", "Durango-X CONIO in 16 colours", COLOUR);

export const dialects = [conio, conioHires, conioColor];
