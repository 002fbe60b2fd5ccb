// Checks a stream against a golden file, and writes such files. It is synchronous, so a test need not await it.
import { createHash } from "node:crypto";
import { closeSync, existsSync, mkdirSync, openSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { threadId } from "node:worker_threads";
import { report } from "../compare/report.js";
import { Rules } from "../compare/rules.js";
import { runNow, type StreamSubject } from "../compare/subject.js";
import { checkGolden, isCurrent, oldFileNote } from "../golden/check.js";
import type { GoldenOptions } from "../golden/settings.js";
import { writeGolden } from "../golden/writer.js";
import { messageOf } from "../util/errors.js";
import { StoredGolden } from "./stored-golden.js";

export interface Match {
  /** `outdated` means that the file matches, but an update would write it differently. */
  readonly state: "same" | "outdated" | "different" | "missing";
  readonly report: string;
  /** A hash of the golden file that this stream would give. */
  digest(): string;
  write(): void;
}

function replaceFile(path: string, fill: (write: (text: string) => void) => void): void {
  mkdirSync(dirname(path), { recursive: true });
  const temporary = join(dirname(path), `.termconv-${process.pid}-${threadId}.tmp`);
  // Its name can be guessed, so a link may be waiting there.
  rmSync(temporary, { force: true });
  const fd = openSync(temporary, "wx");
  try {
    try {
      fill((text) => writeFileSync(fd, text));
    } finally {
      closeSync(fd);
    }
    renameSync(temporary, path);
  } finally {
    rmSync(temporary, { force: true });
  }
}

/** With `updating`, a damaged file counts as different. Otherwise it is an error. */
export function matchGolden(
  path: string,
  optionsFrom: (stored: StoredGolden) => GoldenOptions,
  subjectFor: (options: GoldenOptions) => StreamSubject,
  updating: boolean,
): Match {
  const name = relative(process.cwd(), path);
  const exists = existsSync(path);
  const stored = new StoredGolden(exists ? path : undefined, updating, (error) => `${name}: ${messageOf(error)}`);
  try {
    const options = optionsFrom(stored);
    const [subject, rules] = [subjectFor(options), new Rules(options)];
    const fill = (write: (text: string) => void): void => runNow(writeGolden(subject, options, rules, write));
    const actions = {
      write: () => replaceFile(path, fill),
      digest() {
        const hash = createHash("sha256");
        fill((text) => void hash.update(text));
        return hash.digest("hex");
      },
    };
    const { golden } = stored;
    if (golden && !golden.packing.withStyles && !rules.ignoreStyle)
      return { ...actions, state: "different", report: `${name} holds no styles: add them with vitest --update` };
    try {
      const comparison = golden && runNow(checkGolden(name, golden, subject, rules));
      if (comparison?.equal && golden)
        return { ...actions, state: isCurrent(golden, subject, options, rules) ? "same" : "outdated", report: "" };
      const note = golden && oldFileNote(golden);
      if (comparison) return { ...actions, state: "different", report: report(comparison) + (note ? `${note}\n` : "") };
    } catch (error) {
      stored.passDamage(error);
    }
    return {
      ...actions,
      state: exists ? "different" : "missing",
      report: `${name} is missing: make it with vitest --update`,
    };
  } finally {
    stored.close();
  }
}
