// Each option that a built-in dialect declares is a flag. --option gives any, a plug-in's too.

import { findDialect, isPlugin, listDialects } from "../../convert/catalogue.js";
import { knownOptions, parseOptions } from "../../convert/dialect-options.js";
import type { DialectOption, DialectOptions } from "../../dialects/dialect.js";
import { say } from "../io/messages.js";
import type { Flags } from "./flags.js";

/** A plug-in is loaded after the command line has been read, too late for its options to be flags. */
export const flaggedOptions = (): DialectOption[] => knownOptions(listDialects().filter(({ name }) => !isPlugin(name)));

/** As commander keeps a flag's value. */
const keyOf = (name: string): string => name.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());

export function dialectOptionsOf(flags: Flags): DialectOptions {
  const values = flags as DialectOptions;
  const named = flaggedOptions().map(({ name }) => [name, values[keyOf(name)]]);
  return { ...Object.fromEntries(named.filter(([, value]) => value !== undefined)), ...parseOptions(flags.option) };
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
