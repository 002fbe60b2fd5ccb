import type { Receiver } from "../convert/feed.js";
import type { Source } from "../convert/source.js";
import { byteString } from "../util/bytes.js";
import { LF } from "../util/control-codes.js";
import { parseJson } from "../util/json-lines.js";
import { Alphabet } from "./alphabet.js";
import type { Entry } from "./entry.js";
import { Lister } from "./lister.js";
import { decodeUtf8, spellText } from "./quoted-text.js";
import { SourceWriter } from "./source-writer.js";

/** A longer line is written as text, in pieces. */
const LONGEST_RECORD = 64 * 1024;
const WIDTH = 100;

const isRecord = (line: string): boolean =>
  /^\{[^\p{C}\p{Zl}\p{Zp}\ufffd]*\}\n$/u.test(line) && parseJson(line) !== undefined;

/** Writes the listing of a dialect in JSON Lines. A valid record is copied, and any other line becomes quoted text. */
class RecordWriter {
  private held = "";

  constructor(private readonly onLine: (line: string) => void) {}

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

/** Whatever turns a stream into the lines of `explain`. */
export interface StreamLister extends Receiver {
  end(): void;
}

/** Lists a stream as lines that assemble to the same bytes. `onEntry` hears of each command, if the dialect has such. */
export function openSourceLister(
  source: Source,
  onLine: (line: string) => void,
  onEntry?: (entry: Entry) => void,
): StreamLister {
  if (source.dialect.capture?.encoding === "json") return new RecordWriter(onLine);
  const writer = new SourceWriter(source, onLine);
  const take = (entry: Entry): void => {
    onEntry?.(entry);
    writer.add(entry);
  };
  const lister = new Lister(source, take, "every byte");
  const end = (): void => {
    lister.end();
    writer.end();
  };
  return { parser: lister.parser, step: lister.step, write: (bytes) => lister.write(bytes), end };
}
