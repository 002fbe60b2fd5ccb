import { xtermDevice } from "../../dialects/xterm/index.js";
import { type Setup, type Size, sizeName } from "../../ir/sink.js";
import { Painter } from "../../paint/painter.js";
import { safeJson } from "../../util/json-lines.js";
import { Output } from "../../util/output.js";
import type { FormatContext } from "../format.js";

/** An asciicast v2 recording of the xterm output, with an event for each `flush`. */
export class AsciicastWriter extends Painter {
  private readonly frame: Output;
  private readonly decoder = new TextDecoder();
  /** The player's window, which only ever grows, as an inline picture expects. */
  private window: Size = { cols: 0, rows: 0 };

  constructor(private readonly context: FormatContext) {
    const frame = new Output();
    const options = { size: undefined, colors: context.colors, fit: "wrap", clear: false, leaveBelow: false } as const;
    super(xtermDevice({}), frame, context.losses, options, context.observer);
    this.frame = frame;
  }

  override start(setup: Setup): void {
    this.window = setup;
    this.writeLine({ version: 2, width: setup.cols, height: setup.rows, env: { TERM: "xterm-256color" } });
    super.start(setup);
  }

  override resize(cols: number, rows: number): void {
    const grown = { cols: Math.max(cols, this.window.cols), rows: Math.max(rows, this.window.rows) };
    if (sizeName(grown) !== sizeName(this.window)) this.writeEvent("r", sizeName(grown));
    this.window = grown;
    super.resize(cols, rows);
  }

  override flush(): void {
    super.flush();
    this.writeFrame();
  }

  override end(): void {
    super.end();
    this.writeFrame();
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
