import type { Dialect } from "../dialects/dialect.js";
import type { Key } from "../dialects/kit/keyboard.js";
import { joinBytes } from "../util/bytes.js";
import { CR, isControlCode, LF } from "../util/control-codes.js";
import { Output } from "../util/output.js";

/** If the source never finishes a command, at most this many bytes of echo wait for it. */
const MOST_WAITING = 1024 * 1024;

/** Turns keys into the bytes that draw them on the source's screen. A key that is a command draws nothing. */
export class LocalEcho {
  private readonly waiting = new Output();
  /** If this is false, the machine's own bytes for Return and Backspace also draw a new line and erase a glyph. */
  private readonly endsLinesWithLf: boolean;
  private hasAddedLf = false;
  /** How many glyphs have been typed on this line. Backspace must leave a prompt alone. */
  private typed = 0;

  constructor({ capture }: Dialect) {
    this.endsLinesWithLf = (capture?.newline ?? "\n").endsWith("\n");
  }

  get hasBytes(): boolean {
    return this.waiting.length > 0;
  }

  /** `sent` is the byte string of the key. */
  add(key: Key, sent: string): void {
    if (sent === "" || key.modifiers || this.waiting.length >= MOST_WAITING) return;
    const name = "name" in key ? key.name : undefined;
    const isLineEnd = name === "Return" || ("char" in key && key.char === LF);
    const isText = "char" in key ? !isControlCode(key.char) : name === "Tab";
    if (!isLineEnd && !isText && (name !== "Backspace" || this.typed === 0)) return;
    this.typed = isLineEnd ? 0 : this.typed + (isText ? 1 : -1);
    this.waiting.raw(isText || !this.endsLinesWithLf ? sent : isLineEnd ? "\r\n" : "\b \b");
    this.hasAddedLf = isLineEnd && this.endsLinesWithLf;
  }

  /** The result is valid only until the next key. */
  take(): Uint8Array {
    return this.waiting.take();
  }

  /** The echo of Return has already ended the line, so this drops the LF with which some machines answer Return. */
  withoutRepeatedLineEnd(bytes: Uint8Array): Uint8Array {
    const at = this.hasAddedLf ? bytes.findIndex((byte) => byte !== CR) : -1;
    if (at < 0) return bytes;
    this.hasAddedLf = false;
    return bytes[at] === LF ? joinBytes([bytes.subarray(0, at), bytes.subarray(at + 1)]) : bytes;
  }
}
