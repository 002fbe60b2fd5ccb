import type { Device } from "../../paint/device.js";
import type { Clue, Dialect, Sample, TargetOptions } from "../dialect.js";
import { cp437Clues, cursorClues, lineEndClues, noAnsiClues } from "../kit/clues.js";
import { glyphBytesIn } from "../kit/code-page.js";
import { codes, countCommands, counted } from "../kit/controls.js";
import { CP437_ALIASES } from "../kit/cp437.js";
import { functionKeys } from "../kit/keyboard.js";
import { isPlainOrAnsi, rarityClues } from "../kit/odds.js";
import { MoveBase, ScrollWay, SIZES, SYMSHELL_CONTROLS, SYMSHELL_GLYPHS, SymShell } from "./controls.js";
import { SymShellParser } from "./parser.js";

const DEFAULT_SIZE = { cols: 60, rows: 20 };

/** A single step has a code of its own. It could wrap or scroll, but the painter never moves past an edge. */
const stepping = (step: number, base: number) => (count: number) =>
  count === 1 ? codes(step) : codes(SymShell.MOVE, base + count);

const device = ({ codePage }: TargetOptions): Device => ({
  glyphs: glyphBytesIn(SYMSHELL_GLYPHS, codePage, CP437_ALIASES),
  autoWrap: true,
  newline: codes(SymShell.RETURN, SymShell.DOWN),
  carriageReturn: codes(SymShell.RETURN),
  home: codes(SymShell.HOME),
  moveTo: (row, col) => codes(SymShell.LOCATE, col + 1, row + 1),
  up: stepping(SymShell.UP, MoveBase.up),
  down: stepping(SymShell.DOWN, MoveBase.down),
  left: stepping(SymShell.LEFT, MoveBase.left),
  right: stepping(SymShell.RIGHT, MoveBase.right),
  clear: codes(SymShell.CLEAR),
  eraseToRowEnd: codes(SymShell.ERASE_RIGHT),
  scroll: (top, bottom, up, { rows }) =>
    top === 0 && bottom === rows
      ? codes(SymShell.SCROLL, up > 0 ? ScrollWay.up : ScrollWay.down).repeat(Math.abs(up))
      : undefined,
  showCursor: codes(SymShell.CURSOR_ON),
  hideCursor: codes(SymShell.CURSOR_OFF),
  reset: codes(SymShell.CLEAR, SymShell.CURSOR_ON),
});

function clues(sample: Sample): Clue[] {
  const count = (test: (bytes: Uint8Array) => boolean): number => countCommands(sample, test);
  const only = (...wanted: number[]): number => count(([code]) => wanted.includes(code));
  const fits = ([, col, row]: Uint8Array): boolean => col <= SIZES.max.cols && row <= SIZES.max.rows;
  const beyondDefault = count(
    (bytes) =>
      bytes[0] === SymShell.LOCATE && fits(bytes) && (bytes[1] > DEFAULT_SIZE.cols || bytes[2] > DEFAULT_SIZE.rows),
  );
  return [
    // The CPC shares most of these codes, and SymShell is the likelier to be captured.
    { weight: 0.25, reason: "" },
    ...counted(
      count((bytes) => bytes[0] === SymShell.LOCATE && fits(bytes)),
      3,
      "LOCATE inside the window",
    ),
    ...counted(
      count((bytes) => bytes[0] === SymShell.LOCATE && !fits(bytes)),
      -1,
      "LOCATE outside it",
    ),
    ...cursorClues(sample, SymShell.CURSOR_OFF, SymShell.CURSOR_ON),
    ...counted(only(SymShell.ERASE_RIGHT, SymShell.ERASE_BELOW, SymShell.HOME), 1, "erases and HOME"),
    ...counted(Math.min(only(SymShell.SAVE), only(SymShell.RESTORE)), 3, "SAVE with RESTORE"),
    ...counted(Math.min(only(SymShell.SET_TAB), only(SymShell.TAB)), 3, "tab stops set and used"),
    ...counted(
      count(([code, n]) => code === SymShell.MOVE && n > 16 && n <= MoveBase.end),
      1,
      "MOVE",
    ),
    ...counted(
      count(([code, d]) => code === SymShell.SCROLL && d <= ScrollWay.down),
      1,
      "SCROLL",
    ),
    ...counted(
      count((bytes) => bytes[0] === SymShell.SIZE && bytes[1] >= 16 && fits(bytes)),
      3,
      "SIZE",
    ),
    ...(beyondDefault > 0 && only(SymShell.SIZE) === 0
      ? [{ weight: 0, reason: "it draws outside 60x20", size: SIZES.max }]
      : []),
    ...cp437Clues(sample),
    ...noAnsiClues(sample),
    ...rarityClues(sample),
    ...lineEndClues(sample),
  ];
}

const dialect = (own: Pick<Dialect, "name" | "summary"> & Partial<Dialect>): Dialect => ({
  ...own,
  size: DEFAULT_SIZE,
  sizes: SIZES,
  device,
  get codes() {
    return SYMSHELL_CONTROLS.codesWith({
      col: { usual: [1, SIZES.max.cols] },
      row: { usual: [1, SIZES.max.rows] },
      d: { usual: [1, 2] },
      n: { usual: [1, MoveBase.end] },
    });
  },
  charset: SYMSHELL_GLYPHS,
  keyboard: {
    charset: SYMSHELL_GLYPHS,
    keys: {
      Up: "\x88",
      Down: "\x89",
      Left: "\x8a",
      Right: "\x8b",
      Return: "\r",
      Backspace: "\b",
      Delete: "\x7f",
      Escape: "\x1b",
      Tab: "\t",
      BackTab: "\x0b",
      Insert: "\xfd",
      Home: "\xfe",
      End: "\xff",
      ...functionKeys([..."\x8d\x8e\x8f\x90\x91\x92\x93\x94\x95\x8c\x96\x97"]),
    },
  },
  codePage: "cp437",
  charsets: "single-byte",
  capture: { newline: "\r\n", binary: true },
});

const symshell = dialect({
  name: "symshell",
  summary: "SymbOS SymShell",
  aliases: ["symbos"],
  createParser: (sink, options) => new SymShellParser(sink, options, false),
  isRuledOut: isPlainOrAnsi,
  clues,
});

const symshellManual = dialect({
  name: "symshell-manual",
  family: "symshell",
  summary: "SymShell as its manual has it: 1A fills, and 00 drops the rest of the line",
  createParser: (sink, options) => new SymShellParser(sink, options, true),
});

export const dialects = [symshell, symshellManual];
