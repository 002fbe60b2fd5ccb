// A recording says which terminal its program wrote for, so that is not guessed.

import { findDialect, listDialects } from "../convert/catalogue.js";
import { isSource, type SourceDialect, sourceDialect, sourceOf } from "../convert/source.js";
import type { TextEncoding } from "../dialects/dialect.js";
import { CR, LF } from "../util/control-codes.js";
import { TermconvError } from "../util/errors.js";
import type { Detection } from "./dialect.js";
import type { Head } from "./head.js";
import { readSample, tellingPart } from "./sample.js";

/** `TERM` is not believed if that terminal would ignore over this share of the commands, not counting line ends. */
const MOST_IGNORED = 0.2;

function terminalNamed(term: string): SourceDialect | undefined {
  if (!/^\w[\w.+-]*$/.test(term)) return undefined;
  try {
    const named = findDialect(term);
    const isOwnName = named?.name === term && named.term === term;
    const found = isOwnName ? named : (listDialects().find((dialect) => dialect.term === term) ?? named);
    return isSource(found) && (found.term === term || found.terms?.includes(term)) ? found : undefined;
  } catch (error) {
    // Some entries, such as "unknown", describe no terminal.
    if (error instanceof TermconvError) return undefined;
    throw error;
  }
}

/** All sorts of programs and emulators run under these names, so they say nothing of the machine. */
const isKinOfXterm = ({ capture, windowed, term = "" }: SourceDialect): boolean =>
  (capture?.encoding === "utf8" && windowed) || /^(xterm|dumb|linux|screen|vt[1-5]\d\d)/.test(term);

function countIgnored(dialect: SourceDialect, bytes: Uint8Array): { ignored: number; all: number } {
  const commands = readSample(sourceOf(dialect), bytes).commands.filter(
    ({ bytes: [code] }) => code !== CR && code !== LF,
  );
  return { ignored: commands.filter(({ ignored }) => ignored).length, all: commands.length };
}

/** Returns the terminal that `term` names, to replace the `detected` one, unless the bytes are plainly not for it. */
export function believeTerm(
  term: string,
  detected: Detection,
  head: Head,
  encoding: TextEncoding,
): Detection | undefined {
  const dialect = terminalNamed(term);
  if (!dialect || isKinOfXterm(dialect)) return undefined;
  const other = sourceDialect(detected.dialect);
  if (encoding === "utf8" && other.capture?.encoding === "utf8" && dialect.capture?.encoding !== "utf8")
    return undefined;
  const bytes = tellingPart(head.bytes, false);
  const own = countIgnored(dialect, bytes);
  if (own.ignored > MOST_IGNORED * own.all && own.ignored > countIgnored(other, bytes).ignored) return undefined;
  const runnerUp = other.name === dialect.name ? detected.runnerUp : other.name;
  return {
    dialect: dialect.name,
    confidence: "high",
    runnerUp,
    same: false,
    evidence: [`it was recorded with TERM=${term}`],
  };
}
