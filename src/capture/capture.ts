import { findCodePage, namedCodePage } from "../convert/code-pages.js";
import type { Steps, Stream } from "../convert/feed.js";
import type { Options } from "../convert/options.js";
import {
  hasSize,
  isAuto,
  resolveSource,
  type Source,
  type SourceDialect,
  sourceDialect,
  sourceOf,
} from "../convert/source.js";
import { type ChosenCharset, chooseCharset } from "../detect/charset.js";
import { type Detection, type DetectionHints, detectWith } from "../detect/dialect.js";
import { textEncoding, withoutCutCharacter } from "../detect/encoding.js";
import type { Head } from "../detect/head.js";
import { refuseForeign } from "../detect/kind.js";
import type { Sauce } from "../detect/sauce.js";
import { checkedWindow, chooseSize, type SizeRules } from "../detect/size.js";
import { MAX_SIZE, type Size, sizeName } from "../ir/sink.js";
import { byteString, bytesOf } from "../util/bytes.js";
import { TermconvError } from "../util/errors.js";
import { type EarlierFilters, FilterChoice, filterNames } from "./choice.js";
import { DAMAGE } from "./damage.js";
import type { Findings, Note } from "./filter.js";
import { ENCODINGS, LAYERS, RECORDERS } from "./filters.js";
import { findSauce, takeSauce } from "./find-sauce.js";
import type { Input } from "./stream.js";
import { applyTiming } from "./timing.js";
import { holdsSavedCsi, unicode } from "./unicode.js";
import { Unwrapper } from "./unwrapper.js";

/** How to read one capture. */
export interface Reading extends Options, SizeRules {
  /** The target's window, which a source with no size of its own takes. */
  readonly targetWindow?: Size | undefined;
  readonly earlier?: EarlierFilters | undefined;
  /** The caller itself tells of the dialect and the size that were guessed. */
  readonly tellsGuesses?: boolean;
}

/** A stream as the machine received it, and how to read it. */
export interface Capture {
  readonly stream: Stream;
  readonly source: Source;
  /** The options that give that source again. They have no size if the source takes its window's. */
  readonly options: Options & { readonly from: string };
  readonly name: string | undefined;
  readonly note: Note;
  readonly detection?: Detection | undefined;
  /** The size and the character set that were guessed. They are set only if naming the dialect would not give them. */
  readonly guessedSize?: Size | undefined;
  readonly guessedCharset?: string | undefined;
  /** The filters that have changed the stream, in order. The list is complete only once the stream has been read. */
  filters(): string[];
  readonly sauce?: Sauce | undefined;
  /** The title in the recording's header or in the SAUCE record. */
  readonly title?: string | undefined;
  /** The stream is a picture, which is shown in the machine's own colours. */
  readonly isArt: boolean;
  /** The screen may grow beyond the size that the start of the stream needs. */
  readonly mayGrow: boolean;
}

/** Matches the IR inside a JSON array, in a Markdown fence or after a comment. */
const WRAPPED_IR = /^[^{]{1,200}\{\s*"op":\s*"start",/;

function guessDialect(head: Head, hints: DetectionHints, raw: boolean): Detection {
  if (raw || hints.given?.charset !== undefined || !holdsSavedCsi(head)) return detectWith(head.bytes, hints);
  const restored = bytesOf(new TextDecoder().decode(head.bytes).replace(/[›\ufffd]/g, "\x9b"));
  return detectWith(restored, { accept: ({ capture }) => capture?.latin === true });
}

/** Applies the filters that can be chosen without knowing the dialect, and returns any SAUCE record. */
function* unwrap(unwrapper: Unwrapper, input: Input): Steps<Sauce | undefined> {
  const { findings } = unwrapper;
  yield* unwrapper.peel(LAYERS);
  const [head, found] = [yield* unwrapper.head(), yield* findSauce(unwrapper, input)];
  refuseForeign(head, findings, found === "unseen" ? undefined : found?.type);
  const sauce = takeSauce(unwrapper, head, found);
  yield* unwrapper.peel(RECORDERS);
  if (input.timing) unwrapper.replace(applyTiming(unwrapper.stream, input.timing, findings.note));
  return sauce;
}

/** Applies the filters that can be chosen only once the dialect is known. */
function* repair(unwrapper: Unwrapper, dialect: SourceDialect, charset: string | undefined): Steps<Head> {
  const isUtf8 = charset === undefined ? dialect.capture?.encoding === "utf8" : !findCodePage(charset)?.characters;
  const context = Object.assign(unwrapper.findings, { dialect, isUtf8, charset });
  if (!isUtf8 && dialect.capture?.encoding !== "utf8" && (yield* unwrapper.applyOne(ENCODINGS, context)))
    yield* unwrapper.peel(RECORDERS);
  const head = yield* unwrapper.head();
  for (const filter of DAMAGE) unwrapper.offer(filter, head, context);
  unwrapper.hint([...LAYERS, ...ENCODINGS, ...DAMAGE], head, context);
  return head;
}

interface Identity {
  readonly dialect: SourceDialect;
  readonly detection?: Detection | undefined;
  readonly charset?: ChosenCharset | undefined;
}

/** Finds the dialect and the character set, where the user has not named them. */
function* identify(unwrapper: Unwrapper, sauce: Sauce | undefined, options: Reading): Steps<Identity> {
  const { raw = false, name = "" } = options;
  const { named, applied, note } = unwrapper.findings;
  // There is nothing to detect, so do not wait for a pipe to fill the look-ahead.
  if (raw && named) return { dialect: named };
  const { bytes: all, complete } = yield* unwrapper.head();
  const bytes = complete ? all : withoutCutCharacter(all);
  const head = { bytes, text: byteString(bytes), complete };
  const encoding = textEncoding(head.text);
  const filters = [...applied, ...unwrapper.choice.undo];
  const hints = {
    given: options,
    encoding,
    ...(!raw && { name, sauceFont: sauce?.font, sauceType: sauce?.type, filters, findsCharset: true }),
  };
  const detection = named ? undefined : guessDialect(head, hints, raw);
  const dialect = named ?? sourceDialect(detection?.dialect ?? "");
  if (raw || options.charset !== undefined) return { dialect, detection };
  if (detection && dialect.capture?.encoding !== "json" && WRAPPED_IR.test(head.text))
    note("this seems to be termconv's IR with other text around it: give it one op on each line, and nothing else");
  return {
    dialect,
    detection,
    charset: chooseCharset({
      dialect,
      head,
      encoding,
      sauce,
      named: !!named,
      undoesUnicode: filters.includes(unicode.name),
      note,
    }),
  };
}

/** Says what was guessed of the dialect and the size, unless the guess is safe or makes no difference. */
function tellGuesses({ detection, source, options, guessedCharset, note }: Capture, reading: Reading): void {
  const { dialect } = source;
  const charset = dialect.charsets ? ", and --charset its character set" : "";
  if (detection?.doubt) note(`read as ${dialect.name}, but ${detection.doubt}`);
  // A guess at the character set has a note of its own.
  else if (detection && detection.confidence !== "high" && !detection.same && guessedCharset === undefined)
    note(`read as ${dialect.name}, which is a guess: -f ${detection.runnerUp} or another -f overrides it${charset}`);
  if (detection?.size && reading.size === undefined)
    note(`read at ${sizeName(detection.size)}, as it draws outside the default: --size overrides that`);

  const inferred = reading.window === undefined ? options.guesses?.window : undefined;
  const exceeds = ({ cols, rows }: Size): boolean => !!inferred && (inferred.cols > cols || inferred.rows > rows);
  if (!inferred || !exceeds(dialect.size)) return;
  const size = sizeName(inferred);
  if (!reading.targetWindow) note(`read at ${size}, as it seems to come from such a window: --size overrides that`);
  else if (exceeds(reading.targetWindow))
    note(`it seems to come from a larger window than the target's: try --size ${size}`);
}

/** Keeps the changes of size in a recording, for a source that follows them. */
function* withSizes(stream: Stream, follows: boolean): Stream {
  for (const piece of stream)
    yield piece.size ? { ...piece, size: follows ? checkedWindow(piece.size) : undefined } : piece;
}

/** Refuses options that no capture could be read with, so that a batch stops before its first file. */
export function checkReading(options: Options): void {
  const { from, size, charset, raw, undo = [], keep = [] } = options;
  filterNames([...undo, ...keep]);
  if (raw && undo.length > 0) throw new TermconvError("--raw turns every filter off: leave out --undo");
  if (charset !== undefined) namedCodePage(charset);
  if (!isAuto(from)) resolveSource(options);
  if (size && !hasSize({}, size))
    throw new TermconvError(`no screen has the size ${sizeName(size)}: use 1x1 to ${sizeName(MAX_SIZE)}`);
}

/** Undoes what happened to a stream on its way to disk, and detects the options that the user has not given. */
export function* readCapture(input: Input, reading: Reading, note: Note): Steps<Capture> {
  const { raw = false, name, version1 } = reading;
  const choice = new FilterChoice(reading);
  const findings: Findings = {
    note,
    named: isAuto(reading.from) ? undefined : sourceDialect(reading.from),
    asked: choice.undo,
    name,
    version1,
    applied: [],
    idle: new Set(),
    length: input.length,
    declared: false,
    throughTty: false,
    guesses: {},
  };
  const unwrapper = new Unwrapper(input.stream, choice, findings);
  const sauce = raw ? undefined : yield* unwrap(unwrapper, input);
  const { dialect, detection, charset: found } = yield* identify(unwrapper, sauce, reading);
  const charset = reading.charset ?? found?.name;
  const head = raw || dialect.capture?.encoding === "json" ? undefined : yield* repair(unwrapper, dialect, charset);

  const ofFont = sauce?.font !== undefined && head && dialect.optionsForFont?.(sauce.font, head.text);
  const ofSauce = Object.entries(sauce?.options ?? {}).filter(([key]) =>
    dialect.options?.some((own) => own.name === key),
  );
  const dialectOptions = { ...Object.fromEntries(ofSauce), ...ofFont, ...reading.dialectOptions };
  for (const advice of (head && dialect.advice?.(head.text, dialectOptions)) ?? []) note(advice);
  const unsized = { from: dialect.name, palette: reading.palette, charset, dialectOptions, guesses: findings.guesses };
  const evidence = { dialect, reading: unsized, findings, sauce, detection, head, input };
  const { size, guessedSize, guesses } = chooseSize(evidence, reading);
  const options = { ...unsized, size, guesses: { ...findings.guesses, ...guesses } };
  const capture: Capture = {
    stream: withSizes(unwrapper.stream, dialect.capture?.takesRecordedSize === true && reading.size === undefined),
    source: sourceOf(dialect, options, reading.targetWindow),
    options,
    name,
    note,
    detection,
    guessedSize,
    guessedCharset: found?.isGuess ? found.name : undefined,
    filters: () => findings.applied.filter((filter) => !findings.idle.has(filter)),
    sauce,
    title: findings.title || sauce?.title || undefined,
    isArt: !raw && dialect.capture?.art === true,
    mayGrow: guesses?.growsTo !== undefined && head?.complete === false,
  };
  if (!reading.tellsGuesses) tellGuesses(capture, reading);
  return capture;
}
