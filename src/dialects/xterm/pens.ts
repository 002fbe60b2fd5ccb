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
import { isReadable, nearest, readableOnAnyTheme } from "../../paint/colour.js";
import type { Pen, SourceColour, SourcePen } from "../../paint/device.js";
import { monochromeAttrs } from "../../paint/palette-allocator.js";
import type { ColorDepth } from "../dialect.js";
import { sgr } from "../kit/ansi.js";
import { BASIC_COLOURS, BLACK, BRIGHT_WHITE, LIGHT_GREY, THEMED_COLOURS, XTERM_COLOURS } from "./palette.js";

export const NORMAL_PEN: Pen = { ink: DEFAULT_COLOUR, paper: DEFAULT_COLOUR, attrs: 0 };

/** Of the 16 colours, these are the background of one common theme or another. */
const isThemePaper = (index: number): boolean => index === BLACK || index === LIGHT_GREY || index === BRIGHT_WHITE;

function atDepth(rgb: Rgb, depth: ColorDepth, allowed: (index: number) => boolean = () => true): Colour {
  if (depth === "truecolor") return rgbColour(rgb);
  if (depth === "16") return paletteColour(nearest(rgb, BASIC_COLOURS, allowed));
  // With 256 colours the first 16 are left out, since a theme may have changed them.
  return paletteColour(nearest(rgb, XTERM_COLOURS, (index) => index >= THEMED_COLOURS && allowed(index)));
}

function passedOn({ colour, rgb, normal }: SourceColour, depth: ColorDepth): Colour {
  if (normal) return DEFAULT_COLOUR;
  const exists = isPaletteColour(colour) && (depth !== "16" || colourValue(colour) < THEMED_COLOURS);
  return exists ? colour : atDepth(rgb, depth);
}

/** The terminal's pen for one of the source's. On the theme's paper, which may be dark or light, text has to suit both. */
export function choosePen(source: SourcePen, depth: ColorDepth): Pen {
  const { ink, paper, attrs } = source;
  if (depth === "none") return { ...NORMAL_PEN, attrs: monochromeAttrs(source) };
  if (source.themed) return { ink: passedOn(ink, depth), paper: passedOn(paper, depth), attrs };
  const hidden = ink.rgb === paper.rgb;
  if (!paper.normal) {
    const behind = atDepth(paper.rgb, depth);
    const readable = (index: number): boolean => isReadable(XTERM_COLOURS[index], XTERM_COLOURS[colourValue(behind)]);
    return { ink: hidden ? behind : atDepth(ink.rgb, depth, readable), paper: behind, attrs };
  }
  if (hidden) return { ...NORMAL_PEN, attrs: (attrs | Attr.conceal) & ~Attr.inverse };
  if (ink.normal) return { ...NORMAL_PEN, attrs };
  if (source.picture) return { ...NORMAL_PEN, ink: atDepth(ink.rgb, depth), attrs };
  const rgb = depth === "16" ? ink.rgb : readableOnAnyTheme(ink.rgb);
  return {
    ...NORMAL_PEN,
    ink: atDepth(depth === "16" ? mutedIfGrey(rgb) : rgb, depth, (index) => !isThemePaper(index)),
    attrs,
  };
}

/** Without this, white would go to the nearest bright hue rather than to grey. */
function mutedIfGrey(rgb: Rgb): Rgb {
  return isThemePaper(nearest(rgb, BASIC_COLOURS)) ? readableOnAnyTheme(rgb) : rgb;
}

function colourCode(colour: Colour, base: number): string {
  const value = colourValue(colour);
  if (colour === DEFAULT_COLOUR) return String(base + 9);
  if (!isPaletteColour(colour)) return `${base + 8};2;${value >> 16};${(value >> 8) & 0xff};${value & 0xff}`;
  if (value >= THEMED_COLOURS) return `${base + 8};5;${value}`;
  return String(value < 8 ? base + value : base + 60 + value - 8);
}

export const changePen = (to: Pen, from: Pen | undefined): string => sgr(to, from, NORMAL_PEN, colourCode);
