import { type Colour, DEFAULT_COLOUR, type Rgb } from "../ir/pen.js";
import { type Emitter, type Observer, type Setup, type Size, sizeName } from "../ir/sink.js";
import type { Line } from "../screen/line.js";
import { Screen } from "../screen/screen.js";
import type { Output } from "../util/output.js";
import type { Device } from "./device.js";
import { FarScreen } from "./far-screen.js";
import { Speller, type Transliterate } from "./glyphs.js";
import { freshPen, InkPots } from "./inks.js";
import { type Fit, Layout } from "./layout.js";
import type { Losses } from "./losses.js";
import { Brushes, type ColourMode } from "./pens.js";
import { RowPainter } from "./row-painter.js";

export interface PaintOptions {
  /** The target's size. Without one, a machine with modes follows the source, and any other has no limit. */
  readonly size: Size | undefined;
  readonly colors: ColourMode;
  readonly fit: Fit;
  /** Start by bringing the target to its fresh state. */
  readonly clear: boolean;
  /** End an inline picture with the cursor below it, ready for other output. */
  readonly leaveBelow: boolean;
  readonly transliterate?: Transliterate | undefined;
}

/** Gives a device its fresh pen and a visible cursor, whatever it had. */
const freshState = (device: Device): string =>
  (device.pen?.(freshPen(device), undefined) ?? "") + (device.showCursor ?? "");

/** Puts a shared terminal in order from any state. Any other target may be in the middle of a command, and gets nothing. */
export const recovery = (device: Device | undefined): string =>
  device?.inline ? freshState(device) + device.newline : "";

/**
 * Draws any source on any device. Ops only change the source's screen. A row is painted when it scrolls off, and
 * the others at each `flush`, so a burst of changes is painted once.
 */
export class Painter extends Screen implements Emitter {
  private far!: FarScreen;
  private inks!: InkPots;
  private brushes!: Brushes;
  private layout!: Layout;
  private started = false;
  private recoloured = false;
  private targetSize: Size | undefined;

  constructor(
    private readonly device: Device,
    private readonly out: Output,
    private readonly losses: Losses,
    private readonly options: PaintOptions,
    observer?: Observer,
  ) {
    super(observer);
    this.targetSize = options.size;
  }

  override start(setup: Setup): void {
    super.start(setup);
    this.started = true;
    this.openTarget(this.options.clear);
  }

  /** Leaves a shared terminal ready for other output, below the picture. The next `flush` starts again from there. */
  stepAside(): void {
    if (!this.started || !this.device.inline) return;
    this.far.usePen(this.far.freshPen);
    this.moveBelow();
    this.far.showCursor(true);
    this.openTarget(false);
  }

  /** Others have written to a shared terminal, so the picture starts again at the cursor. */
  forgetTarget(): void {
    if (!this.started || !this.device.inline) return;
    this.out.raw(freshState(this.device));
    this.openTarget(false);
  }

  /**
   * A shared terminal's window has changed, and it may have reflowed its rows in any way. The picture is erased, what
   * stands above it is scrolled into the scrollback, and the next `flush` paints it at the top of a blank window.
   */
  redraw(window: Size, follow: boolean): void {
    if (follow) this.targetSize = window;
    if (!this.started || !this.device.inline) return;
    const { far, device } = this;
    const up = (count: number): string => (count > 0 ? (device.up?.(count) ?? "") : "");
    // Reflowing only adds rows, so going up by the old count never leaves the picture.
    const toFirstRow = up(far.y - Math.max(this.layout.firstRow, far.top)) + (device.carriageReturn ?? "");
    const blankRows = Array.from({ length: window.rows }, () => device.eraseToRowEnd).join(device.newline);
    this.out.raw(freshState(device) + toFirstRow + blankRows + up(window.rows - 1));
    this.openTarget(false);
  }

  /** Starts a new model of the target, in which nothing has been painted. */
  private openTarget(clear: boolean): void {
    const { device, out, options, losses } = this;
    const speller = new Speller(device.glyphs, this.clusters, options.transliterate);
    const size = device.modes?.fresh ?? this.targetSize ?? { cols: this.cols, rows: this.rows };
    this.far = new FarScreen(device, size, out, speller);
    this.inks = new InkPots(device, this, options.colors, (bytes) => out.raw(bytes));
    this.brushes = new Brushes(this, options.colors, (look) => device.choosePen?.(look) ?? this.inks.choose(look));
    const rowPainter = new RowPainter(this.far, this.brushes, speller, losses);
    this.layout = new Layout(this, this.far, rowPainter, this.brushes, losses, options.fit);
    if (clear) out.raw(device.reset ?? device.clear ?? device.newline.repeat(this.far.rows));
    this.fitTarget();
    this.clearTarget(DEFAULT_COLOUR);
  }

  protected override scrollingOff(line: Line): void {
    if (this.recoloured) this.recolour();
    this.layout.retire(line);
  }

  protected override clearing(): void {
    // A terminal would overwrite this screen before it was seen, but a machine on a slow line shows each one.
    if (this.device.inline) return;
    this.paint(false);
    this.clearTarget(this.fill);
  }

  override palette(index: number, rgb: Rgb): void {
    if (this.colours[index] !== rgb) this.recoloured = true;
    super.palette(index, rgb);
  }

  override resize(cols: number, rows: number): void {
    super.resize(cols, rows);
    this.fitTarget();
  }

  override buffer(alternate: boolean): void {
    super.buffer(alternate);
    this.layout.invalidate();
  }

  override bell(): void {
    if (this.device.bell === undefined) this.losses.add("bell", "the target has none");
    else this.out.raw(this.device.bell);
  }

  flush(): void {
    if (!this.started) return;
    if (!this.cursorVisible) this.far.showCursor(false);
    this.paint(false);
    if (!this.cursorIsOffScreen) this.far.moveTo(this.layout.cursorY, this.layout.cursorX);
    this.far.showCursor(this.cursorVisible);
  }

  end(): void {
    if (!this.started) return;
    const { far, layout } = this;
    const { inline = false } = this.device;
    this.paint(inline);
    far.usePen(far.freshPen);
    if (inline && this.options.leaveBelow) {
      this.moveBelow();
    } else if (inline) {
      if (!this.cursorIsOffScreen && layout.cursorY >= far.top) far.moveTo(layout.cursorY, layout.cursorX);
    } else if (!far.moveTo(layout.cursorY, layout.cursorX)) {
      this.losses.add("cursor", "the target cannot move up");
    }
    far.settle();
    far.showCursor(this.cursorVisible || inline);
    layout.countHidden();
  }

  private moveBelow(): void {
    const { contentEnd, cursorX, cursorY } = this.layout;
    const cursorLeftRow = cursorX > 0 || cursorY < contentEnd;
    this.far.moveTo(Math.max(contentEnd, cursorY + (cursorLeftRow ? 1 : 0)), 0);
  }

  /** The source is waiting to wrap or scroll, and the text just painted has left the target's cursor there too. */
  private get cursorIsOffScreen(): boolean {
    return (this.row === this.rows || this.col === this.cols) && this.far.y === this.layout.cursorY;
  }

  private paint(whole: boolean): void {
    if (this.recoloured) this.recolour();
    this.layout.paint(whole);
  }

  /** Put off until it is needed, so that a burst of palette changes costs it only once. */
  private recolour(): void {
    this.recoloured = false;
    this.inks.followSource();
    this.brushes.forget();
    this.layout.invalidate();
  }

  private fitTarget(): void {
    const { far, device } = this;
    const noLimit = { cols: Math.max(far.cols, this.cols), rows: Math.max(far.rows, this.rows) };
    const size = this.targetSize ?? device.modes?.sizeFor(this) ?? noLimit;
    this.layout.invalidate();
    if (sizeName(size) === sizeName(far)) return;
    if (device.modes) {
      far.changeMode(device.modes.set(size), size);
      this.clearTarget(DEFAULT_COLOUR);
    } else {
      far.resize(size);
    }
  }

  private clearTarget(fill: Colour): void {
    const { far, device } = this;
    this.inks.release(far);
    this.brushes.forget();
    if (device.inline || device.clear === undefined) return;
    const wanted = this.brushes.blank(fill);
    far.clear(device.clear, far.canEraseWith(wanted) ? wanted : far.freshPen);
    this.layout.restart();
  }
}
