import { bytesOf, bytesOfHex } from "../../util/bytes.js";
import { quote } from "../../util/errors.js";
import { asString, RecordError } from "../../util/json-lines.js";
import { type Carriage, clamp } from "../kit/carriage.js";
import type { ReadBack } from "../kit/read-back.js";
import { type Area, asWord, type Call, decode, Key, SAVE_OR_RESTORE, SERVICES, type ServiceName } from "./call.js";
import { Canvas, heightOf, longest, WINDOW_MARGIN, widthOf, windowArea } from "./canvas.js";
import { ConsoleParser } from "./console.js";
import { NOTHING, type Outcome, WAITING } from "./result.js";

const MOST_ITEMS = 254;
const FRAME_ROWS = 2;

/** A menu's title, and its items with their defaults aligned at the right. */
function readMenu(call: Call): { title: string; items: string[]; rows: string[] } {
  const [title, items, defaults] = [call.text("title", ""), call.texts("items"), call.texts("defaults", [])];
  if (items.length === 0 || items.length > MOST_ITEMS)
    throw new RecordError(`"items" must hold 1 to ${MOST_ITEMS} strings`);
  if (defaults.length > items.length) throw new RecordError('"defaults" is longer than "items"');
  const widest = longest(defaults);
  const width = Math.max(title.length, longest(items) + (widest > 0 ? widest + 1 : 0));
  return {
    title,
    items,
    rows: items.map((item, index) => item + (defaults[index] ?? "").padStart(width - item.length)),
  };
}

function menuArea(call: Call): Outcome {
  const { title, rows } = readMenu(call);
  const area = windowArea(call.corner(), title, rows);
  return {
    result: { count: rows.length + 1, bytes: widthOf(area) * heightOf(area), bottom: area.bottom, right: area.right },
  };
}

/** The selection and the scroll position, as keys change them. */
class Selection {
  constructor(
    private readonly items: readonly string[],
    private readonly shown: number,
    public first: number,
    public selected: number,
  ) {
    this.first = Math.min(first, items.length - shown);
    this.select(selected);
  }

  /** Returns true if the key chose an item. */
  press(key: number): boolean {
    if (key === Key.Up || key === Key.Down) this.select(this.selected + (key === Key.Up ? -1 : 1));
    else if (key === Key.Home || key === Key.End) this.select(key === Key.Home ? 0 : this.items.length);
    else if (key >= 0x20 && key <= 0xff) return this.pressInitial(String.fromCharCode(key));
    return key === Key.Enter;
  }

  private pressInitial(initial: string): boolean {
    const folded = (text: string): string => decode(text.slice(0, 1)).toLowerCase();
    const matches = this.items.flatMap((item, index) => (folded(item) === folded(initial) ? [index] : []));
    if (matches.length > 0) this.select(matches.find((index) => index > this.selected) ?? matches[0]);
    return matches.length === 1;
  }

  private select(index: number): void {
    this.selected = clamp(index, 0, this.items.length - 1);
    this.first = clamp(this.first, this.selected - this.shown + 1, this.selected);
  }
}

function menu(call: Call, canvas: Canvas): Outcome {
  const { title, items, rows } = readMenu(call);
  const depth = call.integer("depth", 0, 255, (call.register("al") ?? 0) >> 3);
  if (depth > 0 && depth <= FRAME_ROWS) throw new RecordError('"depth" must be 0, or 3 or more');
  const shown = depth === 0 ? rows.length : Math.min(rows.length, depth - FRAME_ROWS);
  const area = windowArea(call.corner(), title, rows, shown);
  const [first, selected] = [
    call.coordinate("first", call.register("ch") ?? 0),
    call.coordinate("selected", call.register("cl") ?? 0),
  ];
  const keys = call.keys("keys");
  if (!call.double(true)) {
    canvas.window(area, false, title);
    return NOTHING;
  }

  const selection = new Selection(items, shown, first, selected);
  const closingKey = keys.find((key) => key === Key.Esc || selection.press(key));
  const end = selection.first + shown;
  canvas.window(area, closingKey === undefined, title, rows.slice(selection.first, end));
  const [above, below] = [selection.first > 0, end < rows.length];
  if (above) canvas.put(area.top + 1, area.right, "↑");
  if (below) canvas.put(area.bottom - 1, area.right, above && shown === 1 ? "↕" : "↓");

  if (closingKey === Key.Esc) return { result: { escaped: true } };
  if (closingKey !== undefined) return { result: { first: selection.first, selected: selection.selected } };
  const cursor = { row: area.top + 1 + selection.selected - selection.first, col: area.left + WINDOW_MARGIN / 2 };
  return { result: WAITING, cursor };
}

const LONGEST_TEXT = 0xffff;

/** One line of text that scrolls in a field. */
class Field {
  /** The index of the first character shown. */
  offset = 0;

  constructor(
    public text: string,
    public pos: number,
    private readonly max: number,
    private readonly width: number,
  ) {
    this.moveTo(pos);
  }

  press(key: number): void {
    const { text, pos } = this;
    if (key === Key.Left || key === Key.Right) this.moveTo(pos + (key === Key.Left ? -1 : 1));
    else if (key === Key.Home || key === Key.End) this.moveTo(key === Key.Home ? 0 : text.length);
    else if (key === Key.Del) this.replace(pos, pos + 1, "");
    else if (key === Key.Backspace && pos > 0) this.replace(pos - 1, pos, "");
    else if (key >= 0x20 && key <= 0xff && text.length < this.max) this.replace(pos, pos, String.fromCharCode(key));
  }

  private replace(from: number, to: number, inserted: string): void {
    this.text = this.text.slice(0, from) + inserted + this.text.slice(to);
    this.moveTo(from + inserted.length);
  }

  private moveTo(pos: number): void {
    this.pos = clamp(pos, 0, this.text.length);
    this.offset = clamp(this.offset, this.pos - this.width + 1, this.pos);
  }
}

function edit(call: Call, canvas: Canvas, screenWidth: number): Outcome {
  const { top, left } = call.corner();
  const width = call.integer("width", 0, 256, screenWidth - left);
  const [boxed, double] = [call.boolean("box", true), call.boolean("double", true)];
  const [title, prompt, given] = [call.text("title", ""), call.text("prompt", ""), call.text("text", "")];
  const max = call.integer("max", 0, LONGEST_TEXT, 255);
  const text = call.boolean("clear", false) ? "" : given.slice(0, max);
  const pos = call.integer("pos", 0, LONGEST_TEXT, text.length);
  const [exits, keys] = [call.keys("exit", [Key.Enter, Key.Esc]), call.keys("keys")];
  const inset = boxed ? 1 : 0;
  const fieldWidth = width - 2 * inset - prompt.length;
  if (fieldWidth < 1) throw new RecordError('"width" leaves no room for the text');
  if (boxed && title !== "" && title.length + WINDOW_MARGIN > width)
    throw new RecordError('"width" leaves no room for "title"');

  const field = new Field(text, pos, max, fieldWidth);
  const exitAt = keys.findIndex((key) => exits.includes(key));
  for (const key of exitAt < 0 ? keys : keys.slice(0, exitAt)) field.press(key);

  if (boxed) canvas.window({ top, left, bottom: top + 2, right: left + width - 1 }, double, title);
  const shown = field.text.slice(field.offset, field.offset + fieldWidth).padEnd(fieldWidth);
  canvas.put(top + inset, left + inset, decode(prompt + shown));
  if (exitAt >= 0) return { result: { text: decode(field.text), key: keys[exitAt] } };
  return {
    result: WAITING,
    cursor: { row: top + inset, col: left + inset + prompt.length + field.pos - field.offset },
  };
}

const MOST_BUFFERS = 256;

/** The service that a record calls, or `undefined` for a function number that is none of them. */
export function serviceOf(call: Call): ServiceName | undefined {
  const { fn } = call.values;
  if (typeof fn === "string" && Object.hasOwn(SERVICES, fn)) return fn as ServiceName;
  const asNumber = (value: unknown): number | undefined => ((asWord(value) ?? 256) < 256 ? asWord(value) : undefined);
  const number = call.read("fn", "the name or number of a service", asNumber, call.register("ah"));
  if (number === SAVE_OR_RESTORE) {
    const al = call.register("al") ?? 0;
    if (al > 3) throw new RecordError('"al" must be from 0 to 3');
    return al < 2 ? "save" : "restore";
  }
  return (Object.keys(SERVICES) as ServiceName[]).find((name) => SERVICES[name][0] === number);
}

/** The INT 60h services. Each reads all of its fields before it draws, so a malformed call changes nothing. */
export class Services implements Record<ServiceName, (call: Call) => Outcome> {
  readonly canvas: Canvas;
  private readonly console: ConsoleParser;
  private readonly buffers = new Map<string, { area: Area; cells: string }>();

  constructor(
    private readonly carriage: Carriage,
    drawn: ReadBack,
  ) {
    this.canvas = new Canvas(carriage, drawn);
    this.console = new ConsoleParser(carriage);
  }

  text(call: Call): Outcome {
    const asBytes = (value: unknown): Uint8Array | undefined => {
      const digits = asString(value)?.replace(/\s/g, "");
      if (digits === undefined || !/^([0-9a-f]{2})*$/i.test(digits)) return undefined;
      return bytesOfHex(digits);
    };
    const isHex = call.has("hex") && !call.has("text");
    this.console.write(isHex ? call.read("hex", "pairs of hex digits", asBytes) : bytesOf(call.text("text")));
    return { result: null, cursor: this.carriage };
  }

  goto(call: Call): Outcome {
    return { result: null, cursor: { row: call.coordinate("row", 0), col: call.coordinate("col", 0) } };
  }

  cls(): Outcome {
    this.carriage.clear();
    return { result: null, cursor: this.carriage };
  }

  version(): Outcome {
    return { result: { version: "1.072" } };
  }

  app(): Outcome {
    return { result: { app: 0 } };
  }

  edit(call: Call): Outcome {
    return edit(call, this.canvas, this.carriage.cols);
  }

  menu(call: Call): Outcome {
    return menu(call, this.canvas);
  }

  area(call: Call): Outcome {
    return menuArea(call);
  }

  box(call: Call): Outcome {
    const area = call.area(call.corner());
    if (widthOf(area) < 2 || heightOf(area) < 2)
      throw new RecordError('"bottom" and "right" must make a box of 2x2 or more');
    this.canvas.window(area, call.double(false));
    return NOTHING;
  }

  save(call: Call): Outcome {
    const area = call.area(call.corner(), this.carriage.rows - 1, this.carriage.cols - 1);
    const name = bufferName(call);
    if (!this.buffers.has(name) && this.buffers.size === MOST_BUFFERS) {
      throw new RecordError(`"buffer" would be one more than ${MOST_BUFFERS}`);
    }
    this.buffers.set(name, { area, cells: this.canvas.read(area) });
    return NOTHING;
  }

  restore(call: Call): Outcome {
    const saved = this.buffers.get(bufferName(call));
    if (!saved) throw new RecordError(`"buffer" ${quote(bufferName(call))} was never saved`);
    const hasFarCorner = call.has("bottom") || call.has("right") || call.register("cl") !== undefined;
    const corner = call.corner(hasFarCorner ? undefined : saved.area);
    const area = call.area(corner, corner.top + heightOf(saved.area) - 1, corner.left + widthOf(saved.area) - 1);
    if (widthOf(area) * heightOf(area) > saved.cells.length) {
      throw new RecordError('"bottom" and "right" take more cells than the buffer holds');
    }
    this.canvas.lay(area, saved.cells);
    return NOTHING;
  }

  message(call: Call): Outcome {
    const [title, lines] = [call.text("title", ""), readLines(call)];
    this.canvas.window(windowArea(call.corner(), title, lines), true, title, lines);
    return NOTHING;
  }

  error(call: Call): Outcome {
    const [corner, lines, keys] = [call.corner(), readLines(call), call.keys("keys")];
    this.carriage.sink.bell();
    // A key closes the window and puts back what was under it, so there is nothing to draw.
    if (keys.length > 0) return NOTHING;
    this.canvas.window(windowArea(corner, "", lines), true, "", lines);
    return { result: WAITING };
  }
}

function bufferName(call: Call): string {
  const asName = (value: unknown): string | undefined => (typeof value === "number" ? String(value) : asString(value));
  return call.read("buffer", "a name or a number", asName, String(call.word("si") ?? ""));
}

function readLines(call: Call): string[] {
  const lines = call.texts("lines");
  if (lines.length === 0) throw new RecordError('"lines" is empty');
  return lines;
}
