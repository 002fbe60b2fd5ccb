import { type Colour, DEFAULT_COLOUR } from "../ir/pen.js";
import { WIDEST_PICTURE } from "../ir/sink.js";
import { LINK_BITS } from "./links.js";

/** Neighbouring cells that share a pen. A reader makes one, and has it filled in again and again. */
export class PenRun {
  /** The column after the last of them. */
  end = 0;
  ink: Colour = DEFAULT_COLOUR;
  paper: Colour = DEFAULT_COLOUR;
  attrs = 0;

  /** The cells after the last that a row stores. */
  setVacant(fill: Colour): void {
    this.end = WIDEST_PICTURE;
    this.ink = DEFAULT_COLOUR;
    this.paper = fill;
    this.attrs = 0;
  }
}

// A run is four words: the column after its last cell, and its pen.
const WORDS = 4;
const INK = 1;
const PAPER = 2;
const ATTRS = 3;
const NO_RUNS = new Int32Array(0);

// A change is five words: its first column, or `APPEND` or `TRUNCATE`, and then a run.
const CHANGE_WORDS = 1 + WORDS;
const APPEND = -1;
const TRUNCATE = -2;
const MOST_CHANGES = 24;

/**
 * The pens of a row's cells, as runs from column 0 on. Neighbouring runs always differ.
 *
 * Changes in the middle of a row are only noted until a pen is read, since a full-screen program erases most rows
 * again before anyone looks.
 */
export class PenRuns {
  private words = NO_RUNS;
  /** How many of the words are in use. A run is known by the index of its first word, so the first is 0. */
  private used = 0;
  /** The run that was last asked for, since cells are mostly read from left to right. */
  #recent = 0;
  private changes = NO_RUNS;
  #changeWords = 0;
  /** Every bit that any of the pens has had since `clear`. */
  #attrsUsed = 0;

  get mayHaveLinks(): boolean {
    return (this.#attrsUsed & LINK_BITS) !== 0;
  }

  /** Takes the link out of a run that has just been read, and adds the runs that differ from it only in theirs. */
  unlink(run: PenRun): void {
    const { words, used } = this;
    run.attrs &= ~LINK_BITS;
    for (let next = this.#recent + WORDS; next < used; next += WORDS) {
      if (!this.#is(next, run.ink, run.paper, run.attrs | (words[next + ATTRS] & LINK_BITS))) break;
      run.end = words[next];
    }
  }

  /** Fills in `into` with the run that holds `col`, which must have been given a pen. */
  read(col: number, into: PenRun): void {
    if (this.#changeWords > 0) this.#applyChanges();
    const run = this.#find(col);
    const { words } = this;
    into.end = words[run];
    into.ink = words[run + INK];
    into.paper = words[run + PAPER];
    into.attrs = words[run + ATTRS];
  }

  clear(): void {
    this.used = 0;
    this.#changeWords = 0;
    this.#attrsUsed = 0;
  }

  /** Takes the runs of `source`, after a `clear`. */
  become(source: PenRuns): void {
    source.#applyChanges();
    while (this.words.length < source.used) this.#grow();
    for (let at = 0; at < source.used; at++) this.words[at] = source.words[at];
    this.used = source.used;
    this.#attrsUsed = source.#attrsUsed;
  }

  truncate(length: number): void {
    if (length === 0) this.clear();
    else this.#note(TRUNCATE, length, 0, 0, 0);
  }

  /** Adds cells after the last, up to `to`. */
  append(to: number, ink: Colour, paper: Colour, attrs: number): void {
    this.#attrsUsed |= attrs;
    if (this.#changeWords === 0) this.#appendNow(to, ink, paper, attrs);
    else this.#note(APPEND, to, ink, paper, attrs);
  }

  /** Changes cells that have all been painted before. */
  repaint(from: number, to: number, ink: Colour, paper: Colour, attrs: number): void {
    this.#attrsUsed |= attrs;
    this.#note(from, to, ink, paper, attrs);
  }

  #find(col: number): number {
    const { words } = this;
    let run = this.#recent;
    if (run >= this.used || (run > 0 && words[run - WORDS] > col)) run = 0;
    while (words[run] <= col) run += WORDS;
    this.#recent = run;
    return run;
  }

  #note(from: number, to: number, ink: Colour, paper: Colour, attrs: number): void {
    if (this.#changeWords === this.changes.length) this.#makeRoom();
    const { changes } = this;
    const at = this.#changeWords;
    changes[at] = from;
    changes[at + 1] = to;
    changes[at + 1 + INK] = ink;
    changes[at + 1 + PAPER] = paper;
    changes[at + 1 + ATTRS] = attrs;
    this.#changeWords = at + CHANGE_WORDS;
  }

  #makeRoom(): void {
    if (this.changes === NO_RUNS) this.changes = new Int32Array(MOST_CHANGES * CHANGE_WORDS);
    else this.#applyChanges();
  }

  #applyChanges(): void {
    const { changes } = this;
    const changeWords = this.#changeWords;
    this.#changeWords = 0;
    for (let at = 0; at < changeWords; at += CHANGE_WORDS) {
      const from = changes[at];
      const to = changes[at + 1];
      const ink = changes[at + 1 + INK];
      const paper = changes[at + 1 + PAPER];
      const attrs = changes[at + 1 + ATTRS];
      if (from === APPEND) this.#appendNow(to, ink, paper, attrs);
      else if (from === TRUNCATE) this.#truncateNow(to);
      else this.#repaintNow(from, to, ink, paper, attrs);
    }
  }

  #truncateNow(length: number): void {
    const last = this.#find(length - 1);
    this.words[last] = length;
    this.used = last + WORDS;
  }

  #appendNow(to: number, ink: Colour, paper: Colour, attrs: number): void {
    const { used } = this;
    if (used > 0 && this.#is(used - WORDS, ink, paper, attrs)) {
      this.words[used - WORDS] = to;
      return;
    }
    if (used === this.words.length) this.#grow();
    this.used = used + WORDS;
    this.#set(used, to, ink, paper, attrs);
  }

  #repaintNow(from: number, to: number, ink: Colour, paper: Colour, attrs: number): void {
    const { words, used } = this;
    // The new run goes at `first`, and the old ones from `rest` on follow it.
    let first = 0;
    while (words[first] < from) first += WORDS;
    let rest = first;
    while (rest < used && words[rest] <= to) rest += WORDS;
    if (from > 0 && !this.#is(first, ink, paper, attrs)) first += WORDS;
    let end = to;
    if (rest < used && this.#is(rest, ink, paper, attrs)) {
      end = words[rest];
      rest += WORDS;
    }
    if (rest !== first + WORDS) this.#moveRuns(rest, first + WORDS);
    if (first > 0 && this.words[first - WORDS] > from) this.words[first - WORDS] = from;
    this.#set(first, end, ink, paper, attrs);
  }

  #moveRuns(from: number, to: number): void {
    const count = this.used - from;
    if (to + count > this.words.length) this.#grow();
    const { words } = this;
    if (to < from) for (let at = 0; at < count; at += WORDS) copyRun(words, from + at, to + at);
    else for (let at = count - WORDS; at >= 0; at -= WORDS) copyRun(words, from + at, to + at);
    this.used = to + count;
  }

  #is(run: number, ink: Colour, paper: Colour, attrs: number): boolean {
    const { words } = this;
    return ((words[run + INK] ^ ink) | (words[run + PAPER] ^ paper) | (words[run + ATTRS] ^ attrs)) === 0;
  }

  #set(run: number, end: number, ink: Colour, paper: Colour, attrs: number): void {
    const { words } = this;
    words[run] = end;
    words[run + INK] = ink | 0;
    words[run + PAPER] = paper | 0;
    words[run + ATTRS] = attrs | 0;
  }

  /** A new array is costly, and with these steps most rows of art need only two. */
  #grow(): void {
    const grown = new Int32Array(4 * this.words.length + 4 * WORDS);
    grown.set(this.words);
    this.words = grown;
  }
}

function copyRun(words: Int32Array, from: number, to: number): void {
  words[to] = words[from];
  words[to + INK] = words[from + INK];
  words[to + PAPER] = words[from + PAPER];
  words[to + ATTRS] = words[from + ATTRS];
}
