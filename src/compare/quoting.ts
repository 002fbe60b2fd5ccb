// Long text in a report is cut down to the places that differ.
import { type Entry, TEXT } from "../listing/entry.js";
import { type Cell, isBlankText, type SeenLine } from "./seen-line.js";

/** A line of more cells is not shown whole. */
const LONGEST_WHOLE = 200;
/** How many cells are shown on either side of a change, and of how many changes. */
const [AROUND, MOST_PIECES] = [40, 4];

/** A cell that stands for `count` cells which a report leaves out. */
interface Gap extends Cell {
  readonly count: number;
}

const gap = (count: number): Gap => ({ text: "...", style: "", count });
export const isGap = (cell: Cell): cell is Gap => "count" in cell;

/** A line as a report shows it, and where its changed cells then are. */
export function quotedLine(line: SeenLine, changed: readonly number[]): { line: SeenLine; changed: readonly number[] } {
  const length =
    Math.max(
      line.cells.findLastIndex(({ text }) => !isBlankText(text)),
      changed.at(-1) ?? -1,
    ) + 1;
  if (length <= LONGEST_WHOLE) return { line, changed };
  const pieces: { from: number; to: number }[] = changed.length > 0 ? [] : [{ from: 0, to: LONGEST_WHOLE }];
  for (const at of changed) {
    const last = pieces.at(-1);
    if (!last || at - AROUND > last.to) pieces.push({ from: Math.max(0, at - AROUND), to: at + AROUND + 1 });
    else last.to = Math.min(at + AROUND + 1, last.from + LONGEST_WHOLE);
  }
  const cells: Cell[] = [];
  const marks: number[] = [];
  const isChanged = new Set(changed);
  let shownTo = 0;
  for (const { from, to } of pieces.slice(0, MOST_PIECES)) {
    if (from > shownTo) cells.push(gap(from - shownTo));
    for (shownTo = from; shownTo < Math.min(to, length); shownTo++) {
      if (isChanged.has(shownTo)) marks.push(cells.length);
      cells.push(line.cells[shownTo] ?? { text: " ", style: line.rest });
    }
  }
  return { line: { ...line, cells: shownTo < length ? [...cells, gap(length - shownTo)] : cells }, changed: marks };
}

/** A run of text is quoted up to this length, so one that differs later starts this far before that place. */
const [LONGEST_QUOTE, LEAD] = [57, 20];

/** Turns an index in the bytes of a run of text into the index in its meaning. */
function unitAt({ bytes, meaning }: Entry, byte: number): number {
  const isUtf8 = [...meaning].length < bytes.length;
  const characters = isUtf8 ? bytes.slice(0, byte + 1).replace(/[\x80-\xbf]/g, "").length - 1 : byte;
  return [...meaning].slice(0, Math.max(0, characters)).join("").length;
}

/** A command as a report quotes it. A long run of text is quoted from shortly before the byte with the index `byte`. */
export function quotedEntry(entry: Entry, byte: number): Entry {
  if (entry.name !== TEXT || unitAt(entry, byte) < LONGEST_QUOTE - LEAD || entry.meaning.length <= LONGEST_QUOTE + 3)
    return entry;
  const from = byte - LEAD;
  const { offset, length, bytes, meaning } = entry;
  const rest = `...${meaning.slice(unitAt(entry, from))}`;
  return { ...entry, offset: offset + from, length: length - from, bytes: bytes.slice(from), meaning: rest };
}

/** The index of the first byte in which a run of text differs from the one that stands in its place. */
export function firstOtherByte({ bytes }: Entry, other: Entry | undefined): number {
  let at = 0;
  while (other && at < bytes.length && bytes[at] === other.bytes[at]) at++;
  return at;
}
