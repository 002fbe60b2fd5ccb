import { type Comparison, compareSubjects } from "../compare/comparison.js";
import type { Rules } from "../compare/rules.js";
import type { Steps, StreamSubject } from "../compare/subject.js";
import { asVersion1 } from "../ir/version-1.js";
import { formatHeader, GOLDEN_VERSION } from "./header.js";
import type { GoldenReader } from "./reader.js";
import { type GoldenOptions, settingsFor } from "./settings.js";

/** The stream as it was read when golden files of version 1 were written. */
function readAsVersion1({ source, ...subject }: StreamSubject): StreamSubject {
  const { dialect, options } = source;
  const createParser: typeof dialect.createParser = (sink, given) => dialect.createParser(asVersion1(sink), given);
  return { ...subject, source: { dialect: { ...dialect, createParser }, options } };
}

/** A note to add to a failed check, if release 0.1 wrote the file. */
export const oldFileNote = ({ header }: GoldenReader): string | undefined =>
  header.version === 1
    ? "release 0.1 wrote that file, and if it misread the capture, --update writes it as it is read now"
    : undefined;

export function checkGolden(
  name: string,
  golden: GoldenReader,
  subject: StreamSubject,
  rules: Rules,
): Steps<Comparison> {
  return compareSubjects([{ name, golden }, golden.header.version === 1 ? readAsVersion1(subject) : subject], rules);
}

/** Whether a golden file is of the present version, and its header records just what shaped this reading. */
export function isCurrent(
  { header }: GoldenReader,
  subject: StreamSubject,
  options: GoldenOptions,
  rules: Rules,
): boolean {
  const { version, settings } = header;
  return version === GOLDEN_VERSION && formatHeader(settings) === formatHeader(settingsFor(subject, options, rules));
}
