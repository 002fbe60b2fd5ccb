// Which of the commands that differ between two streams is behind the first difference in what they show.
import { diffArrays } from "diff";
import { type Entry, TEXT } from "../listing/entry.js";
import type { Trace } from "./tracer.js";

/** For each stream, the commands that stand where the other has different ones. */
type Hunk = [Entry[], Entry[]];

const MOST_EDITS = 600;
/** If many commands differ in one place, only this many of the first and of the last are named. */
const ENDS = 2;

const byBytes = ({ bytes }: Entry): string => bytes;
const byMeaning = (entry: Entry): string => (entry.name === TEXT ? byBytes(entry) : `${entry.name}\n${entry.meaning}`);

function hunksOf(traces: readonly Trace[], keyOf: (entry: Entry) => string): Hunk[] {
  const [one, other] = traces.map(({ entries }) => entries);
  const hunks: Hunk[] = [];
  let [a, b, isOpen] = [0, 0, false];
  for (const { added, removed, count } of diffArrays(one.map(keyOf), other.map(keyOf), { maxEditLength: MOST_EDITS }) ??
    []) {
    if ((added || removed) && !isOpen) hunks.push([[], []]);
    isOpen = added || removed;
    if (removed) hunks[hunks.length - 1][0].push(...one.slice(a, a + count));
    if (added) hunks[hunks.length - 1][1].push(...other.slice(b, b + count));
    if (!added) a += count;
    if (!removed) b += count;
  }
  return hunks;
}

/** Finds the last hunk in which any command passes the test, and returns the commands of each side that pass. */
function nearest(hunks: readonly Hunk[], test: (entry: Entry, side: number) => boolean): Entry[][] | undefined {
  return hunks
    .map((hunk) =>
      hunk.map((entries, side) =>
        entries.filter((entry) => test(entry, side)).filter((_, at, all) => at < ENDS || at >= all.length - ENDS),
      ),
    )
    .findLast((sides) => sides.flat().length > 0);
}

export function differingCommands(traces: readonly Trace[], restyled: boolean): Entry[][] | undefined {
  const isInTime = (entry: Entry, side: number): boolean => entry.offset <= traces[side].lastThatMatters;
  const coloured = (entry: Entry, side: number): boolean => traces[side].colouredBy.includes(entry);
  const drew = (entry: Entry, side: number): boolean => entry === traces[side].drawn?.entry;
  const isCommand = (entry: Entry, side: number): boolean => isInTime(entry, side) && entry.name !== TEXT;
  const moved = (entry: Entry, side: number): boolean => isCommand(entry, side) && !traces[side].setsColours(entry);
  const remarked = (entry: Entry, side: number): boolean => entry === traces[side].remarkedOn;
  const suspects = restyled
    ? [coloured, (entry: Entry, side: number) => isCommand(entry, side) && !moved(entry, side), isCommand, isInTime]
    : [remarked, (entry: Entry, side: number) => drew(entry, side) || moved(entry, side), isCommand, isInTime];
  // Two spellings of one command have one meaning, but a meaning may leave out a parameter.
  const [meant, spelled] = [byMeaning, byBytes].map((keyOf) => hunksOf(traces, keyOf));
  for (const test of suspects) {
    const blamed = nearest(meant, test);
    if (blamed) return blamed;
  }
  return nearest(spelled, isCommand);
}
