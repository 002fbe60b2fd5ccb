// terminfo's parameter language, with the results that ncurses gives. See terminfo(5).

import { quote, TermconvError } from "../../util/errors.js";
import type { Capabilities } from "../kit/terminfo.js";

/** A delay in a string, such as `$<5>`. */
interface Delay {
  readonly milliseconds: number;
  /** The delay is multiplied by the number of rows that the command changes. */
  readonly perRow: boolean;
  /** The delay is needed even if the line has flow control. */
  readonly isMandatory: boolean;
}

/** Gives the bytes that fill a delay. */
export type Pad = (delay: Delay) => string;

const DELAY = /\$<(?:\d+(?:\.\d*)?|\.\d+)[*/]*>/;
const WHOLE_DELAY = new RegExp(`^${DELAY.source}$`);
const EVERY_DELAY = new RegExp(DELAY.source, "g");

/** ncurses counts nine bits to a byte. A byte takes ten on the line, so this leaves a margin. */
const BITS_PER_BYTE = 9;
/** No real entry asks for a longer delay, and a damaged one must not fill the memory. */
const LONGEST_DELAY_MS = 5000;
const MOST_PADDING = 64 * 1024;

function delayOf(token: string): Delay | undefined {
  if (!WHOLE_DELAY.test(token)) return undefined;
  const milliseconds = Number.parseFloat(token.slice(2));
  return { milliseconds, perRow: token.includes("*"), isMandatory: token.includes("/") };
}

export const lastDelay = (text: string): string => new RegExp(`${DELAY.source}$`).exec(text)?.[0] ?? "";

/** Replaces each delay in a string that has no parameters with its padding, or with nothing. */
export const withDelaysFilled = (text: string, pad?: Pad): string =>
  text.replace(EVERY_DELAY, (token) => {
    const delay = delayOf(token);
    return (delay && pad?.(delay)) ?? "";
  });

/** Gives the bytes that fill a delay on a line of that speed, for a command that changes `rows` rows. */
export function paddingAt(baud: number, { xon, npc, pb = 0, pad }: Capabilities, rows: number): Pad {
  return ({ milliseconds, perRow, isMandatory }) => {
    if (npc || (!isMandatory && (xon || baud < pb))) return "";
    const time = Math.min(LONGEST_DELAY_MS, milliseconds * (perRow ? rows : 1));
    return (pad?.[0] ?? "\0").repeat(Math.min(MOST_PADDING, Math.floor((time * baud) / (BITS_PER_BYTE * 1000))));
  };
}

type Parameter = number | string;

/** The state of a parameter string while it runs. */
interface Machine {
  text: string;
  /** The index of the next step. */
  next: number;
  readonly stack: Parameter[];
  readonly parameters: Parameter[];
  /** The variables last for one run, even `A` to `Z`, since a string must give the same bytes each time. */
  readonly variables: Record<string, number>;
  readonly pad: Pad | undefined;
  isIncremented: boolean;
}

type Step = (machine: Machine) => void;

const WIDEST_FIELD = 100;
/** A compiled string cannot hold a NUL, so it has this byte instead, which a 7-bit terminal reads as NUL. */
export const NUL_STAND_IN = "\x80";

const FORMAT = /%(?::([-+# 0]*)|([# 0]*))(\d*)(?:\.(\d*))?([doxXs])/;
const TOKEN = new RegExp(
  `${DELAY.source}|${FORMAT.source}|%(?:p[1-9]|[Pg][a-zA-Z]|'.'|\\{\\d+\\}|.?)|[^%$]+|\\$`,
  "gs",
);

const BINARY: Readonly<Record<string, (left: number, right: number) => number | boolean>> = {
  "+": (left, right) => left + right,
  "-": (left, right) => left - right,
  "*": Math.imul,
  "/": (left, right) => right && left / right,
  m: (left, right) => right && left % right,
  "&": (left, right) => left & right,
  "|": (left, right) => left | right,
  "^": (left, right) => left ^ right,
  "=": (left, right) => left === right,
  "<": (left, right) => left < right,
  ">": (left, right) => left > right,
  A: (left, right) => left !== 0 && right !== 0,
  O: (left, right) => left !== 0 || right !== 0,
};

function popNumber({ stack }: Machine): number {
  const value = stack.pop();
  return typeof value === "number" ? value : 0;
}

function popString({ stack }: Machine): string {
  const value = stack.pop();
  return typeof value === "string" ? value : "";
}

const pushing =
  (value: (machine: Machine) => Parameter): Step =>
  (machine) =>
    void machine.stack.push(value(machine));

const writing =
  (text: (machine: Machine) => string): Step =>
  (machine) => {
    machine.text += text(machine);
  };

const binary = (operate: (typeof BINARY)[string]): Step =>
  pushing((machine) => {
    const right = popNumber(machine);
    return Number(operate(popNumber(machine), right)) | 0;
  });

/** Formats a field as C's `printf` does. */
function formatting([token, afterColon, plainFlags, wide, precise, kind]: RegExpExecArray): Step {
  const flags = afterColon ?? plainFlags;
  const [width, precision] = [Number(wide), precise === undefined ? undefined : Number(precise)];
  if (Math.max(width, precision ?? 0) > WIDEST_FIELD) throw new TermconvError(`the field ${quote(token)} is too wide`);
  const justified = (text: string): string => (flags.includes("-") ? text.padEnd(width) : text.padStart(width));
  if (kind === "s") return writing((machine) => justified(popString(machine).slice(0, precision)));
  const fillsWithZeros = flags.includes("0") && !flags.includes("-") && precision === undefined;
  return writing((machine) => {
    const value = popNumber(machine);
    const plain = kind === "d" ? String(Math.abs(value)) : (value >>> 0).toString(kind === "o" ? 8 : 16);
    const digits = (value === 0 && precision === 0 ? "" : plain).padStart(precision ?? 0, "0");
    let prefix = "";
    if (kind === "d") prefix = value < 0 ? "-" : flags.includes("+") ? "+" : flags.includes(" ") ? " " : "";
    else if (flags.includes("#")) prefix = kind === "o" ? (digits[0] === "0" ? "" : "0") : value === 0 ? "" : "0x";
    const text = prefix + (fillsWithZeros ? digits.padStart(width - prefix.length, "0") : digits);
    return justified(kind === "X" ? text.toUpperCase() : text);
  });
}

function operator(token: string): Step {
  const [, letter, name] = token;
  if (letter in BINARY) return binary(BINARY[letter]);
  if (letter === "%") return writing(() => "%");
  if (letter === "c") return writing((machine) => String.fromCharCode(popNumber(machine) & 0xff || 0x80));
  if (letter === "l") return pushing((machine) => popString(machine).length);
  if (letter === "!") return pushing((machine) => Number(popNumber(machine) === 0));
  if (letter === "~") return pushing((machine) => ~popNumber(machine));
  if (name === undefined) throw new TermconvError(`${quote(token)} is no whole operator`);
  if (letter === "p") return pushing(({ parameters }) => parameters[Number(name) - 1] ?? 0);
  if (letter === "g") return pushing((machine) => machine.variables[name] ?? 0);
  if (letter === "P")
    return (machine) => {
      machine.variables[name] = popNumber(machine);
    };
  const constant = letter === "'" ? name.charCodeAt(0) : Number(token.slice(2, -1)) | 0;
  return pushing(() => constant);
}

/**
 * Runs `%i`. A string from termcap names no parameters, and finds them on the stack. For those, ncurses also swaps the
 * two.
 */
const incrementing =
  (onStack: boolean): Step =>
  (machine) => {
    const { parameters, stack } = machine;
    for (let index = 0; index < 2 && !machine.isIncremented; index++) {
      const value = parameters[index] ?? 0;
      if (typeof value === "number") parameters[index] = value + 1;
      if (onStack && index < stack.length) stack[index] = parameters[index];
    }
    machine.isIncremented = true;
  };

/** The step at which a condition continues. It is the end of the string until a later `%e` or `%;` sets it. */
interface Jump {
  to: number;
}

/** The jumps of one `%?` that wait for its next `%e`, and for its `%;`. */
interface Condition {
  toElse: Jump[];
  readonly toEnd: Jump[];
}

/** One parameter string, checked and ready to run. */
export class Template {
  private readonly steps: Step[] = [];
  private readonly conditions: Condition[] = [{ toElse: [], toEnd: [] }];
  /** How many parameters the string expects to find on the stack. */
  private stacked = 0;

  /** Throws if `source` is not valid in the parameter language. */
  constructor(source: string) {
    const tokens = Array.from(source.matchAll(TOKEN), ([token]) => token);
    const namesNone = !tokens.some((token) => token.startsWith("%p"));
    for (const token of tokens) {
      const format = token[0] === "%" ? FORMAT.exec(token) : null;
      const delay = delayOf(token);
      if (namesNone && (format || token === "%c")) this.stacked = Math.min(2, this.stacked + 1);
      if (delay) this.steps.push(writing(({ pad }) => pad?.(delay) ?? ""));
      else if (token[0] !== "%") this.steps.push(writing(() => token));
      else if (format) this.steps.push(formatting(format));
      else if (token === "%i") this.steps.push(incrementing(namesNone));
      else if (/^%[?te;]$/.test(token)) this.addBranch(token[1]);
      else this.steps.push(operator(token));
    }
  }

  run(given: readonly Parameter[], pad?: Pad): string {
    const { steps } = this;
    const stack: Parameter[] = [];
    for (let index = this.stacked - 1; index >= 0; index--) stack.push(given[index] ?? 0);
    const parameters = given.slice();
    const machine = { text: "", next: 0, stack, parameters, variables: {}, pad, isIncremented: false };
    // Every jump is forward, so the loop ends.
    while (machine.next < steps.length) steps[machine.next++](machine);
    return machine.text;
  }

  /** Some real entries leave out a `%?` or a `%;`, and ncurses accepts that. */
  private addBranch(letter: string): void {
    const { steps, conditions } = this;
    const open = conditions[conditions.length - 1];
    const jump = { to: Number.POSITIVE_INFINITY };
    if (letter === "?") {
      conditions.push({ toElse: [], toEnd: [] });
    } else if (letter === "t") {
      open.toElse.push(jump);
      steps.push((machine) => {
        if (popNumber(machine) === 0) machine.next = jump.to;
      });
    } else if (letter === "e") {
      open.toEnd.push(jump);
      steps.push((machine) => {
        machine.next = jump.to;
      });
      for (const waiting of open.toElse.splice(0)) waiting.to = steps.length;
    } else {
      for (const waiting of [...open.toElse.splice(0), ...open.toEnd.splice(0)]) waiting.to = steps.length;
      if (conditions.length > 1) conditions.pop();
    }
  }
}
