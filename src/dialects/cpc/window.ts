import { type Carriage, clamp } from "../kit/carriage.js";
import { FAR_EDGE, ROWS } from "./machine.js";

const signedByte = (value: number): number => (value << 24) >> 24;

/**
 * The text window and the firmware's cursor, which may rest outside it until something validates it.
 * Edges are inclusive, as the firmware keeps them.
 */
export class TextWindow {
  top = 0;
  left = 0;
  bottom = ROWS - 1;
  right = 0;
  row = 0;
  col = 0;

  constructor(private readonly carriage: Carriage) {
    this.reset();
  }

  /** Makes the whole screen the window. */
  reset(): void {
    this.set(0, FAR_EDGE, 0, FAR_EDGE);
  }

  /** Takes the parameters of WINDOW. */
  set(x1: number, x2: number, y1: number, y2: number): void {
    const column = (edge: number): number => clamp(signedByte(edge), 0, this.carriage.cols - 1);
    const row = (edge: number): number => clamp(signedByte(edge), 0, ROWS - 1);
    this.left = Math.min(column(x1), column(x2));
    this.right = Math.max(column(x1), column(x2));
    this.top = Math.min(row(y1), row(y2));
    this.bottom = Math.max(row(y1), row(y2));
    this.locate(0, 0);
  }

  /** Moves the cursor to a position that counts from the window's top left. It is not clamped. */
  locate(down: number, across: number): void {
    this.row = (this.top + down) & 0xff;
    this.col = (this.left + across) & 0xff;
    this.show();
  }

  step(down: number, across: number): void {
    this.validate();
    const { carriage } = this;
    if (down > 0 && this.col === 0 && this.row < ROWS - 1) carriage.newline();
    this.locate(this.row + down - this.top, this.col + across - this.left);
  }

  /** Wraps and scrolls as far as is needed to bring the cursor into the window. The firmware calls this validating. */
  validate(): void {
    const { carriage, top, bottom, left, right } = this;
    if (this.row >= top && this.row <= bottom && this.col >= left && this.col <= right) return;
    const wrapped = this.col === right + 1 && this.row >= top && this.row <= bottom;
    if (signedByte(right - this.col) < 0) {
      this.col = left;
      this.row = (this.row + 1) & 0xff;
    } else if (this.col < left || this.col > right) {
      this.col = right;
      this.row = (this.row - 1) & 0xff;
    }
    if (signedByte(this.row - top) < 0) {
      this.row = top;
      carriage.sink.scroll(top, left, bottom + 1, right + 1, -1, 0);
    } else if (this.row > bottom || this.row < top) {
      this.row = bottom;
      this.rollUp(wrapped);
    } else if (wrapped && this.isFullWidth) {
      carriage.newline(true);
    } else if (wrapped) {
      carriage.sink.join(this.row - 1, left, right + 1, true);
    }
    this.show();
  }

  erase(top: number, left: number, bottom: number, right: number): void {
    if (top > bottom) return;
    this.carriage.sink.erase(top, left, bottom + 1, right + 1);
  }

  get isWholeScreen(): boolean {
    return this.isFullWidth && this.bottom - this.top + 1 === ROWS;
  }

  private get isFullWidth(): boolean {
    return this.right - this.left + 1 === this.carriage.cols;
  }

  private rollUp(soft: boolean): void {
    const { carriage, top, bottom, left, right } = this;
    if (this.isWholeScreen && carriage.row >= bottom) {
      carriage.newline(soft);
      return;
    }
    carriage.place(bottom, carriage.col);
    carriage.sink.feed(top, left, bottom + 1, right + 1, 1, soft);
  }

  /** Puts the IR's cursor as near to the firmware's as it can go. */
  private show(): void {
    const { carriage } = this;
    carriage.place(clamp(signedByte(this.row), 0, ROWS), clamp(signedByte(this.col), 0, carriage.cols));
  }
}
