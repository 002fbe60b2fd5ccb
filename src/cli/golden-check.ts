// Checks one capture against its golden file.
import { readFileSync } from "node:fs";
import { dirname, relative, resolve } from "node:path";
import { checkGolden, GOLDEN_SUFFIX, isCurrent, makeGolden } from "../golden/check.js";
import { runWaiting } from "../golden/comparison.js";
import { decodeGolden, type Golden, NewerGolden, parseGolden, salvageSettings } from "../golden/golden-file.js";
import type { Verdict } from "../golden/junit.js";
import { type Highlights, report } from "../golden/report.js";
import { withSettings } from "../golden/settings.js";
import { printable, TermconvError } from "../util/errors.js";
import { isSpecial } from "./folders.js";
import { faultText } from "./messages.js";
import { writeWhole } from "./output.js";
import { osPath, statOf } from "./paths.js";
import type { Reading } from "./reading.js";
import { type FileSubject, openSubject } from "./subjects.js";

export type Outcome = Omit<Verdict, "name" | "seconds">;
/** Writes a golden file that is missing or has changed. */
export type Update = () => Promise<Outcome>;

export interface CheckOptions {
  readonly given: Reading;
  readonly update: boolean;
  readonly highlights: Highlights | undefined;
}

const failed = (message: string): Outcome => ({ status: "failed", message });

/** `--update` may replace a damaged file and keep its settings, but not one that a newer termconv wrote. */
function readGolden(path: string, update: boolean): { golden?: Golden; settings?: Golden["settings"] | undefined } {
  const stats = statOf(path);
  if (!stats) return {};
  if (isSpecial(stats)) throw new TermconvError(`${path}: this is a FIFO, a device or a socket: move it away`);
  let text = "";
  try {
    text = decodeGolden(readFileSync(osPath(path)));
    const golden = parseGolden(text);
    return { golden, settings: golden.settings };
  } catch (error) {
    if (update && error instanceof TermconvError && !(error instanceof NewerGolden))
      return { settings: salvageSettings(text) };
    throw new TermconvError(`${path}: ${faultText(error)}`);
  }
}

/** Closes the capture. Under `--strict` its losses fail it, whatever else was found. */
function conclude(subject: FileSubject, outcome: Outcome, { strict }: Reading): Outcome {
  const losses = subject.close();
  if (!strict || losses === "") return outcome;
  return { ...outcome, ...failed([outcome.message, `--strict found ${losses}`].filter(Boolean).join(", and ")) };
}

export async function checkCapture(
  name: string,
  { given, update, highlights }: CheckOptions,
): Promise<Outcome | Update> {
  const path = name + GOLDEN_SUFFIX;
  if (!statOf(name) && statOf(path)) return failed(`${path} has no capture: delete it, or put ${name} back`);
  const { golden, settings } = readGolden(path, update);
  const timing = given.timing === undefined ? undefined : relative(dirname(path), given.timing);
  const options = withSettings({ ...given, timing }, settings);
  const timingPath = options.timing === undefined ? undefined : resolve(dirname(path), options.timing);
  const subject = await openSubject(name, { ...options, timing: timingPath, quiet: given.quiet, strict: given.strict });
  const write: Update = async () => {
    await writeWhole(path, await runWaiting(makeGolden(subject, options)).finally(subject.release), "break");
    return conclude(subject, { status: "updated", message: `wrote ${path}` }, given);
  };
  try {
    const comparison = golden && (await runWaiting(checkGolden(printable(path), golden, subject, options)));
    if (golden && comparison?.equal && (!update || isCurrent(golden, subject, options)))
      return conclude(subject, { status: "passed" }, given);
    if (update) return write;
    if (!comparison) return failed(`${path} is missing: make it with --update`);
    return conclude(subject, { ...failed(`it differs from ${path}`), report: report(comparison, highlights) }, given);
  } finally {
    subject.release();
  }
}
