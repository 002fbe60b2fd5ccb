import type { Stream } from "../convert/feed.js";
import type { SourceDialect } from "../convert/source.js";
import type { Head } from "../detect/head.js";
import type { CellFile } from "../detect/kind.js";
import type { Guesses } from "../dialects/dialect.js";
import type { Recording } from "../formats/format.js";
import type { Size } from "../ir/sink.js";

/** Tells the user something in one line. A routine note, such as "unpacked gzip", casts no doubt on the result. */
export type Note = (message: string, kind?: "routine") => void;

export function onceEach(note: Note): Note {
  const told = new Set<string>();
  return (message, kind) => {
    if (!told.has(message)) note(message, kind);
    told.add(message);
  };
}

/** What is known of a capture so far. Filters read it and add to it. */
export interface Findings {
  readonly note: Note;
  /** The dialect, if the user has named it. */
  readonly named: SourceDialect | undefined;
  /** The filters that the user has asked for. */
  readonly asked: readonly string[];
  /** The file's name. */
  readonly name?: string | undefined;
  /**
   * The capture is checked against a golden file of version 1. That records no filters, so the guesses of its release
   * apply.
   */
  readonly version1?: boolean | undefined;
  /** The names of the filters that have been applied. */
  readonly applied: string[];
  /** The applied filters that run on every stream, and have found nothing to do in this one so far. */
  readonly idle: Set<string>;
  /** The length of the stream at this layer, if a file's size gives it. */
  length: number | undefined;
  /** Set if the file holds a grid of cells, as an XBin does, and not a stream of commands. */
  cellFile?: CellFile | undefined;
  /** A wrapper has said that the stream is Unicode. */
  declared: boolean;
  /** The size of the recording terminal. */
  recordedSize?: Size | undefined;
  /** The recorder ran the program on a tty, which puts a CR before each LF. */
  throughTty: boolean;
  title?: string | undefined;
  /** The value of `TERM` that a recording states. */
  term?: string | undefined;
  recording?: Recording | undefined;
  /** How many bytes of plain lines have been drawn already, and so are not in the stream. */
  passed: number;
  /** The likely character set of the bytes that are not UTF-8, as guessed from the head. */
  likelyCharset?: string | undefined;
  /** Hints that a filter passes to the parser instead of changing bytes. */
  readonly guesses: { -readonly [Name in keyof Guesses]: Guesses[Name] };
}

/** Undoes one thing that happened to a stream on its way to disk. */
export interface Filter<Context = Findings> {
  /** The name that `--undo` and `--keep` take. */
  readonly name: string;
  readonly summary: string;
  /** The note for the user once the filter is applied. A filter that may find nothing to do writes its own note. */
  readonly done?: string;
  /** Whether the filter's work is so usual for this stream that the user need not be told. */
  isUsual?(context: Context): boolean;
  /** Matches a header that is cut off too early to be recognised. If a pipe pauses there, termconv waits for more. */
  readonly cutHeader?: RegExp;
  /** Whether to apply the filter automatically. It may throw to refuse the file. Without it, `--undo` is needed. */
  recognise?(head: Head, context: Context): boolean;
  /** Why the user may want `--undo`, if the stream looks that way. */
  hint?(head: Head, context: Context): string | undefined;
  apply(input: Stream, context: Context, head: Head): Stream;
}

export type DialectFindings = Findings & {
  readonly dialect: SourceDialect;
  /** The character set that the stream is read in, if that is not the dialect's own. */
  readonly charset: string | undefined;
  readonly isUtf8: boolean;
};
