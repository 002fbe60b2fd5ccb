import { quote, TermconvError } from "../ir/errors.js";

function editDistance(one: string, other: string): number {
  let previous = Array.from({ length: other.length + 1 }, (_, at) => at);
  for (const [index, char] of [...one].entries()) {
    const row = [index + 1];
    for (let at = 0; at < other.length; at++) {
      row.push(Math.min(previous[at + 1] + 1, row[at] + 1, previous[at] + (char === other[at] ? 0 : 1)));
    }
    previous = row;
  }
  return previous[other.length];
}

/** Finds a name in any letter case, or refuses with the nearest. */
export function pickName<Name extends string>(given: string, names: readonly Name[], kind: string): Name {
  const wanted = String(given).toLowerCase();
  const found = names.find((name) => name === wanted);
  if (found !== undefined) return found;
  const apart = (name: string): number =>
    wanted.length > 2 && name.startsWith(wanted) ? 1 : editDistance(wanted.slice(0, 40), name);
  const [nearest] = [...names].sort((one, other) => apart(one) - apart(other));
  const cure = apart(nearest) <= 2 ? `did you mean ${nearest}?` : `choose from ${names.join(", ")}`;
  throw new TermconvError(`unknown ${kind} ${quote(String(given))}: ${cure}`);
}
