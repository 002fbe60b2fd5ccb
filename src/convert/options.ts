// Every option of the library and of the command is checked here, once. No other code checks an option again.

import type { DialectOptions, Guesses } from "../dialects/dialect.js";
import { MAX_SIZE, type Size } from "../ir/sink.js";
import { quote, TermconvError } from "../util/errors.js";
import { editDistance, pickName } from "../util/names.js";
import { listFormats } from "./catalogue.js";
import { knownOptions } from "./dialect-options.js";
import type { SizeOption, View } from "./option-types.js";

export const LARGEST_SCALE = 16;
const LONGEST_TIMEOUT_MS = 2 ** 31 - 1;

/** This also works for a value from another realm, such as a test runner's. */
const kindOf = (value: unknown): string => Object.prototype.toString.call(value).slice("[object ".length, -1);

const BYTE_ARRAYS = ["Uint8ClampedArray", "Int8Array"];

const CURES: Readonly<Record<string, string>> = {
  // A machine's bytes are not text in any one encoding.
  String: 'read the file that it names, or for a string of bytes, use Buffer.from(text, "latin1")',
  ArrayBuffer: "wrap it in new Uint8Array()",
  Promise: "await it first",
};

export function checkedBytes(input: Uint8Array, name = "the input"): Uint8Array {
  const kind = kindOf(input);
  if (kind === "Uint8Array") return input;
  if (BYTE_ARRAYS.includes(kind)) return new Uint8Array(input.buffer, input.byteOffset, input.length);
  throw new TermconvError(`${name} must be a Uint8Array, not ${kind}: ${CURES[kind] ?? "pass its bytes"}`);
}

export function parseSize(given: SizeOption): Size {
  const [cols, rows] =
    typeof given === "string" ? (/^(\d+)x(\d+)$/i.exec(given)?.slice(1).map(Number) ?? []) : [given?.cols, given?.rows];
  if (Number.isInteger(cols) && Number.isInteger(rows)) return { cols, rows };
  if (typeof given === "object")
    throw new TermconvError("a size needs two whole numbers, as in { cols: 80, rows: 25 }");
  throw new TermconvError(`${quote(String(given))} is not a size: give columns and rows, as in 80x25`);
}

/** Returns the value in the one form that termconv uses, or throws. */
type Checker<Value> = (value: unknown, name: string) => Value;

function described(value: unknown): string {
  if (typeof value === "string") return `the string ${quote(value)}`;
  if (Array.isArray(value) && value.length > 0) return `an array of ${[...new Set(value.map(kindOf))].join(" and ")}`;
  if (typeof value === "function") return "a function";
  return typeof value === "object" && value !== null ? kindOf(value) : String(value);
}

const must =
  <Value>(wanted: string, isRight: (value: unknown) => boolean): Checker<Value> =>
  (value, name) => {
    if (isRight(value)) return value as Value;
    throw new TermconvError(`the option "${name}" must be ${wanted}, not ${described(value)}`);
  };

const isRecord = (value: unknown): boolean =>
  typeof value === "object" && value !== null && !/Array|Map|Set|Promise|URL|RegExp|Date/.test(kindOf(value));

const text = must<string>("a string", (value) => typeof value === "string");
const flag = must<boolean>("true or false", (value) => typeof value === "boolean");
const record = <Value>(): Checker<Value> => must("an object", isRecord);
const size: Checker<Size> = (value) => parseSize(value as SizeOption);
const number = (wanted: string, isRight: (value: number) => boolean): Checker<number> =>
  must(wanted, (value) => typeof value === "number" && isRight(value));
const milliseconds = number("a number of milliseconds", (value) => value >= 0);
const listOf = <Item>(...kinds: string[]): Checker<readonly Item[]> =>
  must(
    `an array of ${kinds.join(" or ")}`,
    (list) => Array.isArray(list) && list.every((item) => kinds.includes(kindOf(item))),
  );
const oneOf = <Name extends string>(kind: string, ...names: Name[]): Checker<Name> =>
  Object.assign((value: unknown, name: string) => pickName(text(value, name), names, kind), { names });

const GUESSES = {
  bareNewlines: flag,
  mixedLineEnds: flag,
  windowNames: flag,
  window: size,
  scrolls: flag,
  growsTo: number("a number of rows", (value) => Number.isInteger(value) && value > 0 && value <= MAX_SIZE.rows),
};

interface Signal {
  readonly aborted: boolean;
  addEventListener(type: "abort", listener: () => void): void;
}

/** Any function takes any of these, so that one object can serve several calls. It ignores those that are not for it. */
const OPTIONS = {
  from: text,
  size,
  palette: text,
  charset: text,
  dialectOptions: record<DialectOptions>(),
  iceColors: flag,
  guesses: (value: unknown, name: string): Guesses => checkAgainst(GUESSES, record()(value, name)),

  to: text,
  format: text,
  toSize: size,
  toCharset: text,
  toPalette: text,
  colors: oneOf("colour mode", "theme", "machine"),
  colorDepth: oneOf("colour depth", "none", "16", "256", "truecolor"),
  reveal: flag,
  fit: oneOf("fit", "wrap", "crop"),
  clear: flag,
  lineBuffered: flag,
  join: oneOf("way to join", "auto", "always", "never"),
  baud: number("a number above 0", (value) => value > 0),
  onReply: must<(bytes: Uint8Array) => void>("a function", (value) => typeof value === "function"),

  title: text,
  font: (value: unknown) => checkedBytes(value as Uint8Array, "the font"),
  scale: number(
    `a whole number from 1 to ${LARGEST_SCALE}`,
    (value) => Number.isInteger(value) && value >= 1 && value <= LARGEST_SCALE,
  ),
  border: flag,

  name: text,
  raw: flag,
  undo: listOf<string>("String"),
  keep: listOf<string>("String"),

  by: oneOf<View>("comparison", "transcript", "screen", "history"),
  ignoreStyle: flag,
  lookAlike: flag,
  mask: listOf<string | RegExp>("String", "RegExp"),
  second: record<object>(),
  names: listOf<string>("String"),

  keys: oneOf("choice of keys", "wordstar", "own"),
  key: (value: unknown, name: string) =>
    listOf<string>("String")(
      isRecord(value) ? Object.entries(value as object).map((pair) => pair.join("=")) : value,
      name,
    ),
  echo: flag,
  serial: text,
  flow: oneOf("flow control", "rtscts", "xonxoff", "none"),
  timeout: (value: unknown, name: string) => Math.min(milliseconds(value, name), LONGEST_TIMEOUT_MS),
  charDelay: milliseconds,
  lineDelay: milliseconds,
  signal: must<Signal>("an AbortSignal", (value) => typeof (value as Signal | null)?.addEventListener === "function"),
  cwd: text,
  env: record<Readonly<Record<string, string | undefined>>>(),
};

/** These three tables are for the methods and test helpers that take a few options of their own, and no others. */
export const KEY_OPTIONS = { stream: flag };
export const WAIT_OPTIONS = { timeout: OPTIONS.timeout, fresh: flag };
export const PROPERTY_OPTIONS = {
  size,
  pieces: listOf<string>("String"),
  unwritable: listOf<string>("String"),
  runs: number("a whole number above 0", (value) => Number.isInteger(value) && value > 0),
  seed: number("a whole number", Number.isInteger),
};

type Table = Readonly<Record<string, Checker<unknown>>>;
type Checked<Checks extends Table> = { readonly [Name in keyof Checks]?: ReturnType<Checks[Name]> | undefined };

/** Options that have been checked. */
export type Options = Omit<Checked<typeof OPTIONS>, "iceColors">;

export const isOption = (name: string): boolean => Object.hasOwn(OPTIONS, name);

/** The values of an option that takes one of a few names. */
export const choicesOf = (option: string): readonly string[] | undefined =>
  (OPTIONS as Readonly<Record<string, { readonly names?: string[]; readonly name: string }>>)[option]?.names;

/** The words that people try in place of an option, and that are too unlike it for `editDistance` to suggest it. */
const MISTAKEN_FOR: Readonly<Record<string, string>> = {
  from: "dialect source machine",
  to: "target output",
  size: "cols columns rows width height",
  charset: "encoding codepage",
  dialectOptions: "option options",
  by: "view mode",
  name: "file filename path",
  undo: "filters",
  reveal: "hidden",
};

function unknownOption(given: string, names: readonly string[]): TermconvError {
  const word = given.slice(0, 40).toLowerCase().replace(/[-_]/g, "").replace("colour", "color");
  const apart = (name: string): number =>
    MISTAKEN_FOR[name]?.split(" ").includes(word) ? 0 : editDistance(word, name.toLowerCase());
  const [nearest] = names.toSorted((one, other) => apart(one) - apart(other));
  const own = names.includes("dialectOptions") && knownOptions().find(({ name }) => name.replaceAll("-", "") === word);
  const meant =
    apart(nearest) <= Math.min(2, word.length / 2) ? `"${nearest}"` : own && `"${own.name}" in "dialectOptions"`;
  const cure = meant ? `did you mean ${meant}?` : `choose from ${names.join(", ")}`;
  return new TermconvError(`unknown option ${quote(given)}: ${cure}`);
}

export function checkAgainst<Checks extends Table>(checks: Checks, given: unknown): Checked<Checks> {
  if (!isRecord(given)) throw new TermconvError(`the options must be an object, not ${described(given)}`);
  const values = given as Readonly<Record<string, unknown>>;
  const unknown = Object.keys(values).find((name) => !Object.hasOwn(checks, name));
  if (unknown !== undefined) throw unknownOption(unknown, Object.keys(checks));
  const present = Object.keys(checks).filter((name) => values[name] !== undefined);
  return Object.fromEntries(present.map((name) => [name, checks[name](values[name], name)])) as Checked<Checks>;
}

export function checkOptions(given: unknown): Options {
  const { iceColors, ...options } = checkAgainst(OPTIONS, given);
  if (iceColors === undefined) return options;
  return { ...options, dialectOptions: { "ice-colors": iceColors, ...options.dialectOptions } };
}

/** A function names its output with `to` or with `format`. This refuses the other one, which it would silently ignore. */
export function checkOptionsFor(output: "to" | "format", given: unknown): Options {
  const options = checkOptions(given);
  const [other, usual] = output === "to" ? (["format", "xterm"] as const) : (["to", "text"] as const);
  const asked = options[output] === undefined ? options[other]?.toLowerCase() : undefined;
  const isFormat = other === "format" || listFormats().some(({ name, still }) => [name, still?.name].includes(asked));
  if (asked === undefined || asked === usual || !isFormat) return options;
  throw new TermconvError(`this function has no option "${other}": did you mean "${output}"?`);
}
