import { formatOptions, parseOptions } from "../convert/dialect-options.js";
import type { SourceOptions } from "../convert/source.js";
import { dialectOptionsIn } from "../dialects/released.js";
import { sizeName } from "../ir/sink.js";
import type { Settings } from "./golden-file.js";
import type { ComparisonOptions } from "./rules.js";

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

export function toSettings(options: GoldenOptions): Settings {
  const { from, size, palette, raw, undo, keep, timing, by = "transcript", join, ignoreStyle, mask } = options;
  return {
    dialect: one(from),
    size: one(typeof size === "object" ? sizeName(size) : size),
    palette: one(palette),
    option: formatOptions(dialectOptionsIn(options)),
    raw: flag(raw),
    undo,
    keep,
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
  return {
    from: given.from ?? settings.dialect?.[0],
    size: given.size ?? settings.size?.[0],
    palette: given.palette ?? settings.palette?.[0],
    dialectOptions: { ...parseOptions(settings.option), ...dialectOptionsIn(given) },
    raw: given.raw ?? isOn(settings.raw),
    undo: given.undo ?? settings.undo,
    keep: given.keep ?? settings.keep,
    timing: given.timing ?? settings.timing?.[0],
    by: given.by ?? (settings.by?.[0] as GoldenOptions["by"]),
    join: given.join ?? (settings.join?.[0] as GoldenOptions["join"]),
    ignoreStyle: given.ignoreStyle ?? isOn(settings["ignore-style"]),
    mask: given.mask ?? settings.mask,
  };
}
