// All that every run pays for. The rest of this folder is loaded when a name or a stream calls for it.
import { once } from "../../util/once.js";
import { countMatches } from "../kit/controls.js";
import type { DialectResolver } from "../registry.js";
import { Catalogue } from "./catalogue.js";
import type { Database } from "./entry.js";

let openDatabase: (() => Database) | undefined;
const catalogue = once(() => new Catalogue(() => openDatabase?.()));

/** Without a database, as in a browser, there are only the built-in terminals. */
export function useDatabase(open: () => Database): void {
  openDatabase = open;
}

/** An escape code that a terminal from before ECMA-48 may have. */
const OLD_CODE = /\x1b(?:=[ -8][ -o]|[A-CE-GI-LRTY*+;`])/g;

export const terminfoResolver: DialectResolver = {
  prefix: "terminfo",
  summary: "adm3a, kaypro, h19, vt100, wy60 and all in the terminfo database; NAME alone will do",
  resolve: (name, hasPrefix) => catalogue().find(name, hasPrefix),
  members: () => catalogue().members(),
  suspects: (text) => (countMatches(text, OLD_CODE) > countMatches(text, /\x1b\[/g) ? catalogue().suspects(text) : []),
};
