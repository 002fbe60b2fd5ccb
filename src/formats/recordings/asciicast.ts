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
  /** The player's window, which only ever grows, as the painter expects of a target with no size. */
  private window: Size = { cols: 0, rows: 0 };

  constructor(private readonly context: StreamContext) {
    const { screen, losses, colors } = context;
    const options = { size: undefined, colors, fit: "wrap", clear: false } as const;
    screen.whenStarted(() => this.writeHeader());
    screen.listen(this);
    this.painter = new Painter(screen, { ...xtermDevice({}), suitsPager: false }, this.frame, losses, options);
  }

  resizing({ cols, rows }: Size): void {
    const grown = { cols: Math.max(cols, this.window.cols), rows: Math.max(rows, this.window.rows) };
    if (sizeName(grown) !== sizeName(this.window)) this.writeEvent("r", sizeName(grown));
    this.window = grown;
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
    this.writeLine({ version: 2, width: cols, height: rows, env: { TERM: "xterm-256color" } });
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
