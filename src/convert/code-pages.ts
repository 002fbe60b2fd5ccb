// The character sets of --charset and --to-charset.
import type { CodePage, Dialect } from "../dialects/dialect.js";
import { quote, TermconvError } from "../util/errors.js";
import { hasTable, table } from "./catalogue.js";

export const UTF_8 = "utf-8";
export const WINDOWS_1252 = "windows-1252";

export const LATIN_1 = "latin1";

/** Names are matched as iconv-lite matches them: in any case, and without their punctuation. */
export function findCodePage(given: string): CodePage | undefined {
  const key = given.toLowerCase().replace(/:\d{4}$|[^\da-z]/g, "");
  if (key === "utf8") return { name: UTF_8 };
  const sets = hasTable("codePages") ? table("codePages")() : { [LATIN_1]: "" };
  const chars = Object.entries(sets).find(([names]) => names.split(" ").includes(key))?.[1];
  if (chars === undefined) return undefined;
  const first = 0x100 - chars.length;
  const characters = new Int32Array(0x100).map((_, byte) => (byte < first ? byte : chars.charCodeAt(byte - first)));
  return { name: key, characters };
}

export function namedCodePage(given: string): CodePage {
  const found = findCodePage(given);
  if (found) return found;
  if (!hasTable("codePages"))
    throw new TermconvError(
      `this entry has no character set ${quote(given)}, only latin1 and utf-8: import from "termconv"`,
    );
  throw new TermconvError(
    `unknown character set ${quote(given)}: name a single-byte one, such as windows-1252, cp850, koi8-r or latin2`,
  );
}

export const readsCodePage = ({ charsets }: Dialect, { characters }: CodePage): boolean =>
  charsets === "any" || (charsets === "single-byte" && characters !== undefined);

export function sourceCodePage(dialect: Dialect, given: string): CodePage {
  const codePage = namedCodePage(given);
  if (readsCodePage(dialect, codePage)) return codePage;
  throw new TermconvError(
    dialect.charsets
      ? `${dialect.name} has a byte for each glyph: leave out --charset, and a file that was saved as UTF-8 is turned back`
      : `the glyphs of ${dialect.name} are no code page: leave out --charset`,
  );
}

export function targetCodePage(dialect: Dialect | undefined, name: string, given: string): CodePage {
  const codePage = namedCodePage(given);
  const writesUtf8 = !dialect || dialect.capture?.encoding === "utf8";
  if (codePage.characters ? dialect?.charsets : writesUtf8) return codePage;
  if (!dialect) throw new TermconvError(`${name} is always UTF-8: leave out --to-charset, and pipe it to iconv`);
  throw new TermconvError(`${name} cannot be written in ${quote(given)}: leave out --to-charset`);
}
