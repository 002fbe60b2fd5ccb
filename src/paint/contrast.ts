// A target with no colours can only show a cell as normal or inverse. It is inverse where its background stands out from
// the one around it, so a screen that is all in one colour is normal, and so is a selection inside an inverse box.
import { Attr, type Colour, DEFAULT_COLOUR, type Rgb } from "../ir/pen.js";
import { PenRun } from "../screen/pen-runs.js";
import { type Row, RowRecords } from "../screen/row.js";
import type { Screen } from "../screen/screen.js";
import type { PenMapper } from "./pen-mapper.js";

/** Cells in a row that show one background. */
interface Band {
  readonly from: number;
  to: number;
  readonly rgb: Rgb;
  /** The background is a coloured paper, and neither the normal one nor the ink of inverse text. */
  readonly isColoured: boolean;
}

const MOST_ROWS_SAMPLED = 50;
const NEAR_ROWS = [-2, -1, 1, 2];
const NO_BANDS: readonly Band[] = [];
const run = new PenRun();

function hasPapers(row: Row): boolean {
  for (let col = 0; col < row.length; col = run.end) if (row.runAt(col, run).paper !== DEFAULT_COLOUR) return true;
  return row.fill !== DEFAULT_COLOUR;
}

/** The commonest paper down a screen's edges and its middle, which a dialog box does not outweigh. */
function commonestPaper(screen: Screen): Rgb {
  const { cols, rows } = screen;
  let ground = screen.paperRgb(DEFAULT_COLOUR);
  const counts = new Map([[ground, 0.5]]);
  for (let index = 0; index < Math.min(rows, MOST_ROWS_SAMPLED); index++) {
    for (const col of [0, cols >> 1, cols - 1]) {
      const rgb = screen.paperRgb(screen.rowAt(index).paper(col));
      const count = (counts.get(rgb) ?? 0) + 1;
      if (count > (counts.get(ground) ?? 0)) ground = rgb;
      counts.set(rgb, count);
    }
  }
  return ground;
}

function bandsOf(screen: Screen, row: Row): readonly Band[] {
  if (!hasPapers(row)) return NO_BANDS;
  const bands: Band[] = [];
  for (let from = 0, to = 0; from < screen.cols; from = to) {
    const { ink, paper, attrs, end } = row.runAt(from, run);
    const isPaper = !(attrs & Attr.inverse);
    const rgb = isPaper ? screen.paperRgb(paper) : screen.inkRgb(ink);
    const last = bands.at(-1);
    to = Math.min(end, screen.cols);
    if (last?.rgb === rgb) last.to = to;
    else bands.push({ from, to, rgb, isColoured: isPaper && rgb !== screen.paperRgb(DEFAULT_COLOUR) });
  }
  return bands;
}

/**
 * The bands of one row that lie in a box of another colour, which itself stands out from the ground. The box is on both
 * sides of such a band, or else in the rows near it, as in a menu with no frame.
 */
function insetBands(bands: readonly Band[], ground: Rgb, near: readonly (readonly Band[])[]): Band[] {
  const insets: Band[] = [];
  const isBox = (band: Band | undefined): band is Band =>
    band?.isColoured === true && band.rgb !== ground && !insets.some(({ rgb }) => rgb === band.rgb);
  for (const [at, band] of bands.entries()) {
    const [before, after] = [bands[at - 1], bands[at + 1]];
    const stack = near.flatMap((row) => row.filter(({ from, to }) => from === band.from && to === band.to));
    const isInMenu = stack.length > 1 && stack.every(({ rgb }) => rgb === stack[0].rgb);
    const isInRow = isBox(before) && (before.rgb === after?.rgb || insets.some(({ rgb }) => rgb === band.rgb));
    if (isInRow || (isInMenu && isBox(stack[0]) && stack[0].rgb !== band.rgb)) insets.push(band);
  }
  return insets;
}

/** Tells a target's pens which cells of a screen stand out. */
export class Contrast {
  /** The screen was cleared and has not scrolled since, so it is laid out as a whole, and is no log. */
  isPage = false;
  readonly #insets = new RowRecords<readonly Band[]>();

  /** `onChange` is called with a row whose cells now stand out in another way, or with none if that goes for all. */
  constructor(
    private readonly screen: Screen,
    private readonly pens: PenMapper,
    private readonly onChange: (row?: Row) => void = () => {},
  ) {}

  insetsOf(row: Row): readonly Band[] {
    return this.#insets.get(row) ?? NO_BANDS;
  }

  /** With no colour, the ground is the normal paper. */
  useGround(ground?: Rgb): void {
    const own = ground === this.screen.paperRgb(DEFAULT_COLOUR) ? undefined : ground;
    if (own === this.pens.ground) return;
    this.pens.ground = own;
    this.pens.forget();
    this.onChange();
  }

  /** Judges a row that is written once, by itself. A plain line of a log is plain, whatever has come after it. */
  judgeRow(row: Row): void {
    const bands = bandsOf(this.screen, row);
    const ground = bands.length > 0 ? this.#groundWith(this.screen.fill) : undefined;
    this.useGround(ground);
    this.#note(row, ground === undefined ? NO_BANDS : insetBands(bands, ground, []));
  }

  judgeScreen(): void {
    const { screen } = this;
    const ground = this.#groundWith(screen.rowAt(screen.rows - 1).paper(screen.cols - 1));
    // In a log, such a stack of bands is a column of labels.
    const mayHaveMenus = screen.alternate || ground !== screen.paperRgb(DEFAULT_COLOUR);
    const all = Array.from({ length: screen.rows }, (_, index) => bandsOf(screen, screen.rowAt(index)));
    this.useGround(ground);
    for (const [index, bands] of all.entries()) {
      const near = mayHaveMenus && bands.length > 1 ? NEAR_ROWS.map((apart) => all[index + apart] ?? NO_BANDS) : [];
      this.#note(screen.rowAt(index), insetBands(bands, ground, near));
    }
  }

  /** Many coloured lines of a log are still highlights, unless its new rows come in that paper too. */
  #groundWith(newest: Colour): Rgb {
    const { screen } = this;
    const commonest = commonestPaper(screen);
    const isGround = this.isPage || screen.alternate || commonest === screen.paperRgb(newest);
    return isGround ? commonest : screen.paperRgb(DEFAULT_COLOUR);
  }

  #note(row: Row, insets: readonly Band[]): void {
    const old = this.insetsOf(row);
    if (old.length + insets.length === 0 || JSON.stringify(old) === JSON.stringify(insets)) return;
    this.#insets.set(row, insets);
    this.onChange(row);
  }
}
