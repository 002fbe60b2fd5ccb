// A caller in plain JavaScript has no compiler to catch these.
import { TermconvError } from "../util/errors.js";

/** This also works for an array from another realm, such as a test runner's. */
const kindOf = (value: unknown): string => Object.prototype.toString.call(value).slice("[object ".length, -1);

const BYTE_ARRAYS = ["Uint8ClampedArray", "Int8Array"];

const CURES: Readonly<Record<string, string>> = {
  // A machine's bytes are not text in any one encoding.
  String: 'for a string of bytes, use Buffer.from(text, "latin1")',
  ArrayBuffer: "wrap it in new Uint8Array()",
  Promise: "await it first",
};

export function checkedBytes(input: Uint8Array, name = "the input"): Uint8Array {
  const kind = kindOf(input);
  if (kind === "Uint8Array") return input;
  if (BYTE_ARRAYS.includes(kind)) return new Uint8Array(input.buffer, input.byteOffset, input.length);
  throw new TermconvError(`${name} must be a Uint8Array, not ${kind}: ${CURES[kind] ?? "pass its bytes"}`);
}

export function checkedOptions<Options>(options: Options, name = "the options"): Options {
  if (typeof options === "object" && options !== null) return options;
  throw new TermconvError(`${name} must be an object, such as { from: "amiga" }`);
}

export function checkedString(value: string, name: string): string {
  if (typeof value === "string") return value;
  throw new TermconvError(`the option "${name}" must be a string, not ${kindOf(value)}`);
}

export function checkedList<Item>(list: readonly Item[], name: string, kinds: readonly string[]): readonly Item[] {
  if (Array.isArray(list) && list.every((item) => kinds.includes(kindOf(item)))) return list;
  throw new TermconvError(`the option "${name}" must be an array of ${kinds.join(" or ")}`);
}
