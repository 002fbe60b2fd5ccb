import type { Source } from "../convert/source.js";
import { type Entry, Lister } from "../formats/text/listing.js";
import { DEFAULT_COLOUR } from "../ir/pen.js";
import { type Setup, type Size, WIDE_TAIL } from "../ir/sink.js";
import { Tee } from "../ir/tee.js";
import type { Line } from "../screen/line.js";
import { Screen } from "../screen/screen.js";
import type { TranscriptWriter } from "../views/transcript.js";
import { type Milestone, watch } from "./line-reader.js";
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

/** Only this much before a line is read byte by byte. */
const TRACED_BYTES = 192 * 1024;

/** A copy of a screen that holds, in place of each cell's ink and paper, when its pen was set and when it was drawn. */
class Stamps extends Screen {
  readonly twins = new WeakMap<Line, Line>();
  private penStamp = DEFAULT_COLOUR;
  /** The last change of the palette, which can recolour a cell long after it was drawn. */
  paletteStamp = DEFAULT_COLOUR;

  constructor(
    private readonly original: Screen,
    private readonly now: () => number,
  ) {
    super();
  }

  /** Call it before each byte. */
  tick(): void {
    super.pen(this.penStamp, this.now(), 0, this.now());
  }

  override pen(): void {
    this.penStamp = this.now();
    this.tick();
  }

  override palette(): void {
    this.paletteStamp = this.now();
  }

  override start(setup: Setup): void {
    super.start(setup);
    this.pairLines();
  }

  override resize(cols: number, rows: number): void {
    super.resize(cols, rows);
    this.pairLines();
  }

  override buffer(alternate: boolean): void {
    super.buffer(alternate);
    this.pairLines();
  }

  /** Both screens get the same ops, so a pair of rows stays a pair however they scroll. */
  private pairLines(): void {
    for (let row = 0; row < this.rows; row++) this.twins.set(this.original.grid.line(row), this.grid.line(row));
  }
}

/** Reads a stream again, to find which bytes drew one cell of one line. */
export class Tracer implements TranscriptWriter {
  readonly styled = true;
  /** The line has been met, so no more need be read. */
  done = false;
  private readonly entries: Entry[] = [];
  private readonly lister: Lister;
  private readonly counter = new PackedLineWriter();
  private readonly watched: ReturnType<typeof watch>;
  private readonly stamps: Stamps;
  private readonly from: number;
  private attached = false;
  /** What `counter` reads when the wanted line is being written. */
  private wanted = Number.POSITIVE_INFINITY;
  private cellsSeen = 0;
  private found: { drawn: number; pen: number } | undefined;

  constructor(
    source: Source,
    rules: Rules,
    private readonly place: { readonly line: number; readonly cell: number; readonly after: Milestone },
  ) {
    this.from = Math.max(0, place.after.offset - TRACED_BYTES);
    this.lister = new Lister(source.dialect, source.options, (entry) => this.entries.push(entry));
    this.watched = watch(rules.by, this);
    this.stamps = new Stamps(this.watched.screen, () =>
      this.attached ? this.lister.offset - this.from + 1 : DEFAULT_COLOUR,
    );
  }

  get pending(): boolean {
    return this.lister.pending;
  }

  resize(size: Size): void {
    this.lister.resize(size);
  }

  write(bytes: Uint8Array): void {
    const { lister, place } = this;
    const skipped = Math.max(0, Math.min(bytes.length, this.from - lister.offset));
    if (skipped > 0) lister.skip(bytes.subarray(0, skipped));
    for (let at = skipped; at < bytes.length && !this.done; at++) {
      if (!this.attached) lister.attach(new Tee(this.watched.screen, this.stamps));
      this.attached = true;
      if (lister.offset === place.after.offset) this.wanted = this.counter.count + place.line - place.after.lines;
      this.stamps.tick();
      lister.write(bytes.subarray(at, at + 1));
    }
    this.counter.take();
  }

  finish(): Origin {
    this.lister.end();
    if (!this.done && this.attached) this.watched.finish();
    const { found, from } = this;
    const entryAt = (stamp: number): Entry | undefined =>
      stamp === DEFAULT_COLOUR ? undefined : this.entries.findLast(({ offset }) => offset <= from + stamp - 1);
    const drawn = found?.drawn ? { offset: from + found.drawn - 1, entry: entryAt(found.drawn) } : undefined;
    return { ...(drawn && { drawn }), pen: found && entryAt(found.pen), searchedFrom: from };
  }

  cells(screen: Screen, line: Line, length: number): void {
    this.counter.cells(screen, line, length);
    if (this.counter.count !== this.wanted) return;
    const twin = this.stamps.twins.get(line);
    // Past the end of the text, the blanks of the line's last row are the cells.
    for (let col = 0, cell = this.cellsSeen; twin && col < screen.cols; col++) {
      if (line.glyph(col) === WIDE_TAIL) continue;
      if (cell++ === this.place.cell)
        this.found = { drawn: twin.paper(col), pen: Math.max(twin.ink(col), this.stamps.paletteStamp) };
      if (col < length) this.cellsSeen = cell;
    }
  }

  spaces(screen: Screen, count: number): void {
    this.counter.spaces(screen, count);
    if (this.counter.count === this.wanted) this.cellsSeen += count;
  }

  endLine(screen: Screen): void {
    this.counter.endLine(screen);
    this.done ||= this.counter.count > this.wanted;
  }
}
