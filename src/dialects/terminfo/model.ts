import { isAsciiGlyph } from "../../util/ascii.js";
import { messageOf, TermconvError } from "../../util/errors.js";
import type { Capabilities, StringName } from "../kit/terminfo.js";
import type { Action } from "./console.js";
import type { Entry } from "./entry.js";
import { type Pad, Template, withDelaysFilled } from "./parameters.js";

/** A code that terminfo leaves out. `$1` and `$2` in its meaning stand for the bytes that follow it, if it takes any. */
export type Extra = readonly [name: string, meaning: string, run: Action, operands?: number];

/** What is known of a terminal beyond its entry. */
export interface Lore {
  /** These capabilities override the entry's own. */
  readonly capabilities?: Capabilities;
  /** More commands, keyed by their bytes. They override any string of the entry that starts with those bytes. */
  readonly extras?: Readonly<Record<string, Extra>>;
  /** The commands of the terminal's family. They apply to the bytes to which the entry gives no meaning. */
  readonly inherited?: Readonly<Record<string, Extra>>;
  /** The line-drawing set, as runs of glyphs that are keyed by their first byte. */
  readonly lines?: Readonly<Record<number, string>>;
  /** A step right from the last column goes to the next row. */
  readonly wrapsRight?: boolean;
  /** What an address off the screen does. By default it goes to the nearest cell. */
  readonly offScreen?: "keeps the row" | "is ignored";
  /** From the start, the row below the screen is a status line. */
  readonly hasStatusLine?: boolean;
  /** A second way to address the cursor, with the parameters of `cup`, and the width that it is for. */
  readonly longAddress?: { readonly cup: string; readonly cols: number } | undefined;
  /** The terminal ignores the top bit of each byte, which programs use as a flag and serial lines use for parity. */
  readonly isSevenBit?: boolean;
  /** Some of the terminal's attributes take up a cell, though its entry uses only the others. */
  readonly hasCookies?: boolean;
  /** One of the terminal's commands depends on what the screen holds. */
  readonly readsBack?: boolean;
  /** The terminal's answer when it is asked to identify itself. */
  readonly identity?: string;
}

// biome-ignore format: a list
/** The strings with parameters that termconv uses. */
const TEMPLATES: readonly StringName[] = [
  "cup", "csr", "hpa", "vpa", "cuu", "cud", "cuf", "cub", "ich", "dch", "il", "dl", "ech", "indn", "rin", "rep", "sgr",
  "setaf", "setab", "setf", "setb", "scp", "tsl",
];

/** These strings take no parameters, yet in some entries they keep the pen in variables. */
const WITH_VARIABLES: readonly StringName[] = ["op", "sgr0", "smso", "rmso", "smul", "rmul", "rev", "bold"];

const CSI = /\x1b\[|^\x9b[\d;]*[@-~]/;

/**
 * `u6` is a pattern for reading the terminal's answer. It may leave its parameters unnamed, or not be a valid template
 * at all.
 */
function reportOf(source = ""): Template | undefined {
  let count = 0;
  try {
    return new Template(
      source.includes("%p") ? source : source.replace(/%\d*[cd]/g, (field) => `%p${++count}${field}`),
    );
  } catch {
    return undefined;
  }
}

/** An entry may print a space after an attribute, and count that space in `xmc`. Such a space is only text. */
function withoutMockCookies(caps: Capabilities): Capabilities {
  const { xmc, smso = "", rmso = "", ...others } = caps;
  const isMock = xmc === 1 && [smso, rmso].every((text) => CSI.test(text) && text.endsWith("m "));
  return isMock ? { ...others, smso: smso.trimEnd(), rmso: rmso.trimEnd() } : caps;
}

/** One kind of terminal: its entry, ready to spell commands. */
export class Model {
  readonly caps: Capabilities;
  /** The terminal's commands are ECMA-48's, or mostly so. */
  readonly isEcma: boolean;
  /** The terminal's answer when it is asked where the cursor is. */
  readonly report: Template | undefined;
  /** One code both starts and ends the insert mode. */
  readonly togglesInsert: boolean;
  private readonly templates = new Map<StringName, Template>();

  /** Throws if a string with parameters is not valid in terminfo's parameter language. */
  constructor(
    readonly entry: Entry,
    readonly lore: Lore = {},
  ) {
    this.caps = withoutMockCookies({ ...entry.capabilities, ...lore.capabilities });
    for (const name of [...TEMPLATES, ...WITH_VARIABLES.filter((name) => /%[?{g]/.test(this.caps[name] ?? ""))]) {
      const source = this.caps[name];
      try {
        if (source !== undefined) this.templates.set(name, new Template(source));
      } catch (error) {
        throw new TermconvError(`in its string ${name}, ${messageOf(error)}`);
      }
    }
    this.togglesInsert = this.has("smir") && this.spell("smir") === this.spell("rmir");
    this.report = reportOf(this.caps.u6);
    const telling: StringName[] = this.has("cup") ? ["cup"] : ["clear", "el", "cuu1", "sgr0"];
    this.isEcma = telling.some((name) => CSI.test(this.example(name)));
  }

  has(name: StringName): boolean {
    return this.spell(name, [1, 1]) !== "";
  }

  /** Whether the capability can serve as a control. A printable string would draw, unless it starts as `cup` does. */
  hasControl(name: StringName): boolean {
    const [first] = this.spell(name, [1, 1]);
    return first !== undefined && (!isAsciiGlyph(first.charCodeAt(0)) || first === this.spell("cup")[0]);
  }

  /** A capability's bytes for the parameters 5 and 7, which is how its form is compared with another's. */
  example(name: StringName): string {
    return this.spell(name, [5, 7]);
  }

  /** The bytes of a capability, or "" if the terminal lacks it. Delays are left out unless `pad` is given. */
  spell(name: StringName, parameters: readonly number[] = [], pad?: Pad): string {
    const source = this.caps[name];
    if (typeof source !== "string") return "";
    return this.templates.get(name)?.run(parameters, pad) ?? withDelaysFilled(source, pad);
  }

  /** What ncurses sends for a capability with no parameters. It does not evaluate any `%` codes in the string. */
  spellAsWritten(name: StringName): string {
    return withDelaysFilled(this.caps[name] ?? "");
  }

  /**
   * For a terminal with a `longAddress`, a `cup` that switches to it for the columns that one ASCII byte cannot name.
   */
  get anyAddress(): string | undefined {
    const { longAddress } = this.lore;
    return longAddress && `%?%p2%{95}%<%t${this.caps.cup}%e${longAddress.cup}%;`;
  }

  /** The entry says that each change of attributes takes up a cell on the screen. See `AttributeCells`. */
  get usesCookies(): boolean {
    return (this.caps.xmc ?? 0) > 0;
  }

  /** Whether this is a terminal emulator, with UTF-8 and a window of any size. */
  get isModern(): boolean {
    const { colors = 0, XT, U8 } = this.caps;
    return this.isEcma && (colors >= 256 || XT === true || U8 !== undefined);
  }

  /** Whether the entry reaches the last row by going up from the first. */
  get wrapsUp(): boolean {
    return this.has("cuu1") && this.spell("ll") === this.spell("home") + this.spell("cuu1");
  }

  /** How many of xterm's 256 colours the terminal has, counted from the first. */
  get colours(): number {
    const { colors = 0 } = this.caps;
    if (colors < 8 || !(this.has("setaf") || this.has("setf"))) return 0;
    return colors === 256 && this.has("setaf") ? 256 : colors === 16 || colors === 88 ? 16 : 8;
  }
}
