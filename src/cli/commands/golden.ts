import { Rules } from "../../compare/rules.js";
import { GOLDEN_SUFFIX } from "../../golden/header.js";
import { junitXml, type Verdict } from "../../golden/junit.js";
import { faultText } from "../../host/faults.js";
import { STDIN } from "../../host/paths.js";
import { TermconvError } from "../../util/errors.js";
import { pickName } from "../../util/names.js";
import type { Command } from "../args/flags.js";
import { readingOf } from "../io/captures.js";
import { raiseStatus, Status } from "../io/exit.js";
import { say } from "../io/messages.js";
import { isStandardOutput, outlastReader, refuseToOverwrite, standardOutput, writeWhole } from "../io/output.js";
import { loadDialects, loadTransliteration } from "../loading.js";
import { reportHighlights } from "../terminal/traits.js";
import { checkCapture, type Outcome, type Update } from "./golden-capture.js";
import { findCaptures } from "./golden-folder.js";
import { summaryOf, textReport, verdictText } from "./golden-report.js";

export const golden: Command = async (paths, flags) => {
  // A golden file may name any dialect.
  await loadDialects();
  if (flags.lookAlike) await loadTransliteration();
  const { update = false, output } = flags;
  const reporter = flags.reporter ?? (output === undefined ? "text" : "junit");
  const junit = pickName(reporter, ["text", "junit"], "reporter") === "junit";
  // With -o alone, the text still goes to standard output, beside the JUnit file.
  const printing = isStandardOutput(output) ? !junit : flags.reporter === undefined;
  if (paths.includes(STDIN))
    throw new TermconvError("a golden file lies beside its capture, so standard input cannot be one: name a file");
  const { captures, troubles, skipped } = findCaptures(paths, flags);
  const inputs = captures.flatMap((name) => [name, name + GOLDEN_SUFFIX]);
  refuseToOverwrite(output, inputs);
  const given = readingOf(flags);
  // A bad mask is refused once, and not for each capture.
  new Rules(given);

  const verdicts: Verdict[] = [];
  // A fault in standard output stops neither an update nor the report, which has to tell of it.
  let write = outlastReader(standardOutput.write);
  const print = (text: string): Promise<void> =>
    write(text).catch((error: unknown) => {
      write = async () => {};
      return record({ name: "standard output", status: "error", seconds: 0, message: faultText(error) });
    });
  const record = async (verdict: Verdict): Promise<void> => {
    const { status, message = "" } = verdict;
    verdicts.push(verdict);
    if (status === "failed" || status === "error") raiseStatus(status === "failed" ? Status.different : Status.trouble);
    if (status === "error") say(message);
    else if (printing && status !== "passed") await print(verdictText(verdict));
  };
  const updates = new Map<string, Update>();
  const attempt = async (name: string, step: () => Promise<Outcome | Update>): Promise<void> => {
    const started = Date.now();
    const result = await step().catch((error: unknown): Outcome => ({ status: "error", message: faultText(error) }));
    if (typeof result === "function") updates.set(name, result);
    else await record({ ...result, name, seconds: (Date.now() - started) / 1000 });
  };

  const highlights = printing && !junit ? await reportHighlights() : undefined;
  for (const trouble of troubles) await record(trouble);
  for (const name of captures) await attempt(name, () => checkCapture(name, { given, update, highlights }));
  // Writing a file starts catching signals, which would then have to wait for a slow `--mask`. So files are written last.
  for (const [name, step] of updates) await attempt(name, step);

  const summary = summaryOf(verdicts, update, skipped);
  if (printing) await print(`${summary}\n`);
  if (junit) await writeWhole(output, junitXml(verdicts), { inputs });
  else if (!printing) await writeWhole(output, textReport(verdicts, summary), { inputs });
  if (!printing) say(summary);
};
