import { OpRecorder } from "../ir/ops.js";
import type { Emitter, QueryKind, UnsupportedKind } from "../ir/sink.js";
import { safeJson } from "../util/json-lines.js";
import { Transcript } from "../views/transcript.js";
import type { Format, FormatContext } from "./format.js";
import { AsciicastWriter } from "./recordings/asciicast.js";
import { AnsiTextWriter } from "./text/ansi-text.js";
import { HtmlWriter } from "./text/html.js";
import { TextWriter } from "./text/text.js";

class IrWriter extends OpRecorder implements Emitter {
  constructor(private readonly context: FormatContext) {
    super((op) => context.out.text(`${safeJson(op)}\n`));
  }

  override query(kind: QueryKind, row: number, col: number): void {
    super.query(kind, row, col);
    this.context.observer.query?.(kind, row, col);
  }

  override unsupported(kind: UnsupportedKind, reason: string, offset: number): void {
    super.unsupported(kind, reason, offset);
    this.context.observer.unsupported?.(kind, reason, offset);
  }

  end(): void {
    this.flush();
  }
}

export const FORMATS: readonly Format[] = [
  {
    name: "text",
    summary: "a transcript: all that was left to read",
    heeds: ["lineBuffered"],
    open: ({ out, observer, lineBuffered }) => new Transcript(new TextWriter(out), observer, lineBuffered),
  },
  {
    name: "ansi-text",
    summary: "a transcript with colours, for less -R",
    heeds: ["colors", "lineBuffered"],
    open: ({ out, observer, lineBuffered, colors, colorDepth }) =>
      new Transcript(new AnsiTextWriter(out, colors, colorDepth), observer, lineBuffered),
  },
  {
    name: "html",
    summary: "a transcript as one self-contained page",
    heeds: ["lineBuffered"],
    single: true,
    open: ({ out, observer, lineBuffered, title }) =>
      new Transcript(new HtmlWriter(out, title), observer, lineBuffered),
  },
  {
    name: "asciicast",
    summary: "a recording for asciinema (v2)",
    heeds: ["colors"],
    timed: true,
    single: true,
    open: (context) => new AsciicastWriter(context),
  },
  {
    name: "ir",
    summary: "termconv's own operations, as JSON Lines",
    heeds: [],
    single: true,
    open: (context) => new IrWriter(context),
  },
];
