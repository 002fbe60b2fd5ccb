import type { Area, ScreenListener } from "../screen/listener.js";
import type { Row } from "../screen/row.js";
import { RowRecords } from "../screen/row-records.js";
import type { Screen } from "../screen/screen.js";

/** Where in a stream a cell came from. Either offset is missing if it lies before `Origins` began to listen. */
export interface CellOrigin {
  /** The byte that drew or erased it. */
  readonly drawnAt: number | undefined;
  /** The last byte before that to set the pen, or the last to change the palette if that is later. */
  readonly colouredAt: number | undefined;
}

type Cells = (CellOrigin | undefined)[];

/** Notes for each cell of a screen which byte of the stream it came from. */
export class Origins implements ScreenListener {
  private readonly cells = new RowRecords<Cells>();
  /** For the cells of a row that nothing has changed since the row was made. */
  private readonly whenMade = new RowRecords<CellOrigin>();
  private penAt: number | undefined;
  private paletteAt: number | undefined;

  /** `offset` gives that of the byte being read. */
  constructor(
    private readonly screen: Screen,
    private readonly offset: () => number,
  ) {
    screen.listen(this);
  }

  of(row: Row, col: number): CellOrigin {
    const { drawnAt, colouredAt } = this.originOf(row, col) ?? {};
    const latest = Math.max(colouredAt ?? -1, this.paletteAt ?? -1);
    return { drawnAt, colouredAt: latest < 0 ? undefined : latest };
  }

  penSet(): void {
    this.penAt = this.offset();
  }

  recoloured(): void {
    this.paletteAt = this.offset();
  }

  writing(row: number, from: number, to: number): void {
    const origin = { drawnAt: this.offset(), colouredAt: this.penAt };
    this.change({ top: row, left: from, bottom: row + 1, right: to }, () => origin);
  }

  erasing(area: Area): void {
    const origin = this.erased();
    this.change(area, () => origin);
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
    const isInside = (row: number, col: number): boolean => row >= top && row < bottom && col >= left && col < right;
    this.change(area, (row, col) =>
      isInside(row + rowsUp, col + back) ? this.originOf(this.screen.rowAt(row + rowsUp), col + back) : erased,
    );
  }

  private erased(): CellOrigin {
    return { drawnAt: this.offset(), colouredAt: undefined };
  }

  private originOf(row: Row, col: number): CellOrigin | undefined {
    return this.cells.get(row)?.[col] ?? this.whenMade.get(row);
  }

  private noteNewRows(top: number, bottom: number): void {
    const origin = this.erased();
    for (let index = top; index < bottom; index++) this.whenMade.set(this.screen.rowAt(index), origin);
  }

  /** Every new origin is found before any is stored, since it may be another cell's old one. */
  private change(
    { top, left, bottom, right }: Area,
    originAt: (row: number, col: number) => CellOrigin | undefined,
  ): void {
    const changed = Array.from({ length: bottom - top }, (_, down) =>
      Array.from({ length: right - left }, (_, across) => originAt(top + down, left + across)),
    );
    for (const [down, origins] of changed.entries()) {
      const row = this.screen.rowAt(top + down);
      const cells = this.cells.get(row) ?? [];
      for (const [across, origin] of origins.entries()) cells[left + across] = origin;
      this.cells.set(row, cells);
    }
  }
}
