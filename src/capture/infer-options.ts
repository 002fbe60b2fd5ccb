// Asks a dialect which of its options a file needs. A picture's widest row may be its last, so all of it is shown.

import { findCodePage, UTF_8 } from "../convert/code-pages.js";
import type { Stream } from "../convert/feed.js";
import { type Head, isWhole } from "../detect/head.js";
import type { Sauce } from "../detect/sauce.js";
import type { DialectOptions } from "../dialects/dialect.js";
import { hasOwnSuffix } from "../dialects/kit/odds.js";
import { byteString } from "../util/bytes.js";
import type { Findings } from "./filter.js";
import { RECORDERS } from "./filters.js";
import type { Identity } from "./identify.js";
import { slice } from "./stream.js";

/** A dialect is shown at most this many bytes. Few pictures are larger, and a long log should not be read twice. */
const LONGEST_SHOWN = 1024 * 1024;

export function startOf(stream: Stream): string {
  let text = "";
  for (const { bytes } of slice(stream, 0, LONGEST_SHOWN)) text += byteString(bytes);
  return text;
}

interface Shown {
  /** A byte string. */
  readonly text: string;
  readonly isWhole: boolean;
}

/**
 * The text that a dialect is shown. `readAgain` returns `startOf` the stream, or `undefined` if it cannot be read
 * again.
 */
export function wholePicture(head: Head | undefined, readAgain: () => string | undefined): Shown {
  if (!head || isWhole(head)) return { text: head?.text ?? "", isWhole: true };
  const text = readAgain();
  return { text: text ?? head.text, isWhole: text !== undefined && text.length < LONGEST_SHOWN };
}

interface Known {
  readonly findings: Findings;
  readonly sauce: Sauce | undefined;
  readonly charset: string | undefined;
}

export function inferOptions(
  { dialect, encoding }: Identity,
  { text, isWhole }: Shown,
  { findings: { name, named, applied, throughTty }, sauce, charset }: Known,
  isPausedPipe: boolean,
): DialectOptions {
  const inferred = dialect.inferOptions?.(text, {
    name,
    encoding,
    sauce,
    filters: applied,
    hasOwnSuffix: hasOwnSuffix(dialect, name),
    isNamed: named !== undefined,
    isSession: isPausedPipe || throughTty || RECORDERS.some((recorder) => applied.includes(recorder.name)),
    isWhole: isWhole && !isPausedPipe,
    isUtf8: charset !== undefined && findCodePage(charset)?.name === UTF_8,
  });
  return Object.fromEntries(Object.entries(inferred ?? {}).filter(([, value]) => value));
}
