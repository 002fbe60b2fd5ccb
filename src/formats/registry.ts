import { pickName } from "../util/names.js";
import { type LineWriter, writeScreen } from "../views/line-writer.js";
import { openTranscript } from "../views/open-transcript.js";
import { takeSnapshot } from "../views/snapshot.js";
import type { Format, Heeded, StillContext, StillWriter, StreamContext, StreamWriter } from "./format.js";
import { openPicture, type PictureRequest } from "./pictures/open-picture.js";
import { AsciicastWriter } from "./recordings/asciicast.js";
import { openIr } from "./recordings/ir.js";
import { AnsiTextWriter } from "./text/ansi-text.js";
import { HtmlWriter } from "./text/html.js";
import { TextWriter } from "./text/text.js";

const transcript = (writer: (context: StreamContext) => LineWriter, ...heeds: Heeded[]): StreamWriter => ({
  heeds: [...heeds, "lineBuffered", "join"],
  open: (context) => openTranscript(context.screen, writer(context), context),
});

const atOnce = (write: (context: StillContext) => void, ...heeds: Heeded[]): StillWriter => ({
  heeds,
  write(context) {
    write(context);
    return [];
  },
});

const picture = (kind: PictureRequest["kind"], summary: string, traits: Partial<StreamWriter> = {}): Format => ({
  name: kind,
  summary,
  single: true,
  suffix: `.${kind}`,
  stream: { ...traits, writesAtEnd: true, heeds: ["pixels"], open: (context) => openPicture(context, { kind }) },
  still: { heeds: ["pixels"], write: (context) => openPicture(context, { kind, isWhole: true }).strips() },
});

/** In the machine's colours a screen is written whole, so that its paper shows. */
function writeAnsiScreen(context: StillContext): void {
  const { screen } = context;
  const whole = context.colors === "machine";
  writeScreen(screen, new AnsiTextWriter(context, whole), whole ? screen.rows : undefined);
}

const FORMATS: readonly Format[] = [
  {
    name: "text",
    summary: "a transcript: all that was left to read",
    suffix: ".txt",
    stream: transcript((context) => new TextWriter(context)),
    still: atOnce((context) => writeScreen(context.screen, new TextWriter(context))),
  },
  {
    name: "ansi-text",
    summary: "a transcript with colours, for less -R",
    stream: transcript((context) => new AnsiTextWriter(context), "colors"),
    still: { name: "ansi", ...atOnce(writeAnsiScreen, "colors") },
  },
  {
    name: "json",
    summary: "a snapshot of a screen",
    isExact: true,
    still: atOnce(({ screen, out }) => out.text(`${JSON.stringify(takeSnapshot(screen))}\n`)),
  },
  {
    name: "html",
    summary: "a transcript or a picture as one self-contained page",
    single: true,
    suffix: ".html",
    stream: transcript((context) => new HtmlWriter(context), "pixels"),
    still: atOnce(
      (context) => writeScreen(context.screen, new HtmlWriter({ ...context, isStill: true }), context.screen.rows),
      "pixels",
    ),
  },
  { ...picture("png", "a picture in the machine's own pixels"), binary: true },
  picture("svg", "the same picture, with text that can be selected"),
  { ...picture("gif", "an animation", { timed: true, retimed: true, scrolls: true }), binary: true },
  {
    name: "asciicast",
    summary: "a recording for asciinema (v2)",
    single: true,
    suffix: ".cast",
    stream: { timed: true, heeds: ["colors"], open: (context) => new AsciicastWriter(context) },
  },
  {
    name: "ir",
    summary: "termconv's own operations, as JSON Lines",
    isExact: true,
    single: true,
    stream: { heeds: [], open: openIr },
  },
];

export type StreamFormat = Format & Required<Pick<Format, "stream">>;
export type StillFormat = Format & Required<Pick<Format, "still">>;

export const STREAM_FORMATS = FORMATS.filter((format): format is StreamFormat => format.stream !== undefined);
const STILL_FORMATS = FORMATS.filter((format): format is StillFormat => format.still !== undefined);

/** The format that a file's name asks for, if any. */
export const formatForName = (path: string | undefined): Format | undefined =>
  FORMATS.find(({ suffix }) => suffix !== undefined && path?.toLowerCase().endsWith(suffix));

export function stillFormat(given: string): StillFormat {
  const names = STILL_FORMATS.map(({ name, still }) => still.name ?? name);
  return STILL_FORMATS[names.indexOf(pickName(given, names, "format"))];
}
