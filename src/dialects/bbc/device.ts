import type { Size } from "../../ir/sink.js";
import type { Device, EncodedGlyph, Pen } from "../../paint/device.js";
import { codePoints, SPACE } from "../../screen/glyphs.js";
import { DEL } from "../../util/control-codes.js";
import { glyphBytes, QUARTER_BLOCKS } from "../kit/charset.js";
import { codes, stepping } from "../kit/controls.js";
import { COLOURS, mosaicBytes } from "../videotex/look.js";
import { teletextDevice } from "../videotex/teletext-plan.js";
import { ENGLISH, STORED, TeletextRule } from "../videotex/teletext-rule.js";
// biome-ignore format: a list
import {
  BITMAP_GLYPHS, DISPLAY, FIRST_SLOT, FLASHING, INK_ENTRY, MODES, type Mode, modeOf, OTHER_SHAPE, PALETTE, PAPER_ENTRY,
  SLOTS, TELETEXT, TELETEXT_CODES, TELETEXT_GLYPHS, Vdu, withControls,
} from "./machine.js";

const GLYPH_ROWS = 8;
const define = (code: number, rows: readonly number[]): string =>
  codes(Vdu.DEFINE, code, ...Array.from({ length: GLYPH_ROWS }, (_, at) => rows[at] ?? 0));
const moveTo = (row: number, col: number): string => codes(Vdu.TAB, col, row);

/**
 * Draws the last cell without scrolling the screen. The glyph is printed in the cell above, and then scrolled down in a
 * window of those two cells.
 */
function corner({ cols, rows }: Size, cell: string, above: string): string {
  const window = codes(Vdu.WINDOW, cols - 1, rows - 1, cols - 1, rows - 2, Vdu.HOME);
  return window + cell + codes(Vdu.HOME, Vdu.UP) + above + codes(Vdu.DEFAULT_WINDOWS) + moveTo(rows - 1, cols - 1);
}

function scroll({ cols, rows, hasGraphics }: Mode, top: number, bottom: number, up: number): string | undefined {
  const steps = up > 0 ? moveTo(bottom - top - 1, 0) + stepping(Vdu.DOWN)(up) : codes(Vdu.HOME) + stepping(Vdu.UP)(-up);
  if (bottom - top === rows) return steps;
  // In the modes of 25 rows, the ROM may copy only a part of a row when it scrolls a window down.
  if (up < 0 && !hasGraphics) return undefined;
  return codes(Vdu.WINDOW, 0, bottom - 1, cols - 1, top) + steps + codes(Vdu.DEFAULT_WINDOWS);
}

/** Uses the plain byte for a code if there is one, so that text stays readable. Other codes need bit 7. */
const spell = (code: number): string =>
  codes(code < SPACE || code === DEL ? STORED + code : TELETEXT_CODES.indexOf(code));

const teletext = (mode: Mode): Partial<Device> => ({
  ...teletextDevice(new TeletextRule({ isSaa5050: true }), {
    spell,
    corner: (cell, above) => corner(mode, cell, above),
  }),
  glyphs: new Map([...glyphBytes(TELETEXT_GLYPHS), [ENGLISH[DEL], spell(DEL)], ...mosaicBytes(STORED)]),
});

/** The glyphs that are made as user characters, each in the slot of its index. */
const MADE = codePoints(OTHER_SHAPE + QUARTER_BLOCKS.slice(1));
/** When the source is a BBC Micro too, Unicode's 32 noncharacters stand for its user characters. */
const FIRST_OWN = 0xfdd0;

function rowsOfSlot(slot: number): number[] {
  const half = (bits: number): number => (bits & 1 ? 0xf0 : 0) | (bits & 2 ? 0x0f : 0);
  return Array.from({ length: GLYPH_ROWS }, (_, at) =>
    slot === 0 ? 0xaa >> (at & 1) : half(at < 4 ? slot : slot >> 2),
  );
}

/** The shift state has a bit for each slot that has been defined. */
function encodeGlyph(codePoint: number, bytes: string, _pen: Pen, shift: number): EncodedGlyph {
  const slot = codePoint < DEL ? -1 : MADE.indexOf(codePoint);
  if (slot < 0 || shift & (1 << slot)) return { bytes, shift };
  return { bytes: define(FIRST_SLOT + slot, rowsOfSlot(slot)) + bytes, shift: shift | (1 << slot) };
}

function bitmap(mode: Mode): Partial<Device> {
  const logical = (entry: number): number => mode.entries.indexOf(entry);
  const own = Array.from({ length: SLOTS }, (_, slot) => FIRST_OWN + slot);
  const inSlots = (glyphs: number[]): [number, string][] =>
    glyphs.map((glyph, slot) => [glyph, codes(FIRST_SLOT + slot)]);
  return {
    glyphs: new Map([...glyphBytes(BITMAP_GLYPHS), ...inSlots(MADE), ...inSlots(own)]),
    encodeGlyph,
    shapes: { glyphs: [...new Array<number>(FIRST_SLOT).fill(0), ...own], define },
    erasesWith: "pen",
    lastColumn: { width: 1, write: ({ pen, glyph, above }) => corner(mode, pen(0) + glyph(0), above()) },
    inks: {
      palette: PALETTE,
      ink: INK_ENTRY,
      paper: PAPER_ENTRY,
      matchesHue: true,
      settable: {
        colours: COLOURS,
        count: () => mode.entries.length,
        set: (entry, colour, flash) =>
          codes(Vdu.PALETTE, logical(entry), colour === flash ? colour : colour + FLASHING, 0, 0, 0),
        flashes: DISPLAY.flashes?.slice(0, mode.entries.length) ?? [],
      },
    },
    pen: (to, from) =>
      (to.ink === from?.ink ? "" : codes(Vdu.COLOUR, logical(to.ink))) +
      (to.paper === from?.paper ? "" : codes(Vdu.COLOUR, 128 + logical(to.paper))),
  };
}

/** The modes that a source may be given, the best first. */
const CHOICES = [2, TELETEXT, 1, 3, 0].map((number) => MODES[number]);

/** A source that is too large for every mode gets the tallest mode that is nearest to its width. */
const sizeFor = ({ cols, rows }: Size): Size =>
  CHOICES.find((mode) => mode.cols >= cols && mode.rows >= rows) ??
  CHOICES.findLast((mode) => mode.cols === (cols > 40 ? 80 : 40)) ??
  MODES[0];

/** Mode 6 has the size of mode 7, so only its glyphs tell it apart. */
const isMode6 = (size: Size, glyphs: ArrayLike<number>): boolean =>
  modeOf(size) === TELETEXT && String(glyphs) === String(withControls(BITMAP_GLYPHS));

export function bbcDevice(): Device {
  const devices: Device[] = [];
  const inMode = (number: number): Device => {
    devices[number] ??= {
      ...(number === TELETEXT ? teletext : bitmap)(MODES[number]),
      autoWrap: true,
      newline: "\r\n",
      carriageReturn: "\r",
      home: codes(Vdu.HOME),
      moveTo,
      up: stepping(Vdu.UP),
      down: stepping(Vdu.DOWN),
      left: stepping(Vdu.LEFT),
      right: stepping(Vdu.RIGHT),
      clear: codes(Vdu.CLS),
      scroll: (top, bottom, up) => scroll(MODES[number], top, bottom, up),
      showCursor: define(1, [1]),
      hideCursor: define(1, [0]),
      bell: codes(Vdu.BELL),
      // The zeros finish any command that was half sent.
      reset: "\0".repeat(9) + codes(Vdu.ENABLE, Vdu.MODE, TELETEXT),
      modes: {
        fresh: MODES[TELETEXT],
        sizeFor,
        set: () => codes(Vdu.MODE, number),
        deviceFor: (size, glyphs) => inMode(isMode6(size, glyphs) ? 6 : modeOf(size)),
      },
    };
    return devices[number];
  };
  return inMode(TELETEXT);
}
