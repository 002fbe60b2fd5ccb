import {
  Attr,
  attrNames,
  type Colour,
  DEFAULT_COLOUR,
  DEVICE_ATTRS,
  LATER_PARTS,
  type Rgb,
  rgbColour,
} from "../ir/pen.js";
import { PenCache } from "../ir/pen-cache.js";
import { LINK_BITS } from "../screen/links.js";
import type { Screen } from "../screen/screen.js";
import { isHidden, revealedPen } from "../views/hidden-text.js";
import { fixedInk } from "../views/seen.js";
import type { Pen, SourceColour, SourcePen } from "./device.js";
import { type PenChoice, type TargetPen, targetPen } from "./target-pen.js";

/** `theme` lets the target's normal ink and paper stand for the source's; `machine` keeps the source's own. */
export type ColourMode = "theme" | "machine";

/** Hidden text is made readable, or is written in a pen for which the function is true, or else as blanks. */
type HiddenRule = "reveal" | ((pen: Pen) => boolean);

type Use = "text" | "blocks" | "inset";

interface TargetTraits {
  readonly hasLinks?: boolean;
  readonly attrs?: number | undefined;
  /** Its colours are not a terminal's, so it will not brighten one that is bold. */
  readonly hasFixedColours?: boolean;
}

/** Finds the target's pen for each of the source's, and remembers the ones in use. */
export class PenMapper {
  readonly #textPens = new PenCache((ink, paper, attrs) => this.#map(ink, paper, attrs, "text"));
  readonly #blockPens = new PenCache((ink, paper, attrs) => this.#map(ink, paper, attrs, "blocks"));
  readonly #insetPens = new PenCache((ink, paper, attrs) => this.#map(ink, paper, attrs, "inset"));
  /** The paper that does not stand out, if that is not the normal one. See `Contrast`. */
  ground: Rgb | undefined = undefined;
  #vacantPaper = DEFAULT_COLOUR;
  #vacantPen: TargetPen | undefined = undefined;

  constructor(
    private readonly screen: Screen,
    private readonly mode: ColourMode,
    private readonly choose: (source: SourcePen) => PenChoice,
    private readonly hides: HiddenRule = () => false,
    private readonly target: TargetTraits = {},
  ) {}

  forText(ink: Colour, paper: Colour, attrs: number): TargetPen {
    return this.#textPens.get(ink, paper, attrs);
  }

  /** Blocks keep their exact colour where text may be made easier to read. */
  forBlocks(ink: Colour, paper: Colour, attrs: number): TargetPen {
    return this.#blockPens.get(ink, paper, attrs);
  }

  /** The pen for cells inside a box that stands out. */
  forInset(ink: Colour, paper: Colour, attrs: number): TargetPen {
    return this.#insetPens.get(ink, paper, attrs);
  }

  forVacant(paper: Colour): TargetPen {
    if (this.#vacantPen === undefined || this.#vacantPaper !== paper) {
      this.#vacantPen = this.forText(DEFAULT_COLOUR, paper, 0);
      this.#vacantPaper = paper;
    }
    return this.#vacantPen;
  }

  /** The choices no longer hold, since a colour has changed on one side. */
  forget(): void {
    this.#textPens.clear();
    this.#blockPens.clear();
    this.#insetPens.clear();
    this.#vacantPen = undefined;
  }

  /** Hidden text has no link, since that would give it away. */
  #map(ink: Colour, paper: Colour, attrs: number, use: Use): TargetPen {
    const pen = this.#mapUnlinked(ink, paper, attrs & ~LINK_BITS, use);
    const link = this.target.hasLinks && !pen.hides ? attrs & LINK_BITS : 0;
    return link === 0 ? pen : targetPen({ ...pen, attrs: pen.attrs | link });
  }

  /** Few devices enlarge a glyph or separate a mosaic, and the others are not given those attributes. */
  #mapUnlinked(ink: Colour, paper: Colour, attrs: number, use: Use): TargetPen {
    const lacking = attrs & ~DEVICE_ATTRS & ~(this.target.attrs ?? 0);
    const pen = this.#mapStyled(ink, paper, attrs ^ lacking, use);
    if (lacking === 0) return pen;
    const lostStyle = pen.lostStyle ?? attrNames(lacking)[0];
    return targetPen({ ...pen, lostStyle }, lacking & LATER_PARTS ? "a later part" : pen.hides);
  }

  #mapStyled(ink: Colour, paper: Colour, attrs: number, use: Use): TargetPen {
    const { screen, hides } = this;
    if (!isHidden(screen, ink, paper, attrs)) return targetPen(this.#chooseFor({ ink, paper, attrs }, use));
    if (hides === "reveal") return targetPen(this.#chooseFor(revealedPen(screen, ink, paper, attrs), use));
    const pen = this.#chooseFor({ ink, paper, attrs }, use, true);
    if (hides(pen)) return targetPen(pen, "as text");
    // Of such a cell only the background can be seen, which in inverse is the ink.
    const showsInk = attrs & Attr.inverse && screen.inkRgb(ink) !== screen.paperRgb(paper);
    const blank = showsInk ? { ink, paper, attrs: Attr.inverse } : { ink: DEFAULT_COLOUR, paper, attrs: 0 };
    return targetPen(this.#chooseFor(blank, use), "as blanks");
  }

  /** A target that lacks bold has lost nothing if the brighter colour stands for it. */
  #chooseFor(pen: Pen, use: Use, hidden = false): PenChoice {
    const ink = this.mode === "machine" || this.target.hasFixedColours ? fixedInk(this.screen, pen) : pen.ink;
    const choice = this.#chooseAsItIs({ ...pen, ink }, use, hidden);
    if (ink === pen.ink || choice.lostStyle !== "bold") return choice;
    return this.#chooseAsItIs({ ...pen, ink, attrs: pen.attrs & ~Attr.bold }, use, hidden);
  }

  #chooseAsItIs({ ink, paper, attrs }: Pen, use: Use, hidden: boolean): PenChoice {
    const { screen, mode } = this;
    const [paperRgb, normalPaper] = [screen.paperRgb(paper), screen.paperRgb(DEFAULT_COLOUR)];
    // An ink that flashes from its paper's colour to another is shown in that other one, so that it can be read.
    const inkRgb = screen.inkRgb(ink, mode === "theme" && !hidden && screen.inkRgb(ink) === paperRgb);
    return this.choose({
      ink: this.#describe(ink, screen.setup.ink, inkRgb),
      paper: this.#describe(paper, screen.setup.paper, paperRgb),
      attrs,
      highlighted: paperRgb !== normalPaper,
      hidden,
      standsOut: use !== "inset" && ((attrs & Attr.inverse) !== 0 || paperRgb !== (this.ground ?? normalPaper)),
      picture: use === "blocks",
      themed: mode === "theme" && screen.setup.themed === true,
    });
  }

  /** A colour is normal if it looks as the normal one did at the start: a program that changes that means it. */
  #describe(colour: Colour, normal: Colour, rgb: Rgb): SourceColour {
    const { reversed, setup } = this.screen;
    const isNormal = setup.themed ? colour === DEFAULT_COLOUR && !reversed : rgb === this.screen.startRgb(normal);
    const meant = colour !== DEFAULT_COLOUR ? colour : reversed ? rgbColour(rgb) : normal;
    return { colour: meant, rgb, normal: isNormal && this.mode === "theme" };
  }
}
