// Every format: the plain ones, and those that draw with fonts.

import { writeScreen } from "../views/line-writer.js";
import type { Format, StreamWriter } from "./format.js";
import { readFontFile } from "./pictures/glyphs/font-file.js";
import { inTerminal, type Pane, PROTOCOLS, type Protocol } from "./pictures/in-terminal.js";
import { openPicture, type PictureRequest } from "./pictures/open-picture.js";
import { atOnce, RECORDINGS, TEXTS, transcript } from "./plain.js";
import { HtmlWriter } from "./text/html.js";

const pixelWriters = (
  kind: PictureRequest["kind"],
  traits: Partial<StreamWriter> = {},
): Pick<Format, "stream" | "still"> => ({
  stream: { ...traits, writesAtEnd: true, heeds: ["pixels"], open: (context) => openPicture(context, { kind }) },
  still: { heeds: ["pixels"], write: (context) => openPicture(context, { kind, isWhole: true }).strips() },
});

const picture = (kind: "png" | "svg" | "gif", summary: string, traits?: Partial<StreamWriter>): Format => ({
  name: kind,
  summary,
  single: true,
  suffix: `.${kind}`,
  ...pixelWriters(kind, traits),
});

const SUMMARIES: Readonly<Record<Protocol, string>> = {
  sixel: "the picture as sixels, for xterm, foot, Windows Terminal and others",
  kitty: "the picture in kitty's protocol",
  iterm2: "the picture in iTerm2's protocol",
};

export const terminalFormat = (protocol: Protocol, pane: Pane = {}): Format => ({
  name: protocol,
  summary: SUMMARIES[protocol],
  isForTerminal: true,
  ...(protocol === "sixel" && { suffix: ".six" }),
  ...pixelWriters(inTerminal(protocol, pane)),
});

export const formats: readonly Format[] = [
  ...TEXTS,
  {
    name: "html",
    summary: "a transcript or a picture as one self-contained page",
    single: true,
    suffix: ".html",
    stream: transcript((context) => new HtmlWriter(context), "pixels", "colors"),
    still: atOnce(
      (context) => writeScreen(context.screen, new HtmlWriter({ ...context, isStill: true }), context.screen.rows),
      "pixels",
    ),
  },
  { ...picture("png", "a picture in the machine's own pixels"), binary: true },
  picture("svg", "the same picture, with text that can be selected"),
  { ...picture("gif", "an animation", { timed: true, retimed: true, scrolls: true }), binary: true },
  ...PROTOCOLS.map((protocol) => terminalFormat(protocol)),
  ...RECORDINGS,
];

export const tables = { readFontFile };
