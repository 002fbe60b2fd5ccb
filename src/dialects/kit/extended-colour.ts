// The 256 colours and the 24-bit ones of SGR 38 and 48.
import { type Colour, paletteColour, type Rgb, rgbColour } from "../../ir/pen.js";
import { Prefix, type Sequence } from "./sequence.js";

export const [EXTENDED_INK, EXTENDED_PAPER] = [38, 48];
const UNDERLINE_COLOUR = 58;
const [BY_RGB, BY_INDEX] = [2, 5];
const CUBE_LEVELS = [0x00, 0x5f, 0x87, 0xaf, 0xd7, 0xff];

const cube = (index: number): Rgb =>
  (CUBE_LEVELS[Math.floor(index / 36)] << 16) | (CUBE_LEVELS[Math.floor(index / 6) % 6] << 8) | CUBE_LEVELS[index % 6];

/** The colours from 16 to 255. */
export const CUBE_AND_GREYS: readonly Rgb[] = [
  ...Array.from({ length: 216 }, (_, index) => cube(index)),
  ...Array.from({ length: 24 }, (_, index) => (8 + 10 * index) * 0x010101),
];

const isExtended = (code: number): boolean =>
  code === EXTENDED_INK || code === EXTENDED_PAPER || code === UNDERLINE_COLOUR;

/** The index after an SGR parameter and all that belongs to it. */
export function parameterEnd(sequence: Sequence, index: number): number {
  let end = index + 1;
  while (end < sequence.length && sequence.prefixes[end] === Prefix.colon) end++;
  if (end > index + 1 || !isExtended(sequence.value(index))) return end;
  const model = sequence.value(index + 1);
  return index + (model === BY_RGB ? 5 : model === BY_INDEX ? 3 : 2);
}

/** The colour that the parameters from `index` to just before `end` name, if they name one. */
export function extendedColour(sequence: Sequence, index: number, end: number): Colour | undefined {
  const model = sequence.value(index + 1);
  // The form with colons may name a colour space before the red.
  const first = index + (model === BY_RGB && end - index > 5 ? 3 : 2);
  const byte = (offset: number): number => sequence.value(first + offset) & 0xff;
  if (model === BY_INDEX) return paletteColour(byte(0));
  return model === BY_RGB ? rgbColour((byte(0) << 16) | (byte(1) << 8) | byte(2)) : undefined;
}
