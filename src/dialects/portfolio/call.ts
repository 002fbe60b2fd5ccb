import { asString, Fields, integerIn, RecordError } from "../../util/json-lines.js";
import { once } from "../../util/once.js";
import { glyphBytes } from "../kit/charset.js";
import { CP437, CP437_ALIASES } from "../kit/cp437.js";

/** The ROM's key codes. Each is a character, or else 256 plus a scan code. */
export const Key = {
  Enter: 0x0d,
  Esc: 0x1b,
  Tab: 0x09,
  Backspace: 0x08,
  Del: 0x153,
  Up: 0x148,
  Down: 0x150,
  Left: 0x14b,
  Right: 0x14d,
  Home: 0x147,
  End: 0x14f,
  PgUp: 0x149,
  PgDn: 0x151,
} as const;

export interface Corner {
  readonly top: number;
  readonly left: number;
}

/** A rectangle that includes its `bottom` row and its `right` column. */
export interface Area extends Corner {
  readonly bottom: number;
  readonly right: number;
}

const LARGEST_COORDINATE = 255;
const cp437Bytes = once(() => glyphBytes(CP437, CP437_ALIASES));

/** Reads a 16-bit number, which may also be written as `"0x0F"` or `"0Fh"`. */
export function asWord(value: unknown): number | undefined {
  const digits = typeof value === "string" ? /^(?:0x([0-9a-f]+)|([0-9a-f]+)h)$/i.exec(value) : null;
  return integerIn(digits ? Number.parseInt(digits[1] ?? digits[2], 16) : value, 0, 0xffff);
}

/** One record, read as the arguments of a service. Its strings come out as byte strings of code page 437. */
export class Call extends Fields {
  /** Characters that the machine lacks, which have become `?`. */
  readonly replaced: string[] = [];

  constructor({ values }: Fields) {
    const isRegister = (name: string): boolean => /^([a-d][xhl]|si)$/i.test(name);
    super(
      Object.fromEntries(
        Object.entries(values).map(([name, value]) => [isRegister(name) ? name.toLowerCase() : name, value]),
      ),
    );
  }

  word(name: string): number | undefined {
    return this.has(name) ? this.read(name, 'a 16-bit number, or hex such as "0x0F"', asWord) : undefined;
  }

  /** An 8-bit register, given by itself or as half of its 16-bit one. */
  register(name: `${"a" | "b" | "c" | "d"}${"h" | "l"}`): number | undefined {
    if (this.has(name)) return this.read(name, "a byte", (value) => integerIn(asWord(value), 0, 0xff));
    const word = this.word(`${name[0]}x`);
    return word === undefined ? undefined : name[1] === "h" ? word >> 8 : word & 0xff;
  }

  coordinate(name: string, fallback?: number): number {
    return this.integer(name, 0, LARGEST_COORDINATE, fallback);
  }

  corner(fallback: Corner = { top: 0, left: 0 }): Corner {
    return {
      top: this.coordinate("top", this.register("dh") ?? fallback.top),
      left: this.coordinate("left", this.register("dl") ?? fallback.left),
    };
  }

  area(corner: Corner, bottom?: number, right?: number): Area {
    const area = {
      ...corner,
      bottom: this.coordinate("bottom", this.register("ch") ?? bottom),
      right: this.coordinate("right", this.register("cl") ?? right),
    };
    if (area.bottom < area.top) throw new RecordError('"bottom" is above "top"');
    if (area.right < area.left) throw new RecordError('"right" is left of "left"');
    return area;
  }

  /** Whether the frame is double: the field "double" if it is given, or else bit 0 of AL. */
  double(fallback: boolean): boolean {
    const al = this.register("al");
    return this.boolean("double", al === undefined ? fallback : (al & 1) === 1);
  }

  text(name: string, fallback?: string): string {
    return this.encode(this.string(name, fallback));
  }

  texts(name: string, fallback?: string[]): string[] {
    return this.list(name, "strings", asString, fallback).map((text) => this.encode(text));
  }

  keys(name: string, fallback: number[] = []): number[] {
    const convert = (value: unknown): number[] | undefined => {
      if (typeof value !== "string") return integerIn(value, 0, 0xffff) === undefined ? undefined : [Number(value)];
      if (Object.hasOwn(Key, value)) return [Key[value as keyof typeof Key]];
      return [...this.encode(value)].map((char) => char.charCodeAt(0));
    };
    return this.list(name, "key names, text and key codes", convert, [fallback]).flat();
  }

  private encode(text: string): string {
    const glyphs = cp437Bytes();
    let bytes = "";
    for (const char of text.normalize("NFC")) {
      const known = char < " " ? char : glyphs.get(char.codePointAt(0) ?? 0);
      if (known === undefined) this.replaced.push(char);
      bytes += known ?? "?";
    }
    return bytes;
  }
}

/** The Unicode text of a byte string. */
export const decode = (bytes: string): string =>
  String.fromCodePoint(...[...bytes].map((char) => CP437[char.charCodeAt(0)]));

export const SAVE_OR_RESTORE = 0x08;

/** Each service's function number, if it has one, and what it does. */
export const SERVICES = {
  text: [undefined, "write text, or hex, to the console"],
  goto: [undefined, "move the cursor to row, col"],
  cls: [undefined, "clear the screen"],
  version: [0x00, "give the ROM's version"],
  edit: [0x01, "edit a line of text"],
  app: [0x02, "give the application that is running"],
  save: [SAVE_OR_RESTORE, "copy a rectangle to a buffer"],
  restore: [SAVE_OR_RESTORE, "copy a buffer to a rectangle"],
  box: [0x09, "draw a box"],
  menu: [0x0f, "show a menu and read its keys"],
  area: [0x10, "measure a menu"],
  message: [0x12, "show a message window"],
  error: [0x14, "show an error window until a key is pressed"],
} as const;

export type ServiceName = keyof typeof SERVICES;
