// Reads a compiled terminfo entry, as term(5) lays it out.
import { viewOf } from "../../util/ascii.js";
import { byteString } from "../../util/bytes.js";
import { TermconvError } from "../../util/errors.js";
import { FLAG_NAMES, NUMBER_NAMES, STRING_NAMES } from "../kit/terminfo-names.js";
import type { Entry } from "./entry.js";

/** The first two bytes of an entry in the legacy format. */
export const LEGACY_MAGIC = 0o432;
/** How many bytes a number has, by the magic number of each format. */
const NUMBER_SIZES: Readonly<Record<number, number>> = { [LEGACY_MAGIC]: 2, 0o1036: 4 };
/** ncurses writes no entry that is larger than this many bytes. */
export const LARGEST_ENTRY = 32768;

/** An extended capability must not give a standard one a value of another kind. */
const RESERVED = new Set<string>(["", ...FLAG_NAMES, ...NUMBER_NAMES, ...STRING_NAMES]);

/** The subfolders in which a database may keep an entry: its first letter, or on macOS that letter's code in hex. */
export const subfoldersFor = (name: string): string[] => [name[0], name.charCodeAt(0).toString(16)];

type Value = boolean | number | string | undefined;

class Sections {
  private at = 0;
  private readonly view: DataView;

  constructor(private readonly bytes: Uint8Array) {
    this.view = viewOf(bytes);
  }

  /** Each section of numbers starts at an even offset. */
  get hasMoreNumbers(): boolean {
    return this.at + (this.at % 2) < this.bytes.length;
  }

  fault(what: string): TermconvError {
    return new TermconvError(`${what}, at offset ${Math.min(this.at, this.bytes.length)}`);
  }

  text(length: number): string {
    const from = this.take(length);
    return byteString(this.bytes.subarray(from, from + length));
  }

  flags(count: number): Value[] {
    return Array.from(this.text(count), (flag) => flag === "\x01" || undefined);
  }

  numbers(count: number, size = 2): number[] {
    this.at += this.at % 2;
    const from = this.take(count * size);
    return Array.from({ length: count }, (_, index) =>
      size === 2 ? this.view.getInt16(from + 2 * index, true) : this.view.getInt32(from + 4 * index, true),
    );
  }

  counts(): number[] {
    const counts = this.numbers(5);
    if (counts.some((count) => count < 0)) throw this.fault("a section has a negative size");
    return counts;
  }

  /** A negative offset is a string that is absent or cancelled. */
  stringAt(table: string, offset: number): string | undefined {
    if (offset < 0) return undefined;
    const end = table.indexOf("\0", offset);
    if (end < 0) throw this.fault("a string runs past the end of its table");
    return table.slice(offset, end);
  }

  private take(length: number): number {
    this.at += length;
    if (this.at > this.bytes.length) throw this.fault("it is cut short");
    return this.at - length;
  }
}

const present = (number: number): Value => (number < 0 ? undefined : number);

const named = (names: readonly string[], values: readonly Value[]): [string, Value][] =>
  names.map((name, index) => [name, values[index]]);

function extended(sections: Sections, numberSize: number): [string, Value][] {
  const [flagCount, numberCount, stringCount, , tableSize] = sections.counts();
  const flags = sections.flags(flagCount);
  const numbers = sections.numbers(numberCount, numberSize).map(present);
  const offsets = sections.numbers(stringCount);
  const nameOffsets = sections.numbers(flagCount + numberCount + stringCount);
  const table = sections.text(tableSize);
  const strings = offsets.map((offset) => sections.stringAt(table, offset));
  // The names follow the strings in the same table, and count from there.
  const namesFrom = strings.reduce((sum, text) => sum + (text === undefined ? 0 : text.length + 1), 0);
  const names = nameOffsets.map((offset) => sections.stringAt(table, offset < 0 ? offset : namesFrom + offset) ?? "");
  return named(names, [...flags, ...numbers, ...strings]).filter(([name]) => !RESERVED.has(name));
}

/** Throws if the entry is damaged. The message does not name the file, so the caller should. */
export function readCompiled(bytes: Uint8Array): Entry {
  if (bytes.length > LARGEST_ENTRY) throw new TermconvError(`it is too large: none has over ${LARGEST_ENTRY} bytes`);
  const sections = new Sections(bytes);
  const numberSize = NUMBER_SIZES[sections.numbers(1)[0]];
  if (numberSize === undefined) throw new TermconvError("it does not start as a compiled entry does");
  const [namesSize, flagCount, numberCount, stringCount, tableSize] = sections.counts();
  const names = sections.text(namesSize).split("\0")[0].split("|");
  const flags = named(FLAG_NAMES, sections.flags(flagCount));
  const numbers = named(NUMBER_NAMES, sections.numbers(numberCount, numberSize).map(present));
  const offsets = sections.numbers(stringCount);
  const table = sections.text(tableSize);
  const strings = named(
    STRING_NAMES,
    offsets.map((offset) => sections.stringAt(table, offset)),
  );
  const all = [...flags, ...numbers, ...strings, ...(sections.hasMoreNumbers ? extended(sections, numberSize) : [])];
  return {
    names: names.length > 1 ? names.slice(0, -1) : names,
    description: names[names.length - 1],
    capabilities: Object.fromEntries(all.filter(([, value]) => value !== undefined)),
  };
}

/** In place of a folder, the variable TERMINFO may hold a compiled entry, as `infocmp -Q` prints it. */
export const holdsEntry = (variable = ""): boolean => /^(b64|hex):/.test(variable);
