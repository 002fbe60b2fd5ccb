// The colours of a log's page: the machine's own, or those that suit its reader's light or dark theme.
import { Attr, type Colour, DEFAULT_COLOUR, hexColour, type Rgb } from "../../ir/pen.js";
import { contrast, readableOn } from "../../paint/colour.js";
import type { Screen } from "../../screen/screen.js";
import { attrStyles, cellCss, drawnInk } from "../markup.js";

/** In place of an `Rgb`, these stand for the page's own ink and paper. */
const [INK, PAPER] = [-1, -2];

interface Scheme {
  readonly ink: Rgb;
  readonly paper: Rgb;
}

/** The ink on dark is not white, so that white text still stands out. */
const USUAL: readonly Scheme[] = [
  { ink: 0x000000, paper: 0xffffff },
  { ink: 0xcccccc, paper: 0x111111 },
];
const [LIGHT, DARK] = USUAL;
/** A page of a few plain lines is mostly its head, which is kept short. */
const USUAL_CSS = "color:light-dark(#000,#ccc);background:light-dark(#fff,#111)";

/** WCAG asks 4.5 of text, and rounding takes a little off. Blocks may be a picture, and need only stay in sight. */
const [TEXT_CONTRAST, FAINT_CONTRAST, BLOCK_CONTRAST] = [4.6, 3.1, 1.2];

export interface PageColours {
  readonly pageCss: string;
  /** What stands for a colour of the screen in `css`. */
  keyOf(colour: Colour, rgb: Rgb): number;
  /** The style of cells that are seen in those two colours. It is "" for the page's own. */
  css(ink: number, paper: number, attrs: number, isBlocks: boolean): string;
}

const normalOf = (screen: Screen): Scheme => ({
  ink: screen.inkRgb(DEFAULT_COLOUR),
  paper: screen.paperRgb(DEFAULT_COLOUR),
});

export function machineColours(screen: Screen): PageColours {
  const normal = normalOf(screen);
  const bodyCss = cellCss(normal.ink, normal.paper, 0);
  const css = (ink: Rgb, paper: Rgb, attrs: number): string => {
    const style = cellCss(ink, paper, attrs);
    return style === bodyCss ? "" : style;
  };
  return { pageCss: `body{${bodyCss}}`, keyOf: (_, rgb) => rgb, css };
}

/** Colours that a recording states, or that a program has set, serve for the theme that they are nearer to. */
function schemesFor(screen: Screen, isStated: boolean): readonly Scheme[] {
  const normal = normalOf(screen);
  const { ink, paper } = screen.setup;
  if (!isStated && normal.ink === screen.startRgb(ink) && normal.paper === screen.startRgb(paper)) return USUAL;
  return contrast(normal.paper, LIGHT.paper) < contrast(normal.paper, DARK.paper) ? [normal, DARK] : [LIGHT, normal];
}

/** Text on a paper of its own keeps both colours. On the page's, it is made as dark or as light as it must be to be read. */
export function themeColours(screen: Screen, isStated: boolean): PageColours {
  const [normal, schemes, { themed }] = [normalOf(screen), schemesFor(screen, isStated), screen.setup];
  const inScheme = (scheme: Scheme, ink: number, paper: number, attrs: number, isBlocks: boolean): Scheme => {
    const from = paper === PAPER || (paper === INK && ink === PAPER) ? scheme : normal;
    const [front, back] = [ink, paper].map((key) => (key === INK ? from.ink : key === PAPER ? from.paper : key));
    const isBelieved = isStated && scheme.paper === normal.paper && front !== back;
    // A terminal leaves its normal colours to the theme, so a stream cannot have meant them to be hard to read.
    const isAdapted = !isBelieved && (paper === PAPER ? ink >= 0 : ink < 0 && paper >= 0 && themed);
    const least = isBlocks ? BLOCK_CONTRAST : attrs & Attr.faint ? FAINT_CONTRAST : TEXT_CONTRAST;
    const drawn = drawnInk(front, back, attrs);
    return { ink: isAdapted && !(attrs & Attr.conceal) ? readableOn(drawn, back, least) : drawn, paper: back };
  };
  const either = ([light, dark]: readonly Scheme[], part: keyof Scheme): string =>
    light[part] === dark[part]
      ? hexColour(light[part])
      : `light-dark(${hexColour(light[part])},${hexColour(dark[part])})`;
  const bodyCss =
    schemes === USUAL ? USUAL_CSS : `color:${either(schemes, "ink")};background:${either(schemes, "paper")}`;
  return {
    pageCss: `html{color-scheme:light dark}body{${bodyCss}}`,
    keyOf: (colour, rgb) =>
      themed && colour !== DEFAULT_COLOUR ? rgb : rgb === normal.paper ? PAPER : rgb === normal.ink ? INK : rgb,
    css(ink, paper, attrs, isBlocks) {
      const seen = schemes.map((scheme) => inScheme(scheme, ink, paper, attrs, isBlocks));
      const isPlainInk = ink === INK && paper === PAPER && !(attrs & (Attr.faint | Attr.conceal));
      return [
        ...(isPlainInk ? [] : [`color:${either(seen, "ink")}`]),
        ...(paper === PAPER ? [] : [`background:${either(seen, "paper")}`]),
        ...attrStyles(attrs),
      ].join(";");
    },
  };
}
