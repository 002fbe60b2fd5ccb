// Text files, as editors and shells save them.
import { joinBytes, NO_BYTES, utf8Bytes } from "./bytes.js";
import { LF } from "./control-codes.js";

export const LONGEST_LINE = 64 * 1024;
/** Windows can put a second CR before an LF. */
const LINE_END = /\r{0,2}\n|\r/g;
/** Files that were joined have one at the start of a later line too. */
const BYTE_ORDER_MARK = "\ufeff";
const MOST_UNCOUNTED = 2048;

/** Windows PowerShell saves files as UTF-16. The first two bytes show that, by a byte order mark or an ASCII character's 00. */
export function encodingOf([first, second]: Uint8Array): "utf-8" | "utf-16le" | "utf-16be" {
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) return "utf-16le";
  return (first === 0xfe && second === 0xff) || (first === 0 && second > 0) ? "utf-16be" : "utf-8";
}

/** Decodes a file as it comes, and cuts it into lines. Bytes that are not in its encoding become U+FFFD. */
export class LineSplitter {
  /** The number of the line last handed over. */
  lineNumber = 0;
  /** No line end follows the line that was last handed over. */
  isLast = false;
  /** The input so far ends in the middle of a line. */
  pending = false;
  private decoder: InstanceType<typeof TextDecoder> | undefined;
  private start = NO_BYTES;
  private line = "";
  private isTooLong = false;
  /** CRs that an LF may yet follow. */
  private heldCrs = "";
  /** Text whose bytes are not yet in `offset`, and how much of it is before the line. */
  private uncounted = "";
  private beforeLine = 0;
  private offset = 0;
  private readonly limit: number;
  private readonly countsBytes: boolean;

  /** `onLine` gets `undefined` as soon as a line has over `limit` characters. It is not called for blank lines. */
  constructor(
    private readonly onLine: (line: string | undefined) => void,
    { limit = LONGEST_LINE, countsBytes = false }: { limit?: number; countsBytes?: boolean },
  ) {
    [this.limit, this.countsBytes] = [limit, countsBytes];
  }

  /** Where the line would start in UTF-8. It needs `countsBytes`, which costs time. */
  get lineOffset(): number {
    this.countBytes();
    return this.offset;
  }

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
    this.endLine(0);
  }

  private split(text: string): void {
    if (this.countsBytes) this.uncounted += text;
    const hasCr = text.includes("\r");
    for (let start = 0; start < text.length; ) {
      LINE_END.lastIndex = start;
      const found = hasCr ? LINE_END.exec(text) : null;
      const end = found ? found.index : text.indexOf("\n", start);
      this.add(text.slice(start, end < 0 ? text.length : end));
      if (end < 0) break;
      const endLength = found ? found[0].length : 1;
      this.endLine(endLength);
      start = end + endLength;
    }
    if (this.beforeLine > MOST_UNCOUNTED) this.countBytes();
  }

  private countBytes(): void {
    this.offset += utf8Bytes(this.uncounted.slice(0, this.beforeLine)).length;
    [this.uncounted, this.beforeLine] = [this.uncounted.slice(this.beforeLine), 0];
  }

  private add(text: string): void {
    this.line += text;
    if (!this.isTooLong && this.line.length > this.limit) {
      this.isTooLong = true;
      this.lineNumber++;
      this.onLine(undefined);
    }
    if (!this.isTooLong) return;
    // A line that is too long is dropped as it comes, or memory would grow with it.
    this.beforeLine += this.line.length;
    this.line = "";
  }

  private endLine(endLength: number): void {
    const { line, isTooLong } = this;
    this.line = "";
    this.isTooLong = false;
    if (!isTooLong) this.lineNumber++;
    if (line.trim() !== "") this.onLine(line[0] === BYTE_ORDER_MARK ? line.slice(1) : line);
    this.beforeLine += line.length + endLength;
  }
}
