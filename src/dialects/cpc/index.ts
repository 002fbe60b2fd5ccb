import { byteString } from "../../util/bytes.js";
import type { Clue, Dialect, Sample } from "../dialect.js";
import { countBoxRuns, cursorClues, lineEndClues, noAnsiClues } from "../kit/clues.js";
import { countCommands, counted, countMatches } from "../kit/controls.js";
import { isPlainOrAnsi, ODD_BYTE, rarityClues } from "../kit/odds.js";
import { cpcDevice } from "./device.js";
import { COLOURS, CPC_GLYPHS, Cpc, cpcCodes, MODES, POWER_ON_INKS, ROWS } from "./machine.js";
import { CpcParser } from "./parser.js";

/** Programs send small numbers as they are, or as digits, which the firmware reduces to the same. */
const isSmall = (value: number, limit: number): boolean =>
  value < limit || (value >= 0x30 && value < 0x30 + Math.min(limit, 10));

function clues(sample: Sample): Clue[] {
  const count = (code: number, test: (bytes: Uint8Array) => boolean = () => true): number =>
    countCommands(sample, (bytes) => bytes[0] === code && test(bytes));
  const both = (code: number, weight: number, what: string, test: (bytes: Uint8Array) => boolean): Clue[] => [
    ...counted(count(code, test), weight, what),
    ...counted(
      count(code, (bytes) => !test(bytes)),
      -2,
      `${what} out of range`,
    ),
  ];
  const isInk = ([, ink]: Uint8Array): boolean => isSmall(ink, POWER_ON_INKS.length);
  const areColours = (bytes: Uint8Array): boolean => bytes.subarray(-2).every((colour) => colour < COLOURS.length);
  const fits = ([, x, y]: Uint8Array): boolean => x > 0 && x <= MODES[2].cols && y > 0 && y <= ROWS;
  const hasControls = countMatches(byteString(sample.bytes), ODD_BYTE) > 0;
  const wide = count(Cpc.MODE) === 0 && count(Cpc.LOCATE, (bytes) => fits(bytes) && bytes[1] > MODES[1].cols) > 0;
  return [
    ...counted(count(Cpc.LOCATE, fits), 3, "LOCATE inside the screen"),
    ...counted(
      count(Cpc.LOCATE, (bytes) => !fits(bytes)),
      -1,
      "LOCATE outside it",
    ),
    ...both(Cpc.MODE, 3, "MODE", ([, mode]) => isSmall(mode, MODES.length)),
    ...both(Cpc.PEN, 2, "PEN", isInk),
    ...both(Cpc.PAPER, 1, "PAPER", isInk),
    ...both(Cpc.INK, 3, "INK", (bytes) => isInk(bytes) && areColours(bytes)),
    ...both(Cpc.BORDER, 2, "BORDER", areColours),
    ...both(Cpc.TRANSPARENCY, 2, "transparency", ([, on]) => isSmall(on, 2)),
    ...both(Cpc.WINDOW, 3, "WINDOW", ([, x1, x2, y1, y2]) => x1 <= x2 && y1 <= y2 && x1 < MODES[2].cols && y1 < ROWS),
    ...counted(count(Cpc.SWAP_INKS) >> 1, 2, "pen and paper swapped, and back"),
    ...cursorClues(sample, Cpc.CURSOR_OFF, Cpc.CURSOR_ON),
    ...counted(count(Cpc.ERASE_RIGHT) + count(Cpc.ERASE_BELOW) + count(Cpc.HOME), 1, "erases and home"),
    ...counted(count(Cpc.GRAPHICS_GLYPH), -2, "glyphs at the graphics cursor"),
    ...counted(
      countMatches(byteString(sample.text), /[\x83\x8c\x8f\x9a]{3,}|\xa4 ?19\d\d/g),
      2,
      "its lines, blocks and ©",
    ),
    ...counted(hasControls ? 0 : countBoxRuns(sample), -2, "lines and blocks of a PC"),
    ...(wide ? [{ weight: -0.5, reason: "it draws past column 40", size: MODES[2] }] : []),
    ...(sample.filters?.includes("amsdos") ? [{ weight: 3, reason: "it had an AMSDOS header" }] : []),
    ...noAnsiClues(sample),
    ...rarityClues(sample),
    ...lineEndClues(sample),
  ];
}

const cpc: Dialect = {
  name: "cpc",
  summary: "Amstrad CPC text VDU",
  aliases: ["amstrad", "amstrad-cpc", "cpc464", "cpc664", "cpc6128", "schneider"],
  size: MODES[1],
  sizes: MODES,
  createParser: (sink, options) => new CpcParser(sink, options),
  device: cpcDevice,
  get codes() {
    return cpcCodes();
  },
  charset: CPC_GLYPHS,
  keyboard: {
    charset: CPC_GLYPHS,
    keys: {
      Up: "\xf0",
      Down: "\xf1",
      Left: "\xf2",
      Right: "\xf3",
      Return: "\r",
      Backspace: "\x7f",
      Delete: "\x10",
      Escape: ["\xfc", "\x1b"],
      Tab: "\t",
    },
    modified: {
      Up: ["\xf4", "", "", "\xf8"],
      Down: ["\xf5", "", "", "\xf9"],
      Left: ["\xf6", "", "", "\xfa"],
      Right: ["\xf7", "", "", "\xfb"],
    },
  },
  isRuledOut: isPlainOrAnsi,
  clues,
  capture: { newline: "\r\n", binary: true },
};

export const dialects = [cpc];
