// The formats that need no font.
import { OpRecorder } from "../ir/ops.js";
import { safeJson } from "../util/json-lines.js";
import { type LineWriter, writeScreen } from "../views/line-writer.js";
import { openTranscript } from "../views/open-transcript.js";
import { takeSnapshot } from "../views/snapshot.js";
import type { Emitter, Format, Heeded, StillContext, StillWriter, StreamContext, StreamWriter } from "./format.js";
import { AsciicastWriter } from "./recordings/asciicast.js";
import { AnsiTextWriter } from "./text/ansi-text.js";
import { TextWriter } from "./text/text.js";

/** The ops themselves, as JSON Lines. */
function openIr({ out }: StreamContext): Emitter {
  const ops = new OpRecorder((op) => out.text(`${safeJson(op)}\n`));
  return { ops, flush: () => ops.flush(), end: () => ops.flush() };
}

export const transcript = (writer: (context: StreamContext) => LineWriter, ...heeds: Heeded[]): StreamWriter => ({
  heeds: [...heeds, "lineBuffered", "join"],
  open: (context) => openTranscript(context.screen, writer(context), context),
});

export const atOnce = (write: (context: StillContext) => void, ...heeds: Heeded[]): StillWriter => ({
  heeds,
  write(context) {
    write(context);
    return [];
  },
});

/** In the machine's colours a screen is written whole, so that its paper shows. */
function writeAnsiScreen(context: StillContext): void {
  const { screen } = context;
  const whole = context.colors === "machine";
  writeScreen(screen, new AnsiTextWriter(context, whole, true), whole ? screen.rows : undefined);
}

export const TEXT_FORMAT = {
  name: "text",
  summary: "a transcript: all that was left to read",
  suffix: ".txt",
  stream: transcript((context) => new TextWriter(context)),
  still: atOnce((context) => writeScreen(context.screen, new TextWriter(context))),
} satisfies Format;

export const TEXTS: readonly Format[] = [
  TEXT_FORMAT,
  {
    name: "ansi-text",
    summary: "a transcript with colours, for less -R",
    stream: transcript((context) => new AnsiTextWriter(context), "colors", "colorDepth"),
    still: { name: "ansi", ...atOnce(writeAnsiScreen, "colors", "colorDepth") },
  },
  {
    name: "json",
    summary: "a snapshot of a screen",
    isExact: true,
    still: atOnce(({ screen, out }) => out.text(`${JSON.stringify(takeSnapshot(screen))}\n`)),
  },
];

export const RECORDINGS: readonly Format[] = [
  {
    name: "asciicast",
    summary: "a recording for asciinema (v2)",
    single: true,
    suffix: ".cast",
    stream: {
      timed: true,
      keepsPauses: true,
      heeds: ["colors", "colorDepth"],
      open: (context) => new AsciicastWriter(context),
    },
  },
  {
    name: "ir",
    summary: "termconv's own operations, as JSON Lines",
    isExact: true,
    single: true,
    stream: { heeds: [], open: openIr },
  },
];
