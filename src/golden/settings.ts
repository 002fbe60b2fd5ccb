import { filterNames } from "../capture/choice.js";
import { type ComparisonOptions, Rules } from "../compare/rules.js";
import type { StreamSubject } from "../compare/subject.js";
import { dialectOptionsIn, formatOptions, parseOptions } from "../convert/dialect-options.js";
import { parseSize, type SourceOptions } from "../convert/source.js";
import { sizeName } from "../ir/sink.js";
import { TermconvError } from "../util/errors.js";
import type { Settings } from "./header.js";

/** All that can shape a golden file. */
export interface GoldenOptions extends Partial<SourceOptions>, ComparisonOptions {
  readonly raw?: boolean | undefined;
  readonly undo?: readonly string[] | undefined;
  readonly keep?: readonly string[] | undefined;
  /** From the golden file's folder. */
  readonly timing?: string | undefined;
}

const flag = (on: boolean | undefined): string[] | undefined => (on ? ["yes"] : undefined);
const one = (value: string | undefined): string[] | undefined => (value === undefined ? undefined : [value]);

const NO_FILTERS = "none";

/** The filters that ran, if the file says. */
export const recordedFilters = ({ filters }: Settings = {}): string[] | undefined =>
  filters?.flatMap((list) => (list === NO_FILTERS ? [] : list.split(/, */)));

/** Checks a setting's value, if that can be done without loading a plug-in. */
export function checkSetting(name: string, value: string): void {
  if ((name === "raw" || name === "ignore-style") && /^(no|false|off)$/i.test(value))
    throw new TermconvError(`${name} can only be "yes"`);
  if (name === "size" || name === "inferred-size") parseSize(value);
  if (name === "undo" || name === "keep") filterNames([value]);
  if (name === "filters") filterNames(recordedFilters({ filters: [value] }));
  if (name === "by" || name === "join" || name === "mask") new Rules({ [name]: name === "mask" ? [value] : value });
}

/** For a stream that has been read to its end. */
export function settingsFor(subject: StreamSubject, options: GoldenOptions, { by, join }: Rules): Settings {
  const { palette, raw, undo, keep, timing, ignoreStyle, mask } = options;
  const { size: guessedSize, charset, filters } = subject.findings?.() ?? {};
  const size = options.size ?? guessedSize;
  const { dialect } = subject.source;
  const window = subject.source.options.guesses?.window;
  return {
    dialect: [dialect.name],
    size: one(typeof size === "object" ? sizeName(size) : size),
    "inferred-size": one(window && sizeName(window) !== sizeName(dialect.size) ? sizeName(window) : undefined),
    palette: one(palette),
    charset: one(options.charset ?? charset),
    option: formatOptions(dialectOptionsIn(options)),
    raw: flag(raw),
    undo,
    keep,
    filters: raw ? undefined : one(filters && (filters.join(", ") || NO_FILTERS)),
    timing: one(timing),
    by: [by],
    join: join === "auto" ? undefined : one(join),
    "ignore-style": flag(ignoreStyle),
    mask: mask?.map((pattern) => (typeof pattern === "string" ? pattern : pattern.source)),
  };
}

/** The options that a golden file records, with those that were `given` in their place. */
export function withSettings(given: GoldenOptions, settings: Settings = {}): GoldenOptions {
  const isOn = (values: readonly string[] | undefined): true | undefined => (values ? true : undefined);
  const [inferred] = (given.size === undefined && settings["inferred-size"]) || [];
  return {
    // The command finds its guesses in the capture, but the matcher has only these.
    guesses: inferred === undefined ? undefined : { window: parseSize(inferred) },
    from: given.from ?? settings.dialect?.[0],
    size: given.size ?? settings.size?.[0],
    palette: given.palette ?? settings.palette?.[0],
    charset: given.charset ?? settings.charset?.[0],
    dialectOptions: { ...parseOptions(settings.option), ...dialectOptionsIn(given) },
    raw: given.raw ?? isOn(settings.raw),
    undo: given.undo ?? settings.undo,
    keep: given.keep ?? settings.keep,
    timing: given.timing ?? settings.timing?.[0],
    by: given.by ?? (settings.by?.[0] as GoldenOptions["by"]),
    join: given.join ?? (settings.join?.[0] as GoldenOptions["join"]),
    ignoreStyle: given.ignoreStyle ?? isOn(settings["ignore-style"]),
    mask: given.mask ?? settings.mask,
    lookAlike: given.lookAlike,
  };
}
