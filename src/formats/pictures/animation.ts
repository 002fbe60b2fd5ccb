import type { ScreenListener } from "../../screen/listener.js";
import { RowRecords } from "../../screen/row.js";
import type { Screen } from "../../screen/screen.js";
import { TermconvError } from "../../util/errors.js";
import type { HiddenText } from "../../views/hidden-text.js";
import type { PictureOptions } from "../format.js";
import type { Tiles } from "./glyphs/tiles.js";
import {
  fullSize,
  inMillions,
  type Layout,
  layoutOf,
  MOST_HELD_BYTES,
  OTHER,
  type Picture,
  type PictureRow,
  pictureOf,
  readRow,
  rowBytes,
  rowWidth,
  smallerScale,
} from "./picture.js";

// Times are in hundredths of a second, as in a GIF.
const TICKS_PER_SECOND = 100;
/** Browsers show a shorter frame for a tenth of a second. */
const SHORTEST = 2;
/** How long the last screen stays before the animation starts again. */
const LAST_STAY = 300;

const MOST_FRAMES = 20_000;
/** A frame is held in memory whole. */
const MOST_FRAME_PIXELS = 32_000_000;
/** This counts the pixels of each row that changes, in all the frames together. */
const MOST_CHANGED_PIXELS = 4_000_000_000;
const LONGEST_SIDE = 0xffff;

/** A picture in one half of a blink, and how long it shows. */
export interface Frame {
  readonly picture: Picture;
  readonly half: number;
  readonly ticks: number;
}

const sameValues = (one: Uint16Array | Int32Array, other: ArrayLike<number>): boolean =>
  one.length === other.length && one.every((value, at) => value === other[at]);

const sameRow = (one: PictureRow, other: PictureRow): boolean =>
  one.cellWidth === other.cellWidth && sameValues(one.tiles, other.tiles) && sameValues(one.runs, other.runs);

/** Keeps each state of a screen with its time. A row that stays, or only scrolls, is kept once. */
export class Animation implements ScreenListener {
  isRefused = false;
  private readonly states: { readonly start: number; readonly picture: Picture }[] = [];
  private known = new RowRecords<{ readonly revision: number; readonly row: PictureRow }>();
  /** The time at which the state that is recorded next began. */
  private since = 0;
  private width = 0;
  private rowCount = 0;
  private bytes = 0;
  private changedRows = 0;

  constructor(
    private readonly screen: Screen,
    private readonly tiles: Tiles,
    private readonly options: PictureOptions,
    private readonly hidden: HiddenText,
  ) {
    screen.listen(this);
  }

  recoloured(): void {
    this.known = new RowRecords();
  }

  resized(): void {
    this.recoloured();
  }

  charsetChanged(): void {
    this.recoloured();
  }

  /** The screen stays as it is until that time. */
  stayUntil(seconds: number): void {
    const until = Math.round(seconds * TICKS_PER_SECOND);
    if (until - this.since < SHORTEST) return;
    this.record();
    this.since = until;
  }

  /** Adds the last screen. If no time has passed, the frames hold one blink, which the GIF's loop repeats. */
  finish(): { frames: Frame[]; layout: Layout } {
    this.record();
    const { states } = this;
    const blink = Math.max(SHORTEST, Math.round((this.tiles.blinkMs * TICKS_PER_SECOND) / 1000));
    // The animation ends in the first half of a blink, so that the last frame shows all of the text.
    const last = this.since === 0 ? 2 * blink : (2 * Math.ceil((this.since + LAST_STAY) / (2 * blink)) + 1) * blink;
    const frames: Frame[] = [];
    for (const [index, { start, picture }] of states.entries()) {
      const end = states[index + 1]?.start ?? last;
      const blinking = picture.rows.filter(({ blinks }) => blinks).length;
      const rows = this.options.border && picture.border[0] !== picture.border[1] ? this.rowCount : blinking;
      for (let time = start, next = 0; time < end; time = next) {
        const count = Math.floor((time + SHORTEST - 1) / blink);
        next = rows > 0 && (count + 1) * blink <= end - SHORTEST ? (count + 1) * blink : end;
        frames.push({ picture, half: count % 2 === 1 ? OTHER : 0, ticks: next - time });
        this.changedRows += rows;
        this.checkLimits(frames.length);
      }
    }
    return { frames, layout: this.layout() };
  }

  private layout(): Layout {
    return layoutOf(this.width, this.rowCount, this.tiles, this.options);
  }

  private record(): void {
    const { screen, states } = this;
    this.width = Math.max(this.width, screen.cols * this.tiles.cellWidth);
    this.rowCount = Math.max(this.rowCount, screen.rows);
    this.checkFrameSize();
    const last = states.at(-1)?.picture;
    const picture = pictureOf(
      screen,
      Array.from({ length: screen.rows }, (_, index) => this.rowAt(index, last?.rows[index])),
    );
    const isSameAround =
      last?.paper === picture.paper &&
      last.rows.length === screen.rows &&
      rowWidth(last.rows[0]) === rowWidth(picture.rows[0]) &&
      (!this.options.border || String(last.border) === String(picture.border));
    const changed = isSameAround ? picture.rows.filter((row, index) => row !== last.rows[index]).length : this.rowCount;
    if (changed === 0) return;
    states.push({ start: this.since, picture });
    this.changedRows += changed;
    this.bytes += 8 * screen.rows;
    this.checkLimits(states.length);
  }

  private rowAt(index: number, before: PictureRow | undefined): PictureRow {
    const cells = this.screen.rowAt(index);
    const known = this.known.get(cells);
    const isKnown = known?.revision === cells.revision;
    const now = isKnown ? known.row : readRow(this.screen, this.hidden.shown(cells), this.tiles);
    const row = before && (before === now || sameRow(before, now)) ? before : now;
    if (!isKnown && row === now) this.bytes += rowBytes(row);
    if (!isKnown) this.known.set(cells, { revision: cells.revision, row });
    return row;
  }

  private checkLimits(frames: number): void {
    const layout = this.layout();
    const cure = "play it faster with --baud";
    const pixels = this.changedRows * this.tiles.cellHeight * layout.width * layout.scale ** 2;
    const refuse = (limitAndCure: string): never => this.refuse(`the animation would have over ${limitAndCure}`);
    if (frames > MOST_FRAMES) refuse(`${MOST_FRAMES.toLocaleString("en")} frames: ${cure}`);
    if (pixels > MOST_CHANGED_PIXELS)
      refuse(`${inMillions(MOST_CHANGED_PIXELS)} pixels in its frames: ${smallerScale(layout, cure)}`);
    if (this.bytes > MOST_HELD_BYTES) refuse(`${MOST_HELD_BYTES >> 20} MiB of cells: ${cure}`);
  }

  private checkFrameSize(): void {
    const [width, height] = fullSize(this.layout());
    if (width * height <= MOST_FRAME_PIXELS && Math.max(width, height) <= LONGEST_SIDE) return;
    const limit = `a GIF has at most ${inMillions(MOST_FRAME_PIXELS)} pixels, and ${LONGEST_SIDE} each way`;
    const cure = smallerScale(this.layout(), "make a PNG, or give a smaller --size");
    this.refuse(`a frame would be ${width}x${height}, and ${limit}: ${cure}`);
  }

  private refuse(message: string): never {
    this.isRefused = true;
    throw new TermconvError(message);
  }
}
