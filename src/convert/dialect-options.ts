import type { Dialect, DialectOption, DialectOptions } from "../dialects/dialect.js";
import { quote, TermconvError } from "../util/errors.js";
import { editDistance, pickName } from "../util/names.js";
import { listDialects } from "./catalogue.js";

const declaredBy = (dialects: readonly Dialect[]): DialectOption[] => dialects.flatMap(({ options = [] }) => options);

/** The options that these dialects declare, with each name listed once. */
export const knownOptions = (dialects = listDialects()): DialectOption[] =>
  declaredBy(dialects).filter(({ name }, at, all) => all.findIndex((other) => other.name === name) === at);

function checkedValue({ name, choices }: DialectOption, value: string | boolean): string | boolean {
  if (choices && typeof value === "string") return pickName(value, choices, name);
  if (!choices && ["true", "false"].includes(String(value))) return String(value) === "true";
  const wanted = choices ? `one of ${choices.map(quote).join(", ")}` : "no value, or true or false";
  throw new TermconvError(`the option ${quote(name)} takes ${wanted}`);
}

/** The options that this dialect takes. Another dialect's are left out, so that one set serves a mixed batch. */
export function optionsFor(dialect: Dialect, given: DialectOptions): DialectOptions {
  const entries = Object.entries(given).flatMap(([name, value]) => {
    const own = dialect.options?.find((option) => option.name === name);
    if (value === undefined) return [];
    if (own) return [[name, checkedValue(own, value)]];
    if (knownOptions().some((option) => option.name === name)) return [];
    const meant = dialect.options?.find((option) => editDistance(option.name, name.slice(0, 40).toLowerCase()) <= 2);
    const cure = meant ? `did you mean ${meant.name}?` : "`termconv list DIALECT` shows them";
    throw new TermconvError(`no dialect has the option ${quote(name)}: ${cure}`);
  });
  return Object.fromEntries(entries);
}

/** Reads options that are written as `NAME` or `NAME=VALUE`. */
export const parseOptions = (texts: readonly string[] = []): DialectOptions =>
  Object.fromEntries(texts.map((text) => /^([^=]*)=(.*)$/s.exec(text)?.slice(1) ?? [text, true]));

export const formatOptions = (options: DialectOptions): string[] =>
  Object.entries(options)
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => (value === true ? name : `${name}=${value}`))
    .sort();
