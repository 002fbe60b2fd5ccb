import { xtermDevice } from "../../dialects/xterm/device.js";
import { type Size, sizeName } from "../../ir/sink.js";
import { Painter } from "../../paint/painter.js";
import type { ScreenListener } from "../../screen/listener.js";
import { safeJson } from "../../util/json-lines.js";
import { Output } from "../../util/output.js";
import type { Emitter, StreamContext } from "../format.js";

/** An asciicast v2 recording of the xterm output, with an event for each `flush`. */
export class AsciicastWriter implements Emitter, ScreenListener {
  private readonly frame = new Output();
  private readonly painter: Painter;
  private readonly decoder = new TextDecoder();
  /** The player's window, which follows a recorded one. For a machine's own change of size it only grows. */
  private window: Size = { cols: 0, rows: 0 };
  private followsWindow = false;

  constructor(private readonly context: StreamContext) {
    const { screen, losses, colors, colorDepth } = context;
    const options = { size: undefined, colors, fit: "wrap", clear: false } as const;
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
    const { cols, rows } = this.context.screen;
    this.window = { cols, rows };
    this.writeLine({
      version: 2,
      width: cols,
      height: rows,
      title: this.context.ownTitle,
      env: { TERM: "xterm-256color" },
    });
  }

  private writeFrame(): void {
    if (this.frame.length > 0) this.writeEvent("o", this.decoder.decode(this.frame.take()));
  }

  private writeEvent(code: string, data: string): void {
    this.writeLine([Number(this.context.clock.seconds.toFixed(6)), code, data]);
  }

  private writeLine(value: unknown): void {
    this.context.out.text(`${safeJson(value)}\n`);
  }
}
