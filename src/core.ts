// The part of the library that needs nothing of Node's, and so also runs in a browser.

import "./convert/whole-library.js";
import { checkedBytes, parseSize } from "./convert/options.js";
import { checkedSize } from "./convert/source.js";
import { callResults, portfolioCalls } from "./dialects/portfolio/index.js";
import type { CallResult } from "./dialects/portfolio/result.js";
import type { Size } from "./ir/sink.js";

export {
  type ConvertCaptureOptions,
  type ConvertedCapture,
  convertCapture,
  type OpenedCapture,
  openCapture,
} from "./capture/library.js";
export { type CompareOptions, compare } from "./compare/compare.js";
export { Converter, convert, createWebStream, parse, renderScreen, snapshot } from "./convert/converter.js";
export type {
  ConvertOptions,
  OpenCaptureOptions,
  RenderOptions,
  SizeOption,
  SourceOptions,
} from "./convert/option-types.js";
export { registerDialect } from "./convert/plugins.js";
export { listNames } from "./convert/target.js";
export { type Detection, detect } from "./detect/dialect.js";
export type { CallResult } from "./dialects/portfolio/result.js";
export type { Op } from "./ir/ops.js";
export type { Size } from "./ir/sink.js";
export { assemble, type ExplainedCommand, explain } from "./listing/library.js";
export { describeLoss, type Loss } from "./paint/losses.js";
export { TermconvError } from "./util/errors.js";
export type { Snapshot } from "./views/snapshot.js";

/** What each record of a `portfolio-calls` log returns, in order. */
export const portfolioResults = (log: Uint8Array, size: Size = portfolioCalls.size): CallResult[] =>
  callResults(checkedBytes(log), checkedSize(portfolioCalls, parseSize(size)));
