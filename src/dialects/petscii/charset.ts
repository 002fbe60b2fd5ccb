import { once } from "../../util/once.js";
import { ASCII, type Charset, charset } from "../kit/charset.js";
import { isControl, type SetName } from "./machine.js";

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
