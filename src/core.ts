// The part of the library that needs nothing of Node's, and so also runs in a browser.

import "./convert/whole-library.js";

export { assemble, type ExplainedCommand, explain } from "./assembly/library.js";
export { type OpenCaptureOptions, type OpenedCapture, openCapture } from "./capture/whole-capture.js";
export type { ConvertOptions } from "./convert/conversion.js";
export { Converter, convert, createWebStream, parse, snapshot } from "./convert/converter.js";
export { type Detection, detect } from "./convert/detect.js";
export { registerDialect } from "./convert/plugins.js";
export { portfolioResults } from "./convert/portfolio-results.js";
export { type RenderOptions, renderScreen } from "./convert/render-screen.js";
export type { SizeOption, SourceOptions } from "./convert/source.js";
export { listNames } from "./convert/target.js";
// For a dialect in the shapes of release 0.1. A new one uses `termconv/dialect`.
export type { Clue, Parser, Sample } from "./dialects/dialect.js";
export { ASCII, charset, glyphBytes } from "./dialects/kit/charset.js";
export type { Keyboard } from "./dialects/kit/keyboard.js";
export type { CallResult } from "./dialects/portfolio/result.js";
export {
  ReleasedCarriage as Carriage,
  type ReleasedDevice as Device,
  type ReleasedDialect as Dialect,
  type ReleasedParserOptions as ParserOptions,
  type ReleasedSink as Sink,
} from "./dialects/released.js";
export { type CompareOptions, compare } from "./golden/compare.js";
export type { Op } from "./ir/ops.js";
export { Attr, DEFAULT_COLOUR, paletteColour, rgbColour } from "./ir/pen.js";
export type { Setup, Size } from "./ir/sink.js";
export type { Pen } from "./paint/device.js";
export type { Loss } from "./paint/losses.js";
export { TermconvError } from "./util/errors.js";
export type { Snapshot } from "./views/snapshot.js";
