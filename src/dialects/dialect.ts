import type { QueryKind, Sink, Size } from "../ir/sink.js";
import type { Device } from "../paint/device.js";
import type { Keyboard } from "./kit/keyboard.js";
import type { Capabilities } from "./kit/terminfo.js";

/** A choice that a dialect offers. On the command line it is `--option NAME[=VALUE]`, and a built-in one is also `--NAME`. */
export interface DialectOption {
  readonly name: string;
  readonly summary: string;
  /** The lower-case values that the option takes. Without them it is a switch. */
  readonly choices?: readonly string[];
}

export type DialectOptions = Readonly<Record<string, string | boolean | undefined>>;

/** A character set that takes the place of a dialect's own. */
export interface CodePage {
  readonly name: string;
  /** The code point of each byte, and U+FFFD where it has none. UTF-8 has no such table. */
  readonly characters?: Int32Array | undefined;
}

/** What the capture filters have found out about a file, and a parser cannot know from its next byte. */
export interface Guesses {
  /** In this stream a bare LF starts a new line. */
  readonly bareNewlines?: boolean | undefined;
  /** The line ends may change along the stream, so each bare LF is also judged by what has come shortly before it. */
  readonly mixedLineEnds?: boolean | undefined;
  /** The size of the stream's window is unknown. This size suits the stream, and is used if the target gives none. */
  readonly window?: Size | undefined;
  /** The stream was written for screen or tmux, where `ESC k` starts a window's name. */
  readonly windowNames?: boolean | undefined;
  /** The file is a picture, so the screen grows up to this many rows rather than scrolling. */
  readonly growsTo?: number | undefined;
  /** The file states its own height, but the screen must keep the given rows, and scroll. */
  readonly scrolls?: boolean | undefined;
}

export interface ParserOptions {
  readonly size: Size;
  /** One of the dialect's `palettes`. */
  readonly palette?: string | undefined;
  /** The bytes come from a running program or machine, not from a file. */
  readonly live?: boolean | undefined;
  /** Those of the dialect's `options` that were given, already checked. */
  readonly dialectOptions?: DialectOptions;
  /** The character set that was chosen. Only a dialect with `charsets` is given one. */
  readonly codePage?: CodePage | undefined;
  readonly guesses?: Guesses | undefined;
  /** The stream is checked against a golden file of version 1 or 2, whose history has the steps and the remarks of that time. */
  readonly forEarlierGolden?: boolean;
}

/** A command under the machine's own name for it. */
export interface Description {
  readonly name: string;
  readonly meaning: string;
}

/**
 * The state that a stream leaves and the IR does not show, in sentences such as "output is left off". Whatever is
 * unchanged since the start is left out, and one state always has the same words.
 */
export interface EndState {
  readonly modes?: readonly string[];
  /** These sentences are ignored where only the text is compared. */
  readonly colours?: readonly string[];
}

/** A machine's answer to a `query` op, as a byte string. */
export type Reply = (kind: QueryKind, row: number, col: number) => string;

/** A resumable state machine that calls `start` on its sink before any other op. */
export interface Parser {
  write(bytes: Uint8Array): void;
  end(): void;
  /** True in the middle of a command. */
  readonly pending: boolean;
  /** The offset of the last byte that broke off a command, and was then read as the start of something else. */
  readonly brokenAt?: number;
  /**
   * A parser may hold a whole command back in case it starts a longer one. If `next` shows that it does not, this obeys
   * the command and returns true. A listing calls this before each byte.
   */
  settle?(next: number): boolean;
  /**
   * The glyph that each byte of printable ASCII would now draw, or 0 where the byte might do or report anything else. A
   * listing reads this just after a glyph of text, so that it can take a run of text at once.
   */
  readonly textGlyphs?: ArrayLike<number> | undefined;
  /**
   * Returns how many of `bytes` can be read before the screen may have grown. It is for a dialect whose streams can
   * greatly enlarge the screen.
   */
  readonly untilGrowth?: ((bytes: Uint8Array) => number) | undefined;
  /** Names the command that `bytes` make up, which is the one that was last read. */
  describe?(bytes: Uint8Array): Description | undefined;
  /** The keyboard, if a mode of the stream has changed it from the dialect's. */
  readonly keyboard?: Keyboard | undefined;
  /** The way of answering, if the stream has changed it from the dialect's `reply`. */
  readonly reply?: Reply;
  /** A live stream has fallen silent. If a glyph is held back in case it starts a command, it is drawn now. */
  pause?(): void;
  /**
   * Draws any changes that were put off, and is called when the screen is about to be shown. Where one code changes the
   * look of other cells, a parser may put that off until the cursor leaves them, so that a history sees each row change
   * once.
   */
  catchUp?(): void;
  /**
   * The glyph that each byte prints now, for a machine on which the stream can change that. The same set must always be
   * the same array.
   */
  readonly charset?: ArrayLike<number>;
  /** Follows a change of the window. Only a dialect that takes its size from the target needs this. */
  resize?(size: Size): void;
  /** A guessed window has turned out to be at least this large. Unlike `resize`, this is no event in the stream. */
  enlargeWindow?(size: Size): void;
  /** Gives the state that a history reports. It is called after `end`, and also earlier to trace a difference. */
  endState?(): EndState;
}

/** How a listing's number becomes a parameter's byte. */
export interface ByteParameter {
  /** What is added to the number. The default is 0. */
  readonly bias?: number;
  /** The largest number allowed. The default is whatever fits the byte. */
  readonly most?: number;
  /** The range in which a number means what it says. The machine takes others too, but reduces them. */
  readonly usual?: readonly [number, number] | undefined;
}

/** How a command is written, for one whose `bytes` cannot say that. */
export interface CodeForm {
  readonly parameters: readonly { readonly name: string; readonly least: number; readonly most: number }[];
  spell(values: readonly number[]): string;
  /** The values in that byte string, if it is this command. */
  read(bytes: string): number[] | undefined;
}

/** One line of a dialect's table of codes. A listing can use it by its name, if `bytes` is in one of the known forms. */
export interface Code extends Description {
  /** Bytes in hex with a name for each parameter byte, as in `1F x y`, or a sequence such as `ESC Y row col` or `CSI SP p`. */
  readonly bytes: string;
  /** The parameters, by their names in `bytes`. */
  readonly parameters?: Readonly<Record<string, ByteParameter>>;
  readonly form?: CodeForm;
  /** For a code with no bytes of its own: the glyphs of the text that follows its name in a listing. */
  readonly glyphs?: ArrayLike<number>;
}

/**
 * What the bytes above ASCII in a stream look like.
 * - `western`, `dos`: accents and punctuation of Windows-1252, or of code page 437, in text.
 * - `foreign`: words of some other 8-bit set.
 * - `graphics`: the lines and blocks of a PC, or other glyphs that make no words.
 * - `noise`: a few bytes that make no sense.
 */
export type TextEncoding = "ascii" | "utf8" | "western" | "dos" | "foreign" | "graphics" | "noise";

/** The start of a stream, as a dialect's own parser read it. */
export interface Sample {
  readonly bytes: Uint8Array;
  /** Everything in the sample but the runs of text. */
  readonly commands: readonly {
    readonly bytes: Uint8Array;
    readonly ignored: boolean;
    /** The machine obeys the command, though termconv cannot. */
    readonly isLost?: boolean;
  }[];
  /** The bytes that were drawn as text, with a 0 in place of each command. */
  readonly text: Uint8Array;
  /** The font that a SAUCE record names, which is "" if it names none. */
  readonly sauceFont?: string | undefined;
  /** The file's name, if it has one. */
  readonly name?: string | undefined;
  /** What the bytes above ASCII look like, in all of the look-ahead. */
  readonly encoding?: TextEncoding | undefined;
  /** The character set that the text would be read in, whether given or guessed. */
  readonly charset?: string | undefined;
  /** The capture filters that have run, or were asked for. */
  readonly filters?: readonly string[] | undefined;
}

/** What is known of a stream before any parser has read it. */
export interface FileHints extends Pick<Sample, "name" | "filters"> {
  /** The file's name ends in one of the dialect's own `suffixes`. */
  readonly hasOwnSuffix: boolean;
  /** The type that the file's SAUCE record gives. */
  readonly sauceType?: string | undefined;
}

/** What is known of a file once its dialect has been chosen. */
export interface FileFacts extends FileHints, Pick<Sample, "encoding"> {
  /** The user has named the dialect. */
  readonly isNamed: boolean;
  /** The input is a recording, or a pipe that has paused, rather than a file that someone drew. */
  readonly isSession: boolean;
  /** The text that the dialect is given is the whole file. */
  readonly isWhole: boolean;
  /** The text is read as UTF-8. */
  readonly isUtf8: boolean;
  readonly sauce: { readonly cols: number | undefined } | undefined;
}

/** A reason for a dialect, or with a negative weight against it. One unmistakable command weighs about 3. */
export interface Clue {
  readonly weight: number;
  readonly reason: string;
  /** A size that the clue points to. */
  readonly size?: Size;
  /** What stays in doubt even if this dialect leads by far. The user is always told. */
  readonly doubt?: string;
}

/** How a machine's files are known before any parser has read them. */
export interface OwnFiles {
  /** Matches the first bytes, as a byte string. Such a file is this dialect's, and is never refused as another kind. */
  readonly magic?: RegExp;
  /**
   * The types of SAUCE record that the dialect reads, such as "XBin". A file with such a record belongs to the dialect.
   */
  readonly sauceTypes?: readonly string[];
  /**
   * Recognises a format of cells with no magic number by its first bytes and its length. Returns the width that they
   * show, an empty object if they show none, or `undefined` for another kind of file.
   */
  layout?(
    start: string,
    file: { readonly name?: string | undefined; readonly length?: number | undefined },
  ): { readonly cols?: number } | undefined;
  /**
   * The endings of the files' names, in lower case and without the dot. Other files have them too, so they are only
   * clues.
   */
  readonly suffixes?: readonly string[];
  /** The endings of the machine's files that are no streams, and have no magic number to be refused by. */
  readonly programs?: readonly string[];
  readonly diskImages?: readonly string[];
  readonly tapes?: readonly string[];
  /** The endings of images of the machine's memory or screen memory. */
  readonly snapshots?: readonly string[];
}

/** What the capture filters must know about a dialect. */
interface CaptureTraits {
  /** The default is `bytes`. A file of `cells` or `json` is no stream, and needs no repair. */
  readonly encoding?: "bytes" | "utf8" | "json" | "cells";
  /** The code page to try first on a stream that was saved as Unicode. */
  readonly codePage?: string;
  /** The high bytes are letters rather than graphics, and seldom make valid UTF-8 by chance. */
  readonly latin?: boolean;
  /** The bytes 00, 11, 13 and 1A never mean anything, so padding and flow control can be dropped unasked. */
  readonly sparesControls?: boolean;
  /** The bytes that start a new line, if LF alone does not. */
  readonly newline?: string;
  /** 0A and 0D can be parameters, or a doubled CR changes the screen, so line ends are not safe to rewrite. */
  readonly binary?: boolean;
  /** For a dialect in which 0A can be a parameter only as a row or a column: the bytes that start each such address. */
  readonly addressesWithLf?: readonly string[];
  /** The dialect takes its size from a SAUCE record. */
  readonly sauce?: boolean;
  /** The dialect takes the size of the terminal that was recorded, and follows it as it changes. */
  readonly takesRecordedSize?: boolean;
  /** The bytes 00 and 1A can draw, so a run of them at the end is dropped only if the user asks. */
  readonly drawsPadding?: boolean;
  /** The dialect's files are pictures. Unless its sizes are fixed, its parser heeds the guess `growsTo`. */
  readonly art?: boolean;
  /** The codes are printable, so lines that seem plain may be evidence for the dialect. */
  readonly hasPlainCodes?: boolean;
  /** The byte 1A ends a file, though not a live session. */
  readonly endsAtSub?: boolean;
  /** Line ends are mended with no flag. The parser heeds the guesses `bareNewlines` and `mixedLineEnds`. */
  readonly guessesLineEnds?: boolean;
  /** The dialect has SGR, so overstrike is turned into bold and underline with no flag. */
  readonly takesOverstrike?: boolean;
}

export interface TargetOptions {
  /** How many colours the user's terminal has. The default is 24-bit. */
  readonly colorDepth?: ColorDepth | undefined;
  /** One of the dialect's `devicePalettes`: the one that was named, or else that of a source of the same family. */
  readonly palette?: string | undefined;
  /** Which of the 16 colours the terminal's background is, if that is known. */
  readonly background?: number | undefined;
  /** The speed of the target's line, if that is known. */
  readonly baud?: number | undefined;
  /** The terminal obeys no sequences, except SGR if it has colours. */
  readonly dumb?: boolean | undefined;
  /** The character set that was chosen. Only a dialect with `charsets` is given one. */
  readonly codePage?: CodePage | undefined;
}

export type ColorDepth = "none" | "16" | "256" | "truecolor";

/** What the catalogue and `termconv list` read. */
interface Listed {
  readonly name: string;
  /** One line for `termconv list`. */
  readonly summary: string;
  /** Other names for the machine. An alias gives way to any dialect that has that name, as in terminfo. */
  readonly aliases?: readonly string[];
  /** The dialect that this one is a variant of, if any. */
  readonly family?: string;
  /** The default size. */
  readonly size: Size;
  /** Limits on `--size`: the only sizes that exist, or a range. */
  readonly sizes?: readonly Size[] | { readonly min: Size; readonly max: Size };
  /** The code point of each byte's glyph, and 0 where it has none. */
  readonly charset?: ArrayLike<number>;
  /** The sets that `--charset` and `--to-charset` can put in place of the dialect's own. `any` includes UTF-8. */
  readonly charsets?: "single-byte" | "any";
  /** The machine's commands. A listing can use their names. */
  readonly codes?: readonly Code[];
}

/** What a conversion reads of its source. */
interface AsSource {
  createParser?(sink: Sink, options: ParserOptions): Parser;
  /** The source runs in a window of any size, so it takes the target's size unless it is given one. */
  readonly windowed?: boolean;
  /** The names that `--palette` takes. */
  readonly palettes?: readonly string[];
  readonly options?: readonly DialectOption[];
  /**
   * The code points of the glyphs in the machine's font files, where those are not in the order of its codes. `inUse`
   * is what the op `charset` last gave.
   */
  readonly fontOrder?: ((inUse: ArrayLike<number>) => ArrayLike<number>) | undefined;
}

/** What a conversion reads of its target. */
interface AsTarget {
  device?(options: TargetOptions): Device;
  /** The processor whose assemblers `--as asm` writes for. The default suits those for the Z80 and the 8086. */
  readonly processor?: "6502" | "68000";
  /** The names that `--to-palette` takes. */
  readonly devicePalettes?: readonly string[];
  /** The values of `TERM` that show that the user is sitting at this terminal. */
  readonly terms?: readonly string[];
}

/** What a live session reads. */
interface InSessions {
  readonly keyboard?: Keyboard;
  /** The machine's programs expect WordStar's keys, so those are sent unless the user gives `--keys own`. */
  readonly usesWordStarKeys?: boolean;
  readonly reply?: Reply;
  /** The value of `TERM` for programs that write this dialect. */
  readonly term?: string;
  /** The terminal type that a telnet host is told, if it would not know `term`. */
  readonly telnetType?: string;
  /** The entry that `run` supplies for `term`, less its keys and size, where the system's is not right. */
  readonly terminfo?: Capabilities;
  /** The capabilities that the dialect's options add to `terminfo`. */
  terminfoFor?(given: DialectOptions): Capabilities;
  /** The machine's programs write through a Unix tty, which puts a CR before each LF and obeys XON and XOFF. */
  readonly unixTty?: boolean;
  /**
   * The settings of the machine's serial line, as `--baud` and `--serial` take them, if they are not the usual ones.
   */
  readonly line?: { readonly baud: number; readonly serial: string };
}

/** What detection and the capture filters read. Each `text` is the start of a stream, as a byte string. */
interface InCaptures {
  readonly files?: OwnFiles;
  readonly capture?: CaptureTraits;
  /** Evidence for detection. */
  clues?(sample: Sample): Clue[];
  /** A quick test that the machine did not write `text`, which saves detection from running its parser. */
  isRuledOut?(text: string, file: FileHints): boolean;
  /** The code page that `charset` is, if it is one and `capture` does not name it. */
  readonly codePage?: string;
  /** The window that a log seems to have been made in. It is no smaller than `least`. */
  inferWindow?(text: string, least: Size): Size;
  /**
   * A quick search of a long log for where `inferWindow` is worth asking again, or where the stream may set its own
   * size. It returns the index of the first such byte from `from` on, or else `to`. It may read all of `bytes`.
   */
  findWindowSign?(bytes: Uint8Array, from: number, to: number, size: Size): number;
  /** The dialect's options for a picture whose SAUCE record names `font`, or `undefined` for another machine's font. */
  optionsForFont?(font: string, text: string): DialectOptions | undefined;
  /**
   * The dialect's options that the file seems to need. A switch that is false is left out, and the user's options win.
   */
  inferOptions?(text: string, file: FileFacts): DialectOptions;
  /** The rows that a picture reaches on a screen that grows, if they can be counted far sooner than by its parser. */
  countRows?(bytes: Uint8Array, options: ParserOptions): number | undefined;
  /** Notes on flags that the file may need. */
  advice?(text: string, given: DialectOptions): string[];
}

/** Everything about one machine. A dialect needs `createParser` to be a source, and `device` to be a target. */
export interface Dialect extends Listed, AsSource, AsTarget, InSessions, InCaptures {}

/** A dialect as a plug-in gives it. */
export interface PluginDialect extends Dialect {
  /** The version of this interface that it is written for. */
  readonly api: 2;
}

/** Makes dialects on demand, for a family that has too many to list. */
export interface DialectResolver {
  /** `PREFIX:NAME` asks this resolver alone. A bare NAME comes to it only if no listed dialect has that name. */
  readonly prefix: string;
  resolve(name: string, hasPrefix: boolean): Dialect | undefined;
  /** One line for `termconv list`. */
  readonly summary?: string;
  /** Every dialect that the resolver can make, for `termconv list PREFIX` and for suggestions. */
  members?(isWanted?: (name: string) => boolean): Member[];
  /** The resolver's dialects that may have written this byte string, for detection to weigh. */
  suspects?(text: string): Dialect[];
}

/** What is listed of one of a resolver's dialects. */
export type Member = Pick<Dialect, "name" | "summary" | "aliases">;

export const familyOf = ({ family, name }: Dialect): string => family ?? name;
