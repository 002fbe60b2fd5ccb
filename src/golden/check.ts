import { asVersion1 } from "../ir/version-1.js";
import { type Comparison, compareSubjects, readLines, type Steps, type StreamSubject } from "./comparison.js";
import { formatGolden, GOLDEN_VERSION, type Golden } from "./golden-file.js";
import { Rules } from "./rules.js";
import { type GoldenOptions, toSettings } from "./settings.js";

export const GOLDEN_SUFFIX = ".golden";

function settingsFor(subject: StreamSubject, options: GoldenOptions): Golden["settings"] {
  const { by, join } = new Rules(options);
  return toSettings({ ...options, from: subject.source.dialect.name, by, join });
}

/** The golden file of a stream. */
export function* makeGolden(subject: StreamSubject, options: GoldenOptions): Steps<string> {
  const { lines, size } = yield* readLines(subject, new Rules(options));
  return formatGolden({ settings: settingsFor(subject, options), screen: size, lines });
}

/** The stream as it was read when golden files of version 1 were written. */
function readAsVersion1({ source, ...subject }: StreamSubject): StreamSubject {
  const { dialect, options } = source;
  const createParser: typeof dialect.createParser = (sink, given) => dialect.createParser(asVersion1(sink), given);
  return { ...subject, source: { dialect: { ...dialect, createParser }, options } };
}

export function checkGolden(
  name: string,
  golden: Golden,
  subject: StreamSubject,
  options: GoldenOptions,
): Steps<Comparison> {
  const stored = { name, lines: golden.lines, size: golden.screen };
  return compareSubjects([stored, golden.version === 1 ? readAsVersion1(subject) : subject], new Rules(options));
}

/** Whether a golden file is of the present version, and its header records just these options. */
export function isCurrent(golden: Golden, subject: StreamSubject, options: GoldenOptions): boolean {
  const header = (settings: Golden["settings"]): string => formatGolden({ settings, screen: "", lines: [] });
  return golden.version === GOLDEN_VERSION && header(golden.settings) === header(settingsFor(subject, options));
}
