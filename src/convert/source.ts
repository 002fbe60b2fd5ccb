import type { Dialect, Parser, ParserOptions } from "../dialects/dialect.js";
import {
  isPictureSize,
  MAX_SIZE,
  mostPictureRows,
  type Sink,
  type Size,
  sizeName,
  WIDEST_PICTURE,
} from "../ir/sink.js";
import { quote, TermconvError } from "../util/errors.js";
import { pickName } from "../util/names.js";
import { findDialect, isPlugin, isSmallEntry, listDialects, table } from "./catalogue.js";
import { sourceCodePage } from "./code-pages.js";
import { optionsFor } from "./dialect-options.js";
import type { SourceOptions } from "./option-types.js";
import { checkOptions, type Options } from "./options.js";

export type SourceDialect = Dialect & Required<Pick<Dialect, "createParser">>;

/** A dialect with all that its parser needs. */
export interface Source {
  readonly dialect: SourceDialect;
  readonly options: ParserOptions;
}

export const isSource = (dialect: Dialect | undefined): dialect is SourceDialect => dialect?.createParser !== undefined;

export const isJson = ({ capture }: Dialect): boolean => capture?.encoding === "json";

export const isCells = ({ capture }: Dialect): boolean => capture?.encoding === "cells";

export const isAuto = (from: string | undefined): from is undefined | "auto" =>
  from === undefined || (from.toLowerCase() === "auto" && !isPlugin("auto"));

export function sourceDialect(name: string | undefined): SourceDialect {
  if (name === undefined) throw new TermconvError('the options need "from": name a dialect, or ask detect() for one');
  const found = findDialect(name);
  if (isSource(found)) return found;
  const names = listDialects()
    .filter(isSource)
    .map((dialect) => dialect.name);
  if (isSmallEntry())
    throw new TermconvError(
      `this entry cannot read ${quote(name)}, only ${names.join(", ")}: import that machine's entry too, or "termconv"`,
    );
  throw table("wrongName")(name, names, "dialect");
}

const WIDEST: Size = { cols: WIDEST_PICTURE, rows: mostPictureRows(WIDEST_PICTURE) };

/** The sizes that a dialect can have, in words. */
export function sizesInWords({ sizes, capture }: Dialect): string {
  if (!sizes) return `1x1 to ${sizeName(MAX_SIZE)}${capture?.art ? `, or ${sizeName(WIDEST)} at the widest` : ""}`;
  return "min" in sizes ? `${sizeName(sizes.min)} to ${sizeName(sizes.max)}` : sizes.map(sizeName).join(", ");
}

export function hasSize(dialect: Pick<Dialect, "sizes" | "capture">, size: Size): boolean {
  const within = (min: Size, max: Size): boolean =>
    size.cols >= min.cols && size.cols <= max.cols && size.rows >= min.rows && size.rows <= max.rows;
  const { sizes } = dialect;
  const exists =
    sizes === undefined || ("min" in sizes ? within(sizes.min, sizes.max) : sizes.some((one) => within(one, one)));
  return exists && (within({ cols: 1, rows: 1 }, MAX_SIZE) || (dialect.capture?.art === true && isPictureSize(size)));
}

export function checkedSize(dialect: Dialect, size: Size): Size {
  if (hasSize(dialect, size)) return size;
  throw new TermconvError(`${dialect.name} has no size ${sizeName(size)}: use ${sizesInWords(dialect)}`);
}

/** `window` is the size that a dialect with none of its own takes. */
export function sourceOf(dialect: SourceDialect, options: Options = {}, window?: Size, live = false): Source {
  const { size, palette, charset } = options;
  if (palette !== undefined && !dialect.palettes) {
    throw new TermconvError(`${dialect.name} has only one palette: leave out --palette`);
  }
  // A log with no size has an unknown window, so the dialect's default is passed on as a guess.
  const hasAnyWindow = dialect.inferWindow !== undefined || dialect.capture?.takesRecordedSize === true;
  const isUnsized = hasAnyWindow && size === undefined && window === undefined && !live;
  const guesses = options.guesses ?? (isUnsized ? { window: dialect.size } : undefined);
  const wanted = size ?? (dialect.windowed ? (window ?? guesses?.window) : undefined);
  return {
    dialect,
    options: {
      size: wanted === undefined ? { ...dialect.size } : checkedSize(dialect, wanted),
      palette: palette === undefined ? undefined : pickName(palette, dialect.palettes ?? [], "palette"),
      dialectOptions: optionsFor(dialect, options.dialectOptions ?? {}),
      live,
      ...(charset !== undefined && { codePage: sourceCodePage(dialect, charset) }),
      ...(guesses && { guesses }),
    },
  };
}

export const readsAlike = (one: Source, other: Source): boolean =>
  one.dialect === other.dialect && JSON.stringify(one.options) === JSON.stringify(other.options);

export const resolveSource = (options: Options, window?: Size, live = false): Source =>
  sourceOf(sourceDialect(options.from), options, window, live);

/** Checks and resolves the options of a library function that has a source and no target. */
export const checkedSource = (given: SourceOptions): Source => resolveSource(checkOptions(given));

export const openParser = ({ dialect, options }: Source, sink: Sink): Parser => dialect.createParser(sink, options);

/** Reads a whole stream into a sink, and returns the sink. */
export function parseInto<Into extends Sink>(source: Source, bytes: Uint8Array, sink: Into): Into {
  const parser = openParser(source, sink);
  parser.write(bytes);
  parser.end();
  return sink;
}
