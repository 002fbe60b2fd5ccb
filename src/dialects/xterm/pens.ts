import {
  Attr,
  type Colour,
  colourValue,
  DEFAULT_COLOUR,
  isPaletteColour,
  paletteColour,
  type Rgb,
  rgbColour,
} from "../../ir/pen.js";
import { contrast, isReadable, nearest, nearestInHue, readableOnAnyTheme } from "../../paint/colour.js";
import type { Pen, SourceColour, SourcePen } from "../../paint/device.js";
import { monochromeAttrs } from "../../paint/palette-allocator.js";
import type { ColorDepth, TargetOptions } from "../dialect.js";
import { sgr, VGA_COLOURS } from "../kit/ansi.js";
import { CUBE_AND_GREYS } from "../kit/extended-colour.js";

const BASIC_COLOURS: readonly Rgb[] = [
  0x000000, 0xcd0000, 0x00cd00, 0xcdcd00, 0x0000ee, 0xcd00cd, 0x00cdcd, 0xe5e5e5, 0x7f7f7f, 0xff0000, 0x00ff00,
  0xffff00, 0x5c5cff, 0xff00ff, 0x00ffff, 0xffffff,
];

/** xterm's own 256 colours. A theme may change the first 16. */
export const XTERM_COLOURS: readonly Rgb[] = [...BASIC_COLOURS, ...CUBE_AND_GREYS];

const THEMED_COLOURS = BASIC_COLOURS.length;
export const [BLACK, LIGHT_GREY] = [0, 7];

export const NORMAL_PEN: Pen = { ink: DEFAULT_COLOUR, paper: DEFAULT_COLOUR, attrs: 0 };

/** WCAG's contrast that text needs. xterm's own green and cyan have about 2 on white, and are in common use there. */
const LEAST_CONTRAST = { onDark: 3, onLight: 1.9 };
/** Those of the 16 that can be read on a dark theme and on a light one: not black, white, dark blue or the palest. */
const READABLE_ON_ANY = [1, 2, 3, 5, 6, 8, 9, 12, 13];
const BRIGHT = 8;

/** One of the PC's colours keeps its number, though its brown is nearer to xterm's red. */
const basicIndex = (rgb: Rgb, find = nearest): number =>
  VGA_COLOURS.includes(rgb) ? VGA_COLOURS.indexOf(rgb) : find(rgb, BASIC_COLOURS);

function atDepth(rgb: Rgb, depth: ColorDepth, allowed: (index: number) => boolean = () => true): Colour {
  if (depth === "truecolor") return rgbColour(rgb);
  if (depth === "16")
    return paletteColour(allowed(basicIndex(rgb)) ? basicIndex(rgb) : nearest(rgb, BASIC_COLOURS, allowed));
  // With 256 colours the first 16 are left out, since a theme may have changed them.
  return paletteColour(nearest(rgb, XTERM_COLOURS, (index) => index >= THEMED_COLOURS && allowed(index)));
}

function readsOn(index: number, background: number | undefined): boolean {
  if (background === undefined) return READABLE_ON_ANY.includes(index);
  const paper = BASIC_COLOURS[background];
  const isLight = contrast(paper, 0x000000) > contrast(paper, 0xffffff);
  return contrast(BASIC_COLOURS[index], paper) >= LEAST_CONTRAST[isLight ? "onLight" : "onDark"];
}

/**
 * The ink for text on the theme's paper. It keeps the hue, bright or dark, if that is readable, and is else the theme's
 * own ink.
 */
function basicInk(rgb: Rgb, background: number | undefined): Colour {
  const index = basicIndex(rgb, nearestInHue);
  const isGrey = index % BRIGHT === BLACK || index % BRIGHT === LIGHT_GREY;
  const readable = [index, isGrey ? BLACK + BRIGHT : index ^ BRIGHT].find((one) => readsOn(one, background));
  return readable === undefined ? DEFAULT_COLOUR : paletteColour(readable);
}

const exists = (colour: Colour, depth: ColorDepth): boolean =>
  isPaletteColour(colour) && (depth !== "16" || colourValue(colour) < THEMED_COLOURS);

function passedOn({ colour, rgb, normal }: SourceColour, depth: ColorDepth): Colour {
  if (normal) return DEFAULT_COLOUR;
  return exists(colour, depth) ? colour : atDepth(rgb, depth);
}

/** The terminal's pen for one of the source's. On the theme's paper, which may be dark or light, text has to suit both. */
export function choosePen(source: SourcePen, { colorDepth: depth = "truecolor", background }: TargetOptions): Pen {
  const { ink, paper, attrs, picture } = source;
  if (depth === "none") return { ...NORMAL_PEN, attrs: monochromeAttrs(source) };
  if (source.themed) {
    // The source chose one of the 16 colours to suit a theme, so it is replaced only if the background is known.
    const isText = depth === "16" && paper.normal && !ink.normal && !picture && !(attrs & Attr.inverse);
    const isReduced = isText && (background !== undefined || !exists(ink.colour, depth));
    return {
      ink: isReduced ? basicInk(ink.rgb, background) : passedOn(ink, depth),
      paper: passedOn(paper, depth),
      attrs,
    };
  }
  const hidden = ink.rgb === paper.rgb;
  if (!paper.normal) {
    const behind = atDepth(paper.rgb, depth);
    const readable = (index: number): boolean =>
      picture || isReadable(XTERM_COLOURS[index], XTERM_COLOURS[colourValue(behind)]);
    if (!hidden) return { ink: atDepth(ink.rgb, depth, readable), paper: behind, attrs };
    // A terminal may brighten one of its 16 colours when it is bold, which would show the text.
    return { ink: behind, paper: behind, attrs: depth === "16" ? attrs & ~Attr.bold : attrs };
  }
  if (hidden) return { ...NORMAL_PEN, attrs: (attrs | Attr.conceal) & ~Attr.inverse };
  if (ink.normal) return { ...NORMAL_PEN, attrs };
  if (picture) return { ...NORMAL_PEN, ink: atDepth(ink.rgb, depth), attrs };
  const readable = depth === "16" ? basicInk(ink.rgb, background) : atDepth(readableOnAnyTheme(ink.rgb), depth);
  return { ...NORMAL_PEN, ink: readable, attrs };
}

function colourCode(colour: Colour, base: number): string {
  const value = colourValue(colour);
  if (colour === DEFAULT_COLOUR) return String(base + 9);
  if (!isPaletteColour(colour)) return `${base + 8};2;${value >> 16};${(value >> 8) & 0xff};${value & 0xff}`;
  if (value >= THEMED_COLOURS) return `${base + 8};5;${value}`;
  return String(value < 8 ? base + value : base + 60 + value - 8);
}

export const changePen = (to: Pen, from: Pen | undefined): string => sgr(to, from, NORMAL_PEN, colourCode);
