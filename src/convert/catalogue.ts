// All that termconv knows by name. It starts empty: a library entry adds what it offers, so that a bundler sees no more,
// and the command adds what its flags name.

import type { Dialect, DialectResolver } from "../dialects/dialect.js";
import type { Format, StreamFormat } from "../formats/format.js";
import type { FontFile } from "../formats/pictures/glyphs/font.js";
import type { Transliterate } from "../paint/glyph-encoder.js";
import { TermconvError } from "../util/errors.js";
import { lettersAndDigits } from "../util/names.js";

/** Large tables and libraries that few jobs need. One that is a getter is loaded only when the input turns out to need it. */
interface Tables {
  /** Each key lists a single-byte set's names, with spaces between. The value has its 256 characters, or those from 80 on. */
  readonly codePages: () => Readonly<Record<string, string>>;
  /** How a glyph that a target lacks is spelt in ASCII. */
  readonly transliterate: Transliterate;
  readonly readFontFile: (file: Uint8Array) => FontFile;
  readonly wrongName: (given: string, names: readonly string[], kind: string) => TermconvError;
  readonly chardet: () => Pick<typeof import("chardet"), "analyse">;
  readonly pako: () => typeof import("pako");
}

export interface Parts {
  readonly dialects?: readonly Dialect[];
  /** Each hides a built-in dialect or format of the same name. */
  readonly plugins?: readonly Dialect[];
  /** Each replaces an earlier one with the same prefix. */
  readonly resolvers?: readonly DialectResolver[];
  readonly formats?: readonly Format[];
  readonly tables?: Partial<Tables>;
}

let builtIn: readonly Dialect[] = [];
let formats: readonly Format[] = [];
let resolvers: readonly DialectResolver[] = [];
const plugins: Dialect[] = [];
let listed: readonly Dialect[] = [];
const tables: Partial<Tables> = {};

/** The longer list comes first, so the full one keeps its order in whatever order the entries are imported. */
function merged<Item extends { readonly name: string }>(known: readonly Item[], added: readonly Item[] = []): Item[] {
  const names = (added.length > known.length ? [...added, ...known] : [...known, ...added]).map(({ name }) => name);
  const byName = new Map([...known, ...added].map((item) => [item.name, item]));
  return [...new Set(names)].flatMap((name) => byName.get(name) ?? []);
}

export function addToCatalogue(parts: Parts): void {
  const { dialects = [], resolvers: more = [] } = parts;
  // A small entry adds only part of a dialect, such as xterm as a target, which must not replace the whole dialect.
  const isNews = (dialect: Dialect): boolean =>
    Object.keys(builtIn.find(({ name }) => name === dialect.name) ?? {}).every((field) => field in dialect);
  builtIn = merged(builtIn, dialects.filter(isNews));
  formats = merged(formats, parts.formats);
  resolvers = [...resolvers.filter((known) => !more.some(({ prefix }) => prefix === known.prefix)), ...more];
  plugins.push(...(parts.plugins ?? []));
  listed = [...builtIn.filter(({ name }) => !isPlugin(name)), ...plugins];
  Object.assign(tables, parts.tables);
}

export const isPlugin = (name: string): boolean => plugins.some((plugin) => plugin.name === name);

export const listDialects = (): readonly Dialect[] => listed;

/** Finds a listed dialect by its name or an alias, ignoring case and punctuation. A plug-in's aliases have priority. */
export function everydayDialect(given: string): Dialect | undefined {
  const meant = [...builtIn, ...plugins].findLast(({ name, aliases = [] }) =>
    [name, ...aliases].map(lettersAndDigits).includes(lettersAndDigits(given)),
  );
  return listDialects().find(({ name }) => name === meant?.name);
}

export function findDialect(given: string): Dialect | undefined {
  const lowerCase = given.toLowerCase();
  let found = listDialects().find(({ name }) => name === lowerCase);
  for (const resolver of resolvers) {
    const prefix = `${resolver.prefix}:`;
    if (lowerCase.startsWith(prefix)) found ??= resolver.resolve(given.slice(prefix.length), true);
    else if (!given.includes(":")) found ??= resolver.resolve(given, false);
  }
  return found ?? everydayDialect(given);
}

export const listResolvers = (): readonly DialectResolver[] => resolvers;

export const listFormats = (): readonly Format[] => formats;

/** The formats that can be a target. */
export const streamFormats = (): StreamFormat[] =>
  formats.filter((format): format is StreamFormat => format.stream !== undefined && !isPlugin(format.name));

/** The format that a file's name asks for, if any. */
export const formatForName = (path: string | undefined): Format | undefined =>
  formats.find(
    ({ suffix }) =>
      suffix !== undefined &&
      path
        ?.toLowerCase()
        .replace(/\.htm$/, ".html")
        .endsWith(suffix),
  );

export const isSmallEntry = (): boolean => formats.length === 0;

export const hasTable = (name: keyof Tables): boolean => name in tables;

export function table<Name extends keyof Tables>(name: Name): Tables[Name] {
  const found = (tables as Tables)[name];
  if (found === undefined) throw new TermconvError(`this entry has no ${name}: import from "termconv"`);
  return found;
}

/** Without the large table, a letter only loses its accent. */
export const transliterate: Transliterate = (text) =>
  tables.transliterate?.(text) ?? text.normalize("NFKD").replace(/[^ -~]/g, "");
