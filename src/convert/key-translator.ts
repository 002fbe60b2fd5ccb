import type { Parser } from "../dialects/dialect.js";
import { ASCII, charset } from "../dialects/kit/charset.js";
import { keyboardIn } from "../dialects/kit/code-page.js";
import { type Key, type Keyboard, KeyDecoder, keyEncoder } from "../dialects/kit/keyboard.js";
import { KEYBOARD as XTERM_KEYBOARD } from "../dialects/xterm/keyboard.js";
import type { Losses } from "../paint/losses.js";
import { bytesOf } from "../util/bytes.js";
import { codePointName, hexByte } from "../util/errors.js";
import type { Source } from "./source.js";
import type { Target } from "./target.js";

/** For a dialect that says nothing of its keys. */
const PLAIN_KEYBOARD: Keyboard = {
  charset: charset({ 0x20: ASCII }),
  keys: { Return: "\r", Backspace: "\b", Delete: "\x7f", Tab: "\t", Escape: "\x1b" },
};

function keyInWords(key: Key): string {
  if ("char" in key) return `${String.fromCodePoint(key.char)} ${codePointName(key.char)}`;
  if (!("sequence" in key)) return key.name;
  if (key.name) return `${key.name} with Shift, Alt or Ctrl`;
  return `the one that sends ${[...bytesOf(key.sequence)].map(hexByte).join(" ")}`;
}

/** Turns what the target's keyboard sends into what the source's would have sent. */
export class KeyTranslator {
  /** Sees each key first, and returns true to keep it from the source. */
  intercept: (key: Key) => boolean = () => false;
  private readonly typedOn: Keyboard;
  private readonly decoder: KeyDecoder;
  private readonly encoders = new Map<Keyboard, (key: Key) => string>();

  /** With no target, or a format as one, the keys come from a modern terminal. `send` gets a byte string for each. */
  constructor(
    private readonly source: Source,
    private readonly parser: Parser,
    target: Target | undefined,
    losses: Losses,
    send: (bytes: string) => void,
  ) {
    const machine = target?.format ? undefined : target;
    this.typedOn = machine ? (machine.dialect.keyboard ?? PLAIN_KEYBOARD) : XTERM_KEYBOARD;
    this.decoder = new KeyDecoder(keyboardIn(this.typedOn, machine?.deviceOptions.codePage), (key) => {
      if (this.intercept(key)) return;
      const bytes = this.encode(key);
      const lostModifier = "sequence" in key && this.typedOn !== source.dialect.keyboard;
      if (bytes === "" || lostModifier) losses.add("key", losses.has("key") ? "" : keyInWords(key));
      send(bytes);
    });
  }

  /** What the last bytes leave open: a key such as Esc that may start a longer one, or only the start of one. */
  get held(): "key" | "start" | undefined {
    if (!this.decoder.holding) return undefined;
    return this.decoder.ambiguous ? "key" : "start";
  }

  /** The source's, as it is now. */
  get keyboard(): Keyboard {
    return this.parser.keyboard ?? this.source.dialect.keyboard ?? PLAIN_KEYBOARD;
  }

  write(bytes: Uint8Array): void {
    this.decoder.write(bytes);
  }

  /** Nothing more is coming for now. */
  flush(): void {
    this.decoder.flush();
  }

  /** A key that the source lacks has no bytes. */
  encode(key: Key): string {
    const { dialect, options } = this.source;
    if ("sequence" in key && this.typedOn === dialect.keyboard) return key.sequence;
    const { keyboard } = this;
    let encoder = this.encoders.get(keyboard);
    if (!encoder) {
      encoder = keyEncoder(keyboardIn(keyboard, options.codePage));
      this.encoders.set(keyboard, encoder);
    }
    return encoder(key);
  }
}
