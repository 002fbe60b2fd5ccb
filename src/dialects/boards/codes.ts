// A board's codes as one trie, from which its parser, its listings and its target's `breakingFalseCodes` are made.

import { isControlCode } from "../../util/control-codes.js";
import { hexBytes } from "../../util/errors.js";
import type { Code, Description } from "../dialect.js";

/** A number in a code. */
export interface Field {
  readonly name: string;
  readonly least: number;
  readonly most: number;
  /** The byte strings that stand for that value, the usual one first. */
  spellings(value: number): readonly string[];
}

export const byteField = (name: string, least = 0, most = 0xff, bias = 0): Field => ({
  name,
  least,
  most,
  spellings: (value) => [String.fromCharCode(value + bias)],
});

export const twoDigits = (name: string, least = 0, most = 99): Field => ({
  name,
  least,
  most,
  spellings: (value) => [String(value).padStart(2, "0")],
});

export interface BoardCode<Board> extends Description {
  /** The code's bytes and fields, in order. In its `meaning`, `$name` stands for the field of that name. */
  readonly parts: readonly (string | Field)[];
  /** Other spellings of the first part. */
  readonly aliases?: readonly string[];
  /** How many more bytes belong to the code, given the values of its fields. */
  tail?(values: Int32Array): number;
  /** Obeys the code. A code with no `run` draws nothing. The array of values is reused. */
  run?(board: Board, values: Int32Array): void;
}

/** A node of the trie: the part of a code that has been read so far. */
export interface State<Board> {
  /** The state's index in `states`. It is 0 when nothing has been read. */
  readonly number: number;
  readonly next: (State<Board> | undefined)[];
  /** For each byte that ends a field, the field's value. */
  readonly values: (number | undefined)[];
  code?: BoardCode<Board>;
}

export const MOST_FIELDS = 5;

const isField = (part: string | Field): part is Field => typeof part !== "string";

export class CodeTrie<Board> {
  readonly states: State<Board>[] = [];
  readonly start = this.#newState();

  /** Where two codes have the same bytes, the earlier one holds. */
  constructor(private readonly all: readonly BoardCode<Board>[]) {
    for (const code of all)
      for (const first of [code.parts[0], ...(code.aliases ?? [])]) this.#add([first, ...code.parts.slice(1)], code);
  }

  /** The code that these bytes start with, and the values of its fields. */
  read(bytes: ArrayLike<number>): { code: BoardCode<Board>; values: number[] } | undefined {
    const values: number[] = [];
    for (let at = 0, state: State<Board> | undefined = this.start; state && at < bytes.length; at++) {
      const value = state.values[bytes[at]];
      if (value !== undefined) values.push(value);
      state = state.next[bytes[at]];
      if (state?.code) return { code: state.code, values };
    }
    return undefined;
  }

  describe(bytes: Uint8Array): Description | undefined {
    const { code, values = [] } = this.read(bytes) ?? {};
    const names = code?.parts.filter(isField).map(({ name }) => name) ?? [];
    const meaning = code?.meaning.replace(/\$(\w+)/g, (_, name: string) => String(values[names.indexOf(name)]));
    return code && { name: code.name, meaning: meaning ?? "" };
  }

  /** The codes as `termconv list` and listings need them. */
  get codes(): Code[] {
    return this.all.map((code) => ({
      bytes: code.parts.map((part) => (isField(part) ? part.name : inWords(part))).join(" "),
      name: code.name,
      meaning: code.meaning.replaceAll("$", ""),
      form: {
        parameters: code.parts.filter(isField),
        spell: (values) => spell(code, values),
        read: (bytes) => {
          const found = this.read(Array.from(bytes, (char) => char.charCodeAt(0)));
          return found?.code === code && spell(code, found.values) === bytes ? found.values : undefined;
        },
      },
    }));
  }

  #newState(): State<Board> {
    const state = { number: this.states.length, next: [], values: [] };
    this.states.push(state);
    return state;
  }

  #follow(from: State<Board>, bytes: string): State<Board> {
    let state = from;
    for (const char of bytes) {
      state.next[char.charCodeAt(0)] ??= this.#newState();
      state = state.next[char.charCodeAt(0)] as State<Board>;
    }
    return state;
  }

  #add(parts: readonly (string | Field)[], code: BoardCode<Board>): void {
    const end = parts.reduce(
      (state: State<Board>, part) => (isField(part) ? this.#addField(state, part) : this.#follow(state, part)),
      this.start,
    );
    end.code ??= code;
  }

  /** All of a field's values lead to one state. */
  #addField(from: State<Board>, { least, most, spellings }: Field): State<Board> {
    const after = this.#newState();
    for (let value = least; value <= most; value++)
      for (const bytes of spellings(value)) {
        const [state, last] = [this.#follow(from, bytes.slice(0, -1)), bytes.charCodeAt(bytes.length - 1)];
        if (state.next[last]) continue;
        [state.next[last], state.values[last]] = [after, value];
      }
    return after;
  }
}

/** A code that starts with a control is shown in hex, and any other as it is typed. */
const inWords = (bytes: string): string => (isControlCode(bytes.charCodeAt(0)) ? hexBytes(bytes) : bytes);

function spell({ parts }: Pick<BoardCode<unknown>, "parts">, values: readonly number[]): string {
  let at = 0;
  return parts.map((part) => (isField(part) ? part.spellings(values[at++])[0] : part)).join("");
}
