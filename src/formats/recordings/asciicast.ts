import { xtermDevice } from "../../dialects/xterm/device.js";
import { hexColour } from "../../ir/pen.js";
import { type Size, sizeName } from "../../ir/sink.js";
import { Painter } from "../../paint/painter.js";
import type { ScreenListener } from "../../screen/listener.js";
import { DEL } from "../../util/control-codes.js";
import { safeJson } from "../../util/json-lines.js";
import { Output, PreparedBytes } from "../../util/output.js";
import type { Emitter, StreamContext } from "../format.js";

const PLACES = 6;
/** Over 250 years. A later time could not be written exactly, or at all. */
const LATEST = 9e9;
const [OPEN, POINT, ZERO] = [..."[.0"].map((char) => char.charCodeAt(0));
const [MIDDLE, CLOSE] = [',"o","', '"]\n'].map((text) => new PreparedBytes(text));

const ESCAPES = Array.from({ length: DEL + 1 }, (_, byte) => {
  const spelt = safeJson(String.fromCharCode(byte)).slice(1, -1);
  return spelt.length > 1 ? new PreparedBytes(spelt) : undefined;
});

/** To the microsecond. */
function writeSeconds(out: Output, seconds: number): void {
  const ticks = Math.round(Math.min(seconds, LATEST) * 10 ** PLACES);
  const whole = Math.floor(ticks / 10 ** PLACES);
  out.decimal(whole);
  if (ticks === whole * 10 ** PLACES) return;
  out.byte(POINT);
  out.decimal(ticks - whole * 10 ** PLACES, PLACES);
  while (out.bytes[out.length - 1] === ZERO) out.length--;
}

/** Empties `frame`, which is UTF-8 with no C1 control, into an "o" event. Those are many, so it makes no strings. */
export function writeOutputEvent(out: Output, seconds: number, frame: Output): void {
  const { bytes, length } = frame;
  frame.length = 0;
  out.byte(OPEN);
  writeSeconds(out, seconds);
  out.prepared(MIDDLE);
  for (let at = 0; at < length; at++) {
    const target = out.reserve(length - at);
    let end = out.length;
    for (; at < length && (bytes[at] > DEL || ESCAPES[bytes[at]] === undefined); at++) target[end++] = bytes[at];
    out.length = end;
    const escaped = at < length && ESCAPES[bytes[at]];
    if (escaped) out.prepared(escaped);
  }
  out.prepared(CLOSE);
}

/** An asciicast v2 recording of the xterm output, with an event for each `flush`. */
export class AsciicastWriter implements Emitter, ScreenListener {
  private readonly frame = new Output();
  private readonly painter: Painter;
  /** The player's window, which follows a recorded one. For a machine's own change of size it only grows. */
  private window: Size = { cols: 0, rows: 0 };
  private followsWindow = false;
  private lastTime = 0;

  constructor(private readonly context: StreamContext) {
    const { screen, losses, colors, colorDepth, reveal } = context;
    // A recording is made to be shared, and a player lets its text be selected.
    const hidden = reveal ? "reveal" : "blank";
    const options = { size: undefined, colors, fit: "wrap", clear: false, hidden } as const;
    screen.whenStarted(() => this.writeHeader());
    screen.listen(this);
    this.painter = new Painter(
      screen,
      { ...xtermDevice({ colorDepth }), suitsPager: false },
      this.frame,
      losses,
      options,
    );
  }

  resizing({ cols, rows }: Size): void {
    const grown = { cols: Math.max(cols, this.window.cols), rows: Math.max(rows, this.window.rows) };
    if (sizeName(grown) === sizeName(this.window)) return;
    this.writeEvent("r", sizeName(grown));
    this.window = grown;
    if (this.followsWindow) this.painter.redraw(grown, true);
  }

  /** A player may reflow its rows as any terminal may, so the picture is drawn again. */
  windowResizing(size: Size): void {
    if (sizeName(size) === sizeName(this.window)) return;
    this.flush();
    this.writeEvent("r", sizeName(size));
    this.window = size;
    this.followsWindow = true;
    this.painter.redraw(size, true);
  }

  mark(label: string): void {
    this.flush();
    this.writeEvent("m", label);
  }

  flush(): void {
    this.painter.flush();
    this.writeFrame();
  }

  end(): void {
    this.painter.end();
    this.writeFrame();
  }

  private writeHeader(): void {
    const { screen, out, ownTitle, recording } = this.context;
    const { cols, rows } = screen;
    this.window = { cols, rows };
    const { theme, idleLimit } = recording;
    const header = {
      version: 2,
      width: cols,
      height: rows,
      idle_time_limit: idleLimit,
      title: ownTitle,
      env: { TERM: "xterm-256color" },
      theme: theme && {
        fg: hexColour(theme.ink),
        bg: hexColour(theme.paper),
        palette: theme.palette.map(hexColour).join(":"),
      },
    };
    out.text(`${safeJson(header)}\n`);
  }

  /** The clock goes back to the start of a frame while that is being read, but a recording's times must not. */
  private eventTime(): number {
    this.lastTime = Math.max(this.lastTime, this.context.clock.seconds);
    return this.lastTime;
  }

  private writeFrame(): void {
    if (this.frame.length > 0) writeOutputEvent(this.context.out, this.eventTime(), this.frame);
  }

  private writeEvent(code: string, data: string): void {
    const { out } = this.context;
    out.raw("[");
    writeSeconds(out, this.eventTime());
    out.text(`,"${code}",${safeJson(data)}]\n`);
  }
}
