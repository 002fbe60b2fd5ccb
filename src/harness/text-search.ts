import { escaped } from "../capture/stream.js";
import { openParser, type Source } from "../convert/source.js";
import type { Parser } from "../dialects/dialect.js";
import { ShownText } from "../views/shown-text.js";

/** This much of the past stays after each search, so a match may be as long. */
const OVERLAP = 16 * 1024;

export const patternOf = (wanted: string | RegExp): RegExp =>
  typeof wanted === "string"
    ? new RegExp(escaped(wanted), "g")
    : new RegExp(wanted, `${wanted.flags.replace(/[gy]/g, "")}g`);

/** Searches all that a stream has shown, and holds only the last of it. */
export class TextSearch {
  /** Some of the past is no longer held, and some of that may be fresh. */
  hasDropped = false;
  hasDroppedFresh = false;
  private readonly shown = new ShownText();
  private readonly parser: Parser;

  constructor(source: Source) {
    this.parser = openParser(source, this.shown.sink);
  }

  write(bytes: Uint8Array): void {
    this.parser.write(bytes);
  }

  /** No one can see whether a line ends in blanks, so it is tried both ways. */
  finds(pattern: RegExp, fresh: boolean): boolean {
    return this.shown
      .passages()
      .filter(({ text }) => text !== "")
      .some((passage) => passage.matches(pattern, fresh) || passage.withoutTrailingBlanks().matches(pattern, fresh));
  }

  /** For once every search has seen it. */
  dropOldText(): void {
    if (!this.shown.shorten(OVERLAP)) return;
    this.hasDropped = true;
    this.hasDroppedFresh = true;
  }

  endFreshness(): void {
    this.shown.endFreshness();
    this.hasDroppedFresh = false;
  }
}
