import { namedCodePage } from "../convert/code-pages.js";
import { type Piece, runNow, type Steps, type Stream } from "../convert/feed.js";
import type { Options } from "../convert/options.js";
import { hasSize, isAuto, isJson, resolveSource, type Source } from "../convert/source.js";
import type { Detection } from "../detect/dialect.js";
import { SURE_UTF8 } from "../detect/encoding.js";
import type { Head } from "../detect/head.js";
import { plainEnd, SHORT_LEAD } from "../detect/plain.js";
import type { Sauce } from "../detect/sauce.js";
import type { SizeRules } from "../detect/size.js";
import type { DialectOptions } from "../dialects/dialect.js";
import type { Recording } from "../formats/format.js";
import { MAX_SIZE, type Size, sizeName } from "../ir/sink.js";
import { byteString } from "../util/bytes.js";
import { LF } from "../util/control-codes.js";
import { TermconvError } from "../util/errors.js";
import { type EarlierFilters, filterNames } from "./choice.js";
import { decide, SILENT, search, unwrap } from "./decide.js";
import { type Note, onceEach } from "./filter.js";
import { identify, mayBeFirmware } from "./identify.js";
import { Lead } from "./lead.js";
import { type Input, resumed } from "./stream.js";
import { telnet } from "./telnet.js";
import { Unwrapper } from "./unwrapper.js";

/** What a caller that reads a stream as it comes is able to do. */
export interface Following {
  /** The caller can draw the plain lines at the start, and then go on with a `Sequel`. */
  readonly takesSequel: boolean;
  /** The caller can also end one stream and start another below it, which a sequel with no `lead` needs. */
  readonly restarts?: boolean;
  /** The caller writes a line only once it has scrolled off, so no guess is needed until a screenful has come. */
  readonly isPatient: boolean;
}

/** How to read one capture. */
export interface Reading extends Options, SizeRules {
  /** The target's window, which a source with no size of its own takes. */
  readonly targetWindow?: Size | undefined;
  readonly earlier?: EarlierFilters | undefined;
  /** The capture is checked against a golden file whose release read each picture by its machine's rules alone. */
  readonly infersNoOptions?: boolean;
  /** The caller itself tells of the dialect and the size that were guessed. */
  readonly tellsGuesses?: boolean;
  /** If this is missing, one set of options must suit all of the stream, which may be read twice to find them. */
  readonly follows?: Following | undefined;
}

/** A stream as the machine received it, and how to read it. */
export interface Capture {
  readonly stream: Stream;
  readonly source: Source;
  /** The options that resolve to `source`. They have no size if the source takes that of the target's window. */
  readonly options: Options & { readonly from: string };
  readonly name: string | undefined;
  readonly note: Note;
  readonly detection?: Detection | undefined;
  /** The size and the character set that were guessed. They are set only if naming the dialect would not give them. */
  readonly guessedSize?: Size | undefined;
  readonly guessedCharset?: string | undefined;
  /** The dialect's own options that the file seemed to need. */
  readonly inferredOptions: DialectOptions;
  /** The set that the bytes which are no UTF-8 seem to be in. A filter turns them into UTF-8. */
  readonly likelyCharset?: string | undefined;
  /** The filters that have changed the stream, in order. The list is complete only once the stream has been read. */
  filters(): string[];
  readonly sauce?: Sauce | undefined;
  /** The title in the recording's header or in the SAUCE record. */
  readonly title?: string | undefined;
  readonly recording?: Recording | undefined;
  /** The stream is a picture, which is shown in the machine's own colours. */
  readonly isArt: boolean;
  /** The screen may grow beyond the size that the start of the stream needs. */
  readonly mayGrow: boolean;
  /** If this is present, `stream` may stop before the input does. Call it after `stream` has ended to get the rest. */
  sequel?(): Steps<Sequel | undefined>;
}

export interface Sequel extends Capture {
  /** The offset in the whole stream at which the sequel starts. */
  readonly offset: number;
  /** The end of the plain lines before the sequel. It is missing if something else came before. */
  readonly lead?: Uint8Array;
}

/** For a caller that takes a sequel, at most this many bytes of plain lines are searched before any is drawn. */
const LONGEST_SEARCH = 1024 * 1024;

/**
 * The head that follows a stream's plain lines, or `undefined` if they go on past the limit or a pipe may bring more.
 */
function headAfterLead(stream: Stream, limit: number, isPipe: boolean): Head | "all plain" | undefined {
  const lead = new Lead(stream);
  for (const _ of lead.lines()) if (lead.length > limit) return undefined;
  if (!lead.hasEnded) return isPipe ? undefined : "all plain";
  const { head } = runNow(lead.after());
  return { ...head, complete: head.complete && !isPipe };
}

/** Refuses options that no capture could be read with, so that a batch stops before its first file. */
export function checkReading(options: Options): void {
  const { from, size, charset, raw, undo = [], keep = [] } = options;
  filterNames([...undo, ...keep]);
  if (raw && undo.length > 0) throw new TermconvError("--raw turns every filter off: leave out --undo");
  if (charset !== undefined) namedCodePage(charset);
  if (!isAuto(from)) resolveSource(options);
  if (size && !hasSize({ capture: { art: true } }, size))
    throw new TermconvError(`no screen has the size ${sizeName(size)}: use 1x1 to ${sizeName(MAX_SIZE)}`);
}

function* keepingSize(plainLines: Stream): Stream {
  for (const piece of plainLines) yield { ...piece, keepsSize: true };
}

/** Like `decide`, but a live pipe that was guessed to be art gets a sequel, in case it turns out to be a log. */
function* decideAndWatch(...known: Parameters<typeof decide>): Steps<Capture> {
  const [{ findings }, sauce, { live }, reading] = known;
  const capture = yield* decide(...known);
  const { detection, options, source, name } = capture;
  const isGuess = detection && !(sauce || reading.raw || options.charset || findings.term === source.dialect.term);
  const mayTurn = isGuess && live && reading.follows?.restarts && mayBeFirmware(source.dialect, name);
  return mayTurn ? untilUtf8(capture, findings.passed, reading) : capture;
}

/** Ends the art at the first line in UTF-8, and reads the rest as a modern log. The "art" was firmware's boxes. */
function untilUtf8(art: Capture, passed: number, reading: Reading): Capture {
  const pieces = art.stream[Symbol.iterator]();
  let [offset, next]: [number, Piece?] = [passed];
  function* stream(): Stream {
    for (let step = pieces.next(); !step.done; step = pieces.next()) {
      const { bytes } = step.value;
      const at = byteString(bytes).search(SURE_UTF8);
      const end = at < 0 ? bytes.length : bytes.subarray(0, at).lastIndexOf(LF) + 1;
      offset += end;
      if (at >= 0) next = { ...step.value, bytes: bytes.subarray(end) };
      yield next ? { bytes: bytes.subarray(0, end) } : step.value;
      if (next) return;
    }
  }
  function* sequel(): Steps<Sequel | undefined> {
    if (!next) return undefined;
    const asLog = { ...reading, from: undefined, name: undefined };
    const known = { stream: resumed([next], pieces), live: true };
    // No wrapper starts in the middle of a stream.
    const { unwrapper } = yield* unwrap(known, { ...asLog, raw: true }, art.note);
    return {
      ...(yield* decide(unwrapper, undefined, known, { ...asLog, follows: { takesSequel: false, isPatient: false } })),
      offset,
    };
  }
  return { ...art, stream: stream(), sequel };
}

/** Decides by the head that follows the plain lines. Telnet may start only there, after a client's own messages. */
function* decideBy(head: Head, ...[unwrapper, ...rest]: Parameters<typeof decide>): Steps<Capture> {
  unwrapper.judgeBy(head);
  if (!unwrapper.findings.applied.includes(telnet.name)) yield* unwrapper.applyOne([telnet], unwrapper.findings);
  return yield* decideAndWatch(unwrapper, ...rest);
}

/** Decides how to read the plain lines alone. No filter has anything to do in them, and their window cannot grow. */
function* decidePlain(stream: Stream, ...[unwrapper, ...rest]: Parameters<typeof decide>): Steps<Capture> {
  const { choice, findings } = unwrapper;
  const { applied, idle, guesses } = findings;
  const copy = new Unwrapper([], choice, {
    ...findings,
    applied: [...applied],
    idle: new Set(idle),
    guesses: { ...guesses },
  });
  copy.judgeBy(yield* unwrapper.head());
  const [sauce, { live, length = 0 }, reading] = rest;
  return { ...(yield* decide(copy, sauce, { stream, live, length }, reading)), stream };
}

/** Lets the plain lines through at once, and decides when something else comes. */
function* decideLate(...known: Parameters<typeof decide>): Steps<Capture> {
  const [unwrapper] = known;
  const lead = new Lead(unwrapper.stream);
  function* sequel(): Steps<Sequel | undefined> {
    if (!lead.hasEnded) return undefined;
    const { head, stream } = yield* lead.after(unwrapper.isEnough);
    [unwrapper.stream, unwrapper.findings.passed] = [stream, lead.length];
    return { ...(yield* decideBy(head, ...known)), offset: lead.length, lead: lead.tail };
  }
  return { ...(yield* decidePlain(lead.lines(), ...known)), sequel };
}

/** Undoes what happened to a stream on its way to disk, and detects the options that the user has not given. */
export function* readCapture(input: Input, reading: Reading, note: Note): Steps<Capture> {
  const { unwrapper, sauce } = yield* unwrap(input, reading, onceEach(note));
  const known = [unwrapper, sauce, input, reading] as const;
  const { findings } = unwrapper;
  if (reading.raw || reading.version1 || findings.cellFile) return yield* decide(...known);

  const head = yield* unwrapper.head();
  if (head.complete && head.bytes.length <= SHORT_LEAD) return yield* decide(...known);
  const plain = plainEnd(head.bytes);
  if (plain === head.bytes.length ? head.complete : plain <= SHORT_LEAD) return yield* decideAndWatch(...known);
  // JSON and the codes of some boards are plain ASCII too, but they show the dialect at once.
  const { dialect } = identify(head, { ...findings, note: SILENT }, sauce, reading);
  if (isJson(dialect) || dialect.capture?.hasPlainCodes) return yield* decide(...known);

  const mayWait = reading.follows?.takesSequel === true && findings.asked.length === 0 && !dialect.capture?.art;
  const limit = mayWait ? LONGEST_SEARCH : Number.POSITIVE_INFINITY;
  const late = search(input, reading, (stream) => headAfterLead(stream, limit, input.live));
  if (typeof late === "object") return yield* decideBy(late, ...known);
  if (late && findings.asked.length === 0 && !reading.earlier)
    return yield* decidePlain(keepingSize(unwrapper.stream), ...known);
  return yield* (mayWait ? decideLate : decide)(...known);
}
