// Text that is on the screen but cannot be seen, such as a password or the answer to a quiz.
import { Attr, type Colour, DEFAULT_COLOUR, LATER_PARTS, type Pen, type Rgb, rgbColour } from "../ir/pen.js";
import { WIDE_TAIL } from "../ir/sink.js";
import { isBlankGlyph, isBlockGlyph } from "../screen/glyphs.js";
import { LINK_BITS } from "../screen/links.js";
import { PenRun } from "../screen/pen-runs.js";
import { Row } from "../screen/row.js";
import type { Screen } from "../screen/screen.js";
import { isBrightened } from "./seen.js";

/** A theme chooses the default colours, and a dark ink that is bold is brighter than that colour as a paper. */
const isInkOfPaper = (screen: Screen, ink: Colour, paper: Colour, attrs: number): boolean =>
  screen.inkRgb(ink) === screen.paperRgb(paper) &&
  !(screen.setup.themed && (ink === DEFAULT_COLOUR || paper === DEFAULT_COLOUR || isBrightened(screen, ink, attrs)));

/** An ink that flashes to another colour can be read half of the time. */
export const isHidden = (screen: Screen, ink: Colour, paper: Colour, attrs: number): boolean =>
  (attrs & Attr.conceal) !== 0 ||
  (isInkOfPaper(screen, ink, paper, attrs) && screen.inkRgb(ink, true) === screen.paperRgb(paper, true));

/** A blackout darkens all that a program draws, so it is no sign of a secret. */
const isDrawnInDark = ({ blackedOut, setup }: Screen, { ink, paper }: Pen): boolean =>
  blackedOut && (ink === DEFAULT_COLOUR ? setup.ink : ink) !== (paper === DEFAULT_COLOUR ? setup.paper : paper);

const isLight = (rgb: Rgb): boolean => 2 * (rgb >> 16) + 5 * ((rgb >> 8) & 0xff) + (rgb & 0xff) > 4 * 0xff;

/** The pen in which hidden text can be read, on the paper that it had. */
export function revealedPen(screen: Screen, ink: Colour, paper: Colour, attrs: number): Pen {
  if (!isInkOfPaper(screen, ink, paper, attrs)) return { ink, paper, attrs: attrs & ~Attr.conceal };
  const behind = screen.paperRgb(paper);
  const isNormalPaper = !screen.setup.themed && behind === screen.paperRgb(DEFAULT_COLOUR);
  const suitsNormalInk = isNormalPaper && screen.inkRgb(DEFAULT_COLOUR) !== behind;
  return {
    ink: suitsNormalInk ? DEFAULT_COLOUR : rgbColour(isLight(behind) ? 0x000000 : 0xffffff),
    paper,
    attrs: attrs & ~(Attr.conceal | Attr.inverse),
  };
}

/** How many characters those cells hold. Art often has blocks in their paper's colour, and they hide nothing. */
export function countCharacters(row: Row, from: number, to: number): number {
  let count = 0;
  for (let col = from; col < to; col++) {
    const glyph = row.glyph(col);
    if (!isBlankGlyph(glyph) && !isBlockGlyph(glyph) && glyph !== WIDE_TAIL) count++;
  }
  return count;
}

interface HiddenTextOptions {
  readonly screen: Screen;
  readonly reveal?: boolean | undefined;
  /** Counts the characters that have become blanks. */
  readonly losses?: { hidden: number };
}

/**
 * Gives a format the rows that it may write: with blanks for hidden text, or with that text made readable. The later
 * parts of an enlarged glyph are blanks too, so that it is read once. A blank for hidden text has no link.
 */
export class HiddenText {
  /** The rows are being cleared. A program may fade out a screen first, and what was read on it is no secret. */
  isClearing = false;
  /** The format draws each part of an enlarged glyph. */
  keepsParts = false;
  private readonly copy = new Row();
  private readonly run = new PenRun();

  constructor(private readonly options: HiddenTextOptions) {}

  /** Only the cells from `from` to just before `to` may be read. A copy is good until the next call. */
  shown(row: Row, from = 0, to = row.length): Row {
    const { screen } = this.options;
    const limit = Math.min(to, row.length);
    let shown = row;
    for (let col = from; col < limit; col = this.run.end) {
      const { ink, paper, attrs, end } = row.linkedRunAt(col, this.run);
      const dropsPart = (attrs & LATER_PARTS) !== 0 && !this.keepsParts;
      const changes = isHidden(screen, ink, paper, attrs) && !this.isKept(this.run);
      if (!dropsPart && !changes) continue;
      if (shown === row) shown = this.copy.become(row);
      if (changes) this.changeRun(row, col, Math.min(end, limit));
      if (dropsPart) this.copy.blank(col, Math.min(end, limit));
    }
    return shown;
  }

  private isKept(pen: Pen): boolean {
    const { screen, reveal } = this.options;
    if (reveal || pen.attrs & Attr.conceal) return false;
    return isDrawnInDark(screen, pen) || (this.isClearing && screen.hasFaded(pen.ink, pen.paper));
  }

  /** A block in the colour of a coloured paper is a part of the picture that can be seen, so it stays. */
  private changeRun(row: Row, from: number, to: number): void {
    const { screen } = this.options;
    const { paper, attrs } = this.run;
    let start = from;
    if (!(attrs & Attr.conceal) && screen.paperRgb(paper) !== screen.paperRgb(DEFAULT_COLOUR))
      for (let col = from; col < to; col++) {
        if (!isBlockGlyph(row.glyph(col))) continue;
        if (start < col) this.changeCells(row, start, col);
        start = col + 1;
      }
    if (start < to) this.changeCells(row, start, to);
  }

  private changeCells(row: Row, from: number, to: number): void {
    const { screen, reveal, losses } = this.options;
    if (reveal) {
      const { ink, paper, attrs } = revealedPen(screen, this.run.ink, this.run.paper, this.run.attrs);
      this.copy.repaint(from, to, ink, paper, attrs);
    } else {
      const { ink, paper, attrs } = this.run;
      if (losses && !(attrs & LATER_PARTS)) losses.hidden += countCharacters(row, from, to);
      this.copy.blank(from, to);
      if (attrs & LINK_BITS) this.copy.repaint(from, to, ink, paper, attrs & ~LINK_BITS);
    }
  }
}
