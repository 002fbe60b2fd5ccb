import type { Source } from "../convert/source.js";
import type { Spool } from "../host/files.js";

/** All that a session's program has sent, so that a check can make any view of it. */
export interface Recording {
  readonly source: Source;
  readonly bytes: Spool;
}

/** The matcher finds a session's recording here, and so need not load the code of sessions. */
export const recordings = new WeakMap<object, Recording>();
