// What termconv makes of one machine's cell on another, for `--look-alike`.

import { transliterate } from "../convert/catalogue.js";
import { openParser, type Source } from "../convert/source.js";
import { sharedPalette } from "../convert/target.js";
import {
  Attr,
  type AttrName,
  attrBits,
  type Colour,
  DEFAULT_COLOUR,
  hexColour,
  paletteColour,
  type Rgb,
  rgbColour,
} from "../ir/pen.js";
import { WIDE_TAIL } from "../ir/sink.js";
import type { Device } from "../paint/device.js";
import { Losses } from "../paint/losses.js";
import { Painter } from "../paint/painter.js";
import type { ColourMode } from "../paint/pen-mapper.js";
import { Screen } from "../screen/screen.js";
import { Output } from "../util/output.js";
import { textWidth } from "../util/width.js";
import { writeScreen } from "../views/line-writer.js";
import { writableFor } from "./aspects.js";
import { LinePacker } from "./line-packer.js";
import { type Cell, EVERY_STYLE, isBlankText, unpack } from "./seen-line.js";

const MOST_REMEMBERED = 8192;
/** Where a colour takes up a cell, a glyph's look depends on how many blanks come before it. */
const ROOM_FOR_CODES = [0, 1, 2, 3, 5];
/** The setup for a source whose screen is described only in its stream, as the IR's is. */
const PLAIN_SETUP = { cols: 80, rows: 25, ink: rgbColour(0xffffff), paper: rgbColour(0), palette: [] };

/** The bytes that draw a cell on the other machine, and the column in which they draw it. */
interface Written {
  readonly bytes: Uint8Array;
  readonly col: number;
}

/** The same source with only its usual number of rows, since just one cell is drawn on it. */
function small({ dialect, options }: Source): Source {
  const size = { cols: Math.max(options.size.cols, Math.min(dialect.size.cols, 8)), rows: dialect.size.rows };
  return { dialect, options: { ...options, size, guesses: undefined } };
}

function freshScreen(source: Source): Screen {
  const screen = new Screen();
  openParser(source, screen);
  if (!screen.hasStarted) screen.start(PLAIN_SETUP);
  return screen;
}

const paperOf = ({ style }: Cell): string | undefined => /on #\w+/.exec(style)?.[0];

function colourOf(screen: Screen, rgb: Rgb | undefined, normal: Rgb): Colour {
  if (rgb === undefined || rgb === normal) return DEFAULT_COLOUR;
  const index = screen.colours.indexOf(rgb);
  return index < 0 ? rgbColour(rgb) : paletteColour(index);
}

function draw(screen: Screen, { text, style }: Cell, isInverse: boolean, room: number): void {
  const [, front, back, words = ""] = /^(?:#(\w+) )?on #(\w+)(.*)/.exec(style) ?? [];
  const seen = [front, back].map((hex) => (hex === undefined ? undefined : Number.parseInt(hex, 16)));
  const [ink, paper] = isInverse ? seen.reverse() : seen;
  const [normalInk, normalPaper] = [screen.inkRgb(DEFAULT_COLOUR), screen.paperRgb(DEFAULT_COLOUR)];
  screen.pen(
    // A blank shows no ink, but must not be taken for hidden text.
    colourOf(screen, ink ?? (paper === normalInk ? normalPaper : normalInk), normalInk),
    colourOf(screen, paper, normalPaper),
    attrBits(words.split(" ").slice(1) as AttrName[]) | (isInverse ? Attr.inverse : 0),
    DEFAULT_COLOUR,
  );
  const [base, ...marks] = Array.from(text, (char) => char.codePointAt(0) ?? 0);
  const glyphs = Int32Array.from(textWidth(text) === 2 ? [base, WIDE_TAIL] : [base]);
  screen.move(0, screen.leftMargin + room);
  screen.text(glyphs, glyphs.length);
  for (const mark of marks) screen.combine(mark);
}

/** Finds a cell's stand-ins by really converting it and reading the result back, so it cannot disagree with a conversion. */
export class Port {
  /** A blank cell of the first machine, as it starts. */
  readonly paper: Cell;
  private readonly from: Source;
  private readonly to: Source;
  private readonly device: Device | undefined;
  /** The stand-ins by colour mode, style and text. One key made of all three would take most of a comparison's time. */
  private readonly standIns = new Map<ColourMode, Map<string, Map<string, Cell[]>>>();
  private readonly halves = new Map<string, Cell[]>();
  private rememberedCount = 0;

  constructor(from: Source, to: Source) {
    [this.from, this.to] = [small(from), small(to)];
    this.paper = { text: " ", style: `on ${hexColour(freshScreen(this.from).paperRgb(DEFAULT_COLOUR))}` };
    const { dialect, options } = to;
    const writable = writableFor(dialect);
    this.device = writable?.device?.({
      codePage: options.codePage,
      palette:
        writable.devicePalettes?.find((name) => name === options.palette) ??
        sharedPalette(writable, from.dialect, from.options.palette),
    });
    if (writable?.createParser && writable !== dialect)
      this.to = small({ dialect: { ...writable, createParser: writable.createParser }, options });
  }

  /** Whether `other` has the glyph and the style of `cell`, or those that are written for them. */
  gives(cell: Cell, other: Cell, colors: ColourMode): boolean {
    for (const { text, style } of this.standInsFor(cell, colors))
      if (
        (other.text === cell.text || other.text === text) &&
        (other.style === cell.style || other.style === style || cell.style === "")
      )
        return true;
    return false;
  }

  /** The two glyphs that stand for a wide one, on a machine that has no such glyph. */
  halvesOf(text: string): string[] | undefined {
    const halves =
      this.halves.get(text) ?? this.remember(this.halves, text, this.convert({ text, style: "" }, "theme", false));
    return halves.length > 0 && textWidth(halves[0].text) === 1 ? halves.map((half) => half.text) : undefined;
  }

  private standInsFor(cell: Cell, colors: ColourMode): Cell[] {
    const byStyle = this.standIns.get(colors) ?? this.remember(this.standIns, colors, new Map());
    const byText = byStyle.get(cell.style) ?? this.remember(byStyle, cell.style, new Map());
    return byText.get(cell.text) ?? this.remember(byText, cell.text, this.findStandIns(cell, colors));
  }

  /** A highlight's colours do not show whether it was drawn in inverse. The reading that stays a highlight is used. */
  private findStandIns(cell: Cell, colors: ColourMode): Cell[] {
    const isHighlight = cell.style !== "" && paperOf(cell) !== paperOf(this.paper);
    const readings = (room: number): Cell[] => {
      const [plain] = this.convert(cell, colors, false, room);
      if (!isHighlight || !plain) return plain ? [plain] : [];
      const both = [plain, this.convert(cell, colors, true, room)[0]];
      const [normal] = this.standInsFor(this.paper, colors);
      const kept = both.filter((one) => paperOf(one) !== paperOf(normal));
      return kept.length > 0 ? kept : both;
    };
    if (!this.device?.paintRows) return readings(0);
    // The neighbours of a cell may need all the room that could have held its codes, and it then keeps no style.
    const [unstyled] = this.convert({ ...cell, style: this.paper.style }, "theme", false, 1);
    return [unstyled, ...ROOM_FOR_CODES.flatMap(readings)];
  }

  private remember<Key, Value>(map: Map<Key, Value>, key: Key, value: Value): Value {
    if (++this.rememberedCount > MOST_REMEMBERED) {
      this.standIns.clear();
      this.halves.clear();
      this.rememberedCount = 0;
    }
    map.set(key, value);
    return value;
  }

  private convert(cell: Cell, colors: ColourMode, isInverse: boolean, room = 0): Cell[] {
    return this.device ? this.readBack(this.paint(this.device, cell, colors, isInverse, room)) : [];
  }

  private paint(device: Device, cell: Cell, colors: ColourMode, isInverse: boolean, room: number): Written {
    const [screen, out] = [freshScreen(this.from), new Output()];
    const size = device.modes ? undefined : this.to.options.size;
    const painter = new Painter(screen, device, out, new Losses(), {
      size,
      colors,
      fit: "crop",
      clear: false,
      transliterate,
    });
    draw(screen, cell, isInverse, room);
    painter.end();
    return { bytes: out.take(), col: Math.max(screen.leftMargin, device.leftMargin ?? 0) + room };
  }

  private readBack({ bytes, col }: Written): Cell[] {
    const screen = new Screen();
    const parser = openParser(this.to, screen);
    parser.write(bytes);
    parser.end();
    const packer = new LinePacker(EVERY_STYLE, { seesColours: true, seesAll: false, countedRemark: () => undefined });
    writeScreen(screen, packer, 1);
    const { cells, rest } = unpack(packer.take()[0], EVERY_STYLE);
    return [col, col + 1].map((at) => {
      const { text, style } = cells[at] ?? { text: " ", style: rest };
      return { text: isBlankText(text) ? " " : text, style };
    });
  }
}
