import { Attr, type Colour, DEFAULT_COLOUR } from "../ir/pen.js";
import { type Size, sizeName } from "../ir/sink.js";
import type { Area, ScreenListener } from "../screen/listener.js";
import { type Row, RowRecords } from "../screen/row.js";
import type { Screen } from "../screen/screen.js";
import type { Output } from "../util/output.js";
import { Contrast } from "./contrast.js";
import { type Device, freshPen, type GlyphSet, usableSize } from "./device.js";
import { GlyphEncoder, TargetShapes, type Transliterate } from "./glyph-encoder.js";
import type { Losses } from "./losses.js";
import { PaletteAllocator } from "./palette-allocator.js";
import { type ColourMode, PenMapper } from "./pen-mapper.js";
import { RowPainter } from "./row-painter.js";
import { type Occasion, ScreenPainter } from "./screen-painter.js";
import { TargetWriter } from "./target-writer.js";
import type { Fit, Placement } from "./viewport.js";
import { RowTranslator } from "./wanted-row.js";

/** A screen's rows, down to the last that has text. */
function rowsOfText(count: number, rowAt: (index: number) => Row): Row[] {
  const rows = Array.from({ length: count }, (_, index) => rowAt(index));
  return rows.slice(0, rows.findLastIndex((row) => row.textEnd() > 0) + 1);
}

/**
 * Finds the rows that must be copied into the scrollback, since a smaller window will not show all of their text. A
 * window that is dragged changes many times, so text is copied only once.
 */
class RowsAtRisk {
  readonly #savedRevisions = new RowRecords<number>();
  #saved: Row[] = [];

  constructor(private readonly source: Screen) {}

  /** The rows to copy before the screen is cut to that size. The main screen is cut too while the alternate one shows. */
  cutBy(size: Size): Row[] {
    const { source } = this;
    const main = rowsOfText(source.rows, (index) => source.mainRowAt(index));
    const screens = source.alternate ? [main, this.#shownRows()] : [main];
    const toCopy = screens.flatMap((rows) => this.#toCopy(rows, size));
    this.#saved = screens.flat().filter((row) => this.#isSaved(row));
    return toCopy;
  }

  /** Call this after the cut, so that what is left of a saved row is not copied again. */
  noteCut(): void {
    this.#noteSaved(this.#saved.splice(0));
  }

  /** The rows to copy when the screen keeps its size, and the window shows only that many rows from the top. */
  below(rows: number): Row[] {
    return this.#toCopy(this.#shownRows(), { cols: this.source.cols, rows });
  }

  #shownRows(): Row[] {
    return rowsOfText(this.source.rows, (index) => this.source.rowAt(index));
  }

  /** If any row is at risk, all are copied, so that the scrollback reads in order. */
  #toCopy(rows: Row[], kept: Size): Row[] {
    const isAtRisk = (row: Row, index: number): boolean =>
      row.textEnd() > (index < kept.rows ? kept.cols : 0) && !this.#isSaved(row);
    if (!rows.some(isAtRisk)) return [];
    this.#noteSaved(rows);
    return rows;
  }

  #isSaved(row: Row): boolean {
    return this.#savedRevisions.get(row) === row.revision;
  }

  #noteSaved(rows: readonly Row[]): void {
    for (const row of rows) this.#savedRevisions.set(row, row.revision);
  }
}

export interface PaintOptions {
  /** The target's size. Without one, a machine with modes follows the source, and any other has no limit. */
  readonly size: Size | undefined;
  readonly colors: ColourMode;
  readonly fit: Fit;
  /** Start by bringing the target to its fresh state. */
  readonly clear: boolean;
  /** On a shared screen, end with the cursor below the picture, ready for other output. */
  readonly leaveBelow?: boolean;
  /** The rows below a picture keep the target's own paper. */
  readonly endsAtPicture?: boolean;
  /** The source's width means nothing to a reader, so a terminal gets each wrapped line of text as one line. */
  readonly joinsLines?: boolean | undefined;
  /** The target is a terminal that is to be given no colours. */
  readonly isMonochrome?: boolean;
  /** No one is there to hear a bell. */
  readonly silent?: boolean | undefined;
  readonly transliterate?: Transliterate | undefined;
  /** What becomes of hidden text. By default it is written as blanks only if the target has no way to hide it. */
  readonly hidden?: "reveal" | "blank" | undefined;
}

/** The model of one target. It is made again whenever another program has written to the terminal. */
interface TargetModel {
  readonly writer: TargetWriter;
  readonly encoder: GlyphEncoder;
  readonly palette: PaletteAllocator;
  readonly pens: PenMapper;
  readonly contrast: Contrast;
  readonly rows: ScreenPainter;
  /** The size that it has been given. */
  size: Size;
  glyphSet: GlyphSet | undefined;
  /** Where the last paint put the screen. */
  placement: Placement | undefined;
}

/** Gives a device its fresh pen and a visible cursor, whatever it had, and ends any link that the source may have opened. */
function freshState(device: Device, { links }: Screen): string {
  const endLink = links.count > 0 ? device.link?.(undefined) : "";
  return (endLink ?? "") + (device.pen?.(freshPen(device), undefined) ?? "") + (device.showCursor ?? "");
}

/** A target that has a terminal's colours and bold brightens them itself. */
const hasFixedColours = ({ inks, attrs = 0 }: Device): boolean =>
  inks !== undefined && !(inks.isInAnsiOrder && attrs & Attr.bold);

/** Puts a shared terminal in order from any state. Any other target may be in the middle of a command, and gets nothing. */
export const recovery = (device: Device | undefined, source: Screen): string =>
  device?.sharesScreen ? freshState(device, source) + device.newline : "";

/**
 * Draws a screen on any device. A row is painted as it scrolls off the top, and the others at each `flush`, so a burst
 * of changes is painted once.
 */
export class Painter implements ScreenListener {
  /** There is no model until the stream has started. */
  private target: TargetModel | undefined = undefined;
  #needsRecolouring = false;
  #needsGlyphSet = false;
  #givenSize: Size | undefined;
  #isWindowChanging = false;
  readonly #atRisk: RowsAtRisk;

  constructor(
    private readonly source: Screen,
    private device: Device,
    private readonly out: Output,
    private readonly losses: Losses,
    private readonly options: PaintOptions,
  ) {
    this.#givenSize = options.size;
    this.#atRisk = new RowsAtRisk(source);
    source.listen(this);
    source.whenStarted(() => {
      this.device = this.#withRowsFor(options.size ?? source);
      this.#openTarget(options.clear);
    });
  }

  /** Only what leaves the top of the main screen goes on into the target's scrollback. */
  feeding(area: Area, count: number): void {
    const { source, target } = this;
    if (!target || area.top > (source.setup.topMargin ?? 0) || !source.isFullWidth(area)) return;
    if (source.alternate && !this.#isWindowChanging) return;
    if (this.#needsRecolouring) this.#recolour(target);
    if (this.#needsGlyphSet) this.#chooseGlyphSet(target);
    const contrast = this.#contrastOf(target);
    target.contrast.isPage &&= area.bottom < source.rows;
    for (let index = area.top; index < area.top + count; index++) {
      contrast?.judgeRow(source.rowAt(index));
      target.rows.paintLeaving(index, area.top > 0);
    }
  }

  cleared(): void {
    if (this.target) this.target.contrast.isPage = true;
  }

  clearing(): void {
    // A terminal would overwrite this screen before it was seen, but a machine on a slow line shows each one.
    if (!this.target || this.device.sharesScreen) return;
    this.#paint(this.target, "pause");
    if (this.target.writer.dropAssumption() && this.device.clear === undefined) this.target.rows.scrollOthersOut();
    this.#clearTarget(this.target, this.source.fill);
  }

  /** The work is put off until it is needed, so that a burst of changes costs it only once. */
  recoloured(): void {
    this.#needsRecolouring = true;
  }

  charsetChanged(): void {
    if (this.device.glyphSets) this.#needsGlyphSet = true;
    else if (this.target && this.device.modes?.deviceFor) this.#fitTarget(this.target);
  }

  /** A glyph's original bitmap cannot be restored on the target, so the cells that use it are drawn first. */
  reshaping(code: number): void {
    const { target } = this;
    const shapes = target && this.#startShapes(target);
    if (target && shapes?.isStock(code)) this.#paint(target, "pause");
  }

  reshaped(code: number): void {
    this.target?.writer.sendSetting(this.target.encoder.shapes?.follow(code) ?? "");
  }

  resizing(size: Size): void {
    if (this.#isWindowChanging) this.#copyToScrollback(this.#atRisk.cutBy(size));
  }

  resized(): void {
    this.#atRisk.noteCut();
    if (this.target) this.#fitTarget(this.target);
  }

  switched(): void {
    this.target?.rows.invalidate();
  }

  sweepingLinks(): void {
    this.target?.writer.keepLinks();
  }

  rang(): void {
    if (this.options.silent) return;
    if (this.device.bell === undefined) this.losses.add("bell", "the target has none");
    else this.target?.writer.sendSetting(this.device.bell);
  }

  waiting(): void {
    if (this.device.pause === undefined) return;
    this.flush();
    this.target?.writer.sendSetting(this.device.pause);
  }

  /** Brings the target up to date, because the input has paused. */
  flush(): void {
    const { source, target } = this;
    if (!target) return;
    if (!source.cursorVisible) target.writer.showCursor(false);
    this.#placeCursor(target, this.#paint(target, "pause"));
    target.writer.showCursor(source.cursorVisible);
  }

  end(): void {
    const { target } = this;
    if (!target) return;
    const { writer } = target;
    const { sharesScreen = false, hasScrollback = false } = this.device;
    const placement = this.#paint(target, hasScrollback ? "end, whole" : "end");
    writer.sendSetting(target.encoder.shapes?.followAll() ?? "");
    writer.resetPen();
    const isOutOfReach = !writer.canReach(placement.cursorY, placement.cursorX) && placement.cursorY !== writer.cursorY;
    if (sharesScreen && (this.options.leaveBelow || isOutOfReach)) {
      this.#moveBelow(target);
    } else if (sharesScreen) {
      this.#placeCursor(target, placement);
    } else if (placement.cursorY < writer.screen.top || !writer.moveTo(placement.cursorY, placement.cursorX)) {
      this.losses.add("cursor", "the target cannot move up");
    }
    writer.endWait();
    writer.showCursor(this.source.cursorVisible || sharesScreen);
    target.rows.countHidden();
    this.losses.addLinks(this.source.links, this.device.link !== undefined);
  }

  /** Leaves a shared terminal ready for other output, below the picture. The next `flush` starts again from there. */
  stepAside(): void {
    const { target } = this;
    if (!target || !this.device.sharesScreen) return;
    target.writer.resetPen();
    this.#moveBelow(target);
    target.writer.showCursor(true);
    this.#openTarget(false);
  }

  /** Others have written to a shared terminal, so the picture starts again at the cursor. */
  forgetTarget(): void {
    if (!this.target || !this.device.sharesScreen) return;
    this.out.raw(freshState(this.device, this.source));
    this.#openTarget(false);
  }

  /**
   * As `redraw`, for a terminal with a scrollback, which gets whatever text the new window will not show.
   * `resizeSource` may give the source the new size.
   */
  changeWindow(window: Size, follow: boolean, resizeSource: () => void): void {
    this.redraw(window, follow);
    this.#isWindowChanging = this.device.hasScrollback === true;
    resizeSource();
    if (this.#isWindowChanging && this.target)
      this.#copyToScrollback(this.#atRisk.below(this.target.rows.rowsInView()));
    this.#isWindowChanging = false;
  }

  #copyToScrollback(rows: readonly Row[]): void {
    if (rows.length > 0) this.target?.rows.paintCopy(rows);
  }

  /**
   * A shared terminal's window has changed, and it may have reflowed its rows in any way. The picture is erased, what
   * stands above it is scrolled into the scrollback, and the next `flush` paints it at the top of a blank window.
   */
  redraw(window: Size, follow: boolean): void {
    const { target, device } = this;
    if (follow) this.#givenSize = window;
    if (!target || !device.sharesScreen) return;
    const { cursorY, screen } = target.writer;
    const up = (count: number): string => (count > 0 ? (device.up?.(count) ?? "") : "");
    // The terminal keeps its cursor in view, so it has itself put the rows that are far enough above in its scrollback.
    const pushedOut = target.rows.shownAbove(cursorY + 1 - window.rows, window);
    // Reflowing only adds rows, so going up by the old count never leaves the picture.
    const toFirstRow = up(cursorY - Math.max(pushedOut.end, screen.top));
    const toFirstColumn = device.carriageReturn ?? device.toColumn?.(0) ?? "";
    const blankRows = Array.from({ length: window.rows }, () => device.eraseToRowEnd).join(device.newline);
    this.out.raw(freshState(device, this.source) + toFirstRow + toFirstColumn + blankRows + up(window.rows - 1));
    this.#openTarget(false).rows.startBelow(pushedOut.count);
  }

  #openTarget(clear: boolean): TargetModel {
    const { source, device } = this;
    const size = device.modes?.fresh ?? this.#givenSize ?? { cols: source.cols, rows: source.rows };
    const target = this.#makeModel(size);
    if (clear) target.writer.reset(device.reset ?? device.clear ?? device.newline.repeat(size.rows));
    // The source has yet to say which set it is in.
    this.#needsGlyphSet = device.glyphSets !== undefined;
    const fitted = this.#fitTarget(target);
    this.#clearTarget(fitted, DEFAULT_COLOUR);
    return fitted;
  }

  #makeModel(size: Size): TargetModel {
    const { source, device, options, losses } = this;
    const encoder = new GlyphEncoder(device, source.clusters, options.transliterate);
    const glyphSet = device.glyphSets?.find(({ isFresh }) => isFresh);
    if (glyphSet) encoder.use(glyphSet.glyphs);
    const writer = new TargetWriter(device, size, this.out, encoder, losses, source.links);
    const palette = new PaletteAllocator(device, source, options.colors, writer);
    const pens = new PenMapper(
      source,
      options.colors,
      (pen) => device.choosePen?.(pen) ?? palette.choose(pen),
      options.hidden === "reveal" ? "reveal" : (pen) => options.hidden !== "blank" && palette.hides(pen),
      { hasLinks: device.link !== undefined, hasFixedColours: hasFixedColours(device), attrs: device.attrs },
    );
    const contrast = new Contrast(source, pens, (row) => rows.invalidate(row));
    const translator = new RowTranslator(device, pens, contrast, encoder, losses);
    const rows: ScreenPainter = new ScreenPainter(
      source,
      writer,
      device.paintRows?.({ source, writer, translator, encoder, losses }) ??
        new RowPainter(writer, pens, contrast, encoder, translator),
      pens,
      losses,
      options.fit,
      options.endsAtPicture,
      options.joinsLines && device.suitsPager ? (this.#givenSize ? "finished" : "always") : undefined,
    );
    this.target = { writer, encoder, palette, pens, contrast, rows, size, glyphSet, placement: undefined };
    if (source.ownGlyphs.redefined().length > 0) this.#startShapes(this.target);
    return this.target;
  }

  #paint(target: TargetModel, occasion: Occasion): Placement {
    if (this.#needsRecolouring) this.#recolour(target);
    if (this.#needsGlyphSet) this.#chooseGlyphSet(target);
    target.palette.followOwnKind();
    this.#contrastOf(target)?.judgeScreen();
    target.placement = target.rows.paint(occasion);
    return target.placement;
  }

  #contrastOf({ palette, contrast }: TargetModel): Contrast | undefined {
    return palette.isMonochrome || this.options.isMonochrome ? contrast : undefined;
  }

  #startShapes({ encoder, palette }: TargetModel): TargetShapes | undefined {
    const { shapes } = this.device;
    if (!shapes || !palette.samePalette) return undefined;
    this.losses.drawsShapes = true;
    return encoder.shapes ?? encoder.useShapes(new TargetShapes(shapes, this.source.ownGlyphs));
  }

  #recolour({ palette, pens, rows }: TargetModel): void {
    this.#needsRecolouring = false;
    palette.followSource();
    pens.forget();
    rows.invalidate();
  }

  /** A change of set changes every cell of the target too, so the screen is drawn again. */
  #chooseGlyphSet(target: TargetModel): void {
    this.#needsGlyphSet = false;
    const score = ({ glyphs }: GlyphSet): number =>
      this.source.ownCharset.glyphs.reduce((sum, glyph) => sum + Number(glyphs.has(glyph)), 0);
    const [best] = [...(this.device.glyphSets ?? [])].sort((one, other) => score(other) - score(one));
    if (best === target.glyphSet) return;
    target.glyphSet = best;
    target.encoder.use(best.glyphs);
    target.writer.sendSetting(best.select);
    if (best.resetsPaper) target.palette.noteNormalPaper();
    this.#clearTarget(target, DEFAULT_COLOUR);
  }

  #placeCursor({ writer }: TargetModel, { cursorY, cursorX }: Placement): void {
    const { row, rows, col, cols } = this.source;
    if (cursorY < writer.screen.top || !writer.canReach(cursorY, cursorX)) return;
    // The source may be waiting to wrap or scroll, and the text just painted has then left the target waiting too.
    const waitsToo = row >= rows || (col >= cols && writer.cursorX >= cursorX);
    if (!waitsToo || writer.cursorY !== cursorY) writer.moveTo(cursorY, cursorX);
  }

  #moveBelow({ writer, placement }: TargetModel): void {
    const { contentEnd = 0, cursorX = 0, cursorY = 0 } = placement ?? {};
    const cursorRowIsUsed = cursorX > 0 || cursorY < contentEnd;
    writer.moveTo(Math.max(contentEnd, cursorY + (cursorRowIsUsed ? 1 : 0)), 0);
  }

  /** Returns the model, which is a new one if the machine has become another device. */
  #fitTarget(target: TargetModel): TargetModel {
    const { source, device } = this;
    const noLimit = { cols: Math.max(target.size.cols, source.cols), rows: Math.max(target.size.rows, source.rows) };
    const size = this.#givenSize ?? device.modes?.sizeFor(source) ?? noLimit;
    target.rows.invalidate();
    this.device = device.modes?.deviceFor?.(size, source.ownCharset.glyphs) ?? this.#withRowsFor(size);
    if (this.device !== device) {
      const model = this.#makeModel(size);
      model.writer.reset(this.device.modes?.set(size) ?? device.reset ?? "");
      this.#clearTarget(model, DEFAULT_COLOUR);
      return model;
    }
    if (sizeName(size) === sizeName(target.size)) return target;
    target.size = size;
    if (device.modes) {
      target.writer.changeMode(device.modes.set(size), size);
      this.#clearTarget(target, DEFAULT_COLOUR);
    } else {
      target.writer.resize(size);
    }
    return target;
  }

  #withRowsFor(size: Size): Device {
    const { device } = this;
    return (this.source.rows > usableSize(device, size).rows && device.withTopRow) || device;
  }

  #clearTarget(target: TargetModel, fill: Colour): void {
    const { writer, palette, pens, rows, size } = target;
    const { clear, sharesScreen } = this.device;
    palette.release(size);
    pens.forget();
    if (sharesScreen || clear === undefined) return;
    this.#contrastOf(target)?.useGround(this.source.paperRgb(fill));
    const wanted = pens.forVacant(fill);
    writer.clear(clear, writer.canEraseWith(wanted) ? wanted : writer.freshPen);
    rows.restart();
  }
}
