import type { Dialect, DialectOptions, Guesses, Parser, ParserOptions } from "../dialects/dialect.js";
import { MAX_SIZE, type Sink, type Size, sizeName } from "../ir/sink.js";
import { Screen } from "../screen/screen.js";
import { quote, TermconvError } from "../util/errors.js";
import { pickName } from "../util/names.js";
import { needWholePicture } from "../views/whole-picture.js";
import { checkedBytes, checkedOptions } from "./arguments.js";
import { findDialect, isSmallEntry, listDialects, unlistedNames } from "./catalogue.js";
import { sourceCodePage } from "./code-pages.js";
import { dialectOptionsIn, optionsFor } from "./dialect-options.js";

/** Columns and rows, or `"80x25"`. */
export type SizeOption = Size | string;

export interface SourceOptions {
  /** The dialect's name. */
  readonly from: string;
  /** The source's screen. */
  readonly size?: SizeOption | undefined;
  /** Another of the source's palettes, such as the Amiga's `workbench13`. */
  readonly palette?: string | undefined;
  /** A character set in place of the source's own, such as `cp866`. */
  readonly charset?: string | undefined;
  /** @internal */
  readonly guesses?: Guesses | undefined;
  /** The dialect's own options, which `termconv list DIALECT` shows. A switch takes `true`. */
  readonly dialectOptions?: DialectOptions | undefined;
  /** The same as the dialect option `ice-colors`. */
  readonly iceColors?: boolean | undefined;
}

export type SourceDialect = Dialect & Required<Pick<Dialect, "createParser">>;

/** A dialect with all that its parser needs. */
export interface Source {
  readonly dialect: SourceDialect;
  readonly options: ParserOptions;
}

export const isSource = (dialect: Dialect | undefined): dialect is SourceDialect => dialect?.createParser !== undefined;

export function sourceDialect(name: string): SourceDialect {
  const found = findDialect(String(name));
  if (isSource(found)) return found;
  const names = listDialects()
    .filter(isSource)
    .map((dialect) => dialect.name);
  if (isSmallEntry())
    throw new TermconvError(
      `this entry cannot read ${quote(String(name))}, only ${names.join(", ")}: import that machine's entry too, or "termconv"`,
    );
  return findDialect(pickName(name, names, "dialect", unlistedNames(String(name)))) as SourceDialect;
}

export function parseSize(given: SizeOption): Size {
  const [cols, rows] =
    typeof given === "string" ? (/^(\d+)x(\d+)$/i.exec(given)?.slice(1).map(Number) ?? []) : [given?.cols, given?.rows];
  if (Number.isInteger(cols) && Number.isInteger(rows)) return { cols, rows };
  const shown = typeof given === "string" || cols === undefined ? String(given) : `${cols}x${rows}`;
  throw new TermconvError(`${quote(shown)} is not a size: give columns and rows, as in 80x25`);
}

/** The sizes that a dialect can have, in words. */
export function sizesInWords({ sizes = { min: { cols: 1, rows: 1 }, max: MAX_SIZE } }: Dialect): string {
  return "min" in sizes ? `${sizeName(sizes.min)} to ${sizeName(sizes.max)}` : sizes.map(sizeName).join(", ");
}

export function hasSize(dialect: Pick<Dialect, "sizes">, size: Size): boolean {
  const within = (min: Size, max: Size): boolean =>
    size.cols >= min.cols && size.cols <= max.cols && size.rows >= min.rows && size.rows <= max.rows;
  const { sizes } = dialect;
  const exists =
    sizes === undefined || ("min" in sizes ? within(sizes.min, sizes.max) : sizes.some((one) => within(one, one)));
  return exists && within({ cols: 1, rows: 1 }, MAX_SIZE);
}

export function checkedSize(dialect: Dialect, given: SizeOption): Size {
  const size = parseSize(given);
  if (hasSize(dialect, size)) return size;
  throw new TermconvError(`${dialect.name} has no size ${sizeName(size)}: use ${sizesInWords(dialect)}`);
}

/** `window` is the size that a dialect with none of its own takes. */
export function resolveSource(options: SourceOptions, window?: Size, live = false): Source {
  const { from, size, palette, charset } = checkedOptions(options);
  if (from === undefined) throw new TermconvError('the options need "from": name a dialect, or ask detect() for one');
  const dialect = sourceDialect(from);
  if (palette !== undefined && !dialect.palettes) {
    throw new TermconvError(`${dialect.name} has only one palette: leave out --palette`);
  }
  // A log with no size has an unknown window, so the dialect's default is passed on as a guess.
  const isUnsized = dialect.inferWindow !== undefined && size === undefined && window === undefined && !live;
  const guesses = options.guesses ?? (isUnsized ? { window: dialect.size } : undefined);
  const wanted = size ?? (dialect.windowed ? (window ?? guesses?.window) : undefined);
  return {
    dialect,
    options: {
      size: wanted === undefined ? { ...dialect.size } : checkedSize(dialect, wanted),
      palette: palette === undefined ? undefined : pickName(palette, dialect.palettes ?? [], "palette"),
      dialectOptions: optionsFor(dialect, dialectOptionsIn(options)),
      live,
      ...(charset !== undefined && { codePage: sourceCodePage(dialect, charset) }),
      ...(guesses && { guesses }),
    },
  };
}

export const openParser = ({ dialect, options }: Source, sink: Sink): Parser => dialect.createParser(sink, options);

/** The screen at the end of a whole stream. */
export function lastScreen(source: Source, bytes: Uint8Array): Screen {
  const screen = new Screen();
  const checkWhole = needWholePicture(screen);
  parseInto(source, bytes, screen);
  checkWhole();
  return screen;
}

/** Reads a whole stream into a sink, and returns the sink. */
export function parseInto<Into extends Sink>(source: Source, bytes: Uint8Array, sink: Into): Into {
  const parser = openParser(source, sink);
  parser.write(checkedBytes(bytes));
  parser.end();
  return sink;
}
