import { RecordError } from "../../util/json-lines.js";
import { clamp } from "../kit/carriage.js";
import { type Call, decode, Key } from "./call.js";
import { type Canvas, heightOf, longest, WINDOW_MARGIN, widthOf, windowArea } from "./canvas.js";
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

export function menuArea(call: Call): Outcome {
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

export function menu(call: Call, canvas: Canvas): Outcome {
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
