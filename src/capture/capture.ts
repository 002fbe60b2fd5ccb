import { findCodePage } from "../convert/code-pages.js";
import { dialectOptionsIn } from "../convert/dialect-options.js";
import { type SourceDialect, type SourceOptions, sourceDialect } from "../convert/source.js";
import { type ChosenCharset, chooseCharset } from "../detect/charset.js";
import { type Detection, type DetectionHints, detectWith } from "../detect/dialect.js";
import { textEncoding, withoutCutCharacter } from "../detect/encoding.js";
import type { Head } from "../detect/head.js";
import { refuseForeign } from "../detect/kind.js";
import type { Sauce } from "../detect/sauce.js";
import { checkedWindow, chooseSize, type SizeOptions } from "../detect/size.js";
import type { Size } from "../ir/sink.js";
import { byteString, bytesOf } from "../util/bytes.js";
import { type EarlierFilters, FilterChoice } from "./choice.js";
import { DAMAGE } from "./damage.js";
import type { Findings } from "./filter.js";
import { ENCODINGS, LAYERS, RECORDERS } from "./filters.js";
import { takeSauce, watchForSauce } from "./find-sauce.js";
import type { Input, Piece, Stream } from "./stream.js";
import { applyTiming } from "./timing.js";
import { holdsSavedCsi, unicode } from "./unicode.js";
import { Unwrapper } from "./unwrapper.js";

interface CaptureOptions extends Partial<SourceOptions>, SizeOptions {
  /** The file's name, which is evidence for detection. */
  readonly name?: string | undefined;
  readonly raw?: boolean | undefined;
  readonly undo?: readonly string[] | undefined;
  readonly keep?: readonly string[] | undefined;
  readonly timing?: Stream | undefined;
  readonly earlier?: EarlierFilters | undefined;
  readonly note: Findings["note"];
}

/** A stream as the machine received it, and the options with which to read it. */
export interface Capture {
  readonly stream: Stream;
  readonly source: SourceOptions;
  /** The source should take each new size that the stream's pieces carry. */
  readonly resizes: boolean;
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

export const isAuto = (from: string | undefined): from is undefined | "auto" =>
  (from ?? "auto").toLowerCase() === "auto";

function guessDialect(head: Head, hints: DetectionHints, raw: boolean): Detection {
  if (raw || hints.given?.charset !== undefined || !holdsSavedCsi(head)) return detectWith(head.bytes, hints);
  const restored = bytesOf(new TextDecoder().decode(head.bytes).replace(/[›\ufffd]/g, "\x9b"));
  return detectWith(restored, { accept: ({ capture }) => capture?.latin === true });
}

/** Applies the filters that can be chosen without knowing the dialect, and returns any SAUCE record. */
async function unwrap(
  unwrapper: Unwrapper,
  input: Input,
  { timing, note }: CaptureOptions,
): Promise<Sauce | undefined> {
  await unwrapper.peel(LAYERS);
  refuseForeign(await unwrapper.head(), unwrapper.findings);
  const sauce = await takeSauce(unwrapper, input);
  if (sauce === "unseen") unwrapper.stream = watchForSauce(unwrapper.stream, note);
  await unwrapper.peel(RECORDERS);
  if (timing) unwrapper.replace(applyTiming(unwrapper.stream, timing, note));
  return sauce === "unseen" ? undefined : sauce;
}

/** Applies the filters that can be chosen only once the dialect is known. */
async function repair(unwrapper: Unwrapper, dialect: SourceDialect, charset: string | undefined): Promise<Head> {
  const isUtf8 = charset === undefined ? dialect.capture?.encoding === "utf8" : !findCodePage(charset)?.characters;
  const context = Object.assign(unwrapper.findings, { dialect, isUtf8, charset });
  if (!isUtf8 && dialect.capture?.encoding !== "utf8" && (await unwrapper.applyOne(ENCODINGS, context)))
    await unwrapper.peel(RECORDERS);
  const head = await unwrapper.head();
  for (const filter of DAMAGE) await unwrapper.offer(filter, head, context);
  unwrapper.hint([...LAYERS, ...ENCODINGS, ...DAMAGE], head, context);
  return head;
}

interface Identity {
  readonly dialect: SourceDialect;
  readonly detection?: Detection | undefined;
  readonly charset?: ChosenCharset | undefined;
}

/** Finds the dialect and the character set, where the user has not named them. */
async function identify(unwrapper: Unwrapper, sauce: Sauce | undefined, options: CaptureOptions): Promise<Identity> {
  const { raw = false, name = "", note } = options;
  const { named, applied } = unwrapper.findings;
  // There is nothing to detect, so do not wait for a pipe to fill the look-ahead.
  if (raw && named) return { dialect: named };
  const { bytes: all, complete } = await unwrapper.head();
  const bytes = complete ? all : withoutCutCharacter(all);
  const head = { bytes, text: byteString(bytes), complete };
  const encoding = textEncoding(head.text);
  const filters = [...applied, ...unwrapper.choice.undo];
  const hints = {
    given: options,
    encoding,
    ...(!raw && { name, sauceFont: sauce?.font, filters, findsCharset: true }),
  };
  const detection = named ? undefined : guessDialect(head, hints, raw);
  const dialect = named ?? sourceDialect(detection?.dialect ?? "");
  if (raw || options.charset !== undefined) return { dialect, detection };
  if (detection && dialect.capture?.encoding !== "json" && WRAPPED_IR.test(head.text))
    note("this seems to be termconv's IR with other text around it: give it one op on each line, and nothing else");
  return {
    dialect,
    detection,
    charset: await chooseCharset({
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

/** Undoes what happened to a stream on its way to disk, and detects the options that the user has not given. */
export async function openCaptureStream(input: Input, options: CaptureOptions): Promise<Capture> {
  const { raw = false, note } = options;
  const choice = new FilterChoice(options);
  const findings: Findings = {
    note,
    named: isAuto(options.from) ? undefined : sourceDialect(options.from),
    asked: choice.undo,
    name: options.name,
    version1: options.version1,
    applied: [],
    idle: new Set(),
    length: input.length,
    declared: false,
    throughTty: false,
    guesses: {},
  };
  const unwrapper = new Unwrapper(input.stream, input.live, choice, findings);
  const sauce = raw ? undefined : await unwrap(unwrapper, input, options);
  const { dialect, detection, charset: found } = await identify(unwrapper, sauce, options);
  const charset = options.charset ?? found?.name;
  const head = raw || dialect.capture?.encoding === "json" ? undefined : await repair(unwrapper, dialect, charset);

  const ofFont = sauce?.font !== undefined && head && dialect.optionsForFont?.(sauce.font, head.text);
  const dialectOptions = { ...sauce?.options, ...ofFont, ...dialectOptionsIn(options) };
  for (const advice of (head && dialect.advice?.(head.text, dialectOptions)) ?? []) note(advice);
  const reading = { from: dialect.name, palette: options.palette, charset, dialectOptions, guesses: findings.guesses };
  const evidence = { dialect, reading, findings, sauce, detection, head, input };
  const { size, guessedSize, guesses } = chooseSize(evidence, options);
  return {
    stream: unwrapper.stream,
    source: { ...reading, size, guesses: { ...findings.guesses, ...guesses } },
    resizes: dialect.capture?.takesRecordedSize === true && options.size === undefined,
    detection,
    guessedSize,
    guessedCharset: found?.isGuess ? found.name : undefined,
    filters: () => findings.applied.filter((name) => !findings.idle.has(name)),
    sauce,
    title: findings.title || sauce?.title || undefined,
    isArt: !raw && dialect.capture?.art === true,
    mayGrow: guesses?.growsTo !== undefined && head?.complete === false,
  };
}

/** A parser, or an object that wraps one. `seconds` is the time in a recording. */
export interface Reader {
  readonly pending: boolean;
  write(bytes: Uint8Array, seconds?: number): void;
  resize?(size: Size, seconds?: number): void;
  mark?(label: string, seconds?: number): void;
}

export function feed(reader: Reader, { bytes, seconds, size, marker, padding }: Piece, { resizes }: Capture): void {
  if (size && resizes) reader.resize?.(checkedWindow(size), seconds);
  if (marker !== undefined) reader.mark?.(marker, seconds);
  // Always a plain Uint8Array, since a parser's loops slow down once they have also seen a Buffer.
  if (!padding) reader.write(new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length), seconds);
  else for (let at = 0; at < bytes.length && reader.pending; at++) reader.write(bytes.subarray(at, at + 1), seconds);
}
