// This builds the error for a name that no dialect and no format has, with suggestions.
import { quote, TermconvError } from "../util/errors.js";
import { editDistance, lettersAndDigits } from "../util/names.js";
import { listDialects, listResolvers, streamFormats } from "./catalogue.js";
import { findCodePage } from "./code-pages.js";

const MOST_OFFERED = 4;
const LONGEST_NAME = 40;

/** What comes before a model's number, which in most names stands for the maker. */
const stemOf = (name: string): string => name.replace(/\d.*/, "");
const sorted = (name: string): string => [...name].sort().join("");

/** A word needs these many letters before one wrong letter, or two, counts as a misspelling and not as another word. */
const [ONE_WRONG, TWO_WRONG] = [5, 8];
const LEAST_WORD = 4;

/** Whether two letters have changed places, one is doubled, an O stands for a 0, or the end of a word is missing. */
function isSlipOfHand(typed: string, name: string): boolean {
  const plain = (text: string): string => text.replaceAll("o", "0").replace(/([a-z])\1/g, "$1");
  const isSwap = typed.length === name.length && sorted(typed) === sorted(name) && editDistance(typed, name) === 1;
  return isSwap || plain(typed) === plain(name) || (name.startsWith(typed) && stemOf(typed).length >= LEAST_WORD);
}

/** Whether `typed` has a letter or two wrong in a long word, has another model's number, or is `name` with more after it. */
function isMisspelt(typed: string, name: string): boolean {
  const [stem, otherStem] = [typed, name].map(stemOf);
  const letters = typed[0] === name[0] ? Math.max(stem.length, otherStem.length) : 0;
  const isOtherModel = stem === otherStem && stem.length > 1;
  const allowed = letters >= TWO_WRONG ? 2 : letters >= ONE_WRONG || isOtherModel ? 1 : 0;
  const isPart = otherStem.length >= LEAST_WORD && typed.startsWith(name);
  return isPart || editDistance(typed, name) <= allowed;
}

/**
 * `names` are the valid names. One letter leads from `bbs` to `bbc`, or from `falcon` to terminfo's `falco`, which are
 * other makers' machines. So a name is suggested only for a likely misspelling, and otherwise all names are listed.
 */
export function wrongName(given: string, names: readonly string[], kind: string): TermconvError {
  const prefix = given.slice(0, given.indexOf(":") + 1).toLowerCase();
  const typed = lettersAndDigits(given.slice(prefix.length)).slice(0, LONGEST_NAME);
  const aliasesOf = (name: string): readonly string[] => listDialects().find((one) => one.name === name)?.aliases ?? [];
  const listed = names.flatMap((name) => [name, ...aliasesOf(name)].map((spelling) => ({ spelling, name })));
  const isClose = (spelling: string, mayBeMisspelt: boolean): boolean => {
    const spelt = lettersAndDigits(spelling);
    return isSlipOfHand(typed, spelt) || (mayBeMisspelt && isMisspelt(typed, spelt));
  };
  const unlisted = listResolvers().flatMap((resolver) =>
    (resolver.members?.((spelling) => isClose(spelling, prefix !== "")) ?? [])
      .flatMap(({ name, aliases = [] }) => [name, ...aliases])
      .map((spelling) => ({ spelling, name: prefix ? `${resolver.prefix}:${spelling}` : spelling })),
  );
  const near = [...(prefix ? [] : listed), ...unlisted].flatMap(({ spelling, name }) => {
    const spelt = lettersAndDigits(spelling);
    const distance = editDistance(typed, spelt);
    const isOwnName = names.includes(spelling);
    if (
      isOwnName &&
      ((typed.length > 2 && spelt.startsWith(typed)) || (spelt.length >= LEAST_WORD && typed.endsWith(spelt)))
    )
      return { name, distance: 1 };
    const isNearFormat = distance === 1 && streamFormats().some((format) => format.name === name);
    const isNear = isNearFormat || isClose(spelling, prefix !== "" || names.includes(name));
    return isNear ? { name, distance: Math.min(distance, 2) } : [];
  });
  const least = Math.min(...near.map(({ distance }) => distance));
  const nearest = [...new Set(near.filter(({ distance }) => distance === least).map(({ name }) => name))];
  const own = nearest.filter((name) => names.includes(name));
  const offered = (own.length > 0 ? own : nearest).slice(0, MOST_OFFERED).join(" or ");
  const cure = findCodePage(given)
    ? `that is a character set, so give it with ${kind === "target" ? "--to-charset" : "--charset"}`
    : offered
      ? `did you mean ${offered}?`
      : `choose from ${names.join(", ")}, or see \`termconv list\``;
  return new TermconvError(`unknown ${kind} ${quote(given)}: ${cure}`);
}
