import { SPACE } from "../../screen/glyphs.js";
import { bytesOf } from "../../util/bytes.js";
import { NUL } from "../../util/control-codes.js";
import type { Description } from "../dialect.js";
import type { Action } from "./console.js";
import { NUL_STAND_IN } from "./parameters.js";

export interface Command extends Description {
  readonly run: Action;
  /** How many bytes of any value follow the command. The first two are its parameters. */
  readonly operands?: number | undefined;
}

/** No command is longer than this, even with padding inside it. */
const LONGEST = 512;
/** A parameter runs from 0 to just before this. */
export const VALUES = 256;
/** A sample of values. The start that their strings share is shared by the strings for all values. */
const TELLING_VALUES = [0, 1, 10, 16, 37, 100, 255];

/** The commands that start with the same bytes. */
class Branch {
  /** The branches, indexed by the next byte. */
  next: (Branch | undefined)[] | undefined = undefined;
  command: Command | undefined = undefined;
  first = 0;
  second = 0;
  /** Functions that add the branches beyond this one. They run when a stream first reaches it. */
  folded: (() => void)[] | undefined = undefined;
}

export function sharedStart(texts: readonly string[]): string {
  let start: string | undefined;
  for (const text of texts) {
    if (text === "") continue;
    start ??= text;
    while (!text.startsWith(start)) start = start.slice(0, -1);
  }
  return start ?? "";
}

const startOf = (spell: (value: number) => string): string => sharedStart(TELLING_VALUES.map(spell));

/**
 * Gives the start that all strings for one outer value share. If the inner value has a field of its own at the end, one
 * string is enough to find that start.
 */
function startsOfPairs(spell: (outer: number, inner: number) => string): (outer: number) => string {
  const sharedFor = (outer: number): string => startOf((inner) => spell(outer, inner));
  const [field, ...others] = TELLING_VALUES.map((outer) => spell(outer, 0).slice(sharedFor(outer).length));
  if (others.some((other) => other !== field)) return sharedFor;
  return (outer) => {
    const text = spell(outer, 0);
    return text.endsWith(field) ? text.slice(0, text.length - field.length) : sharedFor(outer);
  };
}

/** A terminal's commands by their bytes. Of two with the same bytes, the first is kept. The longest match wins. */
export class Table {
  /** What `match` found: the command's parameters, and the index after it. */
  first = 0;
  second = 0;
  end = 0;
  /** The bytes ran out where a command, or a longer one, may yet follow. */
  isOpen = false;
  /**
   * If nothing matched, `end` is the first byte that fitted no command. This says if a printable byte would have
   * fitted.
   */
  wantedPrintable = false;
  private readonly roots = new Array<Branch | undefined>(256).fill(undefined);

  /** `accepts` keeps out strings that cannot be told from text. */
  constructor(
    private readonly pad: number,
    readonly accepts: (text: string) => boolean,
  ) {}

  starts(byte: number): boolean {
    return this.roots[byte] !== undefined;
  }

  /** Makes the parser wait for the byte that follows `text`, even if no command starts so. */
  addLeadIn(text: string): void {
    this.branchFor(text).next ??= [];
  }

  add(text: string, command: Command, first = 0, second = 0): void {
    if (text === "" || text.length > LONGEST || !this.accepts(text)) return;
    const branch = this.branchFor(text);
    if (branch.command !== undefined) return;
    branch.command = command;
    branch.first = first;
    branch.second = second;
  }

  replace(text: string, command: Command): void {
    if (this.accepts(text)) this.branchFor(text).command = command;
  }

  /** Adds a command with one parameter. */
  addEach(spell: (value: number) => string, command: Command, count = VALUES): void {
    this.later(startOf(spell), () => {
      for (let value = 0; value < count; value++) this.add(spell(value), command, value);
    });
  }

  /**
   * Adds a command with two parameters. There are too many strings to add at once, so each group is added when it is
   * met.
   */
  addPairs(spell: (first: number, second: number) => string, command: Command): void {
    const [byFirst, bySecond] = [startOf((value) => spell(5, value)), startOf((value) => spell(value, 5))];
    const isSwapped = bySecond.length > byFirst.length;
    const spellPair = isSwapped ? (outer: number, inner: number): string => spell(inner, outer) : spell;
    this.later(sharedStart([byFirst, bySecond, startOf((value) => spell(value, value))]), () => {
      const startFor = startsOfPairs(spellPair);
      for (let outer = 0; outer < VALUES; outer++) {
        this.later(startFor(outer), () => {
          // A field of two digits with no end must not take a third from the text that follows.
          const count = spellPair(outer, 100).startsWith(spellPair(outer, 10)) ? 100 : VALUES;
          for (let inner = 0; inner < count; inner++)
            this.add(spellPair(outer, inner), command, isSwapped ? inner : outer, isSwapped ? outer : inner);
        });
      }
    });
  }

  /** The longest command at `from`. */
  match(bytes: Uint8Array, from: number): Command | undefined {
    let found: Command | undefined;
    let branch = this.roots[bytes[from]];
    this.isOpen = false;
    for (let at = from + 1; branch !== undefined; at++) {
      while (branch.folded !== undefined) this.unfold(branch);
      const { command, next } = branch;
      if (command?.operands) return this.takeOperands(command, bytes, at) ?? found;
      if (command !== undefined) {
        found = command;
        this.first = branch.first;
        this.second = branch.second;
      }
      if (found === command) this.end = at;
      this.isOpen = next !== undefined && at === bytes.length;
      if (next === undefined || this.isOpen) break;
      const byte = bytes[at];
      const isPadding = command === undefined && (byte === NUL || byte === this.pad) && at - from < LONGEST;
      branch = (byte < next.length ? next[byte] : undefined) ?? (isPadding ? branch : undefined);
      if (branch === undefined && found === undefined) this.wantedPrintable = next.length > SPACE;
    }
    return found;
  }

  /** How many bytes of `text`, from `from` on, make a command. */
  lengthAt(text: string, from = 0): number {
    return from < text.length && this.match(bytesOf(text), from) ? this.end - from : 0;
  }

  /** Whether `text` is made of commands that are here already. */
  covers(text: string): boolean {
    let at = 0;
    for (let length = 1; length > 0; at += length) length = this.lengthAt(text, at);
    return at === text.length;
  }

  private takeOperands(command: Command, bytes: Uint8Array, at: number): Command | undefined {
    const end = at + (command.operands ?? 0);
    this.isOpen = end > bytes.length;
    if (this.isOpen) return undefined;
    this.first = bytes[at];
    this.second = end > at + 1 ? bytes[at + 1] : 0;
    this.end = end;
    return command;
  }

  private later(start: string, add: () => void): void {
    if (start === "") add();
    else if (start.length <= LONGEST && this.accepts(start)) {
      const branch = this.branchFor(start);
      branch.folded ??= [];
      branch.folded.push(add);
    }
  }

  private unfold(branch: Branch): void {
    const { folded = [] } = branch;
    branch.folded = undefined;
    for (const add of folded) add();
  }

  private branchFor(text: string): Branch {
    let branch = this.roots[text.charCodeAt(0)] ?? new Branch();
    this.roots[text.charCodeAt(0)] = branch;
    for (let at = 1; at < text.length; at++) {
      branch.next ??= [];
      const child = branch.next[text.charCodeAt(at)] ?? new Branch();
      branch.next[text.charCodeAt(at)] = child;
      if (text[at] === NUL_STAND_IN) branch.next[NUL] = child;
      branch = child;
    }
    return branch;
  }
}
