import { byteString, bytesOf } from "../util/bytes.js";
import type { DialectFindings, Filter } from "./filter.js";

/** Matches a run of glyphs and backspaces, or a control sequence, which may be cut off. */
const STRETCH = /\x1b(?:\[[0-?]{0,256}[ -/]?[@-~]?)?|[^\0-\x07\t-\x1f]{1,4096}/g;
const UTF8_KEY = /[\xc2-\xf4][\x80-\xbf]{1,3}|./gs;
const BYTE_KEY = /./gs;

const keysOf = (stretch: string, isUtf8: boolean): string[] => stretch.match(isUtf8 ? UTF8_KEY : BYTE_KEY) ?? [];

interface Cell {
  glyph: string;
  bold: boolean;
  underlined: boolean;
}

/** Types a glyph over a cell. Returns true if that made it bold or underlined, and false if it replaced the glyph. */
function strike(cell: Cell, glyph: string): boolean {
  const [isSame, isRuled] = [glyph === cell.glyph, glyph === "_" || cell.glyph === "_"];
  cell.bold ||= isSame;
  cell.underlined ||= isRuled && !isSame;
  if (glyph !== "_") cell.glyph = glyph;
  return isSame || isRuled;
}

/**
 * What a printer would make of these keys. `passes` has an entry for each run of backspaces, which is true if the text
 * typed after it only added styles.
 */
function print(keys: readonly string[]): { cells: Cell[]; column: number; passes: boolean[]; goesBeyond: boolean } {
  const cells: Cell[] = [];
  const passes: boolean[] = [];
  let [column, goesBeyond] = [0, false];
  for (const [index, key] of keys.entries()) {
    if (key === "\b" && keys[index - 1] !== "\b") passes.push(true);
    goesBeyond ||= key === "\b" && column === 0;
    if (key === "\b") column = Math.max(0, column - 1);
    else if (column++ >= cells.length) cells.push({ glyph: key, bold: false, underlined: false });
    else if (!strike(cells[column - 1], key)) passes[passes.length - 1] = false;
  }
  return { cells, column, passes, goesBeyond };
}

const isStyled = (cell: Cell | undefined): boolean => cell !== undefined && (cell.bold || cell.underlined);

function withSgr(cell: Cell): string {
  const sgr = (bold: number, underline: number): string =>
    `\x1b[${[cell.bold && bold, cell.underlined && underline].filter(Boolean).join(";")}m`;
  return isStyled(cell) ? sgr(1, 4) + cell.glyph + sgr(22, 24) : cell.glyph;
}

function restyled(stretch: string, isUtf8: boolean): string {
  if (!stretch.includes("\b")) return stretch;
  const { cells, column, goesBeyond } = print(keysOf(stretch, isUtf8));
  return goesBeyond ? stretch : cells.map(withSgr).join("") + "\b".repeat(cells.length - column);
}

/**
 * Whether the text uses backspaces for bold and underline. A line editor or a counter also types over text, but mostly
 * with other characters. A program that uses SGR for its styles does not use overstrike.
 */
function isOverstruck(text: string, isUtf8: boolean): boolean {
  if (!text.includes("\b") || /\x1b\[(?:[\d;]*[A-HJKP@]|(?:\d*;)*0?[14][;m])/.test(text)) return false;
  const stretches = (text.match(STRETCH) ?? []).filter((stretch) => stretch.includes("\b"));
  const prints = stretches.slice(0, 100).map((stretch) => print(keysOf(stretch, isUtf8)));
  const passes = prints.flatMap((printed) => printed.passes);
  const hasWord = prints.some(({ cells }) => cells.some((cell, at) => isStyled(cell) && isStyled(cells[at + 1])));
  // zsh types the first letter of a command twice, but only on a tty.
  const hasStyle = hasWord || (!text.includes("\r") && prints.some(({ cells }) => cells.some(isStyled)));
  // A counter that has not moved types the same digits again.
  const isText = prints.some(({ cells }) =>
    cells.some((cell) => cell.underlined || (cell.bold && /[^ -@]/.test(cell.glyph))),
  );
  return hasStyle && isText && passes.filter(Boolean).length >= 0.75 * passes.length;
}

export const overstrike: Filter<DialectFindings> = {
  name: "overstrike",
  summary: "bold and underline that are made with backspaces, as by man and nroff",
  done: "read its overstrike as bold and underline",
  recognise: ({ text }, { dialect, isUtf8 }) => dialect.capture?.takesOverstrike === true && isOverstruck(text, isUtf8),
  *apply(input, { isUtf8 }) {
    let held = "";
    for (const piece of input) {
      const text = held + byteString(piece.bytes);
      held = "";
      const done = text.replace(STRETCH, (stretch, at: number) => {
        // The next piece may go back into the last stretch.
        if (at + stretch.length < text.length || piece.padding) return restyled(stretch, isUtf8);
        held = stretch;
        return "";
      });
      yield { ...piece, bytes: bytesOf(done), padding: false };
    }
    yield { bytes: bytesOf(restyled(held, isUtf8)) };
  },
};
