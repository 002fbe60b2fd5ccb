// The commands that a listing can name, made from the table that `termconv list` shows.
import type { ByteParameter, Code, CodeForm, Dialect } from "../dialects/dialect.js";
import { ESC } from "../util/control-codes.js";
import { editDistance } from "../util/names.js";

export interface Parameter {
  readonly name: string;
  readonly least: number;
  readonly most: number;
  /** For a parameter that is sent as one byte: what is added to its value to make that byte. */
  readonly bias?: number;
  readonly usual?: ByteParameter["usual"];
}

/** A command with a fixed number of arguments. */
export interface FixedCommand extends CodeForm {
  readonly kind: "fixed";
  readonly name: string;
  readonly parameters: readonly Parameter[];
}

/** A control sequence of ECMA-48, whose arguments are sent as digits. */
export interface SequenceCommand {
  readonly kind: "sequence";
  readonly name: string;
  readonly ending: string;
  readonly mostArguments: number;
}

/** A command with no bytes of its own. The quoted text after it is spelt with `glyphs`, as for inverse text. */
export interface TextCommand {
  readonly kind: "text";
  readonly name: string;
  readonly glyphs: ArrayLike<number>;
}

/** A name in the dialect's table that does not stand for one definite sequence of bytes. */
interface UnusableCommand {
  readonly kind: "unusable";
  readonly name: string;
}

/** These two words are built into listings, and hide any command of the same name. */
export const BYTES = "BYTES";
export const CSI_BITS = "CSI-BITS";
export const LARGEST_ARGUMENT = 65535;

interface Directive {
  readonly kind: "bytes" | "csi-bits";
  readonly name: string;
}

export type Instruction = FixedCommand | SequenceCommand | TextCommand | UnusableCommand | Directive;

const NAME = /^[a-z][\w-]*( [a-z][\w-]*)?$/i;
const HEX_BYTE = /^[\da-f]{2}$/i;

/** Splits a pattern such as `1F x y` into bytes and parameter names. A name that looks like hex must be in `named`. */
function partsOf(pattern: string, named: Code["parameters"] = {}): (number | string)[] | undefined {
  const words = pattern.trim().split(/ +/);
  const parts = words.map((word, at) => {
    if (word === "ESC") return ESC;
    if (words[0] === "ESC" && word.length === 1 && (at === 1 || !/[a-z]/.test(word))) return word.charCodeAt(0);
    return HEX_BYTE.test(word) && !(at > 0 && Object.hasOwn(named, word)) ? Number.parseInt(word, 16) : word;
  });
  const isKnown = parts.every((part) => typeof part === "number" || /^[a-z]\w*$/.test(part));
  return isKnown && typeof parts[0] === "number" ? parts : undefined;
}

function fixedCommand({ name, parameters: given = {} }: Code, parts: readonly (number | string)[]): FixedCommand {
  const parameters = parts
    .filter((part) => typeof part === "string")
    .map((part) => {
      const { bias = 0, most = 0xff - bias, usual } = Object.hasOwn(given, part) ? given[part] : {};
      return { name: part, least: 0, most, bias, usual };
    });
  return {
    kind: "fixed",
    name,
    parameters,
    spell(values) {
      let [bytes, at] = ["", 0];
      for (const part of parts)
        bytes += String.fromCharCode(typeof part === "number" ? part : values[at] + parameters[at++].bias);
      return bytes;
    },
    read(bytes) {
      if (bytes.length !== parts.length) return undefined;
      const values: number[] = [];
      for (const [at, part] of parts.entries()) {
        if (typeof part === "string") values.push(bytes.charCodeAt(at) - parameters[values.length].bias);
        else if (part !== bytes.charCodeAt(at)) return undefined;
      }
      return values;
    },
  };
}

function commandOf(code: Code): Instruction {
  const { bytes, name, meaning, form, glyphs } = code;
  if (form) return { kind: "fixed", name, ...form };
  if (glyphs) return { kind: "text", name, glyphs };
  const [, ending] = /^CSI ((?:SP |[!-/])?[@-~])$/.exec(bytes) ?? [];
  if (ending !== undefined) {
    const count = meaning.includes("<list>") ? 0 : (meaning.match(/<\w+>/g)?.length ?? 0);
    return { kind: "sequence", name, ending: ending.replace("SP ", " "), mostArguments: count || Infinity };
  }
  const parts = partsOf(bytes, code.parameters);
  return parts ? fixedCommand(code, parts) : { kind: "unusable", name };
}

/** If several codes share a name, the first is used. If their meanings differ, the name is unusable. */
function commandFor(namesakes: readonly Code[]): Instruction {
  const [first] = namesakes;
  const own = namesakes.find(({ form }) => form);
  const isClear = own || namesakes.every(({ meaning }) => meaning === first.meaning);
  return isClear ? commandOf(own ?? first) : { kind: "unusable", name: first.name };
}

export class CommandSet {
  /** The bytes that start a command, and so cannot be text. */
  readonly starts = new Set<number>();
  readonly all: readonly Instruction[];
  private readonly byName = new Map<string, Instruction>();
  private readonly firstWords = new Set<string>();

  constructor({ codes = [] }: Dialect) {
    const groups = new Map<string, Code[]>();
    for (const code of codes) {
      const [start] =
        partsOf(
          String(code.bytes)
            .replace(/^CSI.*/, "ESC")
            .split(" ")[0],
        ) ?? [];
      if (typeof start === "number") this.starts.add(start);
      const key = String(code.name).toUpperCase();
      if (NAME.test(key)) groups.set(key, [...(groups.get(key) ?? []), code]);
    }
    const { byName } = this;
    if (this.starts.has(ESC)) byName.set("ESC", commandOf({ bytes: "ESC", name: "ESC", meaning: "" }));
    for (const [key, namesakes] of groups) byName.set(key, commandFor(namesakes));
    if ([...byName.values()].some(({ kind }) => kind === "sequence"))
      byName.set(CSI_BITS, { kind: "csi-bits", name: CSI_BITS });
    byName.set(BYTES, { kind: "bytes", name: BYTES });
    this.all = [...byName.values()];
    for (const [key, command] of [...byName].filter(([name]) => name.includes(" "))) {
      this.firstWords.add(key.split(" ")[0]);
      if (!byName.has(key.replace(" ", "-"))) byName.set(key.replace(" ", "-"), command);
    }
  }

  named(name: string): Instruction | undefined {
    return this.byName.get(name) ?? this.byName.get(name.toUpperCase());
  }

  /** Whether this is the first word of a name that has two. */
  startsLongerName(word: string): boolean {
    return this.firstWords.size > 0 && this.firstWords.has(word.toUpperCase());
  }

  /** The name that is most like one of these, and how many letters apart they are. */
  nearest(guesses: readonly string[]): { name: string; distance: number } {
    const apart = (name: string, guess: string): number =>
      guess.length > 2 && name.startsWith(guess) ? 1.5 : editDistance(guess.slice(0, 40), name);
    return this.all
      .map(({ name }) => ({
        name,
        distance: Math.min(...guesses.map((guess) => apart(name.toUpperCase(), guess.toUpperCase()))),
      }))
      .reduce((best, other) => (other.distance < best.distance ? other : best));
  }
}
