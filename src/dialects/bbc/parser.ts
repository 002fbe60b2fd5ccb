import { DEFAULT_COLOUR, paletteColour } from "../../ir/pen.js";
import { LOST_SHAPE, type Sink, type Size } from "../../ir/sink.js";
import { codePointOf, SPACE } from "../../screen/glyphs.js";
import { DEL, isControlCode } from "../../util/control-codes.js";
import { colourLook } from "../../views/end-state.js";
import type { Description, EndState } from "../dialect.js";
import { Carriage } from "../kit/carriage.js";
import type { Charset } from "../kit/charset.js";
import { QUARTER_BLOCKS } from "../kit/charset.js";
import { CommandParser } from "../kit/command-parser.js";
import { holding, OUTPUT_OFF, windowLeft } from "../kit/end-state.js";
import { Page } from "../videotex/page.js";
import { STORED, serialCode, TeletextRule } from "../videotex/teletext-rule.js";
// biome-ignore format: a list
import {
  BITMAP_GLYPHS, CONTROLS, DISPLAY, ENTRY_COLOURS, FIRST_SLOT, FLASHING, flashOf, INK_ENTRY, MODES, modeOf, OTHER_SHAPE,
  PALETTE, PAPER_ENTRY, rgbOf, SLOTS, TELETEXT, TELETEXT_ALPHABET, TELETEXT_CODES, TELETEXT_GLYPHS, Vdu, withControls,
} from "./machine.js";
import { TextWindow } from "./window.js";

const HIDDEN = 0x20;
const [START_REGISTER, END_REGISTER] = [10, 11];

/** Follows the video chip's registers for the cursor's first and last lines, and the system's copy of the first. */
class CursorShape {
  start = 0;
  saved = 0;
  end = 0;

  reset(mode: number): void {
    this.start = mode === TELETEXT ? 0x72 : 0x67;
    this.saved = this.start;
    this.end = mode === TELETEXT ? 19 : MODES[mode].hasGraphics ? 8 : 9;
  }

  get isVisible(): boolean {
    return (this.start & 0x60) !== HIDDEN && this.start % 32 <= this.end % 32;
  }
}

/** The block that a shape is, if each of its quarters is all on or all off. */
function blockOf(rows: Uint8Array): string | undefined {
  const halves = [rows[0] >> 4, rows[0] & 15, rows[4] >> 4, rows[4] & 15];
  if (rows.some((row, at) => row !== rows[at & 4]) || halves.some((half) => half % 15 !== 0)) return undefined;
  return QUARTER_BLOCKS[halves.reduce((bits, half, at) => bits | ((half & 1) << at), 0)];
}

const isCommand = (byte: number): boolean => isControlCode(byte) || byte === DEL;
/** After VDU 5, these codes act on the graphics cursor. */
const followsGraphicsCursor = (code: number): boolean => (code >= Vdu.LEFT && code <= Vdu.RETURN) || code >= Vdu.HOME;
/** The lowest two bits of PLOT's action say how it draws. If both are clear, it only moves. */
const PLOT_DRAWS = 3;

export class BbcParser extends CommandParser {
  private readonly window: TextWindow;
  private readonly cursor = new CursorShape();
  readonly #rule = new TeletextRule({ isSaa5050: true });
  #mode = TELETEXT;
  /** The physical colour of each entry. */
  readonly #physical = [...ENTRY_COLOURS];
  #ink = INK_ENTRY;
  #paper = PAPER_ENTRY;
  #isEnabled = true;
  #isAtGraphicsCursor = false;
  readonly #userGlyphs = new Int32Array(SLOTS).fill(SPACE);
  /** The glyphs that the sink was last given. A target tells mode 6 from mode 7 by them. */
  #announced: Charset = TELETEXT_GLYPHS;

  constructor(sink: Sink, { cols, rows }: Size) {
    const colours = { ink: paletteColour(INK_ENTRY), paper: paletteColour(PAPER_ENTRY), palette: PALETTE };
    super(new Carriage(sink, { cols, rows, ...colours, display: DISPLAY }), CONTROLS);
    this.window = new TextWindow(this.carriage);
    this.#enterMode(modeOf(this.carriage));
  }

  get charset(): Charset {
    return this.#mode === TELETEXT ? TELETEXT_ALPHABET : BITMAP_GLYPHS;
  }

  override write(bytes: Uint8Array): void {
    super.write(bytes);
    this.window.page?.flush();
  }

  catchUp(): void {
    this.window.page?.settle();
  }

  override end(): void {
    this.window.page?.leavePen();
    super.end();
  }

  override describe(bytes: Uint8Array): Description | undefined {
    const [byte] = bytes;
    const found = super.describe(bytes);
    if (!this.#isEnabled && byte !== Vdu.DISABLE) return { name: found?.name ?? "", meaning: "output is off" };
    if (found || this.#mode !== TELETEXT || byte < STORED || byte >= STORED + SPACE) return found;
    const [name, meaning] = serialCode(byte - STORED) ?? ["", "a blank cell"];
    return { name, meaning };
  }

  endState(): EndState {
    const { top, left, bottom, right, isWholeScreen } = this.window;
    const flashing = MODES[this.#mode].entries.flatMap((entry, logical) => {
      const colour = this.#physical[entry];
      const isChanged = colour !== ENTRY_COLOURS[entry] && (colour | ENTRY_COLOURS[entry]) & FLASHING;
      return isChanged ? `colour ${logical} is left ${colourLook(rgbOf(colour), flashOf(colour))}` : [];
    });
    return {
      modes: holding({
        [OUTPUT_OFF]: !this.#isEnabled,
        "text is left going to the graphics cursor": this.#isAtGraphicsCursor,
        [`the screen is left in mode ${this.#mode}`]: this.#mode !== modeOf(this.carriage),
        [windowLeft(top, left, bottom, right)]: !isWholeScreen,
      }),
      colours: flashing,
    };
  }

  protected read(bytes: Uint8Array, at: number): number {
    const byte = bytes[at];
    if (this.pending) this.supply(byte);
    else if (this.#isEnabled && !this.#isAtGraphicsCursor) return this.#readLines(bytes, at);
    else if (isCommand(byte)) this.begin(byte, at);
    else if (this.#isEnabled) this.#loseGlyph(byte, at);
    return at + 1;
  }

  /** Reads text and the system's own line ends, and then begins the command that follows them. */
  #readLines(bytes: Uint8Array, from: number): number {
    const { window } = this;
    let at = from;
    while (at < bytes.length) {
      if (!isCommand(bytes[at])) {
        at = this.#print(bytes, at);
      } else if (bytes[at] === Vdu.DOWN && at + 1 < bytes.length && bytes[at + 1] === Vdu.RETURN) {
        window.page?.settle();
        window.down(window.left);
        at += 2;
      } else {
        this.begin(bytes[at], at);
        return at + 1;
      }
    }
    return at;
  }

  #loseGlyph(byte: number, at: number): void {
    const { sink, offset } = this.carriage;
    sink.unsupported("lost", "a glyph at the graphics cursor", offset + at, String(byte), true);
  }

  #print(bytes: Uint8Array, from: number): number {
    const { carriage, window } = this;
    const { page, right } = window;
    let at = from;
    if (page) {
      if (bytes[at] < STORED) at = page.putText(bytes, at, STORED, right);
      if (at === from) page.put(STORED | TELETEXT_CODES[bytes[at++]]);
    } else if (this.#ink !== this.#paper && bytes[at] < DEL) {
      at = carriage.print(bytes, at, BITMAP_GLYPHS, right);
    } else {
      const slot = bytes[at++] % SLOTS;
      // The screen holds pixels, so a glyph in its paper's own colour is gone for good.
      if (this.#ink === this.#paper) carriage.repeat(SPACE, 1);
      else carriage.printOwn(this.#userGlyphs[slot], FIRST_SLOT + slot);
    }
    if (carriage.col === right) {
      page?.settle();
      window.down(window.left, true);
    }
    return at;
  }

  protected execute(code: number, parameters: Uint8Array): boolean {
    const { window, carriage } = this;
    const first = parameters[0];
    window.page?.settle();
    if (!this.#isEnabled && code !== Vdu.ENABLE) return true;
    if (this.#isAtGraphicsCursor && followsGraphicsCursor(code)) return true;
    switch (code) {
      case Vdu.DOWN:
        window.down(carriage.col);
        break;
      case Vdu.RETURN:
        carriage.place(carriage.row, window.left);
        break;
      case Vdu.TEXT_CURSOR:
      case Vdu.GRAPHICS_CURSOR:
        if (!MODES[this.#mode].hasGraphics) break;
        this.#isAtGraphicsCursor = code === Vdu.GRAPHICS_CURSOR;
        this.#showCursor(!this.#isAtGraphicsCursor);
        break;
      case Vdu.ENABLE:
      case Vdu.DISABLE:
        this.#isEnabled = code === Vdu.ENABLE;
        break;
      case Vdu.BELL:
        carriage.sink.bell();
        break;
      case Vdu.LEFT:
      case Vdu.DELETE:
        window.back();
        if (code === Vdu.DELETE) window.erase(carriage.row, carriage.col, carriage.row + 1, carriage.col + 1);
        break;
      case Vdu.RIGHT:
        window.forward();
        break;
      case Vdu.UP:
        window.up(carriage.col);
        break;
      case Vdu.CLS:
        window.clear();
        break;
      case Vdu.CLG:
      case Vdu.PLOT:
        if (MODES[this.#mode].hasGraphics && (code === Vdu.CLG || first & PLOT_DRAWS)) this.lose("graphics", true);
        break;
      case Vdu.COLOUR:
        if (window.page) return false;
        if (first < 128) this.#setPen(this.#entryOf(first), this.#paper);
        else this.#setPen(this.#ink, this.#entryOf(first));
        break;
      case Vdu.PALETTE:
        if (window.page) return false;
        this.#setEntry(this.#entryOf(first), parameters[1] % ENTRY_COLOURS.length);
        break;
      case Vdu.DEFAULT_COLOURS:
        if (!window.page) this.#resetColours();
        break;
      case Vdu.MODE:
        this.#setMode(first % MODES.length);
        break;
      case Vdu.DEFINE:
        return this.#define(first, parameters.subarray(1, 9));
      case Vdu.DEFAULT_WINDOWS:
        window.reset();
        break;
      case Vdu.WINDOW:
        return window.set(parameters[3], first, parameters[1] + 1, parameters[2] + 1);
      case Vdu.HOME:
        return window.locate(0, 0);
      case Vdu.TAB:
        return window.locate(parameters[1], first);
    }
    return code !== Vdu.IGNORED;
  }

  #entryOf(logical: number): number {
    const { entries } = MODES[this.#mode];
    return entries[logical % entries.length];
  }

  #setPen(ink: number, paper: number): void {
    this.#ink = ink;
    this.#paper = paper;
    const back = paper === PAPER_ENTRY ? DEFAULT_COLOUR : paletteColour(paper);
    this.carriage.sink.pen(paletteColour(ink), back, 0, back);
  }

  #setEntry(entry: number, colour: number): void {
    if (colour !== this.#physical[entry]) this.carriage.sink.palette(entry, rgbOf(colour), flashOf(colour));
    this.#physical[entry] = colour;
  }

  #resetColours(): void {
    for (const [entry, colour] of ENTRY_COLOURS.entries()) this.#setEntry(entry, colour);
    this.#setPen(INK_ENTRY, PAPER_ENTRY);
  }

  /** The order of the changes to the glyphs and the size keeps a target from passing through a third mode. */
  #setMode(mode: number): void {
    const { carriage } = this;
    this.#setPen(INK_ENTRY, PAPER_ENTRY);
    carriage.clear();
    if (mode === TELETEXT) this.#announce(TELETEXT_GLYPHS);
    carriage.resize(MODES[mode]);
    if (mode !== TELETEXT) this.#announce(BITMAP_GLYPHS);
    this.#resetColours();
    this.#enterMode(mode);
    this.#showCursor(true);
  }

  #announce(glyphs: Charset): void {
    if (glyphs !== this.#announced) this.carriage.sink.charset(withControls(glyphs));
    this.#announced = glyphs;
  }

  #enterMode(mode: number): void {
    this.#mode = mode;
    this.#isAtGraphicsCursor = false;
    this.window.page = mode === TELETEXT ? new Page(this.carriage, this.#rule, MODES[mode].entries) : undefined;
    this.window.reset();
    this.cursor.reset(mode);
  }

  #showCursor(isOn: boolean): void {
    const { cursor } = this;
    cursor.start = isOn ? cursor.saved : HIDDEN;
    this.carriage.sink.cursor(cursor.isVisible);
  }

  #define(code: number, rows: Uint8Array): boolean {
    const { sink } = this.carriage;
    if (code === 0) return this.#setRegister(rows[0], rows[1]);
    if (code === 1 && !this.#isAtGraphicsCursor) this.#showCursor(rows[0] !== 0);
    if (code < SPACE) return code === 1;
    if (code <= DEL) {
      this.lose("a new shape for a character of ASCII");
      return true;
    }
    const block = blockOf(rows);
    this.#userGlyphs[code % SLOTS] = codePointOf(block ?? OTHER_SHAPE);
    sink.shape(FIRST_SLOT + (code % SLOTS), rows);
    if (block === undefined) this.lose(LOST_SHAPE);
    return true;
  }

  #setRegister(register: number, value: number): boolean {
    const { cursor } = this;
    if (register === START_REGISTER) cursor.saved = value;
    else if (register === END_REGISTER) cursor.end = value;
    else return false;
    if (register === START_REGISTER && !this.#isAtGraphicsCursor) cursor.start = value;
    this.carriage.sink.cursor(cursor.isVisible);
    return true;
  }
}
