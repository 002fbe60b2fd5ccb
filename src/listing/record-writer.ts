import { byteString } from "../util/bytes.js";
import { LF } from "../util/control-codes.js";
import { parseJson } from "../util/json-lines.js";
import { Alphabet } from "./alphabet.js";
import { decodeUtf8, spellText } from "./quoted-text.js";

/** A longer line is written as text, in pieces. */
const LONGEST_RECORD = 64 * 1024;
const WIDTH = 100;

const isRecord = (line: string): boolean =>
  /^\{[^\p{C}\p{Zl}\p{Zp}\ufffd]*\}\n$/u.test(line) && parseJson(line) !== undefined;

/** Writes the listing of a dialect in JSON Lines. A valid record is copied, and any other line becomes quoted text. */
export class RecordWriter {
  private held = "";

  constructor(private readonly onLine: (line: string) => void) {}

  get pending(): boolean {
    return this.held !== "";
  }

  write(bytes: Uint8Array): void {
    for (let from = 0; from < bytes.length; ) {
      const to = Math.min(bytes.indexOf(LF, from) + 1 || bytes.length, from + LONGEST_RECORD - this.held.length);
      this.held += byteString(bytes.subarray(from, to));
      if (bytes[to - 1] === LF || this.held.length === LONGEST_RECORD) this.end();
      from = to;
    }
  }

  end(): void {
    const line = decodeUtf8(this.held);
    const isWhole = isRecord(line);
    const pieces = isWhole ? [] : spellText(this.held, new Alphabet());
    if (isWhole) this.onLine(line.slice(0, -1));
    for (let at = 0; at < pieces.length; at += WIDTH) this.onLine(`"${pieces.slice(at, at + WIDTH).join("")}"`);
    this.held = "";
  }
}
