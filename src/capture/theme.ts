import type { Source } from "../convert/source.js";
import type { Theme } from "../formats/format.js";
import { rgbColour } from "../ir/pen.js";
import type { Setup } from "../ir/sink.js";
import { intercept } from "../ir/tee.js";

const THEMED_COLOURS = 16;
const GREY = 8;

/** A terminal takes the colours of the one that recorded it. A theme of eight has no brighter ones, but for a grey. */
function inTheme(setup: Setup, { ink, paper, palette: own }: Theme): Setup {
  if (!setup.themed) return setup;
  const palette = setup.palette.map((rgb, entry) => (entry < THEMED_COLOURS ? own[entry % own.length] : rgb));
  if (own.length === GREY) palette[GREY] = ((ink & 0xfefefe) >> 1) + ((paper & 0xfefefe) >> 1);
  return { ...setup, ink: rgbColour(ink), paper: rgbColour(paper), palette };
}

export function withTheme({ dialect, options }: Source, theme: Theme): Source {
  const createParser: typeof dialect.createParser = (sink, given) =>
    dialect.createParser(intercept(sink, { start: (setup) => sink.start(inTheme(setup, theme)) }), given);
  return { dialect: { ...dialect, createParser }, options };
}
