import type { Display } from "../../ir/display.js";
import { Attr, attrNames, DEFAULT_COLOUR, paletteColour, STYLE_ATTRS } from "../../ir/pen.js";
import type { Setup } from "../../ir/sink.js";
import type { ParserOptions } from "../dialect.js";
import { attrsEndedBy, SGR_ATTRS, VGA_COLOURS } from "../kit/ansi.js";
import type { Carriage } from "../kit/carriage.js";
import { withAspect } from "../kit/picture-options.js";
import { Prefix, type Sequence } from "../kit/sequence.js";
import type { Palette } from "./machine.js";

/** The palette entry after the eight pens holds the window pen's colour, so that vacant cells change with it. */
const WINDOW_ENTRY = 8;
const BRIGHT = 8;
/** Fast blink is turned on and off apart from slow blink, though the two look the same here. */
const FAST_BLINK = STYLE_ATTRS + 1;
const [FAST_BLINK_ON, FAST_BLINK_OFF] = [6, 26];
const V53_STYLES = Attr.blink | FAST_BLINK | Attr.strike;

const attrsOf = (styles: number): number => (styles & STYLE_ATTRS) | (styles & FAST_BLINK ? Attr.blink : 0);

interface PenRules {
  /** Blinking and strike-through work, as they do from OS 4 on. */
  readonly v53Styles: boolean;
  /** The pens are a BBS terminal's: bold is a bright ink, erasing uses the cell pen, and there is no window pen. */
  readonly ansiColours: boolean;
}

const DISPLAY: Display = { typeface: "workbench", cellWidth: 8, cellHeight: 16 };
/** Each of the 8 rows of a glyph and the 200 of the screen is shown twice. */
const [GLYPH_HEIGHT, SCREEN_HEIGHT] = [8, 400];

export function setupFor(
  { size, dialectOptions = {} }: ParserOptions,
  { pens, ink }: Palette,
  { ansiColours }: PenRules,
): Setup {
  const palette = ansiColours ? VGA_COLOURS : [...pens, pens[0]];
  return {
    ...size,
    art: ansiColours,
    display: withAspect(DISPLAY, GLYPH_HEIGHT, SCREEN_HEIGHT, dialectOptions),
    palette,
    ink: paletteColour(ink),
    paper: paletteColour(ansiColours ? 0 : WINDOW_ENTRY),
  };
}

/** The state that SGR changes. */
export class Pens {
  private text = 0;
  private cell = 0;
  private styles = 0;
  private defaultText = 0;
  private defaultCell = 0;
  #defaultStyles = 0;
  #window = 0;

  constructor(
    private readonly carriage: Carriage,
    private readonly palette: Palette,
    private readonly rules: PenRules,
  ) {}

  reset(): void {
    this.text = this.palette.ink;
    this.cell = 0;
    this.styles = 0;
    this.keepAsDefault();
    this.#setWindowPen(0);
    this.send();
  }

  keepAsDefault(): void {
    this.defaultText = this.text;
    this.defaultCell = this.cell;
    this.#defaultStyles = this.styles;
  }

  defaultsInWords(): string[] {
    const { defaultText: text, defaultCell: cell } = this;
    const styles = attrNames(attrsOf(this.#defaultStyles));
    if (text === this.palette.ink && cell === 0 && styles.length === 0) return [];
    return [[`the default style is left as pen ${text} on pen ${cell}`, ...styles].join(" ")];
  }

  /** Returns false if any parameter was skipped. */
  select(sequence: Sequence): boolean {
    let obeyed = true;
    for (let index = 0; index < sequence.length; index++) {
      const prefix = sequence.prefixes[index];
      const code = sequence.value(index);
      if (prefix === Prefix.none) obeyed = this.#apply(code) && obeyed;
      else if (prefix === Prefix.greater && code < WINDOW_ENTRY && !this.rules.ansiColours) this.#setWindowPen(code);
      else obeyed = false;
    }
    this.send();
    return obeyed;
  }

  send(): void {
    const { styles, text } = this;
    const attrs = attrsOf(styles);
    const paper = paletteColour(this.cell);
    if (!this.rules.ansiColours) this.carriage.pen(paletteColour(text), paper, attrs, DEFAULT_COLOUR);
    else this.carriage.pen(paletteColour(attrs & Attr.bold ? text + BRIGHT : text), paper, attrs & ~Attr.bold, paper);
  }

  #apply(code: number): boolean {
    if (code >= 30 && code <= 37) this.text = code - 30;
    else if (code >= 40 && code <= 47) this.cell = code - 40;
    else if (code === 39) this.text = this.defaultText;
    else if (code === 49) this.cell = this.defaultCell;
    else if (code !== 0) return this.#applyStyle(code);
    else {
      this.text = this.defaultText;
      this.cell = this.defaultCell;
      this.styles = this.#defaultStyles;
    }
    return true;
  }

  #applyStyle(code: number): boolean {
    const on = code < 10;
    if (!on && (code < 22 || code > 29)) return false;
    const style =
      code === (on ? FAST_BLINK_ON : FAST_BLINK_OFF) ? FAST_BLINK : on ? SGR_ATTRS[code] : attrsEndedBy(code);
    if (style & V53_STYLES && !this.rules.v53Styles) return false;
    this.styles = on ? this.styles | style : this.styles & ~style;
    return true;
  }

  #setWindowPen(pen: number): void {
    if (pen !== this.#window) this.carriage.sink.palette(WINDOW_ENTRY, this.palette.pens[pen]);
    this.#window = pen;
  }
}
