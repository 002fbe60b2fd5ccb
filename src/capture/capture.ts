import type { Detection } from "../convert/detect.js";
import { detectWith } from "../convert/detect.js";
import { parseInto, resolveSource, type SourceDialect, type SourceOptions, sourceDialect } from "../convert/source.js";
import { dialectOptionsIn } from "../dialects/released.js";
import { MAX_SIZE, type Size } from "../ir/sink.js";
import { Screen } from "../screen/screen.js";
import { bytesOf } from "../util/bytes.js";
import { TermconvError } from "../util/errors.js";
import { type EarlierFilters, FilterChoice } from "./choice.js";
import { DAMAGE } from "./damage.js";
import type { Filter, Findings } from "./filter.js";
import { ENCODINGS, LAYERS, RECORDERS, SAUCE } from "./filters.js";
import { applyTiming } from "./recorders.js";
import { refuseForeign } from "./refusals.js";
import { LONGEST_SAUCE, readSauce, type Sauce } from "./sauce.js";
import { type Head, lookAhead, type Piece, type Stream, slice } from "./stream.js";
import { holdsSavedCsi } from "./unicode.js";

/** Bytes as they come from a file or a pipe. */
export interface Input {
  readonly stream: Stream;
  /** More may be slow to come, so nothing may wait for it. */
  readonly live: boolean;
  /** For a file: its length, and a way to read its last bytes first. */
  readonly length?: number;
  tail?(count: number): Uint8Array;
}

export interface CaptureOptions extends Partial<SourceOptions> {
  readonly raw?: boolean | undefined;
  readonly undo?: readonly string[] | undefined;
  readonly keep?: readonly string[] | undefined;
  readonly timing?: Stream | undefined;
  readonly earlier?: EarlierFilters | undefined;
  readonly note: (message: string) => void;
}

/** A stream as the machine got it, and how to read it. */
export interface Capture {
  readonly stream: Stream;
  readonly source: SourceOptions;
  /** Its pieces' sizes are the source's to follow. */
  readonly resizes: boolean;
  readonly detection?: Detection | undefined;
  /** The source's size, if naming its dialect would not lead to that again. */
  readonly guessedSize?: Size | undefined;
  /** The filters that have changed it, in order. Some only know once the stream has been read. */
  filters(): string[];
  readonly sauce?: Sauce | undefined;
}

const MOST_LAYERS = 8;

export const isAuto = (from: string | undefined): from is undefined | "auto" =>
  (from ?? "auto").toLowerCase() === "auto";

/** Takes a capture apart, one filter at a time. */
class Unwrapper {
  readonly findings: Findings;
  stream: Stream;
  private known: Head | undefined;
  readonly choice: FilterChoice;

  constructor(
    private readonly input: Input,
    options: CaptureOptions,
  ) {
    this.stream = input.stream;
    this.choice = new FilterChoice(options);
    const { note } = options;
    this.findings = { note, applied: [], idle: new Set(), length: input.length, declared: false, throughTty: false };
  }

  async head(): Promise<Head> {
    if (this.known === undefined)
      ({ head: this.known, stream: this.stream } = await lookAhead(this.stream, this.input.live));
    return this.known;
  }

  replace(stream: Stream): void {
    this.stream = stream;
    this.known = undefined;
    this.findings.length = undefined;
  }

  apply<Context extends Findings>(filter: Filter<Context>, head: Head, context: Context): void {
    context.applied.push(filter.name);
    this.choice.noteApplied(filter.name);
    if (filter.done) context.note(filter.done);
    this.replace(filter.apply(this.stream, context, head));
  }

  /** Applies the first of the filters that fits. */
  async applyOne<Context extends Findings>(filters: readonly Filter<Context>[], context: Context): Promise<boolean> {
    const head = await this.head();
    for (const filter of filters) {
      if (!(await this.choice.wants(filter, head, context))) continue;
      this.apply(filter, head, context);
      return true;
    }
    return false;
  }

  async peel(filters: readonly Filter[]): Promise<void> {
    while (await this.applyOne(filters, this.findings)) {
      if (this.findings.applied.length > MOST_LAYERS) {
        throw new TermconvError(`it is wrapped in more than ${MOST_LAYERS} layers: unpack some of them first`);
      }
    }
  }

  async takeSauce(): Promise<Sauce | undefined> {
    const head = await this.head();
    const length = head.complete ? head.bytes.length : this.findings.length;
    const tail = head.complete ? head.bytes : length === undefined ? undefined : this.input.tail?.(LONGEST_SAUCE);
    const sauce = tail && readSauce(tail);
    const isWanted = await this.choice.wants({ ...SAUCE, recognise: () => sauce !== undefined }, head, this.findings);
    if (!isWanted || !sauce || length === undefined) return undefined;
    this.findings.applied.push(SAUCE.name);
    this.findings.note("read its SAUCE record");
    if (/^IBM .* (?!437)\d{3}$/.test(sauce.font))
      this.findings.note(`its font is ${sauce.font}, but it is read as code page 437`);
    this.replace(slice(this.stream, 0, length - sauce.length));
    return sauce;
  }

  hint<Context extends Findings>(filters: readonly Filter<Context>[], head: Head, context: Context): void {
    for (const filter of filters) {
      const settled = context.applied.includes(filter.name) || this.choice.keep.includes(filter.name);
      const reason = settled ? undefined : filter.hint?.(head, context);
      if (reason !== undefined) context.note(`${reason}: try --undo ${filter.name}`);
    }
  }
}

/** Room for the whole picture. The record's count of lines is often wrong, so a picture in hand is measured. */
function artSize(dialect: SourceDialect, sauce: Sauce, head: Head): Size {
  const cols = sauce.cols ?? dialect.size.cols;
  let lines = sauce.lines ?? 0;
  if (head.complete) {
    const tall = resolveSource({ from: dialect.name, size: { cols, rows: MAX_SIZE.rows - 1 } });
    const screen = parseInto(tall, head.bytes, new Screen());
    for (lines = screen.rows; lines > 0 && screen.rowAt(lines - 1).length === 0; ) lines--;
  }
  // The last line end needs a row too.
  return { cols, rows: Math.max(lines + 1, dialect.size.rows) };
}

function guess(head: Head, sauce: Sauce | undefined, raw: boolean): Detection {
  if (raw || !holdsSavedCsi(head)) return detectWith(head.bytes, { sauceFont: sauce?.font });
  const restored = bytesOf(new TextDecoder().decode(head.bytes).replace(/[›\ufffd]/g, "\x9b"));
  return detectWith(restored, { accept: ({ capture }) => capture?.latin === true });
}

/** Undoes what happened to a stream on its way to disk, and finds its dialect if none was given. */
export async function openCapture(input: Input, options: CaptureOptions): Promise<Capture> {
  const { raw = false, timing } = options;
  const unwrapper = new Unwrapper(input, options);
  const { findings } = unwrapper;
  let sauce: Sauce | undefined;
  if (!raw) {
    await unwrapper.peel(LAYERS);
    refuseForeign(await unwrapper.head());
    sauce = await unwrapper.takeSauce();
    await unwrapper.peel(RECORDERS);
    if (timing) unwrapper.replace(applyTiming(unwrapper.stream, timing));
  }

  const detection = isAuto(options.from) ? guess(await unwrapper.head(), sauce, raw) : undefined;
  const dialect = sourceDialect(detection?.dialect ?? options.from ?? "");
  const { encoding = "bytes", takesRecordedSize = false } = dialect.capture ?? {};
  let guessedSize = detection?.size;
  let size = options.size ?? guessedSize;
  if (!raw && encoding !== "json") {
    const context = Object.assign(findings, { dialect });
    if (encoding === "bytes" && (await unwrapper.applyOne(ENCODINGS, context))) await unwrapper.peel(RECORDERS);
    const head = await unwrapper.head();
    for (const filter of DAMAGE)
      if (await unwrapper.choice.wants(filter, head, context)) unwrapper.apply(filter, head, context);
    unwrapper.hint([...LAYERS, ...ENCODINGS, ...DAMAGE], head, context);
    if (sauce && dialect.capture?.sauce) size ??= artSize(dialect, sauce, head);
    else if (sauce && detection && size === undefined) size = guessedSize = artSize(dialect, sauce, head);
  }
  const resizes = takesRecordedSize && options.size === undefined;
  if (resizes) size ??= findings.recordedSize;
  const source = {
    from: dialect.name,
    size,
    palette: options.palette,
    dialectOptions: { ...sauce?.options, ...dialectOptionsIn(options) },
  };
  const filters = (): string[] => findings.applied.filter((name) => !findings.idle.has(name));
  return { stream: unwrapper.stream, source, resizes, detection, guessedSize, filters, sauce };
}

/** Whatever takes a stream's bytes: a parser, or something around one. */
export interface Reader {
  readonly pending: boolean;
  write(bytes: Uint8Array, seconds?: number): void;
  resize?(size: Size): void;
}

export function feed(reader: Reader, { bytes, seconds, size, padding }: Piece, { resizes }: Capture): void {
  if (size && resizes) reader.resize?.(size);
  // Always a plain Uint8Array, since a parser's loops slow down once they have also seen a Buffer.
  if (!padding) reader.write(new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length), seconds);
  else for (let at = 0; at < bytes.length && reader.pending; at++) reader.write(bytes.subarray(at, at + 1), seconds);
}
