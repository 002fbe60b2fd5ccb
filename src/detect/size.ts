// Chooses the size of the screen that a capture is drawn on, if the user has given none.

import { findCodePage, UTF_8 } from "../convert/code-pages.js";
import type { Options } from "../convert/options.js";
import { hasSize, isCells, parseInto, type SourceDialect, sourceOf } from "../convert/source.js";
import type { Guesses } from "../dialects/dialect.js";
import { clamp } from "../dialects/kit/carriage.js";
import { LATE_WRAP, lineWidths, widestOf } from "../dialects/kit/picture-options.js";
import { MAX_SIZE, mostPictureRows, type Size, sizeName, WIDEST_PICTURE } from "../ir/sink.js";
import { onlyOps } from "../ir/tee.js";
import { Screen } from "../screen/screen.js";
import { TermconvError } from "../util/errors.js";
import type { Detection } from "./dialect.js";
import { type Head, hasPaused, isWhole } from "./head.js";
import type { CellFile } from "./kind.js";
import type { Sauce } from "./sauce.js";

export interface SizeRules {
  readonly size?: Size | undefined;
  /** The window to assume for a modern log, in place of inferring one. `default` is the dialect's. */
  readonly window?: Size | "default" | undefined;
  /**
   * Set by a conversion, which passes on the rows that scroll off. With `always`, a picture's screen never grows. With
   * `if tall`, it grows unless the input is a pipe that pauses early, which may be a session.
   */
  readonly scrolls?: "always" | "if tall" | undefined;
  /** The capture is checked against a golden file of version 1, whose release knew less about sizes. */
  readonly version1?: boolean | undefined;
}

/**
 * In a file of over `bytes` that never addresses the cursor, the screen grows only to `rows`, which saves time and
 * memory.
 */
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
    readonly cellFile?: CellFile | undefined;
    note(message: string): void;
  };
  readonly input: { readonly live: boolean; readonly length?: number };
  readonly sauce: Sauce | undefined;
  readonly detection: Detection | undefined;
  /** The dialect is the terminal that the recording names. */
  readonly isRecorded: boolean;
  /** Missing if the capture is read raw, or is in JSON. */
  readonly head: Head | undefined;
  /**
   * The start of the stream as a byte string, long enough to hold nearly any picture. For a pipe, it may be only the
   * head.
   */
  allText(): string;
}

interface ChosenSize {
  readonly size?: Size | undefined;
  readonly guessedSize?: Size | undefined;
  readonly guesses?: Guesses;
}

/** The screen of a picture, as far as its start shows. It grows if the rest needs more rows. */
function pictureSize({ dialect, reading }: Evidence, least: Size, growsTo: number, head: Head): Size {
  const growing = sourceOf(dialect, { ...reading, size: least, guesses: { ...reading.guesses, growsTo } });
  const rows = dialect.countRows?.(head.bytes, growing.options);
  if (rows !== undefined) return { ...least, rows: clamp(rows, least.rows, growsTo) };
  let size = least;
  const resize = (cols: number, rows: number): void => {
    size = { cols, rows };
  };
  parseInto(growing, head.bytes, onlyOps({ start: ({ cols, rows }) => resize(cols, rows), resize }));
  return size;
}

/**
 * The size for a SAUCE picture on a screen that cannot grow. The record's count of lines is often wrong, so a picture
 * that fits in the look-ahead is measured instead.
 */
function sauceSize(dialect: SourceDialect, sauce: Sauce, head: Head): Size {
  const cols = sauce.cols !== undefined && sauce.cols <= MAX_SIZE.cols ? sauce.cols : dialect.size.cols;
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

/** The width in the SAUCE record, or else the dialect's. With the option late-wrap, the longest line can widen that. */
function widthOfArt({ dialect, reading, sauce, findings, allText }: Evidence): number {
  const { cols } = dialect.size;
  if (sauce?.cols !== undefined) return sauce.cols;
  if (sauce?.impossibleCols !== undefined)
    findings.note(
      `its SAUCE record gives ${sauce.impossibleCols} columns, and a picture has at most ${WIDEST_PICTURE}: read with ${cols}`,
    );
  if (reading.dialectOptions?.[LATE_WRAP.name] !== true) return cols;
  return clamp(widestOf(lineWidths(allText(), reading.charset === UTF_8)), cols, WIDEST_PICTURE);
}

function sizeOfArt(evidence: Evidence, head: Head, { scrolls }: SizeRules): ChosenSize {
  const { dialect, sauce } = evidence;
  const { live, length = 0 } = evidence.input;
  const least = { cols: widthOfArt(evidence), rows: dialect.size.rows };
  if (sauce?.isAnimation)
    return { size: { ...least, rows: Math.min(sauce.lines ?? least.rows, mostPictureRows(least.cols)) } };
  if (scrolls === "always" || (scrolls && live && hasPaused(head)) || isSession(evidence)) return { size: least };
  const hasAddresses = (): boolean => /(\x1b\[|\x9b)\d+(;\d*)?[Hf]/.test(head.text);
  const mayBeHuge = live ? !isWhole(head) : length > HUGE_PICTURE.bytes;
  const most = mostPictureRows(least.cols);
  const growsTo = scrolls && mayBeHuge && !hasAddresses() ? Math.min(most, HUGE_PICTURE.rows) : most;
  return { size: pictureSize(evidence, least, growsTo, head), guesses: { growsTo } };
}

/**
 * A file of cells states its own height. Most formats also state their width, and then ignore the size that is chosen
 * here.
 */
function sizeOfCells({ dialect, sauce, findings }: Evidence, { size, scrolls }: SizeRules): ChosenSize {
  const guesses = { scrolls: scrolls === "always" || undefined };
  if (size) return { size, guesses };
  const [stated, guessed] = [sauce?.cols, findings.cellFile?.cols].map((cols) =>
    cols ? { ...dialect.size, cols } : undefined,
  );
  if (guessed && !stated)
    findings.note(`read as ${guessed.cols} columns wide, since it states no width: --size overrides that`);
  return { size: stated ?? guessed, guessedSize: stated ? undefined : guessed, guesses };
}

export function chooseSize(evidence: Evidence, options: SizeRules): ChosenSize {
  if (isCells(evidence.dialect)) return sizeOfCells(evidence, options);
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
