import { pickName } from "../util/names.js";
import { type LineWriter, writeScreen } from "../views/line-writer.js";
import { openTranscript } from "../views/open-transcript.js";
import { takeSnapshot } from "../views/snapshot.js";
import type { Format, StillContext, StreamWriter } from "./format.js";
import { screenSvg } from "./pictures/svg.js";
import { AsciicastWriter } from "./recordings/asciicast.js";
import { openIr } from "./recordings/ir.js";
import { AnsiTextWriter } from "./text/ansi-text.js";
import { HtmlWriter } from "./text/html.js";
import { TextWriter } from "./text/text.js";

const transcript = (writer: (context: StillContext) => LineWriter, ...heeds: "colors"[]): StreamWriter => ({
  heeds: [...heeds, "lineBuffered", "join"],
  open: (context) => openTranscript(context.screen, writer(context), context),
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
    stream: transcript(({ out }) => new TextWriter(out)),
    still: { heeds: [], write: ({ screen, out }) => writeScreen(screen, new TextWriter(out)) },
  },
  {
    name: "ansi-text",
    summary: "a transcript with colours, for less -R",
    stream: transcript((context) => new AnsiTextWriter(context), "colors"),
    still: { name: "ansi", heeds: ["colors"], write: writeAnsiScreen },
  },
  {
    name: "json",
    summary: "a snapshot of a screen",
    still: { heeds: [], write: ({ screen, out }) => out.text(`${JSON.stringify(takeSnapshot(screen))}\n`) },
  },
  {
    name: "html",
    summary: "a transcript as one self-contained page",
    single: true,
    stream: transcript(({ out, title }) => new HtmlWriter(out, title)),
    still: {
      heeds: [],
      write: ({ screen, out, title }) => writeScreen(screen, new HtmlWriter(out, title), screen.rows),
    },
  },
  {
    name: "svg",
    summary: "a picture of a screen",
    single: true,
    still: {
      heeds: [],
      write: ({ screen, out }) => {
        for (const line of screenSvg(screen)) out.text(line);
      },
    },
  },
  {
    name: "asciicast",
    summary: "a recording for asciinema (v2)",
    single: true,
    stream: { timed: true, heeds: ["colors"], open: (context) => new AsciicastWriter(context) },
  },
  {
    name: "ir",
    summary: "termconv's own operations, as JSON Lines",
    single: true,
    stream: { heeds: [], open: openIr },
  },
];

export type StreamFormat = Format & Required<Pick<Format, "stream">>;
export type StillFormat = Format & Required<Pick<Format, "still">>;

export const STREAM_FORMATS = FORMATS.filter((format): format is StreamFormat => format.stream !== undefined);
const STILL_FORMATS = FORMATS.filter((format): format is StillFormat => format.still !== undefined);

export function stillFormat(given: string): StillFormat {
  const names = STILL_FORMATS.map(({ name, still }) => still.name ?? name);
  return STILL_FORMATS[names.indexOf(pickName(given, names, "format"))];
}
