// Text files, as editors and shells save them.
import { joinBytes, NO_BYTES } from "./bytes.js";
import { LF } from "./control-codes.js";

export const LONGEST_LINE = 64 * 1024;
/** Windows can put a second CR before an LF. */
const LINE_END = /(\r{0,2}\n|\r)/;

/** UTF-16 shows in a file's first two bytes: a byte order mark, or the 00 in a character of ASCII. */
export function encodingOf([first, second]: Uint8Array): "utf-8" | "utf-16le" | "utf-16be" {
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) return "utf-16le";
  return (first === 0xfe && second === 0xff) || (first === 0 && second > 0) ? "utf-16be" : "utf-8";
}

/** Decodes a file as it comes, and cuts it into lines. Bytes that are not in its encoding become U+FFFD. */
export class LineSplitter {
  /** The number of the line last handed over, and the offset that it would start at in UTF-8. */
  lineNumber = 0;
  lineOffset = 0;
  /** No line end follows that line. */
  isLast = false;
  /** It is in the middle of a line. */
  pending = false;
  private decoder: InstanceType<typeof TextDecoder> | undefined;
  private start = NO_BYTES;
  private line = "";
  private lineBytes = 0;
  private isTooLong = false;
  /** CRs that an LF may yet follow. */
  private heldCrs = "";

  /** `onLine` gets `undefined` as soon as a line has over `limit` characters. It is not called for blank lines. */
  constructor(
    private readonly onLine: (line: string | undefined) => void,
    private readonly limit = LONGEST_LINE,
  ) {}

  write(bytes: Uint8Array): void {
    if (bytes.length === 0) return;
    const all = this.decoder ? bytes : joinBytes([this.start, bytes]);
    this.pending = all[all.length - 1] !== LF;
    if (!this.decoder && all.length < 2) {
      this.start = all;
      return;
    }
    this.decoder ??= new TextDecoder(encodingOf(all));
    const text = this.heldCrs + this.decoder.decode(all, { stream: true });
    this.heldCrs = text.endsWith("\r\r") ? "\r\r" : text.endsWith("\r") ? "\r" : "";
    this.split(text.slice(0, text.length - this.heldCrs.length));
  }

  end(): void {
    this.split(this.heldCrs + (this.decoder ? this.decoder.decode() : new TextDecoder().decode(this.start)));
    this.isLast = true;
    this.pending = false;
    this.endLine("");
  }

  private split(text: string): void {
    const [hasCr, isAscii] = [text.includes("\r"), !/[^\0-\x7f]/.test(text)];
    const parts = text.split(hasCr ? LINE_END : "\n");
    for (let at = 0; at < parts.length; at += hasCr ? 2 : 1) {
      this.lineBytes += isAscii ? parts[at].length : utf8Length(parts[at]);
      if (!this.isTooLong) this.add(parts[at]);
      if (at + 1 < parts.length) this.endLine(hasCr ? parts[at + 1] : "\n");
    }
  }

  private add(text: string): void {
    this.line += text;
    this.isTooLong = this.line.length > this.limit;
    if (!this.isTooLong) return;
    this.lineNumber++;
    this.onLine(undefined);
  }

  private endLine(lineEnd: string): void {
    const { line, isTooLong } = this;
    this.line = "";
    this.isTooLong = false;
    if (!isTooLong) this.lineNumber++;
    if (!isTooLong && line.trim() !== "") this.onLine(line);
    this.lineOffset += this.lineBytes + lineEnd.length;
    this.lineBytes = 0;
  }
}

function utf8Length(text: string): number {
  let { length } = text;
  for (let at = 0; at < text.length; at++) {
    const unit = text.charCodeAt(at);
    // Each half of a surrogate pair stands for two bytes.
    if (unit >= 0x80) length += unit < 0x800 || (unit & 0xf800) === 0xd800 ? 1 : 2;
  }
  return length;
}
