import { quote, TermconvError } from "./errors.js";

/** How many letters must be added, dropped, changed or swapped with their neighbour. */
export function editDistance(one: string, other: string): number {
  const rows = [Array.from({ length: other.length + 1 }, (_, at) => at)];
  for (let index = 0; index < one.length; index++) {
    const [previous, row] = [rows[index], [index + 1]];
    for (let at = 0; at < other.length; at++) {
      const swapped = at > 0 && one[index] === other[at - 1] && one[index - 1] === other[at];
      const changed = swapped ? rows[index - 1][at - 1] + 1 : previous[at] + 1;
      row.push(Math.min(previous[at + 1] + 1, row[at] + 1, one[index] === other[at] ? previous[at] : changed));
    }
    rows.push(row);
  }
  return rows[one.length][other.length];
}

const MOST_OFFERED = 4;

/** Finds a name in any letter case, or refuses with the nearest. `others` are too many to list, but may be suggested. */
export function pickName<Name extends string>(
  given: string,
  names: readonly Name[],
  kind: string,
  others: readonly string[] = [],
): Name {
  const wanted = String(given).toLowerCase();
  const found = names.find((name) => name === wanted);
  if (found !== undefined) return found;
  const apart = (name: string): number =>
    wanted.length > 2 && name.startsWith(wanted) ? 1 : editDistance(wanted.slice(0, 40), name);
  // Among so many names, any short word is two letters away from one.
  const all = [
    ...new Set([...names, ...others.filter((name) => apart(name.toLowerCase()) <= (wanted.length > 5 ? 2 : 1))]),
  ];
  const distances = all.map((name) => apart(name.toLowerCase()));
  const least = distances.reduce((one, other) => Math.min(one, other), Number.POSITIVE_INFINITY);
  const rest = others.length > 0 ? ", or see `termconv list`" : "";
  const nearest = all.filter((_, index) => distances[index] === least);
  // Among so many names, several are often as near as each other.
  const offered = nearest.slice(0, names.some((name) => name === nearest[0]) ? 1 : MOST_OFFERED).join(" or ");
  const cure = least <= 2 ? `did you mean ${offered}?` : `choose from ${names.join(", ")}${rest}`;
  throw new TermconvError(`unknown ${kind} ${quote(String(given))}: ${cure}`);
}
