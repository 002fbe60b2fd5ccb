import { messageOf, quote, TermconvError } from "../../util/errors.js";
import type { Dialect, DialectResolver, Member } from "../dialect.js";
import { countMatches } from "../kit/controls.js";
import { BUILT_IN, type BuiltIn } from "./built-in/index.js";
import { FAMILIES, likeliest, withPlainCodes } from "./clues.js";
import { terminfoDialect } from "./dialect.js";
import type { Database, Entry } from "./entry.js";
import { Model } from "./model.js";
import { familyLore } from "./relatives.js";

const builtInNamed = (name: string): BuiltIn | undefined =>
  BUILT_IN.find(({ entry }) => entry.names.includes(name.toLowerCase()));

/** Adds the built-in lore to an entry only if its main commands match, since a user's entry may reuse a known name. */
function modelOf(entry: Entry): Model {
  const plain = new Model(entry);
  const known = builtInNamed(entry.names[0]);
  const usual = known && new Model(known.entry);
  const isSame = (["cup", "clear"] as const).every((name) => plain.example(name) === usual?.example(name));
  const lore = isSame ? known?.lore : familyLore(plain);
  return lore ? new Model(entry, lore) : plain;
}

/** Leaves out the fragments that other entries include, whose names have a plus, and the generic entries for lines. */
const isTerminal = ({ names, capabilities }: Entry): boolean => !names[0].includes("+") && !capabilities.gn;

/** A code that a terminal from before ECMA-48 may have. */
const OLD_CODE = /\x1b(?:=[ -8][ -o]|[A-CE-GI-LRTY*+;`])|~[\x11\x19\x1c\x1f]/g;

/** The built-in terminals, and those of a database. Each dialect is made only once. */
class Terminals {
  private readonly made = new Map<string, Dialect>();

  constructor(private readonly database: Database | undefined) {}

  /** A bare name prefers a built-in terminal. A name with the prefix `terminfo:` prefers the database's entry. */
  find(given: string, hasPrefix: boolean): Dialect | undefined {
    const builtIn = builtInNamed(given);
    if (builtIn && !hasPrefix) return this.builtIn(builtIn, builtIn.entry.names[0]);
    const name = `terminfo:${given}`;
    const found = this.made.get(name) ?? this.fromDatabase(given) ?? (builtIn && this.builtIn(builtIn, name));
    if (found) this.made.set(name, found);
    return found;
  }

  members(isWanted?: (name: string) => boolean): Member[] {
    const entries = [...(this.database?.list(isWanted) ?? []), ...BUILT_IN.map(({ entry }) => entry)].filter(
      isTerminal,
    );
    const members = new Map(
      entries.map(({ names: [name, ...aliases], description }) => [name, { name, aliases, summary: description }]),
    );
    return [...members.values()].sort((one, other) => (one.name < other.name ? -1 : 1));
  }

  /** The likeliest model of each family whose codes are in this byte string. */
  suspects(text: string): Dialect[] {
    const plain = withPlainCodes(text);
    if (countMatches(plain, OLD_CODE) <= countMatches(plain, /\x1b\[/g)) return [];
    return FAMILIES.filter(({ sign }) => sign.test(plain)).map((family) =>
      likeliest(
        family,
        family.models.flatMap((name) => this.find(name, false) ?? []),
        text,
      ),
    );
  }

  private builtIn({ entry, lore }: BuiltIn, name: string): Dialect {
    const dialect = this.made.get(name) ?? terminfoDialect(name, new Model(entry, lore), true);
    this.made.set(name, dialect);
    return dialect;
  }

  private fromDatabase(given: string): Dialect | undefined {
    const { database } = this;
    const name = [given, given.toLowerCase()].find((one) => database?.find(one));
    const entry = name === undefined ? undefined : database?.find(name);
    if (name === undefined || !entry) return undefined;
    const subject = `the terminfo entry ${quote(name)}`;
    if (entry.capabilities.gn)
      throw new TermconvError(`${subject} is for a kind of line, and says nothing of a terminal: name the terminal`);
    try {
      // A program finds the entry under the name of its file, which need not be among its own.
      const names = entry.names.includes(name) ? entry.names.filter((one) => /^[!-~]+$/.test(one)) : [name];
      return terminfoDialect(`terminfo:${name}`, modelOf({ ...entry, names }), false);
    } catch (error) {
      if (!(error instanceof TermconvError)) throw error;
      throw new TermconvError(`${subject} cannot be used: ${messageOf(error)}; mend it, and compile it again with tic`);
    }
  }
}

/** Without a database, as in a browser, there are only the built-in terminals. */
export function terminfoResolver(database?: Database): DialectResolver {
  const terminals = new Terminals(database);
  return {
    prefix: "terminfo",
    summary: "adm3a, kaypro, h19, vt100, wy60 and all in the terminfo database; NAME alone will do",
    resolve: (name, hasPrefix) => terminals.find(name, hasPrefix),
    members: (isWanted) => terminals.members(isWanted),
    suspects: (text) => terminals.suspects(text),
  };
}
