// The variables that tell a program which terminal it writes to.
import { delimiter } from "node:path";
import type { Dialect } from "../dialects/dialect.js";

/** These describe the terminal that termconv runs in, which is not the program's. */
const OUTER_TERMINAL = { TERMCAP: undefined, COLORTERM: undefined, COLUMNS: undefined, LINES: undefined };

export const termOf = ({ term = "dumb" }: Dialect): string => term;

export const writesUtf8 = ({ capture }: Dialect): boolean => capture?.encoding === "utf8";

const isUtf8 = (name: string): boolean => /utf-?8/i.test(name);

/** A program chooses its encoding by the locale, and an old machine must not be sent UTF-8. */
function encoding(outer: NodeJS.ProcessEnv, dialect: Dialect): NodeJS.ProcessEnv {
  const utf8 = writesUtf8(dialect);
  const { LC_ALL, LC_CTYPE, LANG, PYTHONIOENCODING = "" } = outer;
  const suits = isUtf8(LC_ALL || LC_CTYPE || LANG || "") === utf8;
  const locale = suits ? {} : { [LC_ALL ? "LC_ALL" : "LC_CTYPE"]: utf8 ? "C.UTF-8" : "C" };
  if (utf8) return locale;
  // Python would take the C locale for UTF-8, and hand that on to curses and to its own children.
  const chosen = PYTHONIOENCODING !== "" && !isUtf8(PYTHONIOENCODING);
  const codePage = dialect.codePage ?? dialect.capture?.codePage ?? "ascii";
  return { ...locale, PYTHONIOENCODING: chosen ? PYTHONIOENCODING : `${codePage}:replace`, PYTHONCOERCECLOCALE: "0" };
}

/** ncurses looks in TERMINFO first, so that folder moves into the list. An empty name there is the system's folder. */
function terminfoPath({ TERMINFO, TERMINFO_DIRS = "" }: NodeJS.ProcessEnv, folder: string): NodeJS.ProcessEnv {
  const folders = [folder, ...(TERMINFO ? [TERMINFO] : []), TERMINFO_DIRS];
  return { TERMINFO: undefined, TERMINFO_DIRS: folders.join(delimiter) };
}

/** `terminfo` is a folder with the dialect's own entry. */
export function programEnvironment(
  outer: NodeJS.ProcessEnv,
  dialect: Dialect,
  terminfo: string | undefined,
): NodeJS.ProcessEnv {
  return {
    ...outer,
    ...OUTER_TERMINAL,
    ...encoding(outer, dialect),
    ...(terminfo !== undefined && terminfoPath(outer, terminfo)),
    TERM: termOf(dialect),
  };
}
