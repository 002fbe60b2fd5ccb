import { ASCII, charset } from "../dialects/kit/charset.js";
import { keyboardIn } from "../dialects/kit/code-page.js";
import { type Key, type Keyboard, KeyDecoder, keyEncoder, Modifier } from "../dialects/kit/keyboard.js";
import { KEYBOARD as XTERM_KEYBOARD } from "../dialects/xterm/keyboard.js";
import { bytesOf } from "../util/bytes.js";
import { codePointName, hexByte } from "../util/errors.js";
import type { Conversion } from "./conversion.js";
import type { Options } from "./options.js";

/** A dialect that declares no keyboard gets this one. */
const PLAIN_KEYBOARD: Keyboard = {
  charset: charset({ 0x20: ASCII }),
  keys: { Return: "\r", Backspace: "\b", Delete: "\x7f", Tab: "\t", Escape: "\x1b" },
};

const withCtrl = (bytes: string): string[] => ["", "", "", bytes];

/** Most full-screen programs for CP/M use these keys. In them 08 only steps left, so Backspace sends 7F, which deletes. */
// biome-ignore format: a table
export const WORDSTAR_KEYS: Keyboard = {
  keys: {
    Up: "\x05", Down: "\x18", Left: "\x13", Right: "\x04", PageUp: "\x12", PageDown: "\x03", Home: "\x11\x13",
    End: "\x11\x04", Delete: "\x07", Insert: "\x16", Backspace: "\x7f",
  },
  modified: {
    Left: withCtrl("\x01"), Right: withCtrl("\x06"), Home: withCtrl("\x11\x12"), End: withCtrl("\x11\x03"),
    Backspace: withCtrl("\b"),
  },
};

export interface KeySettings extends Pick<Options, "keys"> {
  /** The keys that the user has given other bytes, by their `keyId`. */
  readonly bytesOfKeys?: ReadonlyMap<string, string>;
  /** The keys with Alt that the user has given bytes, each after the Esc and the key that a modern terminal sends for it. */
  readonly chords?: readonly (readonly [string, Key])[];
  /** The keys come from a modern terminal, whatever the target. */
  readonly typedLocally?: boolean;
}

export const keyId = (key: Key): string =>
  `${key.modifiers ?? 0} ${"name" in key ? key.name : "char" in key ? key.char : key.sequence}`;

function keyInWords(key: Key): string {
  if ("char" in key) return `${String.fromCodePoint(key.char)} ${codePointName(key.char)}`;
  if ("name" in key) return key.modifiers ? `${key.name} with Shift, Alt or Ctrl` : key.name;
  return `the one that sends ${[...bytesOf(key.sequence)].map(hexByte).join(" ")}`;
}

/** Turns what the target's keyboard sends into what the source's would have sent. */
export class KeyTranslator {
  /** Sees each key first, and returns true to keep it from the source. */
  intercept: (key: Key) => boolean = () => false;
  readonly areWordStars: boolean;
  /** Whether the keys are typed on a modern terminal, which is always so if the target is a format. */
  readonly areModern: boolean;
  readonly #typedOn: Keyboard;
  readonly #decoder: KeyDecoder;
  readonly #encoders = new Map<Keyboard, (key: Key) => string>();

  /** `send` gets a byte string for each key. */
  constructor(
    private readonly conversion: Conversion,
    private readonly settings: KeySettings,
    send: (bytes: string, key: Key) => void,
  ) {
    const { source, target, tally } = conversion;
    const machine = target.format || settings.typedLocally ? undefined : target;
    this.areWordStars = settings.keys ? settings.keys === "wordstar" : source.dialect.usesWordStarKeys === true;
    this.areModern = !machine || machine.device.suitsTty === true;
    this.#typedOn = machine ? (machine.dialect.keyboard ?? PLAIN_KEYBOARD) : XTERM_KEYBOARD;
    const onKey = (key: Key): void => {
      if (this.intercept(key)) return;
      const bytes = this.encode(key);
      if (bytes === "") tally.add("key", tally.has("key") ? "" : keyInWords(key));
      send(bytes || (key.modifiers ? this.encode({ ...key, modifiers: 0 }) : ""), key);
    };
    this.#decoder = new KeyDecoder(keyboardIn(this.#typedOn, machine?.deviceOptions.codePage), onKey, settings.chords);
  }

  /** Says what is being held back: a whole key such as Esc that may start a longer one, or only the start of a key. */
  get held(): "key" | "start" | undefined {
    if (!this.#decoder.holding) return undefined;
    return this.#decoder.ambiguous ? "key" : "start";
  }

  write(bytes: Uint8Array): void {
    this.#decoder.write(bytes);
  }

  /** Call this after a silence, to take the bytes that are held back as keys. */
  flush(): void {
    this.#decoder.flush();
  }

  /** A key that the source lacks has no bytes. */
  encode(key: Key): string {
    const { source, parser } = this.conversion;
    const given = this.settings.bytesOfKeys?.get(keyId(key));
    if (given !== undefined) return given;
    if ("sequence" in key) return this.#typedOn === source.dialect.keyboard ? key.sequence : "";
    const wordStar = this.areWordStars && "name" in key && this.#encodeOn(WORDSTAR_KEYS, key);
    const bytes = wordStar || this.#encodeOn(parser.keyboard ?? source.dialect.keyboard ?? PLAIN_KEYBOARD, key);
    // As on a modern terminal, Alt puts an Esc before any key that has no form of its own with Alt there.
    if (bytes !== "" || key.modifiers !== Modifier.alt || this.#encodeOn(XTERM_KEYBOARD, key) !== "") return bytes;
    const both = [this.encode({ name: "Escape" }), this.encode({ ...key, modifiers: 0 })];
    return both.includes("") ? "" : both.join("");
  }

  #encodeOn(keyboard: Keyboard, key: Key): string {
    let encoder = this.#encoders.get(keyboard);
    if (!encoder) {
      encoder = keyEncoder(keyboardIn(keyboard, this.conversion.source.options.codePage));
      this.#encoders.set(keyboard, encoder);
    }
    return encoder(key);
  }
}
