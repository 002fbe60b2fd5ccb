// Checks one capture against the golden file beside it, or updates that file.

import { basename, dirname, relative, resolve } from "node:path";
import type { Input } from "../../capture/stream.js";
import { type Highlights, report } from "../../compare/report.js";
import { type Check, checkGolden } from "../../golden/check.js";
import { GOLDEN_SUFFIX } from "../../golden/header.js";
import type { Verdict } from "../../golden/junit.js";
import { blame } from "../../host/faults.js";
import { goldenReader, pathInput } from "../../host/files.js";
import { isLink, placeOf, realPath, statOf } from "../../host/paths.js";
import { printable } from "../../util/errors.js";
import { type CommandReading, noteAbout } from "../io/captures.js";
import { inputName, rereadable, runSteps } from "../io/input.js";
import { lossesInWords, reportLosses } from "../io/messages.js";
import { type Write, writeWhole } from "../io/output.js";

export type Outcome = Omit<Verdict, "name" | "seconds">;
/** Writes a golden file that is missing or has changed. */
export type Update = () => Promise<Outcome>;

interface CheckOptions {
  readonly given: CommandReading;
  readonly update: boolean;
  readonly highlights: Highlights | undefined;
}

const failed = (message: string): Outcome => ({ status: "failed", message });

/** Under `--strict` a capture's losses fail it, whatever else was found. */
function conclude({ subject }: Check, outcome: Outcome, given: CommandReading): Outcome {
  if (subject) reportLosses(subject.name, subject.last.tally, given);
  const losses = subject && given.strict ? lossesInWords(subject.last.tally, true) : "";
  if (losses === "") return outcome;
  return { ...outcome, ...failed([outcome.message, `--strict found ${losses}`].filter(Boolean).join(", and ")) };
}

/** A link is followed only to the capture's own golden file, kept elsewhere. Writing to any other link is refused. */
function placeToWrite(name: string, { version }: Check): string {
  const path = name + GOLDEN_SUFFIX;
  if (version === undefined || !isLink(path)) return path;
  const target = realPath(path);
  const owner = target.endsWith(GOLDEN_SUFFIX) ? target.slice(0, -GOLDEN_SUFFIX.length) : undefined;
  if (owner === undefined) return path;
  return (statOf(owner) ? placeOf(owner) === placeOf(name) : basename(owner) === basename(name)) ? target : path;
}

async function writeAsItComes(check: Check, write: Write): Promise<void> {
  const texts: string[] = [];
  const send = (): Promise<void> => write(texts.splice(0).join(""));
  await runSteps(
    check.write((text) => texts.push(text)),
    send,
  );
  await send();
}

export async function checkCapture(
  name: string,
  { given, update, highlights }: CheckOptions,
): Promise<Outcome | Update> {
  const path = name + GOLDEN_SUFFIX;
  if (!statOf(name) && statOf(path)) return failed(`${path} has no capture: delete it, or put ${name} back`);
  const input = await rereadable(name).catch(blame(inputName(name)));
  const open = (timing: string | undefined): Input => ({
    ...input(),
    timing: timing === undefined ? undefined : pathInput(resolve(dirname(path), timing)).stream,
  });
  const check = await runSteps(
    checkGolden({
      name: printable(path),
      readAt: goldenReader(path),
      updating: update,
      given: { ...given, timing: given.timing && relative(dirname(path), given.timing) },
      updateFlag: "--update",
      stream: { name: inputName(name), open, note: noteAbout(name, given) },
    }),
  );
  const { state, reason, comparison } = check;
  if (state === "same" || (state === "outdated" && !update)) return conclude(check, { status: "passed" }, given);
  if (!update)
    return conclude(check, { ...failed(reason), ...(comparison && { report: report(comparison, highlights) }) }, given);
  return async () => {
    const fill = (write: Write): Promise<void> => writeAsItComes(check, write);
    await writeWhole(placeToWrite(name, check), fill, { isNamed: false, inputs: [name] });
    return conclude(check, { status: "updated", message: `wrote ${path}` }, given);
  };
}
