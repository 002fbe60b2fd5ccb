import type { Head } from "../detect/head.js";
import { isClaimed } from "../detect/kind.js";
import { pickName } from "../util/names.js";
import type { Filter, Findings } from "./filter.js";
import { FILTER_LIST, LAYERS, RECORDERS, SAUCE } from "./filters.js";

const namesOf = (filters: readonly { name: string }[]): string[] => filters.map(({ name }) => name);

export const filterNames = (names: readonly string[] = []): string[] =>
  names.map((name) => pickName(name, namesOf(FILTER_LIST), "filter"));

/** The filters that ran on an earlier capture of the same program, in order. */
export interface EarlierFilters {
  readonly names: readonly string[];
  /**
   * If true, exactly these filters run again. If false, the filters for how the file was saved are chosen afresh, but
   * no new filter may change the program's own bytes on a guess.
   */
  readonly exactly: boolean;
  /** Called for a filter that runs again although the capture no longer seems to need it. */
  readonly onUnsuited?: (name: string) => void;
}

/** The filters that can run in any order, and more than once. */
const STACKING = namesOf([...LAYERS, ...RECORDERS]);

/** Decides which filters run. */
export class FilterChoice {
  readonly keep: string[];
  readonly undo: string[];
  private readonly earlier: EarlierFilters | undefined;
  /** Those of the earlier filters that have not run yet. */
  private readonly waiting: string[];

  constructor(options: {
    readonly undo?: readonly string[] | undefined;
    readonly keep?: readonly string[] | undefined;
    readonly earlier?: EarlierFilters | undefined;
  }) {
    this.undo = filterNames(options.undo);
    this.keep = filterNames(options.keep);
    this.earlier = options.earlier;
    const automatic = namesOf(FILTER_LIST.filter((filter) => filter.automatic));
    this.waiting = filterNames(this.earlier?.names).filter(
      (name) => name !== SAUCE.name && !this.keep.includes(name) && [...automatic, ...this.undo].includes(name),
    );
  }

  /**
   * Why the filter should run, or `undefined` if it should not. A filter that is `asked` for may find nothing to do.
   */
  reasonFor<Context extends Findings>(
    filter: Pick<Filter<Context>, "name" | "recognise">,
    head: Head,
    context: Context,
  ): "recognised" | "asked" | undefined {
    const { earlier } = this;
    const { name } = filter;
    if (this.keep.includes(name)) return undefined;
    const ranBefore = earlier?.names.includes(name) ?? false;
    // The earlier capture may have been read without -f, so a -f that is given now must not stop the filter.
    const known = ranBefore ? { ...context, named: undefined } : context;
    const ifRecognised = (): "recognised" | undefined =>
      !(STACKING.includes(name) && isClaimed(head, context.named)) && filter.recognise?.(head, known)
        ? "recognised"
        : undefined;
    if (this.undo.includes(name) && !context.applied.includes(name)) return "asked";
    if (!earlier) return ifRecognised();
    const isAboutSaving = STACKING.includes(name) || name === SAUCE.name;
    if (!earlier.exactly) return ranBefore || isAboutSaving || context.declared ? ifRecognised() : undefined;
    if (!filter.recognise || !(STACKING.includes(name) ? this.waiting[0] === name : ranBefore)) return undefined;
    const reason = ifRecognised();
    if (!reason) earlier.onUnsuited?.(name);
    return reason ?? "asked";
  }

  noteApplied(name: string): void {
    if (this.waiting.includes(name)) this.waiting.splice(this.waiting.indexOf(name), 1);
  }
}
