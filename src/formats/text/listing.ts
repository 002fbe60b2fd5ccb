import type { Dialect, Parser, ParserOptions } from "../../dialects/dialect.js";
import type { Sink, Size, UnsupportedKind } from "../../ir/sink.js";
import { Tee } from "../../ir/tee.js";
import { Screen } from "../../screen/screen.js";
import { hexByte, printable, quote } from "../../util/errors.js";

/** One command, or one run of text. */
export interface Entry {
  offset: number;
  length: number;
  /** No more than the first `MOST_BYTES` of them. */
  bytes: number[];
  name: string;
  meaning: string;
  status: "ok" | "unfinished" | UnsupportedKind;
  /** The cursor afterwards, from 0. */
  row: number;
  col: number;
}

export const TEXT = "text";
const MOST_BYTES = 256;
const NOTHING = 0;

/** Notes what the parser made of the bytes since it was last asked. It follows the cursor, and keeps no cells. */
class Witness extends Screen {
  drawn = NOTHING;
  fault: { kind: UnsupportedKind; reason: string } | undefined;

  override text(glyphs: Int32Array, count: number): void {
    this.drawn = glyphs[0];
    this.col += count;
  }

  override ascii(bytes: DataView, from: number, count: number): void {
    this.drawn = bytes.getUint8(from);
    this.col += count;
  }

  override combine(mark: number): void {
    this.drawn = mark;
  }

  override erase(): void {}

  override scroll(): void {}

  override unsupported(kind: UnsupportedKind, reason: string): void {
    this.fault = { kind, reason };
  }
}

/**
 * Lists a stream's commands by handing the real parser one byte at a time, which draws the same as any other
 * chunking. So a parser needs no hooks, and pays nothing when no one is listing.
 */
export class Lister {
  /** Of the byte being read. */
  offset = 0;
  private readonly witness = new Witness();
  private readonly tee = new Tee(this.witness);
  private readonly parser: Parser;
  private readonly single = new Uint8Array(1);
  private held: number[] = [];
  private heldFrom = 0;
  private run: Entry | undefined;

  constructor(
    dialect: Required<Pick<Dialect, "createParser">>,
    options: ParserOptions,
    private readonly onEntry: (entry: Entry) => void,
  ) {
    this.parser = dialect.createParser(this.tee, options);
  }

  get pending(): boolean {
    return this.parser.pending;
  }

  /** From here on `sink` gets the ops too, as if the screen had been blank until now. */
  attach(sink: Sink): void {
    this.witness.brief(sink);
    this.tee.second = sink;
  }

  resize(size: Size): void {
    this.parser.resize?.(size);
  }

  /** Reads at full speed, and lists nothing. */
  skip(bytes: Uint8Array): void {
    this.parser.write(bytes);
    this.offset += bytes.length;
    this.heldFrom = this.offset;
    this.witness.drawn = NOTHING;
    this.witness.fault = undefined;
  }

  write(bytes: Uint8Array): void {
    const { parser, single, witness } = this;
    for (const byte of bytes) {
      const { cursorRow, cursorCol } = witness;
      single[0] = byte;
      parser.write(single);
      if (parser.brokenAt === this.offset) this.list("unfinished", cursorRow, cursorCol);
      if (this.held.length < MOST_BYTES) this.held.push(byte);
      this.offset++;
      if (!parser.pending) this.list(undefined, witness.cursorRow, witness.cursorCol);
    }
  }

  /** Lists the run of text that is being gathered. */
  flush(): void {
    if (this.run) this.onEntry(this.run);
    this.run = undefined;
  }

  end(): void {
    const { parser, witness } = this;
    parser.end();
    if (this.held.length > 0)
      this.list(parser.pending ? "unfinished" : undefined, witness.cursorRow, witness.cursorCol);
    this.flush();
  }

  private list(forced: "unfinished" | undefined, row: number, col: number): void {
    const { held: bytes, heldFrom: offset, witness } = this;
    const { drawn, fault } = witness;
    const length = this.offset - offset;
    const status: Entry["status"] = forced ?? fault?.kind ?? "ok";
    this.held = [];
    this.heldFrom = this.offset;
    witness.fault = undefined;
    if (!forced) witness.drawn = NOTHING;

    const surelyText = status === "ok" && drawn !== NOTHING && length === 1 && bytes[0] >= 0x20;
    const described = surelyText ? undefined : this.parser.describe?.(Uint8Array.from(bytes));
    if (status === "ok" && drawn !== NOTHING && !described) {
      this.extendRun({ offset, length, bytes, name: TEXT, meaning: String.fromCodePoint(drawn), status, row, col });
      return;
    }
    this.flush();
    const meaning = (forced ? undefined : described?.meaning) ?? fault?.reason ?? "";
    const addition = fault && fault.kind !== "ignored" && !meaning.includes(fault.reason.replace(/^line \d+: /, ""));
    const entry = { offset, length, bytes, name: described?.name ?? "", status, row, col };
    this.onEntry({ ...entry, meaning: addition ? `${meaning}; ${fault.reason}` : meaning });
  }

  private extendRun(glyph: Entry): void {
    const { run } = this;
    if (!run || run.length + glyph.length > MOST_BYTES) {
      this.flush();
      this.run = glyph;
      return;
    }
    run.bytes.push(...glyph.bytes);
    run.length += glyph.length;
    run.meaning += glyph.meaning;
    run.row = glyph.row;
    run.col = glyph.col;
  }
}

const BYTES_SHOWN = 8;

const columns = (offset: string, bytes: string, cursor: string, name: string, meaning: string): string =>
  `${offset.padStart(8)}  ${bytes.padEnd(BYTES_SHOWN * 3 + 2)}  ${cursor.padEnd(7)}  ${name.padEnd(8)}  ${meaning}`.trimEnd();

export const LISTING_HEADER = columns("offset", "bytes", "cursor", "name", "meaning");

export const entryBytes = ({ bytes, length }: Entry): string =>
  bytes.slice(0, BYTES_SHOWN).map(hexByte).join(" ") + (length > BYTES_SHOWN ? " .." : "");

export function entryMeaning({ name, meaning, status }: Entry, short = false): string {
  const shown = name !== TEXT || !short ? printable(meaning) : quote(meaning).slice(1, -1);
  return `${status === "ok" ? "" : `[${status}] `}${name === TEXT ? `"${shown}"` : shown}`;
}

/** A line of `explain`. The cursor's row and column count from 1 there. */
export const entryLine = (entry: Entry): string =>
  columns(
    String(entry.offset),
    entryBytes(entry),
    `${entry.row + 1},${entry.col + 1}`,
    printable(entry.name),
    entryMeaning(entry),
  );
