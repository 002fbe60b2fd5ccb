// The filters that can run only once the dialect is known, since the same bytes are commands on another machine.

import { hasWindowNames } from "../dialects/kit/ansi.js";
import { XOFF, XON } from "../util/control-codes.js";
import { eightBit } from "./eight-bit.js";
import { eof, strayEof } from "./eof.js";
import type { DialectFindings, Filter } from "./filter.js";
import { plainLines } from "./lead.js";
import { cr, crlf, lf } from "./line-ends.js";
import { overstrike } from "./overstrike.js";
import { padding } from "./padding.js";
import { rewrite } from "./stream.js";
import { timestamps } from "./timestamps.js";

const xon: Filter<DialectFindings> = {
  name: "xon",
  summary: "XON and XOFF (11 and 13) from a serial line",
  recognise: (_head, { dialect }) => dialect.capture?.sparesControls === true,
  *apply(input, { note, idle }) {
    idle.add(xon.name);
    for (const piece of input) {
      const { bytes } = piece;
      const clean = !bytes.includes(XON) && !bytes.includes(XOFF);
      if (!clean && idle.delete(xon.name)) note("dropped XON and XOFF bytes", "routine");
      yield clean ? piece : { ...piece, bytes: bytes.filter((byte) => byte !== XON && byte !== XOFF) };
    }
  },
};

/**
 * A real xterm prints these names as text. So with `-f xterm` they are dropped only if the recording's `TERM` has them.
 */
export const windowNames: Filter<DialectFindings> = {
  name: "window-names",
  summary: "the names that a program gave its window in screen or tmux",
  recognise: ({ text }, { dialect, named, term }) =>
    dialect.capture?.takesRecordedSize === true &&
    (hasWindowNames(term) || (!named && /\x1bk[^\r\n]*\x1b\\/.test(text))),
  apply(input, { guesses }) {
    guesses.windowNames = true;
    return input;
  },
};

const AMIGADOS_SPELLINGS: Readonly<Record<string, string>> = { "*E": "\x1b", "*N": "\n", '*"': '"', "**": "*" };

const amigados: Filter<DialectFindings> = {
  name: "amigados",
  summary: '*E, *N, *" and ** inside the double quotes of an AmigaDOS script',
  done: "read *E and *N as AmigaDOS does",
  hint: ({ text }) =>
    /\*E\[/i.test(text) && !/[\x1b\x9b]/.test(text)
      ? '"*E[" is how an AmigaDOS script spells a control sequence'
      : undefined,
  apply: (input) => {
    let quoted = false;
    const replacement = (match: string): string => {
      if (quoted && match.length === 2) return AMIGADOS_SPELLINGS[match.toUpperCase()];
      quoted = match.endsWith('"') && !quoted;
      return match;
    };
    return rewrite(input, { pattern: /\*[EN"*]|["\n]/gi, replacement, unfinished: /\*$/ });
  },
};

/**
 * The filters, in the order in which they run. Padding is recognised by the stream's length, so it comes before any
 * change to that.
 */
export const DAMAGE = [
  padding,
  plainLines,
  timestamps,
  xon,
  crlf,
  lf,
  cr,
  overstrike,
  amigados,
  eof,
  strayEof,
  windowNames,
  eightBit,
];
