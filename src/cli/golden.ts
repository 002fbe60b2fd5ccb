import { existsSync, readFileSync } from "node:fs";
import { dirname, relative, resolve } from "node:path";
import { pickName } from "../convert/names.js";
import { checkGolden, GOLDEN_SUFFIX, makeGolden, recordsOptions } from "../golden/check.js";
import { runWaiting } from "../golden/comparison.js";
import { decodeGolden, type Golden, NewerGolden, parseGolden, salvageSettings } from "../golden/golden-file.js";
import { junitXml, type Verdict } from "../golden/junit.js";
import { type Highlights, report } from "../golden/report.js";
import { Rules } from "../golden/rules.js";
import { withSettings } from "../golden/settings.js";
import { printable, TermconvError } from "../ir/errors.js";
import { raiseStatus, Status } from "./exit.js";
import type { Command } from "./flags.js";
import { filesIn, isFolder, STDIN } from "./input.js";
import { fail, faultText, say } from "./messages.js";
import { standardOutput, writeWhole } from "./output.js";
import { type Reading, readingOf } from "./reading.js";
import { reportHighlights } from "./styles.js";
import { openSubject } from "./subjects.js";

/** In a folder, these are never taken for captures unless they have a golden file. */
const NOT_A_CAPTURE = /(\.md|\.timing|(^|[\\/])(README|LICEN[CS]E)[^\\/]*)$/;

/** The captures that the paths stand for. A golden file stands for its capture, which may be missing. */
function findCaptures(paths: readonly string[]): string[] {
  const files = paths.flatMap((path) =>
    isFolder(path)
      ? [...filesIn(path, (folder, error) => fail(error, folder))].filter((file) => !NOT_A_CAPTURE.test(file))
      : [path],
  );
  return [
    ...new Set(files.map((file) => (file.endsWith(GOLDEN_SUFFIX) ? file.slice(0, -GOLDEN_SUFFIX.length) : file))),
  ];
}

/** `--update` may replace a damaged file, but not one that a newer termconv wrote. */
function readGolden(path: string, update: boolean): Golden | undefined {
  try {
    return existsSync(path) ? parseGolden(decodeGolden(readFileSync(path))) : undefined;
  } catch (error) {
    if (update && error instanceof TermconvError && !(error instanceof NewerGolden)) return undefined;
    throw new TermconvError(`${path}: ${faultText(error)}`);
  }
}

async function judge(name: string, given: Reading, update: boolean, highlights?: Highlights): Promise<Verdict> {
  const path = name + GOLDEN_SUFFIX;
  const failed = (message: string): Verdict => ({ name, status: "failed", message });
  if (!existsSync(name) && existsSync(path)) return failed(`${path} has no capture: delete it, or put ${name} back`);
  const golden = readGolden(path, update);
  const timing = given.timing === undefined ? undefined : relative(dirname(path), given.timing);
  const options = withSettings({ ...given, timing }, golden?.settings ?? (update ? salvagedSettings(path) : undefined));
  const timingPath = options.timing === undefined ? undefined : resolve(dirname(path), options.timing);
  const subject = await openSubject(name, { ...options, timing: timingPath, quiet: given.quiet, strict: given.strict });
  try {
    const comparison = golden && (await runWaiting(checkGolden(path, golden, subject, options)));
    if (golden && comparison?.equal && (!update || recordsOptions(golden, subject, options)))
      return { name, status: "passed" };
    if (update) {
      await writeWhole(path, await runWaiting(makeGolden(subject, options)));
      return { name, status: "updated", message: `wrote ${path}` };
    }
    if (!comparison) return failed(`${path} is missing: make it with --update`);
    return { ...failed(`it differs from ${path}`), report: report(comparison, highlights) };
  } finally {
    subject.close();
  }
}

const salvagedSettings = (path: string): Golden["settings"] | undefined =>
  existsSync(path) ? salvageSettings(decodeGolden(readFileSync(path))) : undefined;

export const golden: Command = async (paths, flags) => {
  const junit = pickName(flags.reporter ?? "text", ["text", "junit"], "reporter") === "junit";
  const { update = false } = flags;
  const given = readingOf(flags);
  new Rules(flags);
  if (paths.includes(STDIN))
    throw new TermconvError("a golden file lies beside its capture, so standard input cannot be one: name a file");
  const captures = findCaptures(paths);
  if (captures.length === 0)
    throw new TermconvError(`there is nothing to check in ${paths.join(", ")}: name captures, or their folder`);

  const highlights = junit ? undefined : await reportHighlights();
  const verdicts: Verdict[] = [];
  for (const name of captures) {
    const verdict = await judge(name, given, update, highlights).catch(
      (error: unknown): Verdict => ({ name, status: "error", message: faultText(error) }),
    );
    verdicts.push(verdict);
    const { status, message = "", report: details = "" } = verdict;
    if (status === "failed" || status === "error") raiseStatus(status === "failed" ? Status.different : Status.trouble);
    if (status === "error") say(message);
    else if (!junit && status !== "passed")
      await standardOutput.write(`${printable(`${status.toUpperCase()} ${name}: ${message}`)}\n${details}`);
  }

  const count = (...wanted: Verdict["status"][]): number =>
    verdicts.filter(({ status }) => wanted.includes(status)).length;
  const summary = `${count("passed")} passed, ${count("failed", "error")} failed${update ? `, ${count("updated")} updated` : ""}`;
  if (junit) await writeWhole(flags.output, junitXml(verdicts));
  if (junit) say(summary);
  else await standardOutput.write(`${summary}\n`);
};
