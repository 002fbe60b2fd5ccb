import type { Rgb } from "../../ir/pen.js";
import type { Size } from "../../ir/sink.js";
import { once } from "../../util/once.js";
import { ASCII, type Charset, charset } from "../kit/charset.js";
import { type Control, ControlTable } from "../kit/controls.js";

export const SIZE: Size = { cols: 40, rows: 25 };

/** Pepto's Colodore palette. */
export const COLOURS: readonly Rgb[] = [
  0x000000, 0xffffff, 0x813338, 0x75cec8, 0x8e3c97, 0x56ac4d, 0x2e2c9b, 0xedf171, 0x8e5029, 0x553800, 0xc46c71,
  0x4a4a4a, 0x7b7b7b, 0xa9ff9f, 0x706deb, 0xb2b2b2,
];
// biome-ignore format: a list
export const COLOUR_NAMES = [
  "black", "white", "red", "cyan", "purple", "green", "blue", "yellow", "orange", "brown", "light-red", "dark-grey",
  "grey", "light-green", "light-blue", "light-grey",
];
/** The code that chooses each colour. */
export const COLOUR_CODES = "\x90\x05\x1c\x9f\x9c\x1e\x1f\x9e\x81\x95\x96\x97\x98\x99\x9a\x9b";
export const BLACK = 0;

export const SET_NAMES = ["upper", "lower"] as const;
export type SetName = (typeof SET_NAMES)[number];

/** How a machine starts, and whose rules it follows. */
export interface Variant {
  readonly ink: number;
  readonly paper: number;
  readonly border: number;
  readonly set: SetName;
  /** The stream is read by a BBS terminal program, which passes it on to the screen editor. */
  readonly isTerminal: boolean;
}

export const KERNAL: Variant = { ink: 14, paper: 6, border: 14, set: "upper", isTerminal: false };
export const TERMINAL: Variant = { ink: 15, paper: BLACK, border: BLACK, set: "lower", isTerminal: true };

export const Cbm = {
  PAPER: 0x02,
  BELL: 0x07,
  LOCK: 0x08,
  UNLOCK: 0x09,
  RETURN: 0x0d,
  LOWER: 0x0e,
  DOWN: 0x11,
  RVS_ON: 0x12,
  HOME: 0x13,
  DEL: 0x14,
  GONG: 0x16,
  RIGHT: 0x1d,
  QUOTE: 0x22,
  SHIFT_RETURN: 0x8d,
  UPPER: 0x8e,
  UP: 0x91,
  RVS_OFF: 0x92,
  CLR: 0x93,
  INST: 0x94,
  LEFT: 0x9d,
} as const;

export const isControl = (byte: number): boolean => (byte & 0x7f) < 0x20;

const TERMINAL_CONTROLS: Readonly<Record<number, Control>> = {
  [Cbm.PAPER]: ["PAPER", "the paper of the whole screen is $colour", "colour"],
  [Cbm.BELL]: ["BELL", "beep"],
  [Cbm.GONG]: ["GONG", "beep"],
};

const controlTable = (isTerminal: boolean): ControlTable =>
  new ControlTable({
    [Cbm.LOCK]: ["LOCK", "forbid changing the set from the keyboard"],
    [Cbm.UNLOCK]: ["UNLOCK", "allow changing the set from the keyboard"],
    [Cbm.RETURN]: ["RETURN", "to the start of the next logical line; ends reverse"],
    [Cbm.SHIFT_RETURN]: ["SHIFT-RETURN", "the same as RETURN"],
    [Cbm.LOWER]: ["LOWER", `the lower set, for the whole screen${isTerminal ? ", and black paper" : ""}`],
    [Cbm.UPPER]: ["UPPER", "the upper set, for the whole screen"],
    [Cbm.DOWN]: ["DOWN", "down one row, scrolling"],
    [Cbm.UP]: ["UP", "up one row"],
    [Cbm.RIGHT]: ["RIGHT", "right one column, wrapping"],
    [Cbm.LEFT]: ["LEFT", "left one column, wrapping"],
    [Cbm.RVS_ON]: ["RVS-ON", "reverse on"],
    [Cbm.RVS_OFF]: ["RVS-OFF", "reverse off"],
    [Cbm.HOME]: ["HOME", "to the top left"],
    [Cbm.CLR]: ["CLR", "clear the screen, and go home"],
    [Cbm.DEL]: ["DEL", "left, and take that cell out of its logical line"],
    [Cbm.INST]: ["INST", "put a blank into the logical line"],
    ...Object.fromEntries(
      COLOUR_NAMES.map((name, colour) => [
        COLOUR_CODES.charCodeAt(colour),
        [name.toUpperCase(), `ink is colour ${colour}`],
      ]),
    ),
    ...(isTerminal ? TERMINAL_CONTROLS : {}),
  });

const kernalControls = once(() => controlTable(false));
const terminalControls = once(() => controlTable(true));

export const controlsOf = ({ isTerminal }: Variant): ControlTable =>
  isTerminal ? terminalControls() : kernalControls();

const GLYPH_COUNT = 128;
const [PI_BYTE, PI] = [0xff, 0x5e];
/** The number of the first glyph in each block of 32 bytes. A control has one too, for when it is shown. */
const FIRST_GLYPHS = [0x00, 0x20, 0x00, 0x40, 0x40, 0x60, 0x40, 0x60];

/** The glyph number of each byte. */
export const glyphNumbers = once(() =>
  Uint8Array.from({ length: 256 }, (_, byte) => (byte === PI_BYTE ? PI : FIRST_GLYPHS[byte >> 5] + (byte & 0x1f))),
);

/** The code point of each glyph number. */
export const glyphSets = once((): Record<SetName, Int32Array> => {
  const capitals = ASCII.slice(0x21, 0x3b);
  const set = (letters: string, shifted: string, graphics: string): Int32Array =>
    charset({ 0: `@${letters}[£]↑←${ASCII.slice(0, 0x20)}─${shifted}\u00a0${graphics}` }).slice(0, GLYPH_COUNT);
  return {
    upper: set(capitals, "♠🭲🭸🭷🭶🭺🭱🭴╮╰╯🭼╲╱🭽🭾•🭻♥🭰╭╳○♣🭵♦┼🮌│π◥", "▌▄▔▁▏▒▕🮏◤🮇├▗└┐▂┌┴┬┤▎▍🮈🮂🮃▃🭿▖▝┘▘▚"),
    lower: set(capitals.toLowerCase(), `${capitals}┼🮌│🮖🮘`, "▌▄▔▁▏▒▕🮏🮙🮇├▗└┐▂┌┴┬┤▎▍🮈🮂🮃▃✓▖▝┘▘▚"),
  };
});

/** In the character ROM, each set is followed by its glyphs in reverse. */
export function romOrder(inUse: ArrayLike<number>): Int32Array {
  const order = new Int32Array(4 * GLYPH_COUNT);
  const isLower = glyphSets().lower.every((glyph, number) => glyph === inUse[number]);
  order.set(inUse, isLower ? 2 * GLYPH_COUNT : 0);
  return order;
}

/** The code point that each byte prints in that set. */
export const printedIn = (set: SetName): Charset =>
  Int32Array.from(glyphNumbers(), (number, byte) => (isControl(byte) ? 0 : glyphSets()[set][number]));

/** As `printedIn`, but without the bytes from E0 on. They repeat other glyphs, and FF is telnet's escape. */
export const sentIn = (set: SetName): Charset => printedIn(set).fill(0, 0xe0);
