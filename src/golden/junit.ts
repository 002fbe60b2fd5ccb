import { escapeMarkup } from "../formats/markup.js";
import { printable } from "../util/errors.js";

/** How one capture fared against its golden file. */
export interface Verdict {
  readonly name: string;
  readonly status: "passed" | "updated" | "failed" | "error";
  readonly seconds: number;
  /** The message is one line. Only a difference has a report. */
  readonly message?: string;
  readonly report?: string;
}

const attribute = (text: string): string => escapeMarkup(printable(text));

function testCase({ name, status, seconds, message = "", report = "" }: Verdict): string {
  const tag = status === "failed" ? "failure" : "error";
  const fault = `<${tag} message="${attribute(message)}">${attribute(message)}\n${escapeMarkup(report)}</${tag}>`;
  const content = status === "failed" || status === "error" ? fault : "";
  return `    <testcase classname="golden" name="${attribute(name)}" time="${seconds.toFixed(3)}">${content}</testcase>\n`;
}

export function junitXml(verdicts: readonly Verdict[]): string {
  const count = (wanted: Verdict["status"]): number => verdicts.filter(({ status }) => status === wanted).length;
  const seconds = verdicts.reduce((sum, verdict) => sum + verdict.seconds, 0);
  const totals =
    `name="termconv golden" tests="${verdicts.length}" failures="${count("failed")}" errors="${count("error")}" ` +
    `time="${seconds.toFixed(3)}"`;
  const cases = verdicts.map(testCase).join("");
  return `<?xml version="1.0" encoding="UTF-8"?>\n<testsuites ${totals}>\n  <testsuite ${totals}>\n${cases}  </testsuite>\n</testsuites>\n`;
}
