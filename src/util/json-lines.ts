import { quote } from "./errors.js";
import { LONGEST_LINE } from "./lines.js";

/** What is wrong with one line of JSON, naming the field at fault. */
export class RecordError extends Error {}

/** Typed access to the fields of a JSON object. A fault throws a `RecordError`. */
export class Fields {
  constructor(readonly values: Readonly<Record<string, unknown>>) {}

  static parse(line: string | undefined): Fields {
    if (line === undefined) throw new RecordError(`the line is over ${LONGEST_LINE / 1024} KiB`);
    const values = parseJson(line);
    if (typeof values !== "object" || values === null || Array.isArray(values)) {
      throw new RecordError(`${quote(line.trim())} is not a JSON object`);
    }
    return new Fields(values as Record<string, unknown>);
  }

  has(name: string): boolean {
    return this.values[name] !== undefined;
  }

  /** The field, or `fallback` if it is absent, as long as `convert` can make something of it. */
  read<T>(name: string, wanted: string, convert: (value: unknown) => T | undefined, fallback?: T): T {
    const value = this.has(name) ? convert(this.values[name]) : fallback;
    if (value !== undefined) return value;
    throw new RecordError(this.has(name) ? `"${name}" must be ${wanted}` : `"${name}" is missing`);
  }

  integer(name: string, min: number, max: number, fallback?: number): number {
    return this.read(name, `a whole number from ${min} to ${max}`, (value) => integerIn(value, min, max), fallback);
  }

  boolean(name: string, fallback?: boolean): boolean {
    return this.read(name, "true or false", (value) => (typeof value === "boolean" ? value : undefined), fallback);
  }

  string(name: string, fallback?: string): string {
    return this.read(name, "a string", asString, fallback);
  }

  choice<T extends string>(name: string, choices: readonly T[], fallback?: T): T {
    return this.read(name, `one of ${choices.join(", ")}`, (value) => choices.find((one) => one === value), fallback);
  }

  list<T>(name: string, wanted: string, convert: (value: unknown) => T | undefined, fallback?: T[]): T[] {
    const convertAll = (value: unknown): T[] | undefined => {
      const items = Array.isArray(value) ? value.map(convert) : undefined;
      return items?.every((item) => item !== undefined) ? (items as T[]) : undefined;
    };
    return this.read(name, `a list of ${wanted}`, convertAll, fallback);
  }
}

export const asString = (value: unknown): string | undefined => (typeof value === "string" ? value : undefined);

export const integerIn = (value: unknown, min: number, max: number): number | undefined =>
  typeof value === "number" && Number.isInteger(value) && value >= min && value <= max ? value : undefined;

/** The value, or `undefined` if the text is not JSON. */
export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** The fields of a stream's first line that is not blank, if that is a JSON object. */
export function firstRecord(head: Uint8Array): Fields | undefined {
  // Detection asks this of every file, and most show by their first visible byte that they need no decoding.
  const mark = head.find((byte) => byte > 0x20) ?? 0;
  if (mark < 0x80 && String.fromCharCode(mark) !== "{") return undefined;
  const line = /^\s*(\{.*)/.exec(new TextDecoder().decode(head))?.[1];
  return line !== undefined && parseJson(line) !== undefined ? Fields.parse(line) : undefined;
}

/** JSON that is safe on a terminal: `JSON.stringify` leaves DEL and the C1 controls as they are. */
export function safeJson(value: unknown): string {
  return JSON.stringify(value).replace(/[\x7f-\x9f]/g, (char) => `\\u00${char.charCodeAt(0).toString(16)}`);
}
