import { codePointOf, codePoints } from "../../screen/glyphs.js";
import { utf8String } from "../../util/bytes.js";
import { isControlCode } from "../../util/control-codes.js";
import { type Charset, glyphBytes } from "./charset.js";

export type KeyName =
  | "Up"
  | "Down"
  | "Left"
  | "Right"
  | "Return"
  | "Backspace"
  | "Delete"
  | "Tab"
  | "BackTab"
  | "Escape"
  | "Insert"
  | "Home"
  | "End"
  | "PageUp"
  | "PageDown"
  | `F${number}`;

export const Modifier = { shift: 1, alt: 2, ctrl: 4 } as const;

/**
 * A key with a name, or a character, with the sum of the modifiers that are held. Ctrl and a letter is the character from
 * U+0001 to U+001A. A `sequence` has no name here, so only a keyboard of the same kind can send it.
 */
export type Key =
  | { readonly name: KeyName; readonly modifiers?: number }
  | { readonly char: number; readonly modifiers?: number }
  | { readonly sequence: string; readonly modifiers?: undefined };

type KeyTable = Readonly<Partial<Record<KeyName, string | readonly string[]>>>;

export interface Keyboard {
  /** The byte string that each key sends. If a key has several, all are understood and the first is sent. */
  readonly keys: KeyTable;
  /** What a key sends with each sum of modifiers in turn, starting with Shift alone. An empty string skips a sum. */
  readonly modified?: KeyTable;
  /** The set that text is typed in. Without one it is UTF-8. */
  readonly charset?: Charset;
  /** Characters that the keyboard has no key for, each with the byte of a key that is used in its place. */
  readonly standIns?: Readonly<Record<string, number>>;
  /** The keyboard's bytes may come with bit 7 as their parity. */
  readonly hasParity?: boolean;
  /** Characters that are typed as several bytes, or with a key that has a name. */
  readonly composed?: ReadonlyMap<number, string>;
  /** Matches the start of a sequence, and a whole one, so that a key with no name here is still taken whole. */
  readonly sequences?: { readonly start: RegExp; readonly whole: RegExp };
}

/** F1, F2 and so on, in order. */
export const functionKeys = (sent: readonly string[]): Keyboard["keys"] =>
  Object.fromEntries(sent.map((bytes, index) => [`F${index + 1}`, bytes]));

/** Each byte string that the keyboard has a name for, with its key. */
function sequencesOf({ keys, modified = {} }: Keyboard): Map<string, Key> {
  const pairs = (table: KeyTable): [string, Key][] =>
    (Object.entries(table) as [KeyName, string | string[]][]).flatMap(([name, sent = []]) =>
      [sent].flat().map((bytes, at): [string, Key] => [bytes, table === keys ? { name } : { name, modifiers: at + 1 }]),
    );
  return new Map([...pairs(modified), ...pairs(keys)].filter(([bytes]) => bytes !== ""));
}

/** Returns a function that gives a key's byte string, which is empty for a key that the machine lacks. */
export function keyEncoder(keyboard: Keyboard): (key: Key) => string {
  const glyphs = keyboard.charset && glyphBytes(keyboard.charset, keyboard.standIns);
  const named = sequencesOf(keyboard);
  return (key) => {
    if ("sequence" in key) return "";
    const { modifiers = 0 } = key;
    if ("name" in key)
      return [(modifiers ? keyboard.modified : keyboard.keys)?.[key.name]].flat()[modifiers && modifiers - 1] ?? "";
    if (modifiers) return "";
    if (key.char < (glyphs ? 0x20 : 0x80)) return String.fromCharCode(key.char);
    if (!glyphs) return utf8String(String.fromCodePoint(key.char));
    const composed = keyboard.composed?.get(key.char);
    if (composed) return composed;
    // A glyph that shares its byte with a key would be taken for that key.
    const bytes = glyphs.get(key.char) ?? "";
    return named.has(bytes) || bytes < " " ? "" : bytes;
  };
}

const LONGEST_SEQUENCE = 32;

/** Turns what a keyboard sent into keys. */
export class KeyDecoder {
  private held = "";
  readonly #names: ReadonlyMap<string, Key>;
  /** Every proper prefix of the byte strings in `names`. */
  readonly #starts = new Set<string>();
  #midCharacter = false;
  readonly #utf8 = new TextDecoder();

  /** `more` has other byte strings that are to be taken for one key. */
  constructor(
    private readonly keyboard: Keyboard,
    private readonly onKey: (key: Key) => void,
    more: readonly (readonly [string, Key])[] = [],
  ) {
    const standIns = Object.entries(keyboard.standIns ?? {}).map(([char, byte]): [string, Key] => [
      String.fromCharCode(byte),
      { char: codePointOf(char) },
    ]);
    const composed = [...(keyboard.composed ?? [])].map(([char, bytes]): [string, Key] => [bytes, { char }]);
    this.#names = new Map([...more, ...standIns, ...composed, ...sequencesOf(keyboard)]);
    for (const bytes of this.#names.keys())
      for (let length = 1; length < bytes.length; length++) this.#starts.add(bytes.slice(0, length));
  }

  get holding(): boolean {
    return this.held !== "";
  }

  /** Whether the held bytes are a key already, but may also start a longer one, as Esc does. */
  get ambiguous(): boolean {
    return this.#names.has(this.held);
  }

  write(bytes: Uint8Array): void {
    for (const byte of bytes) {
      this.held += String.fromCharCode(this.keyboard.hasParity ? byte & 0x7f : byte);
      while (this.held !== "" && !this.#mayGrow()) this.#takeKey();
    }
  }

  /** Turns the held bytes into keys, for when no more are coming for now. */
  flush(): void {
    while (this.held !== "") this.#takeKey();
  }

  #mayGrow(): boolean {
    const { held } = this;
    return this.#starts.has(held) || (held.length < LONGEST_SEQUENCE && !!this.keyboard.sequences?.start.test(held));
  }

  #takeKey(): void {
    const { held, keyboard } = this;
    const whole = this.#names.has(held) || keyboard.sequences?.whole.test(held);
    const bytes = whole ? held : held[0];
    this.held = held.slice(bytes.length);
    const named = this.#names.get(bytes);
    const byte = bytes.charCodeAt(0);
    if (named) this.onKey(named);
    else if (whole) this.onKey({ sequence: bytes });
    else if (isControlCode(byte)) this.onKey({ char: byte });
    else if (!keyboard.charset) this.#typeUtf8(byte);
    else if (keyboard.charset[byte] !== 0) this.onKey({ char: keyboard.charset[byte] });
    else this.onKey({ sequence: bytes });
  }

  #typeUtf8(byte: number): void {
    // The decoder is slow for one byte at a time, which shows in a long paste.
    if (byte < 0x80 && !this.#midCharacter) {
      this.onKey({ char: byte });
      return;
    }
    this.#midCharacter = byte >= 0x80;
    for (const char of codePoints(this.#utf8.decode(Uint8Array.of(byte), { stream: true }))) this.onKey({ char });
  }
}
