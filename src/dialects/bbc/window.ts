import type { Area } from "../../screen/listener.js";
import type { Carriage } from "../kit/carriage.js";
import type { Page } from "../videotex/page.js";

/** The text window, and the cursor's moves in it. Every move off an edge wraps or scrolls at once. */
export class TextWindow implements Area {
  top = 0;
  left = 0;
  bottom = 0;
  right = 0;
  /** The memory of mode 7, which has to follow each erase and scroll. */
  page: Page | undefined = undefined;

  constructor(private readonly carriage: Carriage) {}

  get isWholeScreen(): boolean {
    return this.#isFullWidth && this.bottom - this.top === this.carriage.rows;
  }

  get #isFullWidth(): boolean {
    return this.right - this.left === this.carriage.cols;
  }

  reset(): void {
    this.set(0, 0, this.carriage.rows, this.carriage.cols);
    this.locate(0, 0);
  }

  /** Returns false for a window that does not fit the screen. */
  set(top: number, left: number, bottom: number, right: number): boolean {
    const { row, col, rows, cols } = this.carriage;
    if (top >= bottom || left >= right || bottom > rows || right > cols) return false;
    Object.assign(this, { top, left, bottom, right });
    if (row < top || row >= bottom || col < left || col >= right) this.locate(0, 0);
    return true;
  }

  /** Returns false for a place outside the window. */
  locate(down: number, across: number): boolean {
    const isInside = this.top + down < this.bottom && this.left + across < this.right;
    if (isInside) this.carriage.place(this.top + down, this.left + across);
    return isInside;
  }

  /** `isSoft` says that text has wrapped. */
  down(col: number, isSoft = false): void {
    const { carriage, page, top, left, bottom, right } = this;
    const { row, sink } = carriage;
    const scrolls = row === bottom - 1;
    if (scrolls) page?.beforeFeed(this);
    if (scrolls ? this.isWholeScreen : this.#isFullWidth) carriage.newline(isSoft);
    else if (scrolls) sink.feed(top, left, bottom, right, 1, isSoft);
    else if (isSoft) sink.join(row, left, right, true);
    carriage.place(scrolls ? row : row + 1, col);
    if (scrolls) page?.afterFeed(this);
  }

  up(col: number): void {
    const { carriage, top } = this;
    const scrolls = carriage.row === top;
    carriage.place(scrolls ? top : carriage.row - 1, col);
    if (scrolls && this.page) this.page.scroll(this, -1);
    else if (scrolls) carriage.sink.scroll(top, this.left, this.bottom, this.right, -1, 0);
  }

  back(): void {
    const { row, col } = this.carriage;
    if (col > this.left) this.carriage.place(row, col - 1);
    else this.up(this.right - 1);
  }

  forward(): void {
    const { row, col } = this.carriage;
    if (col < this.right - 1) this.carriage.place(row, col + 1);
    else this.down(this.left);
  }

  erase(top: number, left: number, bottom: number, right: number): void {
    (this.page ?? this.carriage.sink).erase(top, left, bottom, right);
  }

  clear(): void {
    this.erase(this.top, this.left, this.bottom, this.right);
    this.locate(0, 0);
  }
}
