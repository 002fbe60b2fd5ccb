import { runNow } from "../convert/feed.js";
import type { ComparisonOptions, SourceOptions } from "../convert/option-types.js";
import { checkedBytes, checkOptions, type Options } from "../convert/options.js";
import { resolveSource } from "../convert/source.js";
import { compareSubjects } from "./comparison.js";
import { report } from "./report.js";
import { Rules } from "./rules.js";
import { cleanSubject, type Subject } from "./subject.js";

export interface CompareOptions extends SourceOptions, ComparisonOptions {
  /** How to read the second stream. By default it is read in the same way as the first. */
  readonly second?: SourceOptions | undefined;
  /** The names of the two streams in the report. The default is `a` and `b`. */
  readonly names?: readonly [string, string] | undefined;
}

export function bytesSubject(name: string, given: Uint8Array, options: Options): Subject {
  const bytes = checkedBytes(given);
  return cleanSubject(name, resolveSource(options), () => [{ bytes }]);
}

/** Compares two streams by what is seen. The report is that of `termconv diff`, and is empty if they are equal. */
export function compare(a: Uint8Array, b: Uint8Array, given: CompareOptions): { equal: boolean; report: string } {
  const options = checkOptions(given);
  const [nameOfA = "a", nameOfB = "b"] = options.names ?? [];
  const subjects = [bytesSubject(nameOfA, a, options), bytesSubject(nameOfB, b, secondOptions(options))] as const;
  const comparison = runNow(compareSubjects(subjects, new Rules(options)));
  return { equal: comparison.equal, report: report(comparison) };
}

export const secondOptions = (options: Options): Options => (options.second ? checkOptions(options.second) : options);
