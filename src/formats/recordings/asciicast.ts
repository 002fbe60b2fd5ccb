import { xtermDevice } from "../../dialects/xterm/device.js";
import { type Size, sizeName } from "../../ir/sink.js";
import { Painter } from "../../paint/painter.js";
import type { ScreenListener } from "../../screen/listener.js";
import { safeJson } from "../../util/json-lines.js";
import { Output } from "../../util/output.js";
import type { Emitter, StreamContext } from "../format.js";
import { writeOutputEvent, writeSeconds } from "./output-event.js";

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
    const { screen, out, ownTitle } = this.context;
    const { cols, rows } = screen;
    this.window = { cols, rows };
    const header = { version: 2, width: cols, height: rows, title: ownTitle, env: { TERM: "xterm-256color" } };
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
