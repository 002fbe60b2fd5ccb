import anyAscii from "any-ascii";
import { stillFormat } from "../formats/registry.js";
import { type Op, OpRecorder } from "../ir/ops.js";
import { type Loss, Losses } from "../paint/losses.js";
import { Screen } from "../screen/screen.js";
import { TermconvError } from "../util/errors.js";
import { Output } from "../util/output.js";
import { type Snapshot, takeSnapshot } from "../views/snapshot.js";
import { checkedBytes, checkedString } from "./arguments.js";
import { type ColourOptions, colourOptions } from "./colour-options.js";
import { Conversion, type ConvertOptions } from "./conversion.js";
import { type PixelOptions, pictureOptions } from "./picture-options.js";
import { parseInto, resolveSource, type SourceOptions } from "./source.js";

/** Converts a stream as it arrives. The bytes that it returns are the caller's to keep. */
export class Converter {
  readonly #conversion: Conversion;

  constructor(options: ConvertOptions) {
    this.#conversion = new Conversion(options, { transliterate: anyAscii });
  }

  /** Returns the bytes that bring the target up to date. */
  write(chunk: Uint8Array): Uint8Array {
    this.#take(chunk);
    this.#conversion.flush();
    return this.#conversion.out.take().slice();
  }

  /** Ends the stream, after a last chunk if there is one, and returns the last bytes. */
  end(chunk?: Uint8Array): Uint8Array {
    if (chunk !== undefined) this.#take(chunk);
    this.#conversion.end();
    return this.#conversion.out.take().slice();
  }

  /** What has not come through so far. */
  get losses(): Loss[] {
    return this.#conversion.tally.list();
  }

  #take(chunk: Uint8Array): void {
    if (this.#conversion.ended) throw new TermconvError("this stream has ended: make a new Converter for the next one");
    this.#conversion.write(checkedBytes(chunk));
  }
}

export const convert = (input: Uint8Array, options: ConvertOptions): Uint8Array =>
  new Converter(options).end(checkedBytes(input));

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
export const snapshot = (input: Uint8Array, options: SourceOptions): Snapshot =>
  takeSnapshot(parseInto(resolveSource(options), input, new Screen()));

export interface RenderOptions extends SourceOptions, ColourOptions, PixelOptions {
  /** One of the formats of `termconv screen`. The default is `text`. */
  readonly format?: string | undefined;
  /** The title of an HTML page or an SVG. */
  readonly title?: string | undefined;
}

/** That same screen, as the bytes of a file. */
export function renderScreen(input: Uint8Array, options: RenderOptions): Uint8Array {
  const source = resolveSource(options);
  const screen = parseInto(source, input, new Screen());
  const out = new Output();
  const title = checkedString(options.title ?? "termconv", "title");
  const looks = { title, ...colourOptions(options), picture: pictureOptions(options, source) };
  for (const _ of stillFormat(options.format ?? "text").still.write({ screen, out, losses: new Losses(), ...looks }));
  return out.take().slice();
}

export function parse(input: Uint8Array, options: SourceOptions): Op[] {
  const ops: Op[] = [];
  parseInto(resolveSource(options), input, new OpRecorder((op) => ops.push(op))).flush();
  return ops;
}
