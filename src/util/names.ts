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

/** A name as it is matched where its spelling is free: `ZX-Spectrum` is `zxspectrum`. */
export const lettersAndDigits = (name: string): string => name.toLowerCase().replace(/[^a-z\d]/g, "");

/** Finds a name in any letter case, or refuses with the nearest. */
export function pickName<Name extends string>(given: string, names: readonly Name[], kind: string): Name {
  const wanted = String(given).toLowerCase();
  const found = names.find((name) => name === wanted);
  if (found !== undefined) return found;
  const distances = names.map((name) =>
    wanted.length > 2 && name.startsWith(wanted) ? 1 : editDistance(wanted.slice(0, 40), name),
  );
  const least = Math.min(...distances);
  const cure = least <= 2 ? `did you mean ${names[distances.indexOf(least)]}?` : `choose from ${names.join(", ")}`;
  throw new TermconvError(`unknown ${kind} ${quote(String(given))}: ${cure}`);
}
