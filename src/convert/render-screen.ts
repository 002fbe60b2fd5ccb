import { Losses } from "../paint/losses.js";
import { Output } from "../util/output.js";
import { checkedString } from "./arguments.js";
import { type ColourOptions, colourOptions } from "./colour-options.js";
import { type PixelOptions, pictureOptions } from "./picture-options.js";
import { lastScreen, resolveSource, type SourceOptions } from "./source.js";
import { stillFormat } from "./target.js";

export interface RenderOptions extends SourceOptions, ColourOptions, PixelOptions {
  /** One of the formats of `termconv screen`. The default is `text`. */
  readonly format?: string | undefined;
  /** The title of an HTML page or an SVG. */
  readonly title?: string | undefined;
}

/** The screen that the machine shows at the end of the stream, as the bytes of a file. */
export function renderScreen(input: Uint8Array, options: RenderOptions): Uint8Array {
  const source = resolveSource(options);
  const screen = lastScreen(source, input);
  const out = new Output();
  const title = checkedString(options.title ?? "termconv", "title");
  const looks = { title, ...colourOptions(options), picture: pictureOptions(options, source) };
  for (const _ of stillFormat(options.format ?? "text").still.write({ screen, out, losses: new Losses(), ...looks }));
  return out.take().slice();
}
