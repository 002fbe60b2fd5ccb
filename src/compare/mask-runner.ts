import { messageOf, printable, quote, TermconvError } from "../util/errors.js";

export function compileMask(mask: string | RegExp, flags = ""): RegExp {
  if (typeof mask !== "string") return new RegExp(mask, `${mask.flags.replace(/[gy]/g, "")}g`);
  try {
    return compileMask(new RegExp(mask, flags));
  } catch (error) {
    throw new TermconvError(
      `the mask ${quote(mask)} is not a regular expression (${messageOf(error).split(": ").at(-1)}): mend it`,
    );
  }
}

/** Thrown for a mask that backtracks so much that the comparison would never end. */
export class SlowMask extends TermconvError {}

/** Thrown if a step runs out of time though no mask is to blame. The comparison must start afresh, and then has more time. */
export class Interrupted extends Error {}

/** How long a step of a comparison may take at first, and how long the masks may take on one line. */
const [STEP_MS, LINE_MS] = [1500, 3500];
/** A step should end after this long, where it can. */
const PAUSE_MS = 100;
/** Masks earn this time by the text that they get through, and can save up this much of it. */
const [MS_PER_LINE, MS_PER_CHARACTER, MOST_SAVED_MS] = [20, 0.05, 6000];
/** The matches in a line are remembered if they took longer than this, since each line is looked at many times. */
const [SLOW_MS, MOST_REMEMBERED] = [5, 1000];
/** A mask that has hung before gets this part of the time, so that a folder of captures fails soon too. */
const SECOND_CHANCE = 0.1;
const hung = new Set<string>();

/** The clock is saved at import, since a test may replace it with a fake one. */
const { now } = Date;

const sandbox: { work?: () => unknown } = {};
let runWork: ((timeout: number) => unknown) | undefined;

/**
 * Runs `work`, and gives `undefined` if the time runs out. Only Node can stop a regular expression, so elsewhere there
 * is no limit.
 */
function within<Value>(ms: number, work: () => Value): { value: Value } | undefined {
  const vm = globalThis.process?.getBuiltinModule?.("node:vm");
  if (!vm) return { value: work() };
  if (!runWork) {
    const [script, context] = [new vm.Script("work()"), vm.createContext(sandbox)];
    runWork = (timeout) => script.runInContext(context, { timeout, displayErrors: false });
  }
  sandbox.work = work;
  try {
    return { value: runWork(Math.ceil(ms)) as Value };
  } catch (error) {
    if ((error as { code?: string }).code === "ERR_SCRIPT_EXECUTION_TIMEOUT") return undefined;
    throw error;
  } finally {
    delete sandbox.work;
  }
}

/** Matches a comparison's masks, and stops one that backtracks without end. */
export class Masks {
  readonly isEmpty: boolean;
  /** The step in hand has taken long enough. */
  wantsPause = false;
  private readonly patterns: readonly RegExp[];
  private readonly share: number;
  private stepMs: number;
  private savedMs: number;
  private isTimed = false;
  private stepStart = 0;
  /** The mask that ran last, and the text that it is running on, if it still is. */
  private mask: RegExp | undefined;
  private text: string | undefined;
  private flags = new Uint8Array(0);
  private readonly remembered = new Map<string, Uint8Array>();

  constructor(masks: readonly (string | RegExp)[]) {
    this.patterns = masks.map((mask) => compileMask(mask));
    this.isEmpty = masks.length === 0;
    this.share = this.patterns.some(({ source }) => hung.has(source)) ? SECOND_CHANCE : 1;
    this.stepMs = STEP_MS * this.share;
    this.savedMs = MOST_SAVED_MS * this.share;
  }

  /** Runs a step under one time limit, since setting one for each line would take longer than matching does. */
  timed<Value>(step: () => Value): Value {
    // Equal lines need no mask, so steps are not timed until a mask has run. That first run has a time limit of its own.
    if (!this.mask) return step();
    [this.isTimed, this.wantsPause, this.stepStart] = [true, false, now()];
    try {
      const done = within(this.stepMs, step);
      if (done) return done.value;
    } finally {
      this.isTimed = false;
    }
    if (this.text !== undefined) this.unitsIn(this.text);
    this.stepMs *= 4;
    throw new Interrupted();
  }

  /** Returns a 1 for each code unit of the text that a mask matches. The array is valid until the next call. */
  unitsIn(text: string): Uint8Array {
    const { remembered } = this;
    const known = remembered.size > 0 ? remembered.get(text) : undefined;
    if (known) return known;
    if (this.flags.length < text.length) this.flags = new Uint8Array(2 * text.length);
    const masked = this.flags.subarray(0, text.length).fill(0);
    if (this.isTimed) this.match(text, masked);
    else if (!within(LINE_MS * this.share, () => this.match(text, masked))) throw this.tooSlow(text);
    return masked;
  }

  private match(text: string, masked: Uint8Array): void {
    const start = now();
    let time = start;
    this.text = text;
    for (const mask of this.patterns) {
      this.mask = mask;
      mask.lastIndex = 0;
      for (let match = mask.exec(text); match; match = mask.exec(text)) {
        masked.fill(1, match.index, mask.lastIndex);
        if (match[0] === "") mask.lastIndex += (text.codePointAt(match.index) ?? 0) > 0xffff ? 2 : 1;
      }
      const before = time;
      time = now();
      // A match cannot take longer than its limit, so any more time means that the process was suspended.
      const spent = Math.min(time - before, LINE_MS);
      this.savedMs = Math.min(MOST_SAVED_MS, this.savedMs + MS_PER_LINE + text.length * MS_PER_CHARACTER - spent);
      if (this.savedMs < 0) throw this.tooSlow(text);
    }
    this.text = undefined;
    this.wantsPause = time - this.stepStart > PAUSE_MS;
    if (time - start < SLOW_MS) return;
    if (this.remembered.size === MOST_REMEMBERED) this.remembered.clear();
    this.remembered.set(text, masked.slice());
  }

  private tooSlow(text: string): SlowMask {
    const source = this.mask?.source ?? "";
    hung.add(source);
    const cure = "rewrite it so that it can match a text in only one way";
    return new SlowMask(`the mask "${printable(source)}" takes too long on lines such as ${quote(text)}: ${cure}`);
  }
}
