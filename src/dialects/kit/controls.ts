import { hexByte } from "../../util/errors.js";
import type { ByteParameter, Clue, Code, Description, Sample } from "../dialect.js";

/** A one-byte control code. `$name` in its meaning stands for the parameter of that name. */
export type Control = readonly [name: string, meaning: string, ...parameters: string[]];

/** The control codes of a machine that has no escape sequences. */
export class ControlTable {
  /** How many parameter bytes follow each code. */
  readonly parameterCounts = new Uint8Array(256);

  constructor(private readonly controls: Readonly<Record<number, Control>>) {
    for (const [byte, control] of Object.entries(controls)) this.parameterCounts[Number(byte)] = control.length - 2;
  }

  get codes(): Code[] {
    return this.codesWith({});
  }

  /** Lists the codes with what is `known` of each parameter, under its name or under `COMMAND.name`. */
  codesWith(known: Readonly<Record<string, ByteParameter>>): Code[] {
    return Object.entries(this.controls).map(([byte, [name, meaning, ...parameters]]) => ({
      bytes: [hexByte(Number(byte)), ...parameters].join(" "),
      name,
      meaning: meaning.replaceAll("$", ""),
      parameters: Object.fromEntries(parameters.map((one) => [one, known[`${name}.${one}`] ?? known[one] ?? {}])),
    }));
  }

  describe(code: number, values: ArrayLike<number | string>): Description | undefined {
    if (!(code in this.controls)) return undefined;
    const [name, meaning, ...parameters] = this.controls[code];
    if (parameters.length === 0) return { name, meaning };
    return {
      name,
      meaning: meaning.replace(/\$(\w+)/g, (_, which) => String(values[parameters.indexOf(which)] ?? "?")),
    };
  }
}

/** A byte string of these values. */
export const codes = String.fromCharCode;

/** A move of a device that sends one code for each step. */
export const stepping = (code: number) => (count: number) => codes(code).repeat(count);

/**
 * Like `stepping`, for a cursor that wraps from each edge to the opposite one, so that the other way may be shorter.
 */
export const shortWayRound = (code: number, opposite: number, length: number) => (count: number) =>
  2 * count > length ? codes(opposite).repeat(length - count) : codes(code).repeat(count);

/** A clue whose weight grows with its count, ever more slowly, so that no one habit of a program decides. */
export function counted(count: number, weight: number, what: string): Clue[] {
  return count === 0 ? [] : [{ weight: weight * Math.sqrt(count), reason: `${what} (${count})` }];
}

export function countCommands(sample: Sample, test: (bytes: Uint8Array) => boolean): number {
  return sample.commands.filter(({ bytes }) => test(bytes)).length;
}

export const countMatches = (text: string, pattern: RegExp): number => text.match(pattern)?.length ?? 0;
