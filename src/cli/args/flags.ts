import { everydayDialect, findDialect, isPlugin, listDialects } from "../../convert/catalogue.js";
import { knownOptions, parseOptions } from "../../convert/dialect-options.js";
import { checkOptions, isOption, type Options } from "../../convert/options.js";
import { findFormat } from "../../convert/target.js";
import type { DialectOption, DialectOptions } from "../../dialects/dialect.js";
import { say } from "../io/messages.js";

/** Every flag of every command, as commander hands them over. */
export interface Flags extends Omit<Options, "from" | "size" | "toSize" | "font"> {
  /** `from` and `size` are lists because `diff` takes one for each side. */
  readonly from?: readonly string[];
  readonly size?: readonly string[];
  readonly option?: readonly string[];
  readonly toSize?: string;
  readonly output?: string;
  readonly outDir?: string;
  readonly include?: readonly string[];
  readonly exclude?: readonly string[];
  readonly index?: boolean;
  readonly verbose?: boolean;
  readonly font?: string;
  readonly timing?: string;
  readonly play?: boolean;
  readonly speed?: number;
  readonly strict?: boolean;
  readonly quiet?: boolean;
  readonly force?: boolean;
  readonly plugin?: readonly string[];
  readonly as?: string;
  readonly html?: string;
  readonly update?: boolean;
  readonly reporter?: string;
  readonly link?: string;
  readonly record?: string;
  readonly reconnect?: boolean;
  readonly list?: boolean;
  readonly man?: boolean;
}

export type Command = (operands: readonly string[], flags: Flags) => Promise<void>;

/**
 * Turns the flags into the library's options, and checks them. It takes the `nth` `-f` and `--size`, or else the last.
 */
export function optionsOf(flags: Flags, nth = Number.POSITIVE_INFINITY): Options {
  const pick = (values: readonly string[] = []): string | undefined => values[nth] ?? values.at(-1);
  const shared = Object.fromEntries(Object.entries(flags).filter(([name]) => isOption(name) && name !== "iceColors"));
  const dialectOptions = dialectOptionsOf(flags);
  return checkOptions({ ...shared, from: pick(flags.from), size: pick(flags.size), dialectOptions, font: undefined });
}

/** Each option of a built-in dialect is a flag. A plug-in is loaded too late for that, so its options need --option. */
export const flaggedOptions = (): DialectOption[] => knownOptions(listDialects().filter(({ name }) => !isPlugin(name)));

/** The key under which commander keeps a flag's value. */
const keyOf = (name: string): string => name.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());

function dialectOptionsOf(flags: Flags): DialectOptions {
  const values = flags as DialectOptions;
  const named = flaggedOptions().map(({ name }) => [name, values[keyOf(name)]]);
  return { ...Object.fromEntries(named.filter(([, value]) => value !== undefined)), ...parseOptions(flags.option) };
}

/** Notes a name that terminfo gives to another machine than the one that most people mean by it. */
export function noteNamesakes({ from = [], to, quiet }: Flags): void {
  for (const name of new Set(quiet ? [] : [...from, to ?? []].flat())) {
    const [found, everyday] = [findDialect(name), everydayDialect(name)];
    if (found && everyday && !listDialects().includes(found) && !findFormat(name))
      say(`${name} is terminfo's ${found.summary}: for ${everyday.summary}, give ${everyday.name}`);
  }
}

/** Tells of each option that none of the dialects after -f takes. */
export function noteIdleOptions(flags: Flags): void {
  const values = dialectOptionsOf(flags);
  const given = knownOptions().filter(({ name }) => name in values);
  const dialects = given.length === 0 ? [] : (flags.from ?? []).map(findDialect);
  if (flags.quiet || dialects.length === 0 || dialects.includes(undefined)) return;
  for (const { name } of given) {
    if (!dialects.some((dialect) => dialect?.options?.some((option) => option.name === name)))
      say(`the option ${name} does nothing for ${dialects[0]?.name}: leave it out`);
  }
}
