import type { Carriage } from "../kit/carriage.js";
import { holding } from "../kit/end-state.js";
import { Prefix, type Sequence } from "../kit/sequence.js";
import type { Terminal } from "./terminal.js";

const Mode = { insert: 4, newline: 20 } as const;
const PrivateMode = {
  applicationKeys: 1,
  notVt52: 2,
  wide: 3,
  reversedScreen: 5,
  origin: 6,
  autoWrap: 7,
  showCursor: 25,
  allowWide: 40,
  reverseWrap: 45,
  oldAlternate: 47,
  sideMargins: 69,
  keepAtSwitch: 95,
  alternate: 1047,
  saveCursor: 1048,
  saveCursorAndAlternate: 1049,
} as const;

const [NARROW, WIDE] = [80, 132];

/**
 * Private modes that change no cell, but that the next program's user would notice. Modes with the same name end
 * together.
 */
const NOTICED = new Map([
  ...[9, 1000, 1002, 1003].map((mode): [number, string] => [mode, "mouse reporting"]),
  [1004, "focus reporting"],
  [2004, "bracketed paste"],
]);

/** Private modes that change what is drawn once they are set, and that are not obeyed. */
const UNOBEYED = new Map([
  [34, "writing from right to left"],
  [38, "Tektronix mode"],
  [41, "the tab that wraps"],
  [42, "national character sets"],
  [1045, "extended reverse wrap"],
]);

/** What SM and RM change. Any mode that is not named here has no bearing on the screen. */
export class Modes {
  newline = false;
  applicationKeys = false;
  sideMargins = false;
  #reversed = false;
  #allowsWide: boolean | undefined;
  #isWide = false;
  #keepsAtSwitch = false;
  readonly #noticed = new Set<string>();
  /** What XTSAVE has kept. */
  readonly #saved = new Map<number, boolean>();

  /** `lose` reports what the sequence in hand would have drawn. */
  constructor(
    private readonly carriage: Carriage,
    private readonly terminal: Terminal,
    private readonly lose: (what: string) => void,
  ) {}

  set(sequence: Sequence, on: boolean): void {
    for (let index = 0; index < sequence.length; index++) {
      const mode = sequence.value(index);
      if (sequence.prefixes[0] === Prefix.question) this.#setPrivate(mode, on);
      else if (sequence.prefixes[0] !== Prefix.none) return;
      else if (mode === Mode.insert) this.terminal.insertMode = on;
      else if (mode === Mode.newline) this.newline = on;
    }
  }

  /** Obeys XTSAVE, or with `restores` XTRESTORE. A mode that was never saved comes back off, as in xterm. */
  keep(sequence: Sequence, restores: boolean): void {
    for (let index = 0; index < sequence.length; index++) {
      const mode = sequence.value(index);
      const now = this.#stateOf(mode);
      if (mode === PrivateMode.saveCursor) this.#setPrivate(mode, !restores);
      else if (now !== undefined && !restores) this.#saved.set(mode, now);
      else if (now !== undefined) this.#restore(mode, now, this.#saved.get(mode) ?? false);
    }
  }

  /** Restoring mode 1049 switches the screen, but does not save or restore the cursor. */
  #restore(mode: number, now: boolean, on: boolean): void {
    if (mode === PrivateMode.saveCursorAndAlternate) this.terminal.useAlternate(on);
    else if (on !== now || mode === PrivateMode.origin) this.#setPrivate(mode, on);
  }

  #stateOf(mode: number): boolean | undefined {
    const { cursor, alternate, showsCursor } = this.terminal;
    const states: Readonly<Record<number, boolean>> = {
      [PrivateMode.applicationKeys]: this.applicationKeys,
      [PrivateMode.wide]: this.#isWide,
      [PrivateMode.reversedScreen]: this.#reversed,
      [PrivateMode.origin]: cursor.originMode,
      [PrivateMode.autoWrap]: cursor.autoWrap,
      [PrivateMode.showCursor]: showsCursor,
      [PrivateMode.allowWide]: this.#allowsWide ?? false,
      [PrivateMode.reverseWrap]: cursor.reverseWrap,
      [PrivateMode.oldAlternate]: alternate,
      [PrivateMode.sideMargins]: this.sideMargins,
      [PrivateMode.keepAtSwitch]: this.#keepsAtSwitch,
      [PrivateMode.alternate]: alternate,
      [PrivateMode.saveCursorAndAlternate]: alternate,
    };
    const name = NOTICED.get(mode);
    return name === undefined ? states[mode] : this.#noticed.has(name);
  }

  softReset(): void {
    this.applicationKeys = false;
    this.sideMargins = false;
  }

  reset(): void {
    this.softReset();
    this.newline = false;
    this.#keepsAtSwitch = false;
    this.#reverse(false);
    if (this.#isWide) this.#switchWidth(false);
    this.#noticed.clear();
  }

  inWords(): string[] {
    const own = holding({
      "newline mode is left on": this.newline,
      "application keys are left on": this.applicationKeys,
      "reverse video is left on": this.#reversed,
    });
    return [...own, ...[...this.#noticed].sort().map((name) => `${name} is left on`)];
  }

  #setPrivate(mode: number, on: boolean): void {
    const { terminal } = this;
    const { cursor } = terminal;
    switch (mode) {
      case PrivateMode.applicationKeys:
        this.applicationKeys = on;
        break;
      case PrivateMode.notVt52:
        if (!on) this.lose("VT52 mode");
        break;
      case PrivateMode.allowWide:
        this.#allowsWide = on;
        break;
      case PrivateMode.keepAtSwitch:
        this.#keepsAtSwitch = on;
        break;
      case PrivateMode.wide:
        // `tput init` asks for 80 columns, and must not clear or shrink a window that was never switched.
        if (this.#allowsWide ?? (on || this.#isWide)) this.#switchWidth(on);
        break;
      case PrivateMode.reversedScreen:
        this.#reverse(on);
        break;
      case PrivateMode.origin:
        cursor.originMode = on;
        cursor.address(0, 0);
        break;
      case PrivateMode.autoWrap:
        cursor.autoWrap = on;
        break;
      case PrivateMode.reverseWrap:
        cursor.reverseWrap = on;
        break;
      case PrivateMode.sideMargins:
        this.sideMargins = on;
        if (!on) cursor.resetColumns();
        break;
      case PrivateMode.showCursor:
        terminal.showCursor(on);
        break;
      case PrivateMode.oldAlternate:
      case PrivateMode.alternate:
        terminal.useAlternate(on);
        break;
      case PrivateMode.saveCursor:
      case PrivateMode.saveCursorAndAlternate:
        if (on) terminal.saveCursor();
        if (mode === PrivateMode.saveCursorAndAlternate) terminal.useAlternate(on);
        if (!on) terminal.restoreCursor();
        break;
      default:
        this.#note(mode, on);
    }
  }

  #note(mode: number, on: boolean): void {
    const [name, unobeyed] = [NOTICED.get(mode), UNOBEYED.get(mode)];
    if (name !== undefined && on) this.#noticed.add(name);
    if (name !== undefined && !on) this.#noticed.delete(name);
    if (unobeyed !== undefined && on) this.lose(unobeyed);
  }

  #reverse(on: boolean): void {
    if (on !== this.#reversed) this.carriage.sink.reverse(on);
    this.#reversed = on;
  }

  #switchWidth(wide: boolean): void {
    this.#isWide = wide;
    this.terminal.switchWidth(wide ? WIDE : NARROW, !this.#keepsAtSwitch);
  }
}
