import { openParser, type Source } from "../convert/source.js";
import type { Parser } from "../dialects/dialect.js";
import { Screen } from "../screen/screen.js";
import { ShownText } from "../views/shown-text.js";

export type TextTest = (text: string) => boolean;

/** This much of the past stays after each search, so a match may be as long. */
const OVERLAP = 16 * 1024;

const withoutTrailingBlanks = (text: string): string =>
  text
    .split("\n")
    .map((line) => line.trimEnd())
    .join("\n");

export function textTest(wanted: string | RegExp): TextTest {
  const pattern = typeof wanted === "string" ? undefined : new RegExp(wanted, wanted.flags.replace(/[gy]/g, ""));
  const test: TextTest = (text) => pattern?.test(text) ?? text.includes(wanted as string);
  // No one can see whether a line ends in blanks.
  return (text) => test(text) || test(withoutTrailingBlanks(text));
}

/** Searches all that a stream has shown, and holds only the last of it. */
export class TextSearch {
  /** Some of the past is no longer held. */
  hasDropped = false;
  private readonly shown: ShownText;
  private readonly parser: Parser;

  constructor(source: Source) {
    const screen = new Screen();
    this.shown = new ShownText(screen);
    this.parser = openParser(source, screen);
  }

  write(bytes: Uint8Array): void {
    this.parser.write(bytes);
  }

  finds(test: TextTest): boolean {
    return test(this.shown.past + this.shown.present());
  }

  /** For once every search has seen it. */
  dropOldText(): void {
    const { past } = this.shown;
    if (past.length <= 2 * OVERLAP) return;
    this.shown.past = past.slice(past.lastIndexOf("\n", past.length - OVERLAP) + 1 || past.length - OVERLAP);
    this.hasDropped = true;
  }

  forget(): void {
    this.shown.forget();
    this.hasDropped = false;
  }
}
