import { escaped } from "../capture/stream.js";
import { openParser, type Source } from "../convert/source.js";
import type { Parser } from "../dialects/dialect.js";
import { ShownText } from "../views/shown-text.js";

/** This much earlier text is kept after each search, so a match can be this long. */
const OVERLAP = 16 * 1024;

export const patternOf = (wanted: string | RegExp): RegExp =>
  typeof wanted === "string"
    ? new RegExp(escaped(wanted), "g")
    : new RegExp(wanted, `${wanted.flags.replace(/[gy]/g, "")}g`);

/** Searches all the text that a stream shows, while holding only the most recent part. */
export class TextSearch {
  /** Whether some text has been dropped, and whether any of that was drawn after the last key. */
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

  /** Trailing blanks cannot be seen, so each passage is tried with them and without. */
  finds(pattern: RegExp, fresh: boolean): boolean {
    return this.shown
      .passages()
      .filter(({ text }) => text !== "")
      .some((passage) => passage.matches(pattern, fresh) || passage.withoutTrailingBlanks().matches(pattern, fresh));
  }

  /** Call this only after every pending search has seen the text. */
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
