import { amiga, amigaAnsi, amigaOs4 } from "./amiga/index.js";
import { ansiBbs } from "./ansi-bbs/index.js";
import { atariSt, atariStLow, atariStMedium } from "./atari-st/index.js";
import { atascii, atasciiBasic } from "./atascii/index.js";
import { conio, conioColor, conioHires } from "./conio/index.js";
import { cpc } from "./cpc/index.js";
import type { Dialect } from "./dialect.js";
import { irLines } from "./ir-lines.js";
import { petscii, petsciiBbs } from "./petscii/index.js";
import { portfolio, portfolioCalls } from "./portfolio/index.js";
import { symshell, symshellManual } from "./symshell/index.js";
import { terminfoResolver } from "./terminfo/index.js";
import { xterm } from "./xterm/index.js";

const BUILT_IN: readonly Dialect[] = [
  xterm,
  symshell,
  symshellManual,
  cpc,
  conio,
  conioHires,
  conioColor,
  amiga,
  amigaOs4,
  amigaAnsi,
  portfolio,
  portfolioCalls,
  ansiBbs,
  petscii,
  petsciiBbs,
  atascii,
  atasciiBasic,
  atariSt,
  atariStMedium,
  atariStLow,
  irLines,
];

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

const plugins: Dialect[] = [];
const resolvers: DialectResolver[] = [terminfoResolver];

/** A plug-in hides a built-in dialect of the same name. */
export const listDialects = (): readonly Dialect[] => [...BUILT_IN.filter(({ name }) => !isPlugin(name)), ...plugins];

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

export function addPlugin(dialect: Dialect): void {
  plugins.push(dialect);
}

export function addResolver(resolver: DialectResolver): void {
  resolvers.push(resolver);
}
