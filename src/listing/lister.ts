import { openParser, type Source } from "../convert/source.js";
import type { Parser } from "../dialects/dialect.js";
import type { UnsupportedKind } from "../ir/sink.js";
import { intercept } from "../ir/tee.js";
import { Screen } from "../screen/screen.js";
import { isAsciiGlyph } from "../util/ascii.js";
import { isControlCode } from "../util/control-codes.js";
import { type Entry, MOST_BYTES, TEXT } from "./entry.js";

const NOTHING = 0;
/** Where every byte is wanted, a longer command is listed in pieces of this length. */
const LONGEST_PIECE = 4096;
const STEP = 4096;

const decoder = new TextDecoder();

/**
 * Small arrays of bytes, all at the start of one buffer. Making an array for each command, and a parser's view of each new
 * buffer, would take a fifth of a listing's time.
 */
class Scratch {
  readonly bytes = new Uint8Array(Math.max(STEP, LONGEST_PIECE));
  private readonly starts = Array.from({ length: MOST_BYTES + 1 }, (_, count) => this.bytes.subarray(0, count));

  first(count: number): Uint8Array {
    return count < this.starts.length ? this.starts[count] : this.bytes.subarray(0, count);
  }

  /** The bytes of a byte string. */
  of(text: string): Uint8Array {
    for (let at = 0; at < text.length; at++) this.bytes[at] = text.charCodeAt(at);
    return this.first(text.length);
  }

  /** A string that has the ASCII of `bytes` at the same indexes. Decoding is far quicker than making a byte string. */
  asciiOf(bytes: Uint8Array): string {
    for (let at = 0; at < bytes.length; at++) this.bytes[at] = bytes[at] & 0x7f;
    return decoder.decode(this.first(bytes.length));
  }
}

/**
 * Lists a stream's commands by handing the real parser one byte at a time, which draws the same as any other
 * chunking. So a parser needs no hooks, and pays nothing when no one is listing. Only text may go in runs.
 */
export class Lister {
  /** The offset of the byte that is being read. */
  offset = 0;
  readonly step = STEP;
  readonly screen = new Screen({
    unsupported: (kind, reason) => {
      this.fault = { kind, reason };
    },
  });
  /** What the parser has made of the bytes since the last entry: the first glyph, as others may be drawn again after it, and the last fault. */
  private drawn = NOTHING;
  private fault: { kind: UnsupportedKind; reason: string } | undefined;
  readonly parser: Parser;
  private readonly scratch = new Scratch();
  private held = "";
  private heldFrom = 0;
  private run: Entry | undefined;
  private listedCodes: Set<number> | undefined;

  constructor(
    private readonly source: Source,
    private readonly onEntry: (entry: Entry) => void,
    /** With "no names", a command is described only if it might be taken for text. */
    private readonly detail: "names" | "no names" | "every byte" = "names",
  ) {
    const { screen } = this;
    const sink = intercept(screen, {
      text: (glyphs, count, codes) => {
        this.drawn ||= glyphs[0];
        screen.text(glyphs, count, codes);
      },
      ascii: (bytes, from, count) => {
        this.drawn = bytes.getUint8(from);
        screen.ascii(bytes, from, count);
      },
      combine: (mark) => {
        this.drawn = mark;
        screen.combine(mark);
      },
    });
    this.parser = openParser(source, sink);
  }

  /** Reads at full speed, and lists nothing. */
  skip(bytes: Uint8Array): void {
    this.parser.write(bytes);
    this.offset += bytes.length;
    this.heldFrom = this.offset;
    this.drawn = NOTHING;
    this.fault = undefined;
  }

  write(bytes: Uint8Array): void {
    for (let at = 0; at < bytes.length; at += STEP) this.writeStep(bytes.subarray(at, at + STEP));
  }

  private writeStep(bytes: Uint8Array): void {
    const spelt = this.scratch.asciiOf(bytes);
    for (let at = 0; at < bytes.length; ) {
      this.writeByte(bytes[at++]);
      if (this.run && this.heldFrom === this.offset) at = this.writeText(this.run, bytes, spelt, at);
    }
  }

  private writeByte(byte: number): void {
    const { parser, scratch, screen } = this;
    if (parser.settle?.(byte)) this.list(undefined, screen.cursorRow, screen.cursorCol);
    const { cursorRow, cursorCol } = screen;
    scratch.bytes[0] = byte;
    parser.write(scratch.first(1));
    if (parser.brokenAt === this.offset) this.list("unfinished", cursorRow, cursorCol);
    if (this.held.length < MOST_BYTES || this.detail === "every byte") this.held += String.fromCharCode(byte);
    this.offset++;
    if (!parser.pending || this.held.length === LONGEST_PIECE) this.list(undefined, screen.cursorRow, screen.cursorCol);
  }

  /** Adds to a run the bytes that the parser knows to be more text, and returns the index of the next. */
  private writeText(run: Entry, bytes: Uint8Array, spelt: string, from: number): number {
    const glyphs = this.parser.textGlyphs;
    if (glyphs === undefined) return from;
    const limit = Math.min(bytes.length, from + MOST_BYTES - run.length);
    let to = from;
    let isUnchanged = true;
    for (const copy = this.scratch.bytes; to < limit; to++) {
      const byte = bytes[to];
      if (!isAsciiGlyph(byte) || !(glyphs[byte] > 0)) break;
      if (glyphs[byte] !== byte) isUnchanged = false;
      copy[to - from] = byte;
    }
    if (to === from) return from;
    const text = spelt.slice(from, to);
    this.skip(this.scratch.first(to - from));
    const isPlain = isUnchanged && run.meaning === spelt[from - 1] && run.bytes === run.meaning;
    this.extendRun(text, isUnchanged ? text : translate(text, glyphs), this.screen.cursorRow, this.screen.cursorCol);
    // Most runs are one byte of ASCII and then these. As one slice they are quicker to read than as two joined strings.
    if (isPlain) run.bytes = run.meaning = spelt.slice(from - 1, to);
    return to;
  }

  /** Lists the run of text that is being gathered. */
  flush(): void {
    if (this.run) this.onEntry(this.run);
    this.run = undefined;
  }

  end(): void {
    const { parser, screen } = this;
    parser.end();
    if (this.held.length > 0) this.list(parser.pending ? "unfinished" : undefined, screen.cursorRow, screen.cursorCol);
    this.flush();
  }

  private list(forced: "unfinished" | undefined, row: number, col: number): void {
    const { held: bytes, heldFrom: offset, drawn, fault } = this;
    const length = this.offset - offset;
    const status: Entry["status"] = forced ?? fault?.kind ?? "ok";
    this.held = "";
    this.heldFrom = this.offset;
    this.fault = undefined;
    if (!forced) this.drawn = NOTHING;

    const mayBeText = status === "ok" && drawn !== NOTHING;
    const isDescribed = mayBeText ? length > 1 || this.mayBeCommand(bytes.charCodeAt(0)) : this.detail !== "no names";
    const described = isDescribed ? this.parser.describe?.(this.scratch.of(bytes)) : undefined;
    if (mayBeText && !described) {
      this.extendRun(bytes, String.fromCodePoint(drawn), row, col);
      return;
    }
    this.flush();
    const meaning = (forced ? undefined : described?.meaning) ?? fault?.reason ?? "";
    const addition = fault && fault.kind !== "ignored" && !meaning.includes(fault.reason.replace(/^line \d+: /, ""));
    const [name, whole] = [described?.name ?? "", addition ? `${meaning}; ${fault.reason}` : meaning];
    this.onEntry({ offset, length, bytes, name, meaning: whole, status, row, col });
  }

  /** A byte that drew a glyph may still be a command, such as one that moves cells from one row to another. */
  private mayBeCommand(byte: number): boolean {
    if (byte < 0x80) return isControlCode(byte);
    this.listedCodes ??= new Set(this.source.dialect.codes?.flatMap(({ bytes }) => bytesIn(bytes)));
    return this.listedCodes.has(byte);
  }

  /** Adds the bytes that have just been read to the run of text. */
  private extendRun(bytes: string, meaning: string, row: number, col: number): void {
    const { run } = this;
    const { length } = bytes;
    if (!run || run.length + length > MOST_BYTES) {
      this.flush();
      this.run = { offset: this.offset - length, length, bytes, name: TEXT, meaning, status: "ok", row, col };
      return;
    }
    run.bytes += bytes;
    run.length += length;
    run.meaning += meaning;
    run.row = row;
    run.col = col;
  }
}

/** The bytes of a one-byte code, such as `9B`, or of a range of them, such as `A5-FF`. A longer code gives none. */
function bytesIn(pattern: string): number[] {
  const [first, last = first] = pattern.split("-").map((hex) => Number(`0x${hex}`));
  return Array.from({ length: last - first + 1 }, (_, at) => first + at);
}

function translate(bytes: string, glyphs: ArrayLike<number>): string {
  const codes: number[] = [];
  for (let at = 0; at < bytes.length; at++) codes.push(glyphs[bytes.charCodeAt(at)]);
  return String.fromCodePoint(...codes);
}
