import type { Dialect } from "./dialect.js";

/** Makes dialects on demand, for a family that has too many to list. */
export interface DialectResolver {
  /** `PREFIX:NAME` asks this resolver alone. A bare NAME comes to it only if no listed dialect has that name. */
  readonly prefix: string;
  resolve(name: string, hasPrefix: boolean): Dialect | undefined;
  /** One line for `termconv list`. */
  readonly summary?: string;
  /** All that it can make, for `termconv list PREFIX` and for suggestions. */
  members?(): Member[];
  /** Those of its dialects that may have written this byte string, for detection to weigh. */
  suspects?(text: string): Dialect[];
}

export type Member = Pick<Dialect, "name" | "summary"> & { readonly aliases?: readonly string[] };

let builtIn: readonly Dialect[] = [];
const plugins: Dialect[] = [];
const resolvers: DialectResolver[] = [];

/** A plug-in hides a built-in dialect of the same name. */
export const listDialects = (): readonly Dialect[] => [...builtIn.filter(({ name }) => !isPlugin(name)), ...plugins];

export const isPlugin = (name: string): boolean => plugins.some((plugin) => plugin.name === name);

export function findDialect(given: string): Dialect | undefined {
  const lowerCase = given.toLowerCase();
  let found = listDialects().find(({ name }) => name === lowerCase);
  for (const resolver of resolvers) {
    const prefix = `${resolver.prefix}:`;
    if (lowerCase.startsWith(prefix)) found ??= resolver.resolve(given.slice(prefix.length), true);
    else if (!given.includes(":")) found ??= resolver.resolve(given, false);
  }
  return found;
}

export const listResolvers = (): readonly DialectResolver[] => resolvers;

/** The names of the dialects that are not listed, written as `given` is: with a prefix, or bare. */
export const unlistedNames = (given: string): string[] =>
  resolvers.flatMap(({ prefix, members }) =>
    (members?.() ?? [])
      .flatMap(({ name, aliases = [] }) => [name, ...aliases])
      .map((name) => (given.includes(":") ? `${prefix}:${name}` : name)),
  );

/**
 * Adds built-in dialects. The full list keeps its order, and a dialect its parser, in whatever order entries are
 * imported.
 */
export function supplyDialects(dialects: readonly Dialect[]): void {
  const isKnown = (dialect: Dialect): boolean =>
    builtIn.some((known) => known === dialect || (known.name === dialect.name && !dialect.createParser));
  if (dialects.every(isKnown)) return;
  builtIn = [...dialects, ...builtIn.filter((known) => !dialects.some(({ name }) => name === known.name))];
}

export function addPlugin(dialect: Dialect): void {
  plugins.push(dialect);
}

export function addResolver(resolver: DialectResolver): void {
  resolvers.push(resolver);
}
