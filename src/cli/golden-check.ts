// Checks one capture against its golden file.
import { basename, dirname, relative, resolve } from "node:path";
import { type Highlights, report } from "../compare/report.js";
import { Rules } from "../compare/rules.js";
import { runWaiting } from "../compare/subject.js";
import { parseSize } from "../convert/source.js";
import type { SizeOptions } from "../detect/size.js";
import { checkGolden, isCurrent, oldFileNote } from "../golden/check.js";
import { GOLDEN_SUFFIX } from "../golden/header.js";
import type { Verdict } from "../golden/junit.js";
import { recordedFilters } from "../golden/settings.js";
import { writeGolden } from "../golden/writer.js";
import { faultText } from "../host/faults.js";
import { isLink, osPath, placeOf, realPath, statOf } from "../host/paths.js";
import { StoredGolden } from "../testing/stored-golden.js";
import { printable, TermconvError } from "../util/errors.js";
import { isSpecial } from "./io/folders.js";
import { type Write, writeWhole } from "./io/output.js";
import type { Reading } from "./io/reading.js";
import { type FileSubject, openSubject } from "./io/subjects.js";

export type Outcome = Omit<Verdict, "name" | "seconds">;
/** Writes a golden file that is missing or has changed. */
export type Update = () => Promise<Outcome>;

interface CheckOptions {
  readonly given: Reading;
  readonly update: boolean;
  readonly highlights: Highlights | undefined;
}

const failed = (message: string): Outcome => ({ status: "failed", message });

/** Closes the capture. Under `--strict` its losses fail it, whatever else was found. */
function conclude(subject: FileSubject, outcome: Outcome, { strict }: Reading): Outcome {
  const losses = subject.close();
  if (!strict || losses === "") return outcome;
  return { ...outcome, ...failed([outcome.message, `--strict found ${losses}`].filter(Boolean).join(", and ")) };
}

/** A check assumes the window that the file was written with. An update infers it afresh. */
function sizeRule({ golden, settings }: StoredGolden, update: boolean): SizeOptions {
  if (!golden || update) return {};
  const [inferred] = settings?.["inferred-size"] ?? [];
  return { window: inferred === undefined ? "default" : parseSize(inferred), version1: golden.header.version === 1 };
}

/** A link is followed only to the capture's own golden file, kept elsewhere. Writing to any other link is refused. */
function placeToWrite(name: string, { golden }: StoredGolden): string {
  const path = name + GOLDEN_SUFFIX;
  if (!golden || !isLink(path)) return path;
  const target = realPath(path);
  const owner = target.endsWith(GOLDEN_SUFFIX) ? target.slice(0, -GOLDEN_SUFFIX.length) : undefined;
  if (owner === undefined) return path;
  return (statOf(owner) ? placeOf(owner) === placeOf(name) : basename(owner) === basename(name)) ? target : path;
}

async function check(
  name: string,
  stored: StoredGolden,
  how: CheckOptions,
  unsuited: Set<string>,
): Promise<Outcome | Update> {
  const { given, update, highlights } = how;
  const path = name + GOLDEN_SUFFIX;
  const timing = given.timing === undefined ? undefined : relative(dirname(path), given.timing);
  const options = stored.optionsWith({ ...given, timing });
  const rules = new Rules(options);
  const names = recordedFilters(stored.settings);
  const subject = await openSubject(name, {
    ...options,
    timing: options.timing === undefined ? undefined : resolve(dirname(path), options.timing),
    earlier: names && { names, exactly: !update, onUnsuited: (filter) => unsuited.add(filter) },
    ...sizeRule(stored, update),
    quiet: given.quiet,
    strict: given.strict,
  });
  const write: Update = async () => {
    const fill = (put: Write): Promise<void> => runWaiting(writeGolden(subject, options, rules, put));
    await writeWhole(placeToWrite(name, stored), fill, { isNamed: false, inputs: [name] }).finally(subject.release);
    return conclude(subject, { status: "updated", message: `wrote ${path}` }, given);
  };
  try {
    const { golden } = stored;
    const comparison =
      golden && (await runWaiting(checkGolden(printable(path), golden, subject, rules)).catch(stored.passDamage));
    if (golden && comparison?.equal && (!update || isCurrent(golden, subject, options, rules)))
      return conclude(subject, { status: "passed" }, given);
    if (update) return write;
    if (!golden || !comparison) return failed(`${path} is missing: make it with --update`);
    const message = [`it differs from ${path}`, oldFileNote(golden)].filter(Boolean).join("; ");
    return conclude(subject, { ...failed(message), report: report(comparison, highlights) }, given);
  } finally {
    subject.release();
  }
}

export async function checkCapture(name: string, options: CheckOptions): Promise<Outcome | Update> {
  const path = name + GOLDEN_SUFFIX;
  const stats = statOf(path);
  if (!statOf(name) && stats) return failed(`${path} has no capture: delete it, or put ${name} back`);
  if (isSpecial(stats)) throw new TermconvError(`${path}: this is a FIFO, a device or a socket: move it away`);
  const stored = new StoredGolden(stats && osPath(path), options.update, (error) => `${path}: ${faultText(error)}`);
  const unsuited = new Set<string>();
  try {
    return await check(name, stored, options, unsuited);
  } catch (error) {
    if (unsuited.size === 0 || stored.hasFailed || !(error instanceof TermconvError)) throw error;
    const filters = [...unsuited].join(", ");
    return failed(`it no longer suits a filter that ${path} records (${filters}): if that is meant, run --update`);
  } finally {
    stored.close();
  }
}
