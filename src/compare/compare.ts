import { checkedList, checkedOptions } from "../convert/arguments.js";
import type { SourceOptions } from "../convert/source.js";
import { compareSubjects } from "./comparison.js";
import { report } from "./report.js";
import { type ComparisonOptions, Rules } from "./rules.js";
import { runNow, subjectOf } from "./subject.js";

export interface CompareOptions extends SourceOptions, ComparisonOptions {
  /** How to read the second stream, if not as the first. */
  readonly second?: SourceOptions | undefined;
  /** For the report. The default is `a` and `b`. */
  readonly names?: readonly [string, string] | undefined;
}

/** Compares two streams by what is seen. The report is that of `termconv diff`, and is empty if they are equal. */
export function compare(a: Uint8Array, b: Uint8Array, options: CompareOptions): { equal: boolean; report: string } {
  const { names = [], second = options } = checkedOptions(options);
  const [nameOfA = "a", nameOfB = "b"] = checkedList(names, "names", ["String"]);
  const subjects = [subjectOf(nameOfA, a, options), subjectOf(nameOfB, b, checkedOptions(second, '"second"'))] as const;
  const comparison = runNow(compareSubjects(subjects, new Rules(options)));
  return { equal: comparison.equal, report: report(comparison) };
}
