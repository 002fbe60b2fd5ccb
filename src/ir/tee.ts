import type { Colour, Rgb } from "./pen.js";
import type { QueryKind, Setup, Sink, UnsupportedKind } from "./sink.js";

/** Hands every op to one sink, and then to a second if there is one. */
export class Tee implements Sink {
  constructor(
    private readonly first: Sink,
    public second?: Sink,
  ) {}

  start(setup: Setup): void {
    this.first.start(setup);
    this.second?.start(setup);
  }

  text(glyphs: Int32Array, count: number): void {
    this.first.text(glyphs, count);
    this.second?.text(glyphs, count);
  }

  ascii(bytes: DataView, from: number, count: number): void {
    this.first.ascii(bytes, from, count);
    this.second?.ascii(bytes, from, count);
  }

  combine(mark: number): void {
    this.first.combine(mark);
    this.second?.combine(mark);
  }

  move(row: number, col: number): void {
    this.first.move(row, col);
    this.second?.move(row, col);
  }

  newline(soft: boolean): void {
    this.first.newline(soft);
    this.second?.newline(soft);
  }

  erase(top: number, left: number, bottom: number, right: number): void {
    this.first.erase(top, left, bottom, right);
    this.second?.erase(top, left, bottom, right);
  }

  scroll(top: number, left: number, bottom: number, right: number, up: number, back: number): void {
    this.first.scroll(top, left, bottom, right, up, back);
    this.second?.scroll(top, left, bottom, right, up, back);
  }

  pen(ink: Colour, paper: Colour, attrs: number, fill: Colour): void {
    this.first.pen(ink, paper, attrs, fill);
    this.second?.pen(ink, paper, attrs, fill);
  }

  palette(index: number, rgb: Rgb): void {
    this.first.palette(index, rgb);
    this.second?.palette(index, rgb);
  }

  cursor(visible: boolean): void {
    this.first.cursor(visible);
    this.second?.cursor(visible);
  }

  bell(): void {
    this.first.bell();
    this.second?.bell();
  }

  resize(cols: number, rows: number): void {
    this.first.resize(cols, rows);
    this.second?.resize(cols, rows);
  }

  buffer(alternate: boolean): void {
    this.first.buffer(alternate);
    this.second?.buffer(alternate);
  }

  title(text: string): void {
    this.first.title(text);
    this.second?.title(text);
  }

  query(kind: QueryKind, row: number, col: number): void {
    this.first.query(kind, row, col);
    this.second?.query(kind, row, col);
  }

  unsupported(kind: UnsupportedKind, reason: string, offset: number): void {
    this.first.unsupported(kind, reason, offset);
    this.second?.unsupported(kind, reason, offset);
  }
}
