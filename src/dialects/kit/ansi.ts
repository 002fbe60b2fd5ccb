// What the ECMA-48 dialects have in common beyond their syntax: standard controls, and their names.

import { Attr, type Rgb } from "../../ir/pen.js";
import type { Device, Pen } from "../../paint/device.js";
import { byteString } from "../../util/bytes.js";
import { ESC } from "../../util/control-codes.js";
import { hexByte } from "../../util/errors.js";
import type { Code, Description } from "../dialect.js";

export const CSI = "\x1b[";

/** Whether that value of `TERM` is one of screen's or tmux's. */
export const hasWindowNames = (term = ""): boolean => /^(screen|tmux)\d*\b/.test(term);

/** A control sequence with one count, which is left out when it is 1. */
export function counting(final: string): (count: number) => string {
  const spelt: string[] = [];
  return (count) => {
    spelt[count] ??= `${CSI}${count === 1 ? "" : count}${final}`;
    return spelt[count];
  };
}

const cursorLeft = counting("D");

export const ANSI_MOVES = {
  carriageReturn: "\r",
  moveTo: (row: number, col: number) =>
    `${CSI}${row === 0 && col === 0 ? "" : row + 1}${col === 0 ? "" : `;${col + 1}`}H`,
  up: counting("A"),
  down: counting("B"),
  right: counting("C"),
  left: (count: number) => (count < 4 ? "\b".repeat(count) : cursorLeft(count)),
} satisfies Partial<Device>;

/** The colours of a VGA text screen, in the order of SGR. */
export const VGA_COLOURS: readonly Rgb[] = [
  0x000000, 0xaa0000, 0x00aa00, 0xaa5500, 0x0000aa, 0xaa00aa, 0x00aaaa, 0xaaaaaa, 0x555555, 0xff5555, 0x55ff55,
  0xffff55, 0x5555ff, 0xff55ff, 0x55ffff, 0xffffff,
];

/** The attribute that each SGR parameter from 0 to 9 turns on. */
export const SGR_ATTRS: readonly number[] = [
  0,
  Attr.bold,
  Attr.faint,
  Attr.italic,
  Attr.underline,
  Attr.blink,
  0,
  Attr.inverse,
  Attr.conceal,
  Attr.strike,
];

export const OVERLINE = { on: 53, off: 55 };

/** The attributes that an SGR parameter from 22 to 29 turns off. */
export const attrsEndedBy = (code: number): number => (code === 22 ? Attr.bold | Attr.faint : SGR_ATTRS[code - 20]);

/** The SGR that changes a pen. It starts from 0 when that is needed to end an attribute, or is shorter. */
export function sgr(
  to: Pen,
  from: Pen | undefined,
  fresh: Pen,
  colour: (value: number, base: number) => string,
): string {
  const codesFrom = (start: Pen): string => {
    let codes = "";
    for (let code = 1; code < SGR_ATTRS.length; code++)
      if (to.attrs & ~start.attrs & SGR_ATTRS[code]) codes += `;${code}`;
    if (to.attrs & ~start.attrs & Attr.overline) codes += `;${OVERLINE.on}`;
    if (to.ink !== start.ink) codes += `;${colour(to.ink, 30)}`;
    return to.paper === start.paper ? codes : `${codes};${colour(to.paper, 40)}`;
  };
  const afresh = `0${codesFrom(fresh)}`;
  const change = from && (from.attrs & ~to.attrs) === 0 ? codesFrom(from).slice(1) : afresh;
  return `${CSI}${change.length < afresh.length ? change : afresh}m`;
}

export const basicColour = (value: number, base: number): string => String(base + value);

/** The SGR for a machine on which bold selects the bright inks, 8 to 15. */
export function brightInkSgr(to: Pen, from: Pen | undefined): string {
  const spelt = ({ ink, paper, attrs }: Pen): Pen => ({
    ink: ink & 7,
    paper,
    attrs: attrs | (ink > 7 ? Attr.bold : 0),
  });
  return sgr(spelt(to), from && spelt(from), { ink: 7, paper: 0, attrs: 0 }, basicColour);
}

/**
 * Controls by how they are written: `0D`, `ESC M`, `CSI H`, `CSI SP p`. In a meaning, `$n`, `$row` and `$col` stand
 * for counts, `$mode` for a choice that defaults to 0, and `$list` for all the parameters.
 */
export type SequenceTable = Readonly<Record<string, readonly [name: string, meaning: string]>>;

export const COMMON_SEQUENCES = {
  "07": ["BEL", "bell"],
  "08": ["BS", "left one column"],
  "09": ["HT", "to the next tab stop"],
  "0D": ["CR", "to column 1"],
  "CSI A": ["CUU", "up $n"],
  "CSI B": ["CUD", "down $n"],
  "CSI C": ["CUF", "right $n"],
  "CSI D": ["CUB", "left $n"],
  "CSI H": ["CUP", "to row $row, column $col"],
  "CSI f": ["HVP", "to row $row, column $col"],
  "CSI h": ["SM", "set modes $list"],
  "CSI l": ["RM", "reset modes $list"],
  "CSI m": ["SGR", "select styles and colours $list"],
  "CSI n": ["DSR", "ask for report $mode (6 is the cursor's position)"],
} as const satisfies SequenceTable;

export const EDITING_SEQUENCES = {
  "ESC D": ["IND", "down one row"],
  "ESC E": ["NEL", "to the start of the next row"],
  "ESC H": ["HTS", "set a tab stop here"],
  "ESC M": ["RI", "up one row"],
  "ESC c": ["RIS", "reset everything"],
  "CSI @": ["ICH", "insert $n cells"],
  "CSI E": ["CNL", "to column 1, down $n"],
  "CSI F": ["CPL", "to column 1, up $n"],
  "CSI I": ["CHT", "forward $n tab stops"],
  "CSI L": ["IL", "insert $n rows"],
  "CSI M": ["DL", "delete $n rows"],
  "CSI P": ["DCH", "delete $n cells"],
  "CSI S": ["SU", "scroll up $n"],
  "CSI T": ["SD", "scroll down $n"],
  "CSI Z": ["CBT", "back $n tab stops"],
  "CSI g": ["TBC", "clear tab stops $mode (0 here, 3 all)"],
} as const satisfies SequenceTable;

export function sequenceCodes(table: SequenceTable): Code[] {
  return Object.entries(table)
    .map(([bytes, [name, meaning]]) => ({ bytes, name, meaning: meaning.replace(/\$(\w+)/g, "<$1>") }))
    .sort((one, other) => (one.bytes < other.bytes ? -1 : 1));
}

/** Splits a whole control sequence into its parameters and what follows them. */
export function splitCsi(bytes: Uint8Array): { parameters: string; ending: string } | undefined {
  const match = /^(?:\x1b\[|\xc2?\x9b)([0-?]*)([ -/]*[@-~])$/.exec(byteString(bytes));
  return match ? { parameters: match[1], ending: match[2] } : undefined;
}

/** Descriptions are cached, since a stream uses the same few sequences again and again. */
const described = new WeakMap<SequenceTable, Map<string, Description | undefined>>();
const MOST_DESCRIBED = 8192;
const LONGEST_DESCRIBED = 32;

export function describeSequence(table: SequenceTable, bytes: Uint8Array): Description | undefined {
  if (bytes.length > LONGEST_DESCRIBED) return lookUpSequence(table, bytes);
  const known = described.get(table) ?? new Map<string, Description | undefined>();
  const key = byteString(bytes);
  const description = known.get(key);
  if (description !== undefined || known.has(key)) return description;
  if (known.size === MOST_DESCRIBED) known.clear();
  described.set(table, known.set(key, lookUpSequence(table, bytes)));
  return known.get(key);
}

function lookUpSequence(table: SequenceTable, bytes: Uint8Array): Description | undefined {
  const csi = splitCsi(bytes);
  const plain = bytes[0] === ESC && bytes.length > 1 ? `ESC ${String.fromCharCode(bytes[1])}` : hexByte(bytes[0]);
  const longer = `${plain} ${String.fromCharCode(bytes[2])}`;
  const key = csi ? `CSI ${csi.ending.replace(" ", "SP ")}` : Object.hasOwn(table, longer) ? longer : plain;
  if (!Object.hasOwn(table, key)) return undefined;
  const [name, meaning] = table[key];
  const [first, second] = (csi?.parameters ?? "").split(";").map((value) => Number(value.replace(/\D/g, "")));
  const values: Record<string, number | string> = {
    n: first || 1,
    row: first || 1,
    col: second || 1,
    mode: first,
    list: csi?.parameters || "0",
  };
  return { name, meaning: meaning.replace(/\$(\w+)/g, (_, which) => String(values[which])) };
}
