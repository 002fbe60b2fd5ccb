// Chooses the size of the screen that a capture is drawn on, if the user has given none.

import { findCodePage, UTF_8 } from "../convert/code-pages.js";
import type { Options } from "../convert/options.js";
import { hasSize, parseInto, type SourceDialect, sourceOf } from "../convert/source.js";
import type { Guesses } from "../dialects/dialect.js";
import { MAX_SIZE, mostPictureRows, type Size, sizeName } from "../ir/sink.js";
import { Screen } from "../screen/screen.js";
import { TermconvError } from "../util/errors.js";
import type { Detection } from "./dialect.js";
import { type Head, isWhole, LOOK_AHEAD } from "./head.js";
import type { Sauce } from "./sauce.js";

export interface SizeRules {
  readonly size?: Size | undefined;
  /** The window to assume for a modern log, in place of inferring one. `default` is the dialect's. */
  readonly window?: Size | "default" | undefined;
  /**
   * Set by a conversion, which passes on the rows that scroll off. With `always`, a picture's screen does not grow.
   * With either, it does not grow for a pipe that pauses early, since that may be a session.
   */
  readonly scrolls?: "always" | "if tall" | undefined;
  /** The capture is checked against a golden file of version 1, whose release knew less about sizes. */
  readonly version1?: boolean | undefined;
}

/** In a file this large, a picture that does not address the cursor keeps fewer rows in reach, which saves time and memory. */
const HUGE_PICTURE = { bytes: 2 ** 20, rows: 1000 };

/** Three bytes can fill a window, so the size that a recording claims decides how much memory they take. */
const MOST_RECORDED_CELLS = 800_000;

export function checkedWindow(size: Size): Size {
  if (size.cols * size.rows <= MOST_RECORDED_CELLS) return size;
  const limit = `${MOST_RECORDED_CELLS.toLocaleString("en")} cells`;
  throw new TermconvError(`its window of ${sizeName(size)} has over ${limit}: give the size to read it at with --size`);
}

interface Evidence {
  readonly dialect: SourceDialect;
  readonly reading: Options;
  /** What the capture filters have found. */
  readonly findings: {
    readonly applied: readonly string[];
    readonly throughTty: boolean;
    readonly recordedSize?: Size | undefined;
    note(message: string): void;
  };
  readonly input: { readonly live: boolean; readonly length?: number };
  readonly sauce: Sauce | undefined;
  readonly detection: Detection | undefined;
  /** The dialect is the terminal that the recording names. */
  readonly isRecorded: boolean;
  /** Missing if the capture is read raw, or is in JSON. */
  readonly head: Head | undefined;
}

interface ChosenSize {
  readonly size?: Size | undefined;
  readonly guessedSize?: Size | undefined;
  readonly guesses?: Guesses;
}

/** The screen of a picture, as far as its start shows. It grows if the rest needs more rows. */
function pictureSize({ dialect, reading }: Evidence, least: Size, growsTo: number, head: Head): Size {
  const growing = sourceOf(dialect, { ...reading, size: least, guesses: { ...reading.guesses, growsTo } });
  const { cols, rows } = parseInto(growing, head.bytes, new Screen());
  return { cols, rows };
}

/**
 * The size for a SAUCE picture on a screen that cannot grow. The record's count of lines is often wrong, so a picture
 * that fits in the look-ahead is measured instead.
 */
function sauceSize(dialect: SourceDialect, sauce: Sauce, head: Head): Size {
  const cols = sauce.cols ?? dialect.size.cols;
  let lines = sauce.lines ?? 0;
  if (isWhole(head)) {
    const tall = sourceOf(dialect, { size: { cols, rows: MAX_SIZE.rows - 1 } });
    const screen = parseInto(tall, head.bytes, new Screen());
    for (lines = screen.rows; lines > 0 && screen.rowAt(lines - 1).length === 0; ) lines--;
  }
  // The last line end needs a row too.
  return { cols, rows: Math.max(lines + 1, dialect.size.rows) };
}

function inferredWindow(dialect: SourceDialect, charset: string | undefined, head: Head): Size | undefined {
  const isSingleByte = charset !== undefined && findCodePage(charset)?.characters !== undefined;
  const text = isSingleByte ? head.text : new TextDecoder().decode(head.bytes);
  return dialect.inferWindow?.(text, dialect.size);
}

/** A recorded session that addresses the cursor was drawn on a screen that scrolled, so its screen must not grow. */
const isSession = ({ findings, head }: Evidence): boolean =>
  (findings.throughTty || findings.applied.some((name) => name === "telnet" || name === "putty")) &&
  /\x1b\[\d+;\d+[Hf]/.test(head?.text ?? "");

/** A picture wraps at the edge, as in any viewer. If most rows would wrap, this suggests a wider screen. */
function noteWideRows({ findings, reading }: Evidence, { text }: Head, { cols, rows }: Size): void {
  const glyphs = text.replace(/\x1b\[[\d;]*m|\r/g, "").replace(reading.charset === UTF_8 ? /[\x80-\xbf]/g : /$^/, "");
  const widths = glyphs
    .split("\n")
    .slice(0, -1)
    .map((line) => line.trimEnd().length);
  const widest = widths.reduce((most, width) => Math.max(most, width), 0);
  const wide = widths.filter((width) => width > cols).length;
  if (wide < 2 || wide * 2 < widths.length || widest > 3 * cols || glyphs.includes("\x1b")) return;
  const size = sizeName({ cols: widest + 1, rows: Math.max(rows, Math.min(widths.length + 1, MAX_SIZE.rows)) });
  findings.note(`most of its rows are wider than ${cols} columns, and wrap: try --size ${size}`);
}

function sizeOfArt(evidence: Evidence, head: Head, { scrolls }: SizeRules): ChosenSize {
  const { dialect, sauce } = evidence;
  const { live, length = 0 } = evidence.input;
  const least = { cols: sauce?.cols ?? dialect.size.cols, rows: dialect.size.rows };
  if (sauce?.isAnimation) return { size: { ...least, rows: sauce.lines ?? least.rows } };
  const hasPaused = live && !head.complete && head.bytes.length < LOOK_AHEAD;
  if (scrolls === "always" || (scrolls && hasPaused) || isSession(evidence)) return { size: least };
  if (sauce?.cols === undefined) noteWideRows(evidence, head, least);
  const hasAddresses = /(\x1b\[|\x9b)\d+(;\d*)?[Hf]/.test(head.text);
  const mayBeHuge = live ? !isWhole(head) : length > HUGE_PICTURE.bytes;
  const growsTo = scrolls && mayBeHuge && !hasAddresses ? HUGE_PICTURE.rows : mostPictureRows(least.cols);
  return { size: pictureSize(evidence, least, growsTo, head), guesses: { growsTo } };
}

export function chooseSize(evidence: Evidence, options: SizeRules): ChosenSize {
  const { dialect, reading, findings, sauce, detection, head } = evidence;
  const { art, takesRecordedSize, sauce: takesSauce } = dialect.capture ?? {};
  const { window, version1 } = options;
  const size = options.size ?? detection?.size;
  if (size !== undefined || !head || Array.isArray(dialect.sizes)) return { size, guessedSize: detection?.size };
  const { recordedSize } = findings;
  if (evidence.isRecorded && recordedSize && hasSize(dialect, recordedSize))
    return { size: checkedWindow(recordedSize), guessedSize: recordedSize };
  if (art && !version1) return sizeOfArt(evidence, head, options);
  if (sauce?.font !== undefined && (takesSauce || detection)) {
    const room = sauceSize(dialect, sauce, head);
    return { size: room, guessedSize: takesSauce ? undefined : room };
  }
  if (takesRecordedSize && recordedSize) return { size: checkedWindow(recordedSize) };
  if (!dialect.inferWindow) return {};
  const assumed = version1 || window === "default" ? dialect.size : window;
  return { guesses: { window: assumed ?? inferredWindow(dialect, reading.charset, head) } };
}
