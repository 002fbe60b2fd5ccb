import type { Carriage } from "../kit/carriage.js";
import { holding } from "../kit/end-state.js";
import { Prefix, type Sequence } from "../kit/sequence.js";
import type { Terminal } from "./terminal.js";

const Mode = { insert: 4, newline: 20 } as const;
const PrivateMode = {
  applicationKeys: 1,
  origin: 6,
  autoWrap: 7,
  showCursor: 25,
  oldAlternate: 47,
  alternate: 1047,
  saveCursor: 1048,
  saveCursorAndAlternate: 1049,
} as const;

/** Private modes that change no cell, but that the next program's user would notice. Those of one name end together. */
const NOTICED = new Map([
  [5, "reverse video"],
  ...[9, 1000, 1002, 1003].map((mode): [number, string] => [mode, "mouse reporting"]),
  [1004, "focus reporting"],
  [2004, "bracketed paste"],
]);

/** What SM and RM change. */
export class Modes {
  newline = false;
  applicationKeys = false;
  private readonly noticed = new Set<string>();

  constructor(
    private readonly carriage: Carriage,
    private readonly terminal: Terminal,
  ) {}

  set(sequence: Sequence, on: boolean): void {
    for (let index = 0; index < sequence.length; index++) {
      const mode = sequence.value(index);
      if (sequence.prefixes[0] === Prefix.question) this.setPrivate(mode, on);
      else if (sequence.prefixes[0] !== Prefix.none) return;
      else if (mode === Mode.insert) this.terminal.insertMode = on;
      else if (mode === Mode.newline) this.newline = on;
    }
  }

  reset(): void {
    this.newline = false;
    this.applicationKeys = false;
    this.noticed.clear();
  }

  inWords(): string[] {
    return [
      ...holding({ "newline mode is left on": this.newline, "application keys are left on": this.applicationKeys }),
      ...[...this.noticed].sort().map((name) => `${name} is left on`),
    ];
  }

  private setPrivate(mode: number, on: boolean): void {
    const { terminal } = this;
    const keepsCursor = mode === PrivateMode.saveCursor || mode === PrivateMode.saveCursorAndAlternate;
    const name = NOTICED.get(mode);
    if (name !== undefined && on) this.noticed.add(name);
    if (name !== undefined && !on) this.noticed.delete(name);
    if (mode === PrivateMode.applicationKeys) this.applicationKeys = on;
    if (mode === PrivateMode.autoWrap) terminal.autoWrap = on;
    if (mode === PrivateMode.showCursor) this.carriage.sink.cursor(on);
    if (mode === PrivateMode.origin) {
      terminal.originMode = on;
      terminal.address(0, 0);
    }
    if (keepsCursor && on) terminal.saveCursor();
    if (
      mode === PrivateMode.oldAlternate ||
      mode === PrivateMode.alternate ||
      mode === PrivateMode.saveCursorAndAlternate
    )
      terminal.useAlternate(on);
    if (keepsCursor && !on) terminal.restoreCursor();
  }
}
