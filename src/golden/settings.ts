import { filterNames } from "../capture/choice.js";
import { compileMask } from "../compare/mask-runner.js";
import type { Rules } from "../compare/rules.js";
import type { Subject } from "../compare/subject.js";
import { formatOptions, parseOptions } from "../convert/dialect-options.js";
import { checkOptions, type Options, parseSize } from "../convert/options.js";
import { sizeName } from "../ir/sink.js";
import { quote, TermconvError } from "../util/errors.js";
import type { Settings } from "./header.js";

/** All that can shape a golden file. */
export interface GoldenOptions extends Options {
  /** The path of a timing file, from the golden file's folder. */
  readonly timing?: string | undefined;
}

const flag = (on: boolean | undefined): string[] | undefined => (on ? ["yes"] : undefined);
const one = (value: string | undefined): string[] | undefined => (value === undefined ? undefined : [value]);

const NO_FILTERS = "none";

/** The filters that ran, if the file says. */
export const recordedFilters = ({ filters }: Settings = {}): string[] | undefined =>
  filters?.flatMap((list) => (list === NO_FILTERS ? [] : list.split(/, */)));

/** A test may give a mask with flags, which a plain pattern cannot hold. */
const hasFlags = (mask: string | RegExp): boolean => typeof mask !== "string" && /[^gy]/.test(mask.flags);

function parseRegExp(text: string): RegExp {
  const [, source, flags] = /^\/(.*)\/(\w+)$/s.exec(text) ?? [];
  if (source === undefined) throw new TermconvError(`${quote(text)} is not of the form /PATTERN/FLAGS`);
  compileMask(source, flags);
  return new RegExp(source, flags);
}

/** Checks a setting's value, if that can be done without loading a plug-in. */
export function checkSetting(name: string, value: string): void {
  if ((name === "raw" || name === "ignore-style") && /^(no|false|off)$/i.test(value))
    throw new TermconvError(`${name} can only be "yes"`);
  if (name === "size" || name === "inferred-size") parseSize(value);
  if (name === "undo" || name === "keep") filterNames([value]);
  if (name === "filters") filterNames(recordedFilters({ filters: [value] }));
  if (name === "by" || name === "join") checkOptions({ [name]: value });
  if (name === "mask") compileMask(value);
  if (name === "mask-regexp") parseRegExp(value);
}

/** The settings to record for a stream. It must have been read to its end, so that its filters are known. */
export function settingsFor(subject: Subject, options: GoldenOptions, { by, join }: Rules): Settings {
  const { palette, raw, undo, keep, timing, ignoreStyle, mask } = options;
  const { guessedSize, guessedCharset, inferredOptions } = subject.capture ?? {};
  const filters = subject.capture?.filters;
  const size = options.size ?? guessedSize;
  const { dialect } = subject.source;
  const window = subject.source.options.guesses?.window;
  return {
    dialect: [dialect.name],
    size: one(size && sizeName(size)),
    "inferred-size": one(window && sizeName(window) !== sizeName(dialect.size) ? sizeName(window) : undefined),
    palette: one(palette),
    charset: one(options.charset ?? guessedCharset),
    option: formatOptions({ ...inferredOptions, ...options.dialectOptions }),
    raw: flag(raw),
    undo,
    keep,
    filters: raw ? undefined : one(filters && (filters.join(", ") || NO_FILTERS)),
    timing: one(timing),
    by: [by],
    join: join === "auto" ? undefined : one(join),
    "ignore-style": flag(ignoreStyle),
    mask: mask?.filter((one) => !hasFlags(one)).map((one) => (typeof one === "string" ? one : one.source)),
    "mask-regexp": mask?.filter(hasFlags).map(String),
  };
}

/** The options that a golden file records. */
export function recordedOptions(settings: Settings): GoldenOptions {
  const [from, size, palette, charset, by, join, timing, window] = (
    ["dialect", "size", "palette", "charset", "by", "join", "timing", "inferred-size"] as const
  ).map((name) => settings[name]?.[0]);
  const { undo, keep } = settings;
  const masks = [...(settings.mask ?? []), ...(settings["mask-regexp"]?.map(parseRegExp) ?? [])];
  const mask = masks.length > 0 ? masks : undefined;
  const flags = { raw: settings.raw && true, ignoreStyle: settings["ignore-style"] && true };
  const own = { dialectOptions: parseOptions(settings.option), guesses: window && { window: parseSize(window) } };
  return { ...checkOptions({ from, size, palette, charset, by, join, undo, keep, mask, ...flags, ...own }), timing };
}
