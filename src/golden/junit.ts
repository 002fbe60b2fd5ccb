import { escapeMarkup } from "../formats/markup.js";

/** How one capture fared against its golden file. */
export interface Verdict {
  readonly name: string;
  readonly status: "passed" | "updated" | "failed" | "error";
  /** One line, and for a difference the whole report. */
  readonly message?: string;
  readonly report?: string;
}

export function junitXml(verdicts: readonly Verdict[]): string {
  const count = (wanted: Verdict["status"]): number => verdicts.filter(({ status }) => status === wanted).length;
  const totals = `name="termconv golden" tests="${verdicts.length}" failures="${count("failed")}" errors="${count("error")}"`;
  const cases = verdicts.map(({ name, status, message = "", report = "" }) => {
    const tag = status === "failed" ? "failure" : "error";
    const fault = `<${tag} message="${escapeMarkup(message)}">${escapeMarkup(report)}</${tag}>`;
    const content = status === "failed" || status === "error" ? fault : "";
    return `    <testcase classname="golden" name="${escapeMarkup(name)}">${content}</testcase>\n`;
  });
  return `<?xml version="1.0" encoding="UTF-8"?>\n<testsuites ${totals}>\n  <testsuite ${totals}>\n${cases.join("")}  </testsuite>\n</testsuites>\n`;
}
