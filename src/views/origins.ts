import { colourValue, DEFAULT_COLOUR, isPaletteColour } from "../ir/pen.js";
import type { Area, ScreenListener } from "../screen/listener.js";
import { ownCodeOf } from "../screen/own-glyphs.js";
import { type Row, RowRecords } from "../screen/row.js";
import type { Screen } from "../screen/screen.js";

/** Where in a stream a cell came from. An offset is missing if it lies before `Origins` began to listen. */
export interface CellOrigin {
  /** The byte that drew or erased it. */
  readonly drawnAt: number | undefined;
  /** The last bytes before that to change the pen, and to move the cursor. */
  readonly penAt?: number | undefined;
  readonly movedAt?: number | undefined;
}

type Cells = (CellOrigin | undefined)[];

/** Notes for each cell of a screen which byte of the stream it came from. */
export class Origins implements ScreenListener {
  private readonly cells = new RowRecords<Cells>();
  private readonly arrays: Cells[] = [];
  /** The origin of those cells of a row that nothing has changed since the row was made. */
  private readonly whenMade = new RowRecords<CellOrigin>();
  private penAt: number | undefined;
  private movedAt: number | undefined;
  private readonly paletteAt: number[] = [];
  private readonly shapeAt: number[] = [];
  private readonly colouring = new Set<number>();

  /** `offset` gives the offset of the byte that is being read. */
  constructor(
    private readonly screen: Screen,
    private readonly offset: () => number,
  ) {
    screen.listen(this);
  }

  of(row: Row, col: number): CellOrigin | undefined {
    return this.cells.get(row)?.[col] ?? this.whenMade.get(row);
  }

  ofRow(row: Row): (CellOrigin | undefined)[] {
    return Array.from({ length: this.screen.cols }, (_, col) => this.of(row, col));
  }

  /** The bytes that last changed the palette entries of a cell, and the shape of its glyph. */
  recolouredAt(row: Row, col: number): number[] {
    const { setup } = this.screen;
    const [ink, paper] = [row.ink(col), row.paper(col)];
    const shapedAt = this.shapeAt[ownCodeOf(row.own(col))];
    return [ink === DEFAULT_COLOUR ? setup.ink : ink, paper === DEFAULT_COLOUR ? setup.paper : paper]
      .filter(isPaletteColour)
      .flatMap((colour) => this.paletteAt[colourValue(colour)] ?? [])
      .concat(shapedAt ?? []);
  }

  /** Whether that byte set the pen, the palette or a shape. */
  coloured(offset: number): boolean {
    return this.colouring.has(offset);
  }

  penSet(): void {
    this.penAt = this.offset();
    this.colouring.add(this.penAt);
  }

  recoloured(index?: number): void {
    if (index !== undefined) this.paletteAt[index] = this.offset();
    this.colouring.add(this.offset());
  }

  reshaped(code: number): void {
    this.shapeAt[code] = this.offset();
    this.colouring.add(this.offset());
  }

  moving(): void {
    this.movedAt = this.offset();
  }

  lineEnded(): void {
    this.moving();
  }

  writing(row: number, from: number, to: number): void {
    this.fill(row, from, to, { drawnAt: this.offset(), penAt: this.penAt, movedAt: this.movedAt });
  }

  erasing({ top, left, bottom, right }: Area): void {
    for (let row = top; row < bottom; row++) this.fill(row, left, right, this.erased());
  }

  cleared(): void {
    this.noteNewRows(0, this.screen.rows);
  }

  fed(area: Area, count: number): void {
    this.scrolled(area, count, 0);
  }

  scrolled(area: Area, up: number, back: number): void {
    const { top, left, bottom, right } = area;
    const whole = this.screen.isFullWidth(area);
    // Whole rows take their records with them.
    if (whole && up > 0) this.noteNewRows(Math.max(top, bottom - up), bottom);
    if (whole && up < 0) this.noteNewRows(top, Math.min(bottom, top - up));
    const rowsUp = whole ? 0 : up;
    if (rowsUp === 0 && back === 0) return;
    const erased = this.erased();
    // In this order, a row's cells are taken before others take their place.
    for (let done = 0; done < bottom - top; done++) {
      const index = rowsUp < 0 ? bottom - 1 - done : top + done;
      const from = index + rowsUp;
      const old = from >= top && from < bottom ? this.cellsOf(from) : undefined;
      const unchanged = old && this.whenMade.get(this.screen.rowAt(from));
      const cells = this.cellsOf(index);
      for (let step = 0; step < right - left; step++) {
        const col = back < 0 ? right - 1 - step : left + step;
        cells[col] = old && col + back >= left && col + back < right ? (old[col + back] ?? unchanged) : erased;
      }
    }
  }

  private erased(): CellOrigin {
    return { drawnAt: this.offset(), penAt: this.penAt };
  }

  private noteNewRows(top: number, bottom: number): void {
    const origin = this.erased();
    for (let index = top; index < bottom; index++) this.whenMade.set(this.screen.rowAt(index), origin);
  }

  private fill(index: number, from: number, to: number, origin: CellOrigin): void {
    this.cellsOf(index).fill(origin, from, to);
  }

  /** The array of a row's slot is used again, since a large screen that is often cleared would leave much garbage. */
  private cellsOf(index: number): Cells {
    const row = this.screen.rowAt(index);
    let cells = this.cells.get(row);
    if (cells === undefined) {
      cells = this.arrays[row.slot]?.fill(undefined) ?? [];
      this.arrays[row.slot] = cells;
      this.cells.set(row, cells);
    }
    if (cells.length < this.screen.cols) cells.length = this.screen.cols;
    return cells;
  }
}
