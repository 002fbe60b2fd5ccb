import { Attr, type Rgb } from "../ir/pen.js";
import type { Line } from "../screen/line.js";
import type { Screen } from "../screen/screen.js";

// A cell's colours as the eye gets them: in the machine's palette, with inverse applied.

export const seenInk = (screen: Screen, line: Line, col: number): Rgb =>
  line.attrs(col) & Attr.inverse ? screen.paperRgb(line.paper(col)) : screen.inkRgb(line.ink(col));

export const seenPaper = (screen: Screen, line: Line, col: number): Rgb =>
  line.attrs(col) & Attr.inverse ? screen.inkRgb(line.ink(col)) : screen.paperRgb(line.paper(col));

export const seenAttrs = (line: Line, col: number): number => line.attrs(col) & ~Attr.inverse;
