import { readFileSync } from "node:fs";
import { Rules } from "../../compare/rules.js";
import { GOLDEN_SUFFIX } from "../../golden/header.js";
import { junitXml, type Verdict } from "../../golden/junit.js";
import { faultText } from "../../host/faults.js";
import { isSpecial, osPath, placeOf, STDIN, statOf } from "../../host/paths.js";
import { printable, TermconvError } from "../../util/errors.js";
import { pickName } from "../../util/names.js";
import type { Command, Flags } from "../args/flags.js";
import { type CommandReading, readingOf } from "../io/captures.js";
import { raiseStatus, Status } from "../io/exit.js";
import { findFiles } from "../io/folders.js";
import { say } from "../io/messages.js";
import { isStandardOutput, outlastReader, refuseToOverwrite, standardOutput, writeWhole } from "../io/output.js";
import { loadDialects, loadTransliteration } from "../loading.js";
import { reportHighlights } from "../terminal/traits.js";
import { checkCapture, type Outcome, type Update } from "./golden-capture.js";

/** In a folder, these are never taken for captures unless they have a golden file. */
const NOT_A_CAPTURE = /(\.md|\.timing|(^|[\\/])(README|LICEN[CS]E)[^\\/]*)$/;

/** macOS and Emacs leave files of their own under such names. */
const isGoldenName = (name: string): boolean => name.endsWith(GOLDEN_SUFFIX) && !/^\.[_#]/.test(name);

/** The end of a report of either kind. */
const REPORT_END = /(<\/testsuites>|(^|\n)\d+ passed, \d+ failed(, \d+ updated)?)\n$/;

/** An earlier report may lie among the captures. Any other file there is one of them. */
function holdsReport(path: string): boolean {
  try {
    return statOf(path)?.isFile() === true && REPORT_END.test(readFileSync(osPath(path), "latin1"));
  } catch {
    return false;
  }
}

/** The captures that the paths stand for. A golden file stands for its capture, which may be missing. */
function findCaptures(paths: readonly string[], { quiet, output }: Flags, troubles: Verdict[]): string[] {
  const trouble = (name: string, cause: string): void =>
    void troubles.push({ name, status: "error", seconds: 0, message: `${name}: ${cause}` });
  const onFault = (error: unknown, folder: string): void => trouble(folder, faultText(error));
  const lastReport = !isStandardOutput(output) && holdsReport(output) && placeOf(output);
  const files = paths
    .flatMap((path) => findFiles(path, paths.length > 1, { quiet, onFault, evenIfHidden: isGoldenName }))
    .filter(
      ({ path, below }) =>
        !below ||
        path.endsWith(GOLDEN_SUFFIX) ||
        !(NOT_A_CAPTURE.test(path) || (lastReport && placeOf(path) === lastReport)),
    );
  const captures = files.flatMap(({ path }) => {
    if (!path.endsWith(GOLDEN_SUFFIX) || statOf(path + GOLDEN_SUFFIX)) return [path];
    const capture = path.slice(0, -GOLDEN_SUFFIX.length);
    if (!isSpecial(statOf(capture))) return [capture];
    trouble(path, "its capture is a FIFO, a device or a socket: put a file there");
    return [];
  });
  if (captures.length + troubles.length === 0)
    trouble(paths.join(", "), "there is nothing to check here: name captures, or their folder");
  return [...new Set(captures)];
}

function verdictText({ name, status, message = "", report = "" }: Verdict): string {
  return status === "passed" ? "" : `${printable(`${status.toUpperCase()} ${name}: ${message}`)}\n${report}`;
}

function summaryOf(verdicts: readonly Verdict[], update: boolean): string {
  const count = (...wanted: Verdict["status"][]): number =>
    verdicts.filter(({ status }) => wanted.includes(status)).length;
  return `${count("passed")} passed, ${count("failed", "error")} failed${update ? `, ${count("updated")} updated` : ""}`;
}

/** A bad flag stops the job, which must not leave an earlier run's JUnit report standing. */
async function checkedFlags(flags: Flags, junit: boolean): Promise<CommandReading> {
  try {
    const reading = readingOf(flags);
    new Rules(reading);
    return reading;
  } catch (error) {
    const verdict: Verdict = { name: "the flags", status: "error", seconds: 0, message: faultText(error) };
    if (junit) await writeWhole(flags.output, junitXml([verdict]));
    throw error;
  }
}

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
  const troubles: Verdict[] = [];
  const captures = findCaptures(paths, flags, troubles);
  const inputs = captures.flatMap((name) => [name, name + GOLDEN_SUFFIX]);
  refuseToOverwrite(output, inputs);

  const given = await checkedFlags(flags, junit);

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
  // Writing a file starts catching signals, after which a slow `--mask` could not be interrupted. So files are written
  // last.
  for (const [name, step] of updates) await attempt(name, step);

  const summary = summaryOf(verdicts, update);
  if (printing) await print(`${summary}\n`);
  if (junit) await writeWhole(output, junitXml(verdicts), { inputs });
  else if (!printing) await writeWhole(output, `${verdicts.map(verdictText).join("")}${summary}\n`, { inputs });
  if (!printing) say(summary);
};
