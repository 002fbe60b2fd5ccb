// Takes the wrappers off a capture, and chooses from its head how to read it.

import { findCodePage } from "../convert/code-pages.js";
import { runNow, type Steps, type Stream } from "../convert/feed.js";
import { isAuto, isCells, isJson, type SourceDialect, sourceDialect, sourceOf } from "../convert/source.js";
import { type Head, hasPaused, isWhole } from "../detect/head.js";
import { BY_LAYOUT, findCellFile, refuseForeign } from "../detect/kind.js";
import type { Sauce } from "../detect/sauce.js";
import { checkedWindow, chooseSize } from "../detect/size.js";
import { countMatches } from "../dialects/kit/controls.js";
import { type Size, sizeName } from "../ir/sink.js";
import { TermconvError } from "../util/errors.js";
import { once } from "../util/once.js";
import type { Capture, Reading } from "./capture.js";
import { FilterChoice } from "./choice.js";
import { DAMAGE, windowNames } from "./damage.js";
import type { Findings, Note } from "./filter.js";
import { ENCODINGS, LAYERS, RECORDERS } from "./filters.js";
import { findSauce, takeSauce } from "./find-sauce.js";
import { withRoom } from "./growth.js";
import { holdsUtf8, type Identity, identify } from "./identify.js";
import { inferOptions, startOf, wholePicture } from "./infer-options.js";
import { lf, mayMixLineEnds } from "./line-ends.js";
import type { Input, IsEnough } from "./stream.js";
import { applyTiming } from "./timing.js";
import { Unwrapper } from "./unwrapper.js";

export const SILENT: Note = () => {};

/** Matches a control sequence that is cut off, so that more bytes must be on their way. */
const CUT_SHORT = /(?:\x1b(?:\[[0-?]*)?|\x9b[\d;>]+)$/;
const LONGEST_CUT = 32;

const SCREENFUL = { lines: 24, bytes: 4096 };

/** A pipe is judged at its first pause, unless it stops inside a header or a sequence, or the caller is patient. */
const isEnoughFor =
  (named: SourceDialect | undefined, isPatient = false): IsEnough =>
  (text) => {
    if (text.length >= SCREENFUL.bytes) return true;
    if (
      isPatient &&
      countMatches(text, /\r?\n|\r|\x9b(?![\d;>])/g) < Math.min(SCREENFUL.lines, named?.size.rows ?? SCREENFUL.lines)
    )
      return false;
    if (!named && CUT_SHORT.test(text.slice(-LONGEST_CUT))) return false;
    return ![...LAYERS, ...RECORDERS].some(({ cutHeader }) => cutHeader?.test(text));
  };

/** Applies the filters that can be chosen without knowing the dialect. */
export function* unwrap(
  input: Input,
  reading: Reading,
  note: Note,
): Steps<{ unwrapper: Unwrapper; sauce?: Sauce | undefined }> {
  const choice = new FilterChoice(reading);
  const named = isAuto(reading.from) ? undefined : sourceDialect(reading.from);
  const findings: Findings = {
    note,
    named,
    asked: choice.undo,
    name: reading.name,
    version1: reading.version1,
    applied: [],
    idle: new Set(),
    length: input.length,
    passed: 0,
    declared: false,
    throughTty: false,
    guesses: {},
  };
  const unwrapper = new Unwrapper(input.stream, choice, findings, isEnoughFor(named, reading.follows?.isPatient));
  if (reading.raw) return { unwrapper };
  yield* unwrapper.peel(LAYERS);
  const [head, found] = [yield* unwrapper.head(), yield* findSauce(unwrapper, input)];
  const record = found === "unseen" ? undefined : found;
  const length = record?.artLength ?? (head.complete ? head.bytes.length : findings.length);
  findings.cellFile = findCellFile(head, { ...findings, length }, record?.type);
  if (named || !findings.cellFile) refuseForeign(head, findings, record?.type);
  const sauce = takeSauce(unwrapper, head, found);
  if (findings.cellFile?.evidence === BY_LAYOUT)
    note(`read as ${findings.cellFile.dialect.summary}, by its layout`, "routine");
  if (findings.cellFile) return { unwrapper, sauce };
  yield* unwrapper.peel(RECORDERS);
  if (input.timing) unwrapper.replace(applyTiming(unwrapper.stream, input.timing, findings.note));
  return { unwrapper, sauce };
}

/** Reads the input once more, unwrapped, and passes it to `look`. Any damage is left for the main reading to report. */
export function search<Result>(input: Input, reading: Reading, look: (stream: Stream) => Result): Result | undefined {
  const stream = input.again?.();
  try {
    const quiet = { ...reading, earlier: reading.earlier && { ...reading.earlier, onUnsuited() {} } };
    return stream && look(runNow(unwrap({ ...input, stream, timing: undefined }, quiet, SILENT)).unwrapper.stream);
  } catch (error) {
    if (error instanceof TermconvError) return undefined;
    throw error;
  }
}

/** Applies the filters that can be chosen only once the dialect is known. */
function* repair(
  unwrapper: Unwrapper,
  { dialect }: Identity,
  charset: string | undefined,
  reading: Reading,
): Steps<Head> {
  const { findings, choice } = unwrapper;
  const isUtf8 = charset === undefined ? dialect.capture?.encoding === "utf8" : !findCodePage(charset)?.characters;
  const context = Object.assign(findings, { dialect, isUtf8, charset });
  if (!isUtf8 && dialect.capture?.encoding !== "utf8" && (yield* unwrapper.applyOne(ENCODINGS, context)))
    yield* unwrapper.peel(RECORDERS);
  const head = yield* unwrapper.head();
  for (const filter of DAMAGE) unwrapper.offer(filter, head, context);
  unwrapper.hint([...LAYERS, ...ENCODINGS, ...DAMAGE], head, context);
  const mayGuess = ({ name }: { name: string }): boolean => !choice.keep.includes(name) && !choice.undo.includes(name);
  if (mayGuess(lf) && !reading.version1 && mayMixLineEnds(head, context)) findings.guesses.mixedLineEnds = true;
  if (mayGuess(windowNames) && reading.follows && !findings.named && !head.complete)
    findings.guesses.windowNames = true;
  return head;
}

const sizeNote = (size: Size): string =>
  `read at ${sizeName(size)}, as it seems to come from such a window: --size overrides that`;

/** Says what was guessed of the dialect and the size, unless the guess is safe or makes no difference. */
function tellGuesses(
  { detection, source, options, guessedCharset, likelyCharset, note }: Capture,
  reading: Reading,
): void {
  const { dialect } = source;
  const charset = dialect.charsets ? ", and --charset its character set" : "";
  if (detection?.doubt) note(`read as ${dialect.name}, but ${detection.doubt}`);
  // A guess at the character set has a note of its own.
  else if (detection && detection.confidence !== "high" && !detection.same && !(guessedCharset ?? likelyCharset))
    note(`read as ${dialect.name}, which is a guess: -f ${detection.runnerUp} or another -f overrides it${charset}`);
  if (detection?.size && reading.size === undefined)
    note(`read at ${sizeName(detection.size)}, as it draws outside the default: --size overrides that`);

  const inferred = reading.window === undefined ? options.guesses?.window : undefined;
  const exceeds = ({ cols, rows }: Size): boolean => !!inferred && (inferred.cols > cols || inferred.rows > rows);
  if (!inferred || !exceeds(dialect.size)) return;
  if (!reading.targetWindow) note(sizeNote(inferred));
  else if (exceeds(reading.targetWindow))
    note(`it seems to come from a larger window than the target's: try --size ${sizeName(inferred)}`);
}

/** Keeps the changes of size in a recording, for a source that follows them. */
function* withSizes(stream: Stream, follows: boolean): Stream {
  for (const piece of stream)
    yield piece.size ? { ...piece, size: follows ? checkedWindow(piece.size) : undefined } : piece;
}

/** The size of window that is large enough for the whole log. */
function lastRoom(stream: Stream): Size | undefined {
  let last: Size | undefined;
  for (const { room } of stream) last = room ?? last;
  return last;
}

/** Chooses the dialect, the character set, the repairs, the options and the size, from the unwrapper's head. */
export function* decide(
  unwrapper: Unwrapper,
  sauce: Sauce | undefined,
  input: Input,
  reading: Reading,
): Steps<Capture> {
  const { raw = false, name, follows, targetWindow } = reading;
  const { findings } = unwrapper;
  const { named, note } = findings;
  // There is nothing to detect, so do not wait for a pipe to fill the look-ahead.
  const identity: Identity =
    raw && named
      ? { dialect: named }
      : identify(yield* unwrapper.head(), findings, sauce, reading, () => search(input, reading, holdsUtf8) === true);
  const { dialect, detection, isRecorded = false } = identity;
  const found = identity.charset?.isForStrays ? undefined : identity.charset;
  findings.likelyCharset = found ? undefined : identity.charset?.name;
  const charset = reading.charset ?? found?.name;
  const head =
    raw || isJson(dialect) || isCells(dialect) ? undefined : yield* repair(unwrapper, identity, charset, reading);

  const ofFont = sauce?.font !== undefined && dialect.optionsForFont?.(sauce.font, head?.text ?? "");
  const ofSauce = Object.entries(sauce?.options ?? {}).filter(([key]) =>
    dialect.options?.some((own) => own.name === key),
  );
  const whole = once(() => wholePicture(head, () => search(input, reading, startOf)));
  const infers = head && dialect.inferOptions && !reading.infersNoOptions;
  const inferredOptions = infers
    ? inferOptions(identity, whole(), { findings, sauce, charset }, input.live && hasPaused(head))
    : {};
  const dialectOptions = { ...inferredOptions, ...Object.fromEntries(ofSauce), ...ofFont, ...reading.dialectOptions };
  for (const advice of (head && dialect.advice?.(head.text, dialectOptions)) ?? []) note(advice);
  const unsized = { from: dialect.name, palette: reading.palette, charset, dialectOptions, guesses: findings.guesses };
  const allText = (): string => whole().text;
  const evidence = { dialect, reading: unsized, findings, sauce, detection, isRecorded, head, input, allText };
  const { size, guessedSize, guesses } = chooseSize(evidence, reading);
  const options = { ...unsized, size, guesses: { ...findings.guesses, ...guesses } };

  let stream = withSizes(unwrapper.stream, dialect.capture?.takesRecordedSize === true && reading.size === undefined);
  if (guesses?.window && head && !head.complete && !(reading.window ?? targetWindow ?? reading.version1)) {
    const source = sourceOf(dialect, options);
    const judgedTo = Math.max(0, head.skipped + head.bytes.length - findings.passed);
    const growth = { source, judgedTo, isPatient: follows?.isPatient === true };
    if (follows) stream = withRoom(stream, { ...growth, onGrown: (grown) => note(sizeNote(grown)) });
    else options.guesses.window = search(input, reading, (all) => lastRoom(withRoom(all, growth))) ?? guesses.window;
  }
  const capture: Capture = {
    stream,
    source: sourceOf(dialect, options, targetWindow),
    options,
    name,
    note,
    detection,
    guessedSize,
    guessedCharset: found?.isGuess ? found.name : undefined,
    inferredOptions,
    likelyCharset: findings.likelyCharset,
    filters: () => findings.applied.filter((filter) => !findings.idle.has(filter)),
    sauce,
    title: findings.title || sauce?.title || undefined,
    recording: findings.recording,
    isArt: !raw && dialect.capture?.art === true,
    mayGrow: guesses?.growsTo !== undefined && head !== undefined && !isWhole(head),
  };
  if (!reading.tellsGuesses) tellGuesses(capture, reading);
  return capture;
}
