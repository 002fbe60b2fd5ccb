import { quote, TermconvError } from "../util/errors.js";

/** Gives the bytes of a file from a position on. They are good until the next call, and there are none at its end. */
export type ReadAt = (position: number) => Uint8Array;

/** The file is not as termconv wrote it, so `--update` may replace it. */
export class DamagedGolden extends TermconvError {}

const LONGEST_LINE = 1 << 21;
/** A CR at the end of what has been read waits for its LF. */
const ANY_LINE_END = /\r{0,2}\n|\r(?!\r?$)/;
export const MERGE_MARKER = /^(<{7}|={7}|>{7}|\|{7})( |$)/;

function trimmed(line: string): string {
  let end = line.length;
  while (end > 0 && line.charCodeAt(end - 1) <= 0x20) end--;
  return end === line.length ? line : line.slice(0, end);
}

/** Walks the lines of a golden file as editors may have saved it, which on Windows includes UTF-16. */
export class TextCursor {
  /** The next line that is not empty, or `undefined` at the end of the file. */
  line: string | undefined = undefined;
  /** Its number, from 1. */
  number = 0;
  private lines: string[] = [];
  private next = 0;
  private unfinished: string | undefined = "";
  private position = 0;
  private readonly decoder: InstanceType<typeof TextDecoder>;

  constructor(private readonly readAt: ReadAt) {
    const [first] = readAt(0);
    this.decoder = new TextDecoder(first === 0xff ? "utf-16le" : first === 0xfe ? "utf-16be" : "utf-8");
    this.advance();
  }

  advance(): void {
    do {
      while (this.next === this.lines.length && this.unfinished !== undefined) this.readMore(this.unfinished);
      this.line = this.next < this.lines.length ? trimmed(this.lines[this.next++]) : undefined;
      if (this.line !== undefined) this.number++;
    } while (this.line === "");
  }

  /** The groups of the line, if it matches, which is then passed. */
  take(pattern: RegExp): string[] | undefined {
    const match = this.line === undefined ? null : pattern.exec(this.line);
    if (match) this.advance();
    return match?.slice(1);
  }

  expect(pattern: RegExp, wanted: string): string[] {
    const groups = this.take(pattern);
    if (groups) return groups;
    const found = this.line === undefined ? "the file ends" : `${quote(this.line)} stands`;
    throw this.damaged(`${found} where ${wanted} should be`);
  }

  damaged(fault: string, number = this.number): DamagedGolden {
    if (number === this.number && MERGE_MARKER.test(this.line ?? ""))
      return new DamagedGolden(`line ${number} holds a merge marker: finish the merge, or run --update`);
    return new DamagedGolden(`line ${number} is damaged: ${fault}; restore the file, or run --update`);
  }

  private readMore(unfinished: string): void {
    if (unfinished.length > LONGEST_LINE) throw this.damaged("it is too long", this.number + 1);
    const bytes = this.readAt(this.position);
    this.position += bytes.length;
    const text = unfinished + this.decoder.decode(bytes, { stream: bytes.length > 0 });
    this.lines = text.split(text.includes("\r") ? ANY_LINE_END : "\n");
    this.next = 0;
    this.unfinished = bytes.length > 0 ? this.lines.pop() : undefined;
  }
}
