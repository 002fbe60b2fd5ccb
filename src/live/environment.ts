// The variables that tell a program which terminal it writes to.
import { delimiter } from "node:path";
import type { CodePage, Dialect } from "../dialects/dialect.js";
import { holdsEntry } from "../dialects/terminfo/compiled.js";

/** These describe the terminal that termconv runs in, which is not the program's. */
const OUTER_TERMINAL = { TERMCAP: undefined, COLORTERM: undefined, COLUMNS: undefined, LINES: undefined };

export const termOf = ({ term = "dumb" }: Dialect): string => term;

export const writesUtf8 = ({ capture }: Dialect, codePage?: CodePage): boolean =>
  codePage ? !codePage.characters : capture?.encoding === "utf8";

const isUtf8 = (name: string): boolean => /utf-?8/i.test(name);

/**
 * Python's name for a code page, or `ascii` if there is none. Python needs the punctuation, and does not start if it is
 * given a name that it does not know.
 */
function pythonName(name: string): string {
  const [, family, number] = /^(cp|ibm|windows|win|iso8859|latin|koi8|mac)(\w+)$/.exec(name) ?? [];
  if (/^(cp|ibm|win)/.test(family) && /^(437|7(20|37|75)|8(5[025-8]|6[0-69]|74)|125[0-8])$/.test(number))
    return `cp${number}`;
  if (family === "latin") return name;
  return /^(iso8859\d+|koi8[rut]|mac(roman|cyrillic|greek))$/.test(name) ? `${family}_${number}` : "ascii";
}

/** A program chooses its encoding by the locale, and an old machine must not be sent UTF-8. */
function encoding(outer: NodeJS.ProcessEnv, dialect: Dialect, given: CodePage | undefined): NodeJS.ProcessEnv {
  const utf8 = writesUtf8(dialect, given);
  const { LC_ALL, LC_CTYPE, LANG, PYTHONIOENCODING = "" } = outer;
  const suits = isUtf8(LC_ALL || LC_CTYPE || LANG || "") === utf8;
  const locale = suits ? {} : { [LC_ALL ? "LC_ALL" : "LC_CTYPE"]: utf8 ? "C.UTF-8" : "C" };
  if (utf8) return locale;
  // Python would take the C locale for UTF-8, and hand that on to curses and to its own children.
  const chosen = PYTHONIOENCODING !== "" && !isUtf8(PYTHONIOENCODING);
  const codePage = given ? pythonName(given.name) : (dialect.codePage ?? dialect.capture?.codePage ?? "ascii");
  return { ...locale, PYTHONIOENCODING: chosen ? PYTHONIOENCODING : `${codePage}:replace`, PYTHONCOERCECLOCALE: "0" };
}

/** ncurses reads TERMINFO first, so its folder moves behind ours in TERMINFO_DIRS, where "" means the system's folder. */
function terminfoPath({ TERMINFO, TERMINFO_DIRS = "" }: NodeJS.ProcessEnv, folder: string): NodeJS.ProcessEnv {
  if (holdsEntry(TERMINFO)) return { TERMINFO_DIRS: [folder, TERMINFO_DIRS].join(delimiter) };
  const folders = [folder, ...(TERMINFO ? [TERMINFO] : []), TERMINFO_DIRS];
  return { TERMINFO: undefined, TERMINFO_DIRS: folders.join(delimiter) };
}

/** `terminfo` is a folder with the dialect's own entry. */
export function programEnvironment(
  outer: NodeJS.ProcessEnv,
  dialect: Dialect,
  terminfo: string | undefined,
  codePage?: CodePage,
): NodeJS.ProcessEnv {
  return {
    ...outer,
    ...OUTER_TERMINAL,
    ...encoding(outer, dialect, codePage),
    ...(terminfo !== undefined && terminfoPath(outer, terminfo)),
    TERM: termOf(dialect),
  };
}
