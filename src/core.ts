// The part of the library that needs nothing of Node's, and so also runs in a browser.

import "./convert/whole-library.js";

export { type OpenCaptureOptions, type OpenedCapture, openCapture } from "./capture/whole-capture.js";
export { type CompareOptions, compare } from "./compare/compare.js";
export type { ConvertOptions } from "./convert/conversion.js";
export { Converter, convert, createWebStream, parse, snapshot } from "./convert/converter.js";
export { registerDialect } from "./convert/plugins.js";
export { portfolioResults } from "./convert/portfolio-results.js";
export { type RenderOptions, renderScreen } from "./convert/render-screen.js";
export type { SizeOption, SourceOptions } from "./convert/source.js";
export { listNames } from "./convert/target.js";
export { type Detection, detect } from "./detect/dialect.js";
export type { CallResult } from "./dialects/portfolio/result.js";
export type { Op } from "./ir/ops.js";
export type { Size } from "./ir/sink.js";
export { assemble, type ExplainedCommand, explain } from "./listing/library.js";
export type { Loss } from "./paint/losses.js";
export { TermconvError } from "./util/errors.js";
export type { Snapshot } from "./views/snapshot.js";
