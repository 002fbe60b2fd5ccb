import { Attr, DEFAULT_COLOUR } from "../../ir/pen.js";
import { intercept, tee } from "../../ir/tee.js";
import { Screen } from "../../screen/screen.js";
import type { Carriage } from "../kit/carriage.js";

/** A cell that DECSCA protects withstands only a selective erase, and one that SPA protects withstands any. */
type ProtectionKind = "dec" | "iso" | "none";

const MARK = Attr.bold;

/** Knows which cells are protected, by a second screen that is only made once a stream protects one. */
export class Protection {
  isOn = false;
  /** As in xterm, the last command says it for all cells. */
  private kind: ProtectionKind = "none";
  private marks: Screen | undefined;

  constructor(
    private readonly carriage: Carriage,
    private readonly isAlternate: () => boolean,
  ) {}

  set(on: boolean, kind = this.kind): void {
    this.isOn = on;
    this.kind = kind;
    if (on) this.marks ??= this.followScreen();
    this.marks?.pen(DEFAULT_COLOUR, DEFAULT_COLOUR, on ? MARK : 0, DEFAULT_COLOUR);
  }

  /** Erases what can be erased of these cells. */
  erase(top: number, left: number, bottom: number, right: number, selective: boolean): void {
    const { marks } = this;
    const { sink } = this.carriage;
    if (top >= bottom) return;
    const holds = this.kind === "iso" || (selective && this.kind === "dec");
    if (!marks || !holds || !this.holdsMark(marks, top, bottom)) {
      sink.erase(top, left, bottom, right);
      return;
    }
    for (let index = top; index < bottom; index++) {
      const row = marks.rowAt(index);
      for (let col = left, end = left; col < right; col = end) {
        end = row.runEnd(col, right);
        if (row.attrs(col) !== MARK) sink.erase(index, col, index + 1, end);
      }
    }
  }

  private holdsMark(marks: Screen, top: number, bottom: number): boolean {
    for (let index = top; index < bottom; index++) {
      const row = marks.rowAt(index);
      for (let col = 0; col < row.length; col = row.runEnd(col, row.length)) if (row.attrs(col) === MARK) return true;
    }
    return false;
  }

  private followScreen(): Screen {
    const { carriage } = this;
    const marks = new Screen();
    marks.start({ cols: carriage.cols, rows: carriage.rows, ink: DEFAULT_COLOUR, paper: DEFAULT_COLOUR, palette: [] });
    marks.buffer(this.isAlternate());
    marks.move(carriage.row, carriage.col);
    carriage.sink = tee(carriage.sink, intercept(marks, { pen() {} }));
    return marks;
  }
}
