import { type Comparison, compareSubjects, readLines, type Steps, type StreamSubject } from "./comparison.js";
import { formatGolden, type Golden } from "./golden-file.js";
import { Rules } from "./rules.js";
import { type GoldenOptions, toSettings } from "./settings.js";

export const GOLDEN_SUFFIX = ".golden";

const settingsFor = (subject: StreamSubject, options: GoldenOptions): Golden["settings"] =>
  toSettings({ ...options, from: subject.source.dialect.name, by: new Rules(options).by });

/** The golden file of a stream. */
export function* makeGolden(subject: StreamSubject, options: GoldenOptions): Steps<string> {
  const { lines, size } = yield* readLines(subject, new Rules(options));
  return formatGolden({ settings: settingsFor(subject, options), screen: size, lines });
}

export const checkGolden = (
  name: string,
  golden: Golden,
  subject: StreamSubject,
  options: GoldenOptions,
): Steps<Comparison> =>
  compareSubjects([{ name, lines: golden.lines, size: golden.screen }, subject], new Rules(options));

/** Whether a golden file's header records just these options. */
export function recordsOptions(golden: Golden, subject: StreamSubject, options: GoldenOptions): boolean {
  const header = (settings: Golden["settings"]): string => formatGolden({ settings, screen: "", lines: [] });
  return header(golden.settings) === header(settingsFor(subject, options));
}
