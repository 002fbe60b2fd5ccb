import { LF } from "../util/control-codes.js";
import { quote, TermconvError } from "../util/errors.js";
import { encodingOf, LineSplitter } from "../util/lines.js";

/** Gives the bytes of a file from a position on. They are good until the next call, and there are none at its end. */
export type ReadAt = (position: number) => Uint8Array;

interface LineStart {
  readonly position: number;
  readonly number: number;
}

/** The file is not as termconv wrote it, so `--update` may replace it. */
export class DamagedGolden extends TermconvError {}

const LONGEST_GOLDEN_LINE = 1 << 21;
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
  /** The number of that line, counted from 1. */
  number = 0;
  private readonly lines: (string | undefined)[] = [];
  private readonly numbers: number[] = [];
  private next = 0;
  private position: number;
  private readonly splitter: LineSplitter = new LineSplitter(
    (line) => {
      this.lines.push(line);
      this.numbers.push(this.splitter.lineNumber);
    },
    { limit: LONGEST_GOLDEN_LINE },
  );

  constructor(
    private readonly readAt: ReadAt,
    { position, number }: LineStart = { position: 0, number: 1 },
  ) {
    this.position = position;
    this.splitter.lineNumber = number - 1;
    this.advance();
  }

  advance(): void {
    do {
      while (this.next === this.lines.length && !this.splitter.isLast) this.readMore();
      if (this.next === this.lines.length) {
        [this.line, this.number] = [undefined, this.splitter.lineNumber];
        return;
      }
      const line = this.lines[this.next];
      this.number = this.numbers[this.next++];
      this.line = trimmed(line ?? "");
      if (line === undefined) throw this.damaged("it is too long");
    } while (this.line === "");
  }

  /** If the line matches, this moves past it and returns the groups of the match. */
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

  private readMore(): void {
    const bytes = this.readAt(this.position);
    this.position += bytes.length;
    [this.lines.length, this.numbers.length, this.next] = [0, 0, 0];
    if (bytes.length > 0) this.splitter.write(bytes);
    else this.splitter.end();
  }
}

/**
 * Finds the first line whose number is at least `least`, and that starts with `letter` if one is given. It searches the
 * bytes, since decoding a long file takes time, and so it finds nothing in a file of UTF-16.
 */
export function findLine(readAt: ReadAt, least: number, letter = ""): LineStart | undefined {
  let [position, number] = [0, 1];
  for (let bytes = readAt(0); bytes.length > 1; bytes = readAt(position)) {
    if (position === 0 && encodingOf(bytes) !== "utf-8") break;
    const last = bytes.length - 1;
    for (let at = bytes.indexOf(LF); at >= 0 && at < last; at = bytes.indexOf(LF, at + 1))
      if (++number >= least && (letter === "" || bytes[at + 1] === letter.charCodeAt(0)))
        return { position: position + at + 1, number };
    position += last;
  }
  return undefined;
}
