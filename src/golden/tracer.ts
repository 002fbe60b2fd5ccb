import { Lister } from "../convert/lister.js";
import type { Source } from "../convert/source.js";
import type { Entry } from "../formats/text/listing.js";
import { type Size, WIDE_TAIL } from "../ir/sink.js";
import type { Row } from "../screen/row.js";
import type { Screen } from "../screen/screen.js";
import type { LineWriter } from "../views/line-writer.js";
import { type CellOrigin, Origins } from "../views/origins.js";
import { watch } from "./line-reader.js";
import type { Rules } from "./rules.js";
import { PackedLineWriter } from "./seen-line.js";

/** The bytes behind a cell. */
export interface Origin {
  /** The byte that drew or erased it, and the command that it is part of. */
  readonly drawn?: { readonly offset: number; readonly entry: Entry | undefined };
  /** The last command to change a pen or a colour before that. */
  readonly pen?: Entry | undefined;
  /** If nothing was found: the offset that the search went back to. */
  readonly searchedFrom: number;
}

/** A cell of a line, and an offset in the stream at which that line had not yet been finished. */
interface Place {
  readonly line: number;
  readonly cell: number;
  readonly after: number;
}

/** Only this much before a line is read byte by byte. */
const TRACED_BYTES = 192 * 1024;

/** Reads a stream again, to find which bytes drew one cell of one line. */
export class Tracer implements LineWriter {
  readonly styled = true;
  private readonly entries: Entry[] = [];
  private readonly lister: Lister;
  private readonly counter = new PackedLineWriter();
  private readonly finishLines: () => void;
  private readonly from: number;
  private origins: Origins | undefined;
  private readonly copies = new WeakMap<Row, CellOrigin[]>();
  private cellsSeen = 0;
  private found: CellOrigin | undefined;

  constructor(
    source: Source,
    rules: Rules,
    private readonly place: Place,
  ) {
    this.from = Math.max(0, place.after - TRACED_BYTES);
    this.lister = new Lister(source, (entry) => this.entries.push(entry));
    this.finishLines = watch(this.lister.screen, rules, this);
  }

  /** The line has been met, so no more need be read. */
  get done(): boolean {
    return this.counter.count > this.place.line;
  }

  get pending(): boolean {
    return this.lister.pending;
  }

  resize(size: Size): void {
    this.lister.resize(size);
  }

  write(bytes: Uint8Array): void {
    const { lister } = this;
    const skipped = Math.max(0, Math.min(bytes.length, this.from - lister.offset));
    if (skipped > 0) lister.skip(bytes.subarray(0, skipped));
    for (let at = skipped; at < bytes.length && !this.done; at++) {
      this.origins ??= new Origins(lister.screen, () => lister.offset);
      lister.write(bytes.subarray(at, at + 1));
    }
    this.counter.take();
  }

  finish(): Origin {
    this.lister.end();
    if (!this.done) this.finishLines();
    const { drawnAt, colouredAt } = this.found ?? {};
    const entryAt = (at: number | undefined): Entry | undefined =>
      at === undefined ? undefined : this.entries.findLast(({ offset }) => offset <= at);
    const drawn = drawnAt === undefined ? undefined : { offset: drawnAt, entry: entryAt(drawnAt) };
    return { ...(drawn && { drawn }), pen: entryAt(colouredAt), searchedFrom: this.from };
  }

  cells(screen: Screen, row: Row, from: number, to: number): void {
    this.counter.cells(screen, row, from, to);
    if (this.counter.count !== this.place.line) return;
    // Past the end of the text, the blanks of the line's last row are the cells.
    for (let col = from, cell = this.cellsSeen; col < screen.cols; col++) {
      if (row.glyph(col) === WIDE_TAIL) continue;
      if (cell++ === this.place.cell) this.found = this.copies.get(row)?.[col] ?? this.origins?.of(row, col);
      if (col < to) this.cellsSeen = cell;
    }
  }

  copied(row: Row, copy: Row): void {
    const { origins } = this;
    if (origins)
      this.copies.set(
        copy,
        Array.from({ length: row.length }, (_, col) => origins.of(row, col)),
      );
  }

  spaces(screen: Screen, count: number): void {
    this.counter.spaces(screen, count);
    if (this.counter.count === this.place.line) this.cellsSeen += count;
  }

  endLine(screen: Screen): void {
    this.counter.endLine(screen);
  }
}
