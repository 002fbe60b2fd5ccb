import { LF } from "../util/control-codes.js";
import { codePointName, TermconvError } from "../util/errors.js";
import { Fields, integerIn, RecordError } from "../util/json-lines.js";
import { LineSplitter } from "../util/lines.js";
import { cellWidth, isGlyph } from "../util/width.js";
import { type Display, TYPEFACE_NAMES } from "./display.js";
import { IR_VERSION, type Op } from "./ops.js";
import {
  ATTR_NAMES,
  attrBits,
  type Colour,
  DEFAULT_COLOUR,
  PART_ATTRS,
  paletteColour,
  type Rgb,
  rgbColour,
} from "./pen.js";
import { LONGEST_LINK, MAX_SIZE, mostPictureRows, type Sink, WIDE_TAIL, WIDEST_PICTURE } from "./sink.js";
import { asVersion1 } from "./version-1.js";

const TALLEST_SHAPE = 32;
const LARGEST_CELL = 32;
const BLINK_MS = [20, 10_000] as const;
const MOST_PALETTE_ENTRIES = 256;

const asRgb = (value: unknown): Rgb | undefined =>
  typeof value === "string" && /^#[0-9a-f]{6}$/i.test(value) ? Number.parseInt(value.slice(1), 16) : undefined;

const LINK = `an address of 1 to ${LONGEST_LINK} characters, with no controls`;

const asLink = (value: unknown): string | undefined =>
  typeof value === "string" && value.length <= LONGEST_LINK && /^\P{Cc}+$/u.test(value) ? value : undefined;

const attrsIn = (fields: Fields): number =>
  attrBits(fields.list("attrs", "attribute names", (value) => ATTR_NAMES.find((name) => name === value), []));

const byteList = (fields: Fields, name: string): Uint8Array =>
  Uint8Array.from(fields.list(name, "numbers from 0 to 255", (value) => integerIn(value, 0, 0xff)));

function narrowGlyphs(fields: Fields, name: string): Int32Array {
  const glyphs = Int32Array.from(fields.string(name), (char) => char.codePointAt(0) ?? 0);
  const other = glyphs.find((code) => !isGlyph(code) || cellWidth(code) !== 1);
  if (other === undefined) return glyphs;
  throw new RecordError(`"${name}" holds ${codePointName(other)}, which is no glyph of one cell`);
}

function flashingColour(fields: Fields): [rgb: Rgb, flash: Rgb] {
  const rgb = fields.read("rgb", "#rrggbb", asRgb);
  return [rgb, fields.read("flash", "#rrggbb", asRgb, rgb)];
}

function asDisplay(value: unknown): Display | undefined {
  if (typeof value !== "object" || value === null) return undefined;
  const fields = new Fields(value as Fields["values"]);
  return {
    typeface: fields.choice("typeface", TYPEFACE_NAMES),
    cellWidth: fields.integer("cellWidth", 1, LARGEST_CELL),
    cellHeight: fields.integer("cellHeight", 1, LARGEST_CELL),
    ...(fields.has("glyphHeight") && { glyphHeight: fields.integer("glyphHeight", 1, TALLEST_SHAPE) }),
    ...(fields.has("fullCols") && { fullCols: fields.integer("fullCols", 1, MAX_SIZE.cols) }),
    ...(fields.has("fullRows") && { fullRows: fields.integer("fullRows", 1, MAX_SIZE.rows) }),
    ...(fields.has("blinkSwaps") && { blinkSwaps: fields.boolean("blinkSwaps") }),
    ...(fields.has("blinkMs") && { blinkMs: fields.integer("blinkMs", ...BLINK_MS) }),
    ...(fields.has("border") && { border: fields.read("border", "#rrggbb", asRgb) }),
    ...(fields.has("flashes") && { flashes: fields.list("flashes", "#rrggbb colours", asRgb) }),
  };
}

/** Reads the JSON Lines form, and refuses any op that would break the promises of `Sink`. */
export class IrReader {
  private readonly lines = new LineSplitter((line) => this.readLine(line), { countsBytes: true });
  private readonly glyphs = new Int32Array(WIDEST_PICTURE);
  private started = false;
  private isArt = false;
  private paletteSize = 0;
  private cols = 0;
  private rows = 0;
  private row = 0;
  private col = 0;

  constructor(private sink: Sink) {}

  get pending(): boolean {
    return this.lines.pending;
  }

  /** Any line may set the screen's size. */
  untilGrowth(bytes: Uint8Array): number {
    return bytes.indexOf(LF) + 1 || bytes.length;
  }

  write(bytes: Uint8Array): void {
    this.lines.write(bytes);
  }

  end(): void {
    this.lines.end();
    if (!this.started) throw new TermconvError('the IR is empty: it needs a "start" op, as `termconv -t ir` writes');
  }

  private readLine(line: string | undefined): void {
    try {
      this.apply(Fields.parse(line));
    } catch (error) {
      if (!(error instanceof RecordError)) throw error;
      const place = `line ${this.lines.lineNumber} (offset ${this.lines.lineOffset})`;
      throw new TermconvError(`${place}: ${error.message}; mend the line, or write the IR again with -t ir`);
    }
  }

  private apply(fields: Fields): void {
    const name = fields.string("op");
    if (!Object.hasOwn(this.ops, name)) throw new RecordError('"op" names no op of this version');
    if (!this.started && name !== "start") throw new RecordError('the first op must be "start"');
    this.ops[name as Op["op"]](fields);
  }

  private readonly ops: Record<Op["op"], (fields: Fields) => void> = {
    start: (fields) => this.start(fields),
    text: (fields) => (fields.has("codes") ? this.ownText(fields) : this.text(fields.string("text"))),
    move: (fields) => {
      this.row = fields.integer("row", 0, this.rows);
      this.col = fields.integer("col", 0, this.cols);
      this.sink.move(this.row, this.col);
    },
    newline: (fields) => {
      this.row = Math.min(this.row + 1, this.rows - 1);
      this.col = 0;
      this.sink.newline(fields.boolean("soft", false));
    },
    erase: (fields) => this.sink.erase(...this.rectangle(fields)),
    scroll: (fields) => this.scroll(fields),
    join: (fields) => {
      const left = fields.integer("left", 0, this.cols - 1);
      const [row, right] = [fields.integer("row", -1, this.rows - 1), fields.integer("right", left + 1, this.cols)];
      this.sink.join(row, left, right, fields.boolean("joined"));
    },
    pen: (fields) => {
      const paper = this.colour(fields, "paper", DEFAULT_COLOUR);
      const ink = this.colour(fields, "ink", DEFAULT_COLOUR);
      const link = fields.has("link") ? fields.read("link", LINK, asLink) : undefined;
      this.sink.pen(ink, paper, attrsIn(fields), this.colour(fields, "fill", paper), link);
    },
    enlarge: (fields) => this.sink.enlarge(fields.integer("row", 0, this.rows - 1), attrsIn(fields) & PART_ATTRS),
    palette: (fields) => this.sink.palette(fields.integer("index", 0, this.paletteSize - 1), ...flashingColour(fields)),
    border: (fields) => this.sink.border(...flashingColour(fields)),
    reverse: (fields) => this.sink.reverse(fields.boolean("on")),
    charset: (fields) => this.sink.charset(narrowGlyphs(fields, "glyphs")),
    shape: (fields) => {
      const rows = byteList(fields, "rows");
      if (rows.length > TALLEST_SHAPE) throw new RecordError(`"rows" is over ${TALLEST_SHAPE} long`);
      this.sink.shape(fields.integer("code", 0, 0xff), rows);
    },
    cursor: (fields) => this.sink.cursor(fields.boolean("visible")),
    bell: () => this.sink.bell(),
    resize: (fields) => {
      this.readSize(fields);
      this.sink.resize(this.cols, this.rows);
    },
    buffer: (fields) => this.sink.buffer(fields.boolean("alternate")),
    title: (fields) => this.sink.title(fields.string("text")),
    query: (fields) => {
      const kind = fields.choice("kind", ["cursor", "size", "status", "identity", "key"]);
      this.sink.query(kind, fields.integer("row", 0, this.rows), fields.integer("col", 0, this.cols));
    },
    unsupported: (fields) => {
      const kind = fields.choice("kind", ["ignored", "malformed", "lost"]);
      const [reason, offset] = [fields.string("reason"), fields.integer("offset", 0, Number.MAX_SAFE_INTEGER)];
      this.sink.unsupported(kind, reason, offset, fields.string("detail", ""), fields.boolean("drawing", false));
    },
  };

  private start(fields: Fields): void {
    const version = fields.integer("version", 1, Number.MAX_SAFE_INTEGER);
    if (version > IR_VERSION) {
      throw new TermconvError(
        `this is IR version ${version}, and termconv reads up to ${IR_VERSION}: upgrade termconv`,
      );
    }
    const palette = fields.list("palette", "#rrggbb colours", asRgb, []);
    if (palette.length > MOST_PALETTE_ENTRIES) throw new RecordError(`"palette" is over ${MOST_PALETTE_ENTRIES} long`);
    this.paletteSize = palette.length;
    this.isArt = fields.boolean("art", false);
    this.readSize(fields);
    const [ink, paper] = [this.colour(fields, "ink"), this.colour(fields, "paper")];
    if (ink === DEFAULT_COLOUR || paper === DEFAULT_COLOUR) throw new RecordError('"start" needs real colours');
    if (this.started) throw new RecordError('a second "start": keep each stream in a file of its own');
    this.started = true;
    if (version === 1) this.sink = asVersion1(this.sink);
    const traits = { themed: fields.boolean("themed", false), art: this.isArt };
    const leftMargin = fields.integer("leftMargin", 0, this.cols - 1, 0);
    const topMargin = Math.min(fields.integer("topMargin", 0, MAX_SIZE.rows, 0), this.rows - 1);
    const hidesCursor = fields.boolean("hidesCursor", false);
    const look = fields.has("display") && { display: fields.read("display", "an object", asDisplay) };
    this.sink.start({
      cols: this.cols,
      rows: this.rows,
      ink,
      paper,
      palette,
      ...traits,
      leftMargin,
      topMargin,
      hidesCursor,
      ...look,
    });
  }

  private scroll(fields: Fields): void {
    const rectangle = this.rectangle(fields);
    const up = fields.integer("up", -this.rows, this.rows, 0);
    const back = fields.integer("back", -this.cols, this.cols, 0);
    if (!fields.boolean("fed", false)) this.sink.scroll(...rectangle, up, back);
    else if (up < 0 || back !== 0) throw new RecordError('rows that are "fed" can only go up');
    else this.sink.feed(...rectangle, up, fields.has("soft") ? fields.boolean("soft") : undefined);
  }

  private readSize(fields: Fields): void {
    this.cols = fields.integer("cols", 1, this.isArt ? WIDEST_PICTURE : MAX_SIZE.cols);
    this.rows = fields.integer("rows", 1, this.cols > MAX_SIZE.cols ? mostPictureRows(this.cols) : MAX_SIZE.rows);
    this.row = Math.min(this.row, this.rows - 1);
    this.col = Math.min(this.col, this.cols - 1);
  }

  private ownText(fields: Fields): void {
    const [glyphs, codes] = [narrowGlyphs(fields, "text"), byteList(fields, "codes")];
    if (codes.length !== glyphs.length) throw new RecordError('"codes" must have one number for each glyph of "text"');
    this.advance(glyphs.length);
    this.sink.text(glyphs, glyphs.length, codes);
  }

  private advance(cells: number): void {
    this.col += cells;
    if (this.col > this.cols || this.row === this.rows) throw new RecordError('"text" runs off the screen');
  }

  private text(text: string): void {
    let count = 0;
    const send = (): void => {
      if (count > 0) this.sink.text(this.glyphs, count);
      count = 0;
    };
    for (const char of text) {
      const code = char.codePointAt(0) ?? 0;
      if (!isGlyph(code)) throw new RecordError(`"text" holds ${codePointName(code)}, which is no glyph`);
      const width = cellWidth(code);
      if (width === 0) {
        send();
        this.sink.combine(code);
        continue;
      }
      this.advance(width);
      this.glyphs[count++] = code;
      if (width === 2) this.glyphs[count++] = WIDE_TAIL;
    }
    send();
  }

  private rectangle(fields: Fields): [number, number, number, number] {
    const top = fields.integer("top", 0, this.rows);
    const left = fields.integer("left", 0, this.cols);
    return [top, left, fields.integer("bottom", top, this.rows), fields.integer("right", left, this.cols)];
  }

  private colour(fields: Fields, name: string, fallback?: Colour): Colour {
    const convert = (value: unknown): Colour | undefined => {
      const [index, rgb] = [integerIn(value, 0, this.paletteSize - 1), asRgb(value)];
      if (index !== undefined) return paletteColour(index);
      if (rgb !== undefined) return rgbColour(rgb);
      return value === "default" ? DEFAULT_COLOUR : undefined;
    };
    return fields.read(name, '"default", a palette index or #rrggbb', convert, fallback);
  }
}
