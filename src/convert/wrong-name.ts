// What to say of a name that no dialect and no format has.
import { quote, TermconvError } from "../util/errors.js";
import { editDistance, lettersAndDigits } from "../util/names.js";
import { listDialects, listResolvers, streamFormats } from "./catalogue.js";

const MOST_OFFERED = 4;
const LONGEST_NAME = 40;

/** What comes before a model's number, which in most names stands for the maker. */
const stemOf = (name: string): string => name.replace(/\d.*/, "");
const sorted = (name: string): string => [...name].sort().join("");

/**
 * How far a name is from what was typed, if that can only be a slip for it. Short names lie so close together that
 * one letter leads from `bbs` to `bbc`, or from `c128` to `c108`, and so to another maker's machine.
 */
function slip(typed: string, name: string): number | undefined {
  const distance = editDistance(typed, name);
  if (distance === 0 || (distance === 1 && sorted(typed) === sorted(name))) return distance;
  const [shorter, longer] = [typed, name].sort((one, other) => one.length - other.length);
  if (longer.startsWith(shorter) && stemOf(shorter).length > 3) return Math.min(distance, 2);
  const [stem, otherStem] = [typed, name].map(stemOf);
  const isOtherModel = stem === otherStem && stem.length > 1;
  const letters = typed[0] === name[0] ? Math.max(stem.length, otherStem.length) : 0;
  return distance <= (letters > 7 ? 2 : letters > 4 || isOtherModel ? 1 : 0) ? distance : undefined;
}

/** `names` are those that would do, and are listed if none is near. The terminals in terminfo are only suggested. */
export function wrongName(given: string, names: readonly string[], kind: string): TermconvError {
  const prefix = given.slice(0, given.indexOf(":") + 1).toLowerCase();
  const typed = lettersAndDigits(given.slice(prefix.length)).slice(0, LONGEST_NAME);
  const aliasesOf = (name: string): readonly string[] => listDialects().find((one) => one.name === name)?.aliases ?? [];
  const listed = names.flatMap((name) => [name, ...aliasesOf(name)].map((spelling) => ({ spelling, name })));
  const unlisted = listResolvers().flatMap((resolver) =>
    (resolver.members?.() ?? [])
      .flatMap(({ name, aliases = [] }) => [name, ...aliases])
      .map((spelling) => ({ spelling, name: prefix ? `${resolver.prefix}:${spelling}` : spelling })),
  );
  const near = [...(prefix ? [] : listed), ...unlisted].flatMap(({ spelling, name }) => {
    const spelt = lettersAndDigits(spelling);
    const isStart = names.includes(spelling) && typed.length > 2 && spelt.startsWith(typed);
    const isNearFormat = streamFormats().some((format) => format.name === name) && editDistance(typed, spelt) === 1;
    const distance = isStart || isNearFormat ? 1 : slip(typed, spelt);
    return distance === undefined ? [] : { name, distance };
  });
  const least = Math.min(...near.map(({ distance }) => distance));
  const nearest = [...new Set(near.filter(({ distance }) => distance === least).map(({ name }) => name))];
  const own = nearest.filter((name) => names.includes(name));
  const offered = (own.length > 0 ? own : nearest).slice(0, MOST_OFFERED).join(" or ");
  const cure = offered ? `did you mean ${offered}?` : `choose from ${names.join(", ")}, or see \`termconv list\``;
  return new TermconvError(`unknown ${kind} ${quote(given)}: ${cure}`);
}
