import type { Source } from "../convert/source.js";
import type { Parser } from "../dialects/dialect.js";
import { WIDE_TAIL } from "../ir/sink.js";
import { type Entry, TEXT } from "../listing/entry.js";
import { Lister } from "../listing/lister.js";
import { isBlankGlyph } from "../screen/glyphs.js";
import type { Row } from "../screen/row.js";
import type { Screen } from "../screen/screen.js";
import { surroundState } from "../views/end-state.js";
import type { HistoryWriter } from "../views/history.js";
import { type CellOrigin, Origins } from "../views/origins.js";
import { FOR_A_TIME } from "../views/passing-colours.js";
import { LinePacker } from "./line-packer.js";
import { machineState, watch } from "./line-reader.js";
import type { Rules } from "./rules.js";
import { NO_STYLES } from "./seen-line.js";

/** The bytes behind a cell. */
export interface Trace {
  /** The byte that drew or erased the cell, and the command that this byte is part of. */
  readonly drawn: { readonly offset: number; readonly entry: Entry | undefined } | undefined;
  /** The last move before the cell's text was drawn. For a blank cell, it is the last move before the next text. */
  readonly placedBy: Entry | undefined;
  /** The command that set its pen, and the last to change each palette entry that it uses. */
  readonly colouredBy: readonly Entry[];
  /** If the difference is in a remark, this is the command that the remark tells of. */
  readonly remarkedOn: Entry | undefined;
  /** The offset that the search went back to. */
  readonly searchedFrom: number;
  /** The commands that were read last. They run to a little past the line's end. */
  readonly entries: readonly Entry[];
  /** No later byte drew the cell, or the text after it. */
  readonly lastThatMatters: number;
  setsColours(entry: Entry): boolean;
}

/** What to trace: a line, and one of its cells unless the whole line differs. */
interface Wanted {
  readonly line: number;
  readonly cell: number | undefined;
  /** The line's words, if it is a remark. */
  readonly remark: string | undefined;
  /** An offset in the stream at which the line had not yet been finished. */
  readonly after: number;
}

/** Only this many bytes before the line are listed command by command. Earlier ones are read at full speed. */
const TRACED_BYTES = 192 * 1024;
/** At least this many of the latest commands are kept. */
const KEPT_ENTRIES = 5000;
/** Asking for a machine's state after each command is slow, so it starts only this many bytes before the line. */
const STATE_BYTES = 8 * 1024;
/** This many bytes after the line are read too, to show where two streams agree again. */
const BYTES_AFTER = 256;

/** Reads a stream again, to find which bytes drew one cell of one line. */
export class Tracer implements HistoryWriter {
  readonly styled: boolean;
  readonly seesPixels: boolean;
  readonly parser: Parser;
  readonly screen: Screen;
  private readonly entries: Entry[] = [];
  private readonly lister: Lister;
  private readonly counter: LinePacker;
  private readonly finishLines: (parser: Parser) => void;
  private readonly from: number;
  private origins: Origins | undefined;
  private readonly copies = new WeakMap<Row, (CellOrigin | undefined)[]>();
  private hasEnded = false;
  private cellsSeen = 0;
  private found: CellOrigin | undefined;
  private nextText: CellOrigin | undefined;
  private textBelow: CellOrigin | undefined;
  private recolouredAt: number[] = [];
  private remarkedAt: number | undefined;
  private remarkHolds: boolean | undefined;
  private lineEndedAt = Number.POSITIVE_INFINITY;

  constructor(
    source: Source,
    rules: Rules,
    private readonly place: Wanted,
  ) {
    this.styled = rules.seesColours;
    this.seesPixels = rules.seesAll;
    this.counter = new LinePacker(NO_STYLES, rules);
    this.from = Math.max(0, place.after - TRACED_BYTES);
    this.lister = new Lister(source, (entry) => this.addEntry(entry));
    ({ parser: this.parser, screen: this.screen } = this.lister);
    this.finishLines = watch(this.screen, rules, this);
  }

  /** No more need be read. */
  get done(): boolean {
    return this.lister.offset > this.lineEndedAt + BYTES_AFTER;
  }

  write(bytes: Uint8Array): void {
    const { lister } = this;
    const skipped = Math.max(0, Math.min(bytes.length, this.from - lister.offset));
    if (skipped > 0) lister.skip(bytes.subarray(0, skipped));
    for (let at = skipped; at < bytes.length && !this.done; at++) {
      if (lister.offset >= this.place.after - STATE_BYTES) this.remarkHolds ??= this.isInState();
      this.origins ??= new Origins(lister.screen, () => lister.offset);
      lister.write(bytes.subarray(at, at + 1));
    }
    this.counter.take();
  }

  finish(): Trace {
    const { lister, entries, origins } = this;
    lister.end();
    this.hasEnded = true;
    if (this.counter.count <= this.place.line) this.finishLines(lister.parser);
    const { drawnAt, penAt } = this.found ?? {};
    const entryAt = (at: number | undefined): Entry | undefined =>
      at === undefined ? undefined : entries.findLast(({ offset }) => offset <= at);
    const drawnLast = Math.max(drawnAt ?? -1, this.nextText?.drawnAt ?? -1);
    return {
      drawn: drawnAt === undefined ? undefined : { offset: drawnAt, entry: entryAt(drawnAt) },
      placedBy: entryAt((this.nextText ?? this.textBelow)?.movedAt),
      colouredBy: [...new Set([penAt, ...this.recolouredAt].flatMap((at) => entryAt(at) ?? []))],
      remarkedOn: entryAt(this.remarkedAt),
      searchedFrom: this.from,
      entries,
      lastThatMatters: this.nextText?.drawnAt === undefined ? this.lineEndedAt : drawnLast,
      setsColours: ({ offset, length }) => origins?.coloured(offset + length - 1) ?? false,
    };
  }

  cells(screen: Screen, row: Row, from: number, to: number): void {
    const { place, counter } = this;
    counter.cells(screen, row, from, to);
    // A very long line ends within its cells.
    this.noteLineEnd();
    if (counter.count < place.line || place.cell === undefined) return;
    const originAt = (col: number): CellOrigin | undefined =>
      this.copies.has(row) ? this.copies.get(row)?.[col] : this.origins?.of(row, col);
    if (counter.count > place.line) {
      for (let col = from; col < to; col++) if (!isBlankGlyph(row.glyph(col))) this.textBelow ??= originAt(col);
      return;
    }
    // Past the end of the text, the blanks of the line's last row are the cells.
    for (let col = from, cell = this.cellsSeen; col < screen.cols; col++) {
      if (row.glyph(col) === WIDE_TAIL) continue;
      if (cell === place.cell) {
        this.found = originAt(col);
        this.recolouredAt = this.origins?.recolouredAt(row, col) ?? [];
      }
      if (cell++ >= place.cell && col < to && !isBlankGlyph(row.glyph(col))) this.nextText ??= originAt(col);
      if (col < to) this.cellsSeen = cell;
    }
  }

  copied(row: Row, copy: Row): void {
    this.copies.set(copy, this.origins?.ofRow(row) ?? []);
  }

  spaces(screen: Screen, count: number): void {
    this.counter.spaces(screen, count);
    if (this.counter.count === this.place.line) this.cellsSeen += count;
  }

  endLine(screen: Screen): void {
    this.counter.endLine(screen);
    this.noteLineEnd();
  }

  note(screen: Screen, words: string): void {
    this.counter.note(screen, words);
  }

  remark(screen: Screen, words: string): void {
    const { counter, place } = this;
    // A remark on a passing colour is made later, during a command that did not cause it.
    const isBefore = counter.count <= place.line && !words.endsWith(FOR_A_TIME);
    counter.remark(screen, words);
    if (isBefore && counter.count === place.line + 1 && !this.hasEnded) this.remarkedAt = this.lister.offset;
    this.noteLineEnd();
  }

  private isInState(): boolean {
    const { remark } = this.place;
    const { screen, parser, styled } = this;
    return remark !== undefined && [...machineState(screen, parser, styled), ...surroundState(screen)].includes(remark);
  }

  private addEntry(entry: Entry): void {
    if (this.entries.push(entry) > 2 * KEPT_ENTRIES) this.entries.splice(0, KEPT_ENTRIES);
    if (entry.name === TEXT || this.remarkHolds === undefined) return;
    const holds = this.isInState();
    if (holds && !this.remarkHolds) this.remarkedAt = entry.offset;
    this.remarkHolds = holds;
  }

  private noteLineEnd(): void {
    if (this.counter.count > this.place.line) this.lineEndedAt = Math.min(this.lineEndedAt, this.lister.offset);
  }
}
