import { callResults, portfolioCalls } from "../dialects/portfolio/index.js";
import type { CallResult } from "../dialects/portfolio/result.js";
import type { Size } from "../ir/sink.js";
import { checkedBytes } from "./arguments.js";
import { checkedSize } from "./source.js";

/** What each record of a `portfolio-calls` log returns, in order. */
export const portfolioResults = (log: Uint8Array, size: Size = portfolioCalls.size): CallResult[] =>
  callResults(checkedBytes(log), checkedSize(portfolioCalls, size));
