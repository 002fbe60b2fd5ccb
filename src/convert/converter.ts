import { type Op, OpRecorder } from "../ir/ops.js";
import { MAX_SIZE, sizeName } from "../ir/sink.js";
import type { Loss } from "../paint/losses.js";
import { Screen } from "../screen/screen.js";
import { TermconvError } from "../util/errors.js";
import { Output } from "../util/output.js";
import { type Snapshot, takeSnapshot } from "../views/snapshot.js";
import { needWholePicture } from "../views/whole-picture.js";
import { Conversion } from "./conversion.js";
import { KeyTranslator } from "./key-translator.js";
import type { ConvertOptions, RenderOptions, SizeOption, SourceOptions } from "./option-types.js";
import { checkAgainst, checkedBytes, checkOptionsFor, KEY_OPTIONS, type Options, parseSize } from "./options.js";
import { checkedSize, checkedSource, hasSize, parseInto, resolveSource } from "./source.js";
import { resolveStill, resolveTarget, type Target } from "./target.js";

/** Opens a conversion of a stream that needs no unwrapping and no guess. */
function cleanConversion(given: Options, resolve: (options: Options) => Target): Conversion {
  // In the library, `colorDepth` applies only to the theme's colours, so that "machine" always gives the exact ones.
  const options = given.colors === "machine" ? { ...given, colorDepth: undefined } : given;
  const { onReply } = options;
  const target = resolve(options);
  return new Conversion(resolveSource(options, target.window, onReply !== undefined), target, { onReply });
}

/** Converts a stream as it arrives. The bytes that it returns are the caller's to keep. */
export class Converter {
  readonly #conversion: Conversion;
  readonly #typed = new Output();
  #keys: KeyTranslator | undefined;

  constructor(options: ConvertOptions) {
    this.#conversion = cleanConversion(checkOptionsFor("to", options), resolveTarget);
  }

  /** Returns the bytes that bring the target up to date. */
  write(chunk: Uint8Array): Uint8Array {
    this.#open().write(checkedBytes(chunk));
    this.#conversion.flush();
    return this.#conversion.out.take().slice();
  }

  /** Ends the stream, after a last chunk if there is one, and returns the last bytes. */
  end(chunk?: Uint8Array): Uint8Array {
    if (chunk !== undefined) this.#open().write(checkedBytes(chunk));
    this.#conversion.end();
    return this.#conversion.out.take().slice();
  }

  /**
   * Takes what the target's keyboard sent, and returns the source's bytes for those keys. An Esc at the end is the key Esc,
   * unless `stream` says that the bytes may be cut anywhere: it then waits for more, or for a call with no bytes.
   */
  keys(typed?: Uint8Array, options: { readonly stream?: boolean } = {}): Uint8Array {
    const { stream } = checkAgainst(KEY_OPTIONS, options);
    this.#keys ??= new KeyTranslator(this.#conversion, this.#conversion.target.options, (bytes) =>
      this.#typed.raw(bytes),
    );
    if (typed !== undefined) this.#keys.write(checkedBytes(typed, "the keys"));
    if (typed === undefined || (this.#keys.held === "key" && !stream)) this.#keys.flush();
    return this.#typed.take().slice();
  }

  /** The window has changed. A source that runs in a window takes the new size, and the next `write` draws it all again. */
  resize(size: SizeOption): void {
    const { dialect } = this.#open().source;
    const window = dialect.windowed ? checkedSize(dialect, parseSize(size)) : parseSize(size);
    if (!hasSize({}, window))
      throw new TermconvError(`no window has the size ${sizeName(window)}: use 1x1 to ${sizeName(MAX_SIZE)}`);
    this.#conversion.changeWindow(window, { target: true, source: true });
  }

  /** The source's screen, as it is now. */
  snapshot(): Snapshot {
    this.#conversion.parser.catchUp?.();
    return takeSnapshot(this.#conversion.screen);
  }

  /** Lists what the target could not show so far, and the keys that the source lacks. */
  get losses(): Loss[] {
    return this.#conversion.tally.list();
  }

  /** How many hidden characters have been written as blanks so far. The option `reveal` shows them. */
  get hidden(): number {
    return this.#conversion.tally.hidden;
  }

  #open(): Conversion {
    if (this.#conversion.ended) throw new TermconvError("this stream has ended: make a new Converter for the next one");
    return this.#conversion;
  }
}

/** Converts a whole stream. It unwraps and guesses nothing: for a saved file, use `convertCapture`. */
export const convert = (input: Uint8Array, options: ConvertOptions): Uint8Array =>
  new Converter(options).end(checkedBytes(input));

/** A `Converter` as a web stream. */
export function createWebStream(options: ConvertOptions): TransformStream<Uint8Array, Uint8Array> {
  const converter = new Converter(options);
  const pass = (bytes: Uint8Array, controller: { enqueue(bytes: Uint8Array): void }): void => {
    if (bytes.length > 0) controller.enqueue(bytes);
  };
  return new TransformStream({
    transform: (chunk, controller) => pass(converter.write(chunk), controller),
    flush: (controller) => pass(converter.end(), controller),
  });
}

/** The screen that the machine shows once the stream has been written to it. */
export function snapshot(input: Uint8Array, options: SourceOptions): Snapshot {
  const screen = new Screen();
  const checkWhole = needWholePicture(screen);
  parseInto(checkedSource(options), checkedBytes(input), screen);
  checkWhole();
  return takeSnapshot(screen);
}

/** Returns the last screen as the bytes of a file, in the given `format`. */
export function renderScreen(input: Uint8Array, options: RenderOptions): Uint8Array {
  const conversion = cleanConversion(checkOptionsFor("format", options), resolveStill);
  conversion.write(checkedBytes(input));
  conversion.end();
  return conversion.out.take().slice();
}

/** Returns the stream's drawing operations. */
export function parse(input: Uint8Array, options: SourceOptions): Op[] {
  const ops: Op[] = [];
  parseInto(checkedSource(options), checkedBytes(input), new OpRecorder((op) => ops.push(op))).flush();
  return ops;
}
