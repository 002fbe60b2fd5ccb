// Where the report of `termconv golden` goes, and what stands there when the run does not get to its end.
import { readFileSync, writeFileSync } from "node:fs";
import { GOLDEN_SUFFIX } from "../../golden/header.js";
import { junitXml, type Verdict } from "../../golden/junit.js";
import { outputFault } from "../../host/faults.js";
import { osPath, placeOf, statOf } from "../../host/paths.js";
import { printable } from "../../util/errors.js";
import type { Flags } from "../args/flags.js";
import { isStandardOutput, writeWhole } from "../io/output.js";

/** The start of a JUnit report, or the end of one in text. */
const REPORT = /^(<\?xml[^>]*>)?\s*<testsuites?[\s/>]|(^|\n)\d+ passed, \d+ failed(, \d+ updated)?(, \d+ skipped)?\n$/;

/** Whether the file is a report of an earlier run, which may lie among the captures. */
export function holdsReport(path: string): boolean {
  try {
    return statOf(path)?.isFile() === true && REPORT.test(readFileSync(osPath(path), "utf8").trimStart());
  } catch {
    return false;
  }
}

export function verdictText({ name, status, message = "", report = "" }: Verdict): string {
  return status === "passed" ? "" : `${printable(`${status.toUpperCase()} ${name}: ${message}`)}\n${report}`;
}

export function summaryOf(verdicts: readonly Verdict[], update: boolean, skipped: number): string {
  const count = (...wanted: Verdict["status"][]): number =>
    verdicts.filter(({ status }) => wanted.includes(status)).length;
  const more = [...(update ? [`${count("updated")} updated`] : []), ...(skipped > 0 ? [`${skipped} skipped`] : [])];
  return [`${count("passed")} passed`, `${count("failed", "error")} failed`, ...more].join(", ");
}

export const textReport = (verdicts: readonly Verdict[], summary: string): string =>
  `${verdicts.map(verdictText).join("")}${summary}\n`;

/**
 * Replaces the last run's report with one that has a single error. This is first done with no `fault`, before anything
 * else, since a process that is killed gets no other chance. The flags are not checked yet, so a file that may be an
 * input is spared.
 */
export async function reportUnfinished(paths: readonly string[], flags: Flags, fault?: string): Promise<void> {
  const { output, reporter = output === undefined ? "text" : "junit" } = flags;
  const message = fault ?? "it was stopped before its end";
  const verdicts: Verdict[] = [{ name: "the run", status: "error", seconds: 0, message }];
  const isText = reporter.toLowerCase() === "text";
  if (isStandardOutput(output) || statOf(output)?.isFile() === false) {
    if (fault !== undefined && !isText) await writeWhole(output, junitXml(verdicts));
    return;
  }
  const mayBeInput =
    output.endsWith(GOLDEN_SUFFIX) ||
    statOf(output + GOLDEN_SUFFIX) !== undefined ||
    paths.some((path) => placeOf(path) === placeOf(output));
  if (mayBeInput || !(statOf(output) ? holdsReport(output) : fault !== undefined)) return;
  const report = isText ? textReport(verdicts, summaryOf(verdicts, false, 0)) : junitXml(verdicts);
  if (fault !== undefined) return writeWhole(output, report, { inputs: paths });
  // This report is written in place. Half of it cannot be taken for a pass, and a temporary file would need signal
  // handlers.
  try {
    writeFileSync(osPath(output), report);
  } catch (error) {
    throw outputFault(output, error);
  }
}
