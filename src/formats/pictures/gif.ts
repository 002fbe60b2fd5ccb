import { GIFEncoder, nearestColorIndex, type Palette, quantize } from "gifenc";
import { hexColour, type Rgb } from "../../ir/pen.js";
import type { Losses } from "../../paint/losses.js";
import { bigEndian } from "../../util/bytes.js";
import type { Output } from "../../util/output.js";
import type { Strips } from "../format.js";
import type { Frame } from "./animation.js";
import type { Rectangle } from "./glyphs/bitmap.js";
import { BLANK, type Tiles } from "./glyphs/tiles.js";
import { INK, type Layout, PAPER, type PictureRow, RUN_WORDS, rowWidth } from "./picture.js";
import { Strip } from "./raster.js";

/** The cells of a row from `from` to just before `to`. */
interface Span {
  readonly index: number;
  readonly from: number;
  readonly to: number;
}

function changedSpans(index: number, row: PictureRow, half: number, old: PictureRow, oldHalf: number): Span[] {
  if (row === old && (half === oldHalf || !row.blinks)) return [];
  if (row.cellWidth !== old.cellWidth) return [{ index, from: 0, to: row.tiles.length }];
  const spans: { index: number; from: number; to: number }[] = [];
  for (let col = 0, run = 0, oldRun = 0; col < row.tiles.length; col++) {
    if (row.runs[run] === col) run += RUN_WORDS;
    if (old.runs[oldRun] === col) oldRun += RUN_WORDS;
    const isSame =
      row.tiles[col] === old.tiles[col] &&
      row.runs[run + PAPER + half] === old.runs[oldRun + PAPER + oldHalf] &&
      (row.tiles[col] === BLANK || row.runs[run + INK + half] === old.runs[oldRun + INK + oldHalf]);
    if (isSame) continue;
    const last = spans.at(-1);
    if (last?.to === col) last.to++;
    else spans.push({ index, from: col, to: col + 1 });
  }
  return spans;
}

const borderOf = ({ picture, half }: Frame): number => picture.border[half === 0 ? 0 : 1];

/** The cells that have changed. It is `undefined` if the size, the paper or the border has, which needs a whole frame. */
function changesBetween(old: Frame, frame: Frame, hasBorder: boolean): Span[] | undefined {
  const [{ rows, paper }, oldRows] = [frame.picture, old.picture.rows];
  if (rows.length !== oldRows.length || rowWidth(rows[0]) !== rowWidth(oldRows[0])) return undefined;
  if (paper !== old.picture.paper || (hasBorder && borderOf(frame) !== borderOf(old))) return undefined;
  return rows.flatMap((row, index) => changedSpans(index, row, frame.half, oldRows[index], old.half));
}

/** The 256th index is transparent, for the pixels that stay as they were. */
const MOST_COLOURS = 255;
const LONGEST_DELAY = 0xffff;
const LEAVE_IN_PLACE = 1;
/** gifenc puts every frame at the top left. The place is this far into a frame's bytes, after its control block. */
const PLACE_OFFSET = 9;

/** Calls back for the ink and the paper of each run, with the number of its cells. */
function eachColour(
  { picture, half }: Frame,
  spans: readonly Span[],
  use: (ink: Rgb, paper: Rgb, cells: number) => void,
): void {
  for (const { index, from, to } of spans) {
    const { runs } = picture.rows[index];
    for (let run = 0, start = 0; start < to; start = runs[run], run += RUN_WORDS)
      if (runs[run] > from)
        use(runs[run + INK + half], runs[run + PAPER + half], Math.min(to, runs[run]) - Math.max(from, start));
  }
}

function paletteFor(
  frame: Frame,
  spans: readonly Span[],
  around: Rgb[],
  losses: Losses,
): { palette: Palette; indexes: Map<Rgb, number> } {
  const colours = new Set(around);
  eachColour(frame, spans, (ink, paper) => colours.add(ink).add(paper));
  const exact = [...colours].map((rgb) => bigEndian(3, rgb));
  if (colours.size <= MOST_COLOURS)
    return { palette: exact, indexes: new Map([...colours].map((rgb, at) => [rgb, at])) };
  const palette = quantize(Uint8Array.from(exact.flatMap((channels) => [...channels, 0xff])), MOST_COLOURS);
  const indexes = new Map([...colours].map((rgb, at) => [rgb, nearestColorIndex(palette, exact[at])]));
  const isChanged = (rgb: Rgb): boolean => String(palette[indexes.get(rgb) ?? 0]) !== String(bigEndian(3, rgb));
  eachColour(frame, spans, (ink, paper, cells) => {
    const changed = [ink, paper].find(isChanged);
    if (changed !== undefined)
      losses.add("colour", `${hexColour(changed)}, as a frame has ${MOST_COLOURS} colours`, cells);
  });
  return { palette, indexes };
}

/** Draws the parts of frames, a byte for each pixel. */
class Canvas {
  private readonly strip: Strip;
  private pixels = new Uint8Array();
  private area: Rectangle = [0, 0, 0, 0];

  constructor(
    private readonly layout: Layout,
    private readonly tiles: Tiles,
  ) {
    this.strip = new Strip(tiles, layout.width, { bits: 8, scale: layout.scale });
  }

  /** Starts on that part of the picture. It returns the scaled pixels, which later calls fill in. */
  start(area: Rectangle, byte: number): Uint8Array {
    const length = area[2] * area[3] * this.layout.scale ** 2;
    if (this.pixels.length < length) this.pixels = new Uint8Array(length);
    this.area = area;
    return this.pixels.subarray(0, length).fill(byte);
  }

  /** Fills all but the border. */
  fillScreen(byte: number): void {
    const { width, height, margin, scale } = this.layout;
    for (let y = margin * scale; y < (margin + height) * scale; y++) {
      const start = (y * this.area[2] + margin) * scale;
      this.pixels.fill(byte, start, start + width * scale);
    }
  }

  paint({ picture, half }: Frame, { index, from, to }: Span, byteOf: (rgb: Rgb) => number): void {
    const { strip, pixels } = this;
    const { margin, scale } = this.layout;
    const [left, top, width] = this.area;
    const [row, { cellHeight }] = [picture.rows[index], this.tiles];
    strip.paint(row, 0, half, byteOf, from, to);
    const [first, count] = [from * row.cellWidth, (to - from) * row.cellWidth];
    for (let y = 0; y < cellHeight * scale; y++) {
      const line = strip.lines[Math.floor(y / scale)];
      const at = (((margin + index * cellHeight - top) * scale + y) * width + margin + first - left) * scale;
      pixels.set(line.subarray(first * scale, (first + count) * scale), at);
    }
  }
}

/** The smallest rectangle around those cells. With none it is one pixel, since a frame must have some. */
function areaAround({ picture }: Frame, spans: readonly Span[], margin: number, cellHeight: number): Rectangle {
  if (spans.length === 0) return [0, 0, 1, 1];
  const { cellWidth } = picture.rows[0];
  const [from, to] = spans.reduce(
    ([least, most], span) => [Math.min(least, span.from), Math.max(most, span.to)],
    [spans[0].from, 0],
  );
  const [top, bottom] = [spans[0].index, spans[spans.length - 1].index + 1];
  return [margin + from * cellWidth, margin + top * cellHeight, (to - from) * cellWidth, (bottom - top) * cellHeight];
}

/** It pauses after each frame. A frame holds only the cells that have changed, where that is possible. */
export function* writeGif(out: Output, frames: readonly Frame[], layout: Layout, tiles: Tiles, losses: Losses): Strips {
  const { width, height, margin, scale } = layout;
  const [encoder, canvas] = [GIFEncoder({ auto: false }), new Canvas(layout, tiles)];
  encoder.writeHeader();
  for (const [index, frame] of frames.entries()) {
    const { rows, paper } = frame.picture;
    const changes = index === 0 ? undefined : changesBetween(frames[index - 1], frame, margin > 0);
    const spans = changes ?? rows.map(({ tiles: { length } }, at) => ({ index: at, from: 0, to: length }));
    const { palette, indexes } = paletteFor(frame, spans, changes ? [] : [paper, borderOf(frame)], losses);
    const byteOf = (rgb: Rgb): number => indexes.get(rgb) ?? 0;
    const transparentIndex = palette.push([0, 0, 0]) - 1;
    const area: Rectangle = changes
      ? areaAround(frame, changes, margin, tiles.cellHeight)
      : [0, 0, width + 2 * margin, height + 2 * margin];
    const pixels = canvas.start(area, changes ? transparentIndex : byteOf(borderOf(frame)));
    if (!changes) canvas.fillScreen(byteOf(paper));
    for (const span of spans) canvas.paint(frame, span, byteOf);

    const [left, top, frameWidth, frameHeight] = area.map((pixels) => pixels * scale);
    encoder.writeFrame(pixels, frameWidth, frameHeight, {
      first: index === 0,
      palette,
      colorDepth: Math.max(2, Math.ceil(Math.log2(palette.length))),
      delay: 10 * Math.min(frame.ticks, LONGEST_DELAY),
      dispose: LEAVE_IN_PLACE,
      transparent: changes !== undefined,
      transparentIndex,
    });
    if (changes) encoder.bytesView().set([left & 0xff, left >> 8, top & 0xff, top >> 8], PLACE_OFFSET);
    if (index === frames.length - 1) encoder.finish();
    out.append(encoder.bytesView());
    encoder.reset();
    yield;
  }
}
