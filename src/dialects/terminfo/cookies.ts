import { Attr, type Colour, colourValue, DEFAULT_COLOUR, RULED_ATTRS, rgbColour } from "../../ir/pen.js";
import { MAX_SIZE, type Sink } from "../../ir/sink.js";
import { intercept, tee } from "../../ir/tee.js";
import { SPACE, VACANT } from "../../screen/glyphs.js";
import { PenRun } from "../../screen/pen-runs.js";
import type { Row } from "../../screen/row.js";
import { RowRecords } from "../../screen/row-records.js";
import { Screen } from "../../screen/screen.js";
import type { DialectOption } from "../dialect.js";

export const ALL_COOKIES: DialectOption = {
  name: "all-cookies",
  summary: "give an end of attributes its cell even before the stream has started any",
};

/** In the copy, a cell's paper holds a tag: the cell's own attributes, and one of these kinds or none for text. */
const Kind = { cookie: 0x10000, filler: 0x20000 } as const;
const OWN_ATTRS = 0xffff;
const SEEN_ON_BLANKS = Attr.inverse | RULED_ATTRS;

const NOT_DRAWN = -1;

/** A summary of a row at one revision, so that its cells need not be scanned again. */
interface RowNote {
  revision: number;
  /** The column of its last cookie, or -1, and the attributes that this starts. */
  lastCookie: number;
  lastField: number;
  /** What `redrawRow` was last given for it. */
  field: number;
  closed: number;
}

/**
 * Handles attributes that take up a cell, which terminfo calls magic cookies. A cookie applies up to the next one on
 * the screen, so placing, moving or overwriting one changes cells that were drawn earlier. This class keeps a copy of
 * the screen, and redraws those cells.
 */
export class Cookies {
  /** Where the parser must send its ops. */
  readonly sink: Sink;
  private readonly copy = new Screen();
  private readonly both: Sink;
  private readonly notes = new RowRecords<RowNote>();
  private readonly run = new PenRun();
  private readonly glyphs = new Int32Array(MAX_SIZE.cols);
  private readonly pen = { ink: DEFAULT_COLOUR, paper: DEFAULT_COLOUR, attrs: 0 };
  private expected: number | undefined = undefined;
  /** The screen has a cookie, or had one when it was last looked at. */
  private hasAny = false;

  constructor(private readonly out: Sink) {
    const both = tee(out, this.copy);
    this.both = both;
    const redrawing =
      <Values extends unknown[]>(op: (...values: Values) => void, isText = false) =>
      (...values: Values): void => {
        if (isText) this.useTextPen();
        op(...values);
        if (this.hasAny) this.redraw();
      };
    this.sink = intercept(both, {
      text: redrawing(both.text, true),
      ascii: redrawing(both.ascii, true),
      newline: redrawing(both.newline),
      erase: redrawing(both.erase),
      scroll: redrawing(both.scroll),
      feed: redrawing(both.feed),
      pen: (ink, paper, attrs) => void Object.assign(this.pen, { ink, paper, attrs }),
    });
  }

  /** Says that the next text is a cookie with these attributes. With `undefined`, it is ordinary text again. */
  expect(attrs: number | undefined): void {
    this.expected = attrs;
    this.hasAny ||= attrs !== undefined;
  }

  private useTextPen(): void {
    const { ink, paper, attrs } = this.pen;
    if (this.expected === undefined) this.usePen(ink, paper, attrs, attrs);
    else this.usePen(DEFAULT_COLOUR, DEFAULT_COLOUR, 0, Kind.cookie | this.expected);
  }

  private usePen(ink: Colour, paper: Colour, attrs: number, tag: number): void {
    this.out.pen(ink, paper, attrs, DEFAULT_COLOUR);
    this.copy.pen(ink, tag === 0 ? DEFAULT_COLOUR : rgbColour(tag), attrs, DEFAULT_COLOUR);
  }

  private redraw(): void {
    const { copy } = this;
    const { row: cursorRow, col: cursorCol, cols, rows } = copy;
    const last = this.lastCookie();
    let field = 0;
    for (let index = 0; index < rows; index++) {
      const row = copy.rowAt(index);
      const note = this.noteOn(row);
      const closed = Math.max(0, Math.min(cols, last - index * cols));
      if (note.field !== field || note.closed !== closed) {
        this.redrawRow(index, field, closed);
        note.revision = row.revision;
        note.field = field;
        note.closed = closed;
      }
      if (note.lastCookie >= 0) field = note.lastField;
    }
    this.hasAny = last >= 0 || this.expected !== undefined;
    if (copy.row !== cursorRow || copy.col !== cursorCol) this.both.move(cursorRow, cursorCol);
  }

  /** `first` is the attributes at the row's start. `closed` of its cells come before the last cookie on the screen. */
  private redrawRow(index: number, first: number, closed: number): void {
    const { cols } = this.copy;
    const row = this.copy.rowAt(index);
    for (let col = 0, end = 0, field = first; col < cols; col = end) {
      const { paper, attrs, end: runEnd } = row.runAt(col, this.run);
      const tag = colourValue(paper);
      end = Math.min(runEnd, cols);
      // Blanks show a field only once it is closed, or each one would flood the rest of the screen for a moment.
      const onBlanks = col < closed && field & SEEN_ON_BLANKS ? field : 0;
      if (tag & Kind.cookie) field = tag & OWN_ATTRS;
      else if (attrs !== (tag === Kind.filler ? onBlanks : field | tag)) this.restyle(index, col, end, field, onBlanks);
    }
  }

  /** The position of the last cookie on the screen, counted in cells from the top left, or -1 if there is none. */
  private lastCookie(): number {
    const { copy } = this;
    for (let index = copy.rows - 1; index >= 0; index--) {
      const { lastCookie } = this.noteOn(copy.rowAt(index));
      if (lastCookie >= 0) return index * copy.cols + lastCookie;
    }
    return -1;
  }

  private noteOn(row: Row): RowNote {
    const known = this.notes.get(row);
    if (known?.revision === row.revision) return known;
    const note = known ?? { revision: 0, lastCookie: 0, lastField: 0, field: 0, closed: 0 };
    note.revision = row.revision;
    note.lastCookie = -1;
    note.field = NOT_DRAWN;
    for (let col = 0; col < row.length; col = this.run.end) {
      const tag = colourValue(row.runAt(col, this.run).paper);
      if ((tag & Kind.cookie) === 0) continue;
      note.lastCookie = col;
      note.lastField = tag & OWN_ATTRS;
    }
    this.notes.set(row, note);
    return note;
  }

  /** The cells share a pen, but text and vacant cells may be mixed among them. */
  private restyle(index: number, from: number, to: number, field: number, onBlanks: number): void {
    const { both, glyphs } = this;
    const row = this.copy.rowAt(index);
    const [ink, tag] = [row.ink(from), colourValue(row.paper(from))];
    if (tag === Kind.filler && onBlanks === 0) {
      both.erase(index, from, index + 1, to);
      return;
    }
    const limit = onBlanks === 0 ? Math.min(to, row.length) : to;
    for (let col = from, end = from; col < limit; col = end) {
      const isVacant = row.glyph(col) === VACANT;
      for (; end < limit && (row.glyph(end) === VACANT) === isVacant; end++)
        glyphs[end - col] = row.glyph(end) || SPACE;
      if (isVacant && onBlanks === 0) continue;
      if (isVacant || tag === Kind.filler) this.usePen(DEFAULT_COLOUR, DEFAULT_COLOUR, onBlanks, Kind.filler);
      else this.usePen(ink, DEFAULT_COLOUR, field | tag, tag);
      both.move(index, col);
      both.text(glyphs, end - col);
    }
  }
}
