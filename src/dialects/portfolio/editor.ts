import { RecordError } from "../../util/json-lines.js";
import { clamp } from "../kit/carriage.js";
import { type Call, decode, Key } from "./call.js";
import { type Canvas, WINDOW_MARGIN } from "./canvas.js";
import { type Outcome, WAITING } from "./result.js";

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

export function edit(call: Call, canvas: Canvas, screenWidth: number): Outcome {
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
