import { Attr, type Colour, DEFAULT_COLOUR } from "../../ir/pen.js";
import { PenCache } from "../../ir/pen-cache.js";
import { WIDE_TAIL } from "../../ir/sink.js";
import { isBlankGlyph, isBlockGlyph, SPACE } from "../../screen/glyphs.js";
import { LINK_BITS } from "../../screen/links.js";
import { PenRun } from "../../screen/pen-runs.js";
import type { Row } from "../../screen/row.js";
import type { Screen } from "../../screen/screen.js";
import { utf8String } from "../../util/bytes.js";
import { type Output, PreparedBytes } from "../../util/output.js";
import { fixedInk } from "../../views/seen.js";
import { BLINK_CSS, FONTS, markupStart, monospaceCss } from "../markup.js";
import { END_TAG, type Lettering, type PageBody } from "./page-body.js";
import type { PageColours } from "./page-colours.js";
import { BOX_CSS, ReadersGlyphs } from "./readers-glyphs.js";

const MOST_KNOWN_GLYPHS = 8192;

const END = new PreparedBytes(END_TAG);
const run = new PenRun();
/** Marks a run of blocks among the attributes. Runs are read without their links, so those bits are free. */
const BLOCKS = LINK_BITS;
/** These fonts are no higher than a line. In a higher one, a paper would cover the tails of the letters above it. */
const FONT_CSS = `pre{font-family:${FONTS}}\n`;
const LAST_LATIN = 0x17f;
/** The lines that a table's or a frame's right edge is drawn with. */
const EDGES = new Set(Array.from("|│┃║┐┘┤╗╝╣╮╯┓┛┫", (char) => char.charCodeAt(0)));

/**
 * The glyphs before this column must keep their widths, since an edge, a gap or the end of a coloured bar follows them. It is 0
 * for prose, even if that is indented or hangs on the branches of a tree.
 */
function endOfColumns(row: Row, end: number): number {
  if (isBlankGlyph(row.glyph(end - 1))) return end;
  let first = 0;
  while (first < end - 1 && (isBlankGlyph(row.glyph(first)) || isBranch(row.glyph(first)))) first++;
  for (let col = end - 1; col >= first && col > 1; col--)
    if (
      EDGES.has(row.glyph(col)) ||
      (col > first && isBlankGlyph(row.glyph(col - 1)) && isBlankGlyph(row.glyph(col - 2)))
    )
      return col + 1;
  return 0;
}

const isBranch = (glyph: number): boolean => glyph >= 0x2500 && glyph <= 0x257f;

/** A log, in the reader's own font. */
export class PlainLettering implements Lettering {
  readonly linkCss = "color:inherit;text-decoration:none;border-bottom:1px dotted";
  private blinks = false;
  private hasPapers = false;
  /** Where the present row ends, and where its aligned columns do. The second is found only if a glyph needs it. */
  private rowEnd = 0;
  private columnsEnd: number | undefined;
  private readonly glyphs = new ReadersGlyphs();
  /** For each pen of the screen, with its palette as it is now. The page's own style has no tag. */
  private readonly startTags = new PenCache((ink, paper, attrs) => this.startTagOf(ink, paper, attrs));
  /** The markup of each glyph that cannot go out as it is. */
  private readonly known = new Map<number, PreparedBytes>();

  constructor(
    private readonly screen: Screen,
    private readonly colours: PageColours,
    private readonly body: PageBody,
    /** The page is read as it grows, so no rule can wait for its end. */
    private readonly isFollowed: boolean,
  ) {}

  /** From a tablet's width on, the text is as large as leaves room for 80 columns. */
  pageCss(): string {
    const text = `pre{${monospaceCss("clamp(12px,2vw,16px)")};white-space:break-spaces;word-wrap:anywhere}`;
    return this.colours.pageCss + text + (this.isFollowed ? FONT_CSS + BOX_CSS + BLINK_CSS : "");
  }

  cells(screen: Screen, row: Row, from: number, to: number): void {
    const { out } = this.body;
    this.rowEnd = to;
    this.columnsEnd = undefined;
    for (let col = from; col < to; col = run.end) {
      const { ink, paper, attrs, end } = row.runAt(col, run);
      const isBlocks =
        ink !== DEFAULT_COLOUR && isBlockGlyph(row.glyph(col)) && isBlockGlyph(row.glyph(Math.min(end, to) - 1));
      const startTag = this.startTags.get(ink, paper, isBlocks ? attrs | BLOCKS : attrs);
      if (startTag) out.prepared(startTag);
      this.writeGlyphs(screen, row, col, Math.min(run.end, to), out);
      if (startTag) out.prepared(END);
    }
  }

  recolour(): void {
    this.startTags.clear();
  }

  spaces(count: number): void {
    this.body.out.repeat(SPACE, count);
  }

  fontCss(): string {
    const needed =
      (this.hasPapers || this.glyphs.hasBoxes ? FONT_CSS : "") +
      (this.glyphs.hasBoxes ? BOX_CSS : "") +
      (this.blinks ? BLINK_CSS : "");
    return (this.isFollowed ? "" : needed) + this.glyphs.css();
  }

  private startTagOf(ownInk: Colour, paper: Colour, marked: number): PreparedBytes | undefined {
    const { screen, colours } = this;
    const attrs = marked & ~BLOCKS;
    const ink = fixedInk(screen, { ink: ownInk, paper, attrs });
    const keys = [colours.keyOf(ink, screen.inkRgb(ink)), colours.keyOf(paper, screen.paperRgb(paper))];
    const [front, back] = attrs & Attr.inverse ? keys.reverse() : keys;
    const css = colours.css(front, back, attrs & ~Attr.inverse, marked !== attrs);
    this.hasPapers ||= css.includes("background");
    this.blinks ||= (attrs & Attr.blink) !== 0;
    return css === "" ? undefined : new PreparedBytes(this.body.startTag(css));
  }

  /** ASCII is copied in bulk, and taken back from the first character that has a meaning in HTML. */
  private writeGlyphs(screen: Screen, row: Row, from: number, to: number, out: Output): void {
    for (let col = from; col < to; col++) {
      const start = out.length;
      row.copyAscii(out, col, to);
      out.length = markupStart(out.view, start, out.length);
      col += out.length - start;
      if (col < to && row.glyph(col) !== WIDE_TAIL) out.prepared(this.markupOf(screen, row, col));
    }
  }

  private markupOf(screen: Screen, row: Row, col: number): PreparedBytes {
    const glyph = row.glyph(col);
    const isWide = row.glyph(col + 1) === WIDE_TAIL;
    if (glyph > LAST_LATIN) this.columnsEnd ??= endOfColumns(row, this.rowEnd);
    const keepsColumns = col < (this.columnsEnd ?? 0);
    const key = 4 * glyph + (isWide ? 2 : 0) + (keepsColumns ? 1 : 0);
    let markup = this.known.get(key);
    if (markup === undefined) {
      markup = new PreparedBytes(
        utf8String(this.glyphs.html(screen.clusters.text(glyph), isWide ? 2 : 1, keepsColumns)),
      );
      if (this.known.size < MOST_KNOWN_GLYPHS) this.known.set(key, markup);
    }
    return markup;
  }
}
