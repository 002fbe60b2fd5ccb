// What script writes around a program's output, on Linux in any language, on macOS and on the BSDs.

import type { Stream } from "../convert/feed.js";
import type { Filter } from "./filter.js";
import { escaped, possibleSize, rewrite, slice, startsOf } from "./stream.js";

const REST_OF_LINE = "[^\\n]{0,4096}";
const TIME = "\\d[:.]\\d\\d[:.]\\d\\d";
const STARTED = "Script started on ";

/** The header of util-linux 2.32 and later, in any language. The command in it may have several lines. */
const WITH_FIELDS = new RegExp(
  `^[^\\n\\d]{4,80}\\d{4}-\\d\\d-\\d\\d \\d${TIME}[+-]\\d\\d:?\\d\\d[^\\n\\d[]{1,40}\\[` +
    `(?:COMMAND="[^]{0,4096}?" )?(?:TERM="|TTY="|COLUMNS="| ?<)[^\\n]{0,300}\\]\\r?\\n`,
);
/** The English header. The BSDs add the command on a line of its own. */
const ENGLISH = new RegExp(`^${STARTED}[^\\n]*\\d:\\d\\d[^\\n]*\\n(?:[Cc]ommand: [^\\r\\n]*\\n)?`);
/** "Script" in the Latin alphabet, and a part of it in Russian, Chinese and Japanese, as UTF-8. */
const WORD =
  "s[ckz]+r[iy]pt(?:et)?|\xd0\xba\xd1\x80\xd0\xb8\xd0\xbf\xd1\x82|\xe8\x84\x9a\xe6\x9c\xac|\xe3\x83\xaa\xe3\x83\x97";
/**
 * An older, translated header. It ends in a bare LF, whereas the next line has been through the tty and ends in CR LF.
 */
const TRANSLATED = new RegExp(
  `^(?=[^\\n]*\\d{4})(?:[a-z]{1,2} |[\\x80-\\xff]{0,9})(?:${WORD})[^\\w\\r\\n.][^\\r\\n]{0,80}${TIME}[^\\r\\n]{0,40}\\n(?=[^\\n]*\\r\\n)`,
  "i",
);

const headerOf = (text: string): string | undefined =>
  (WITH_FIELDS.exec(text) ?? ENGLISH.exec(text) ?? TRANSLATED.exec(text))?.[0];

/** The starts of the footers and of any later header from `script -a`, and a pattern for the rest of those lines. */
function laterLines(header: string): { start: string; footers: string[]; rest: string } {
  if (header === "" || header.startsWith(STARTED))
    return { start: STARTED, footers: ["\nScript done on "], rest: `${REST_OF_LINE}\\n` };
  // In each translation the footer starts as the header does, or with "Script".
  const start = /^\D{1,60}/.exec(header)?.[0] ?? STARTED;
  const end = header.endsWith("\r\n") ? "\\r\\n" : "\\n";
  const rest = `(?=[^\\n]{0,100}\\d{4})[^\\r\\n]{0,100}${TIME}[^\\r\\n]{0,200}${end}`;
  return { start, footers: [`\n${header.slice(0, 6)}`, "\nScript"], rest };
}

const STATUS = "\nCommand exit status: ";

/** The BSDs give the command's status on a line before the footer. */
const withoutStatus = (input: Stream): Stream =>
  rewrite(input, {
    pattern: new RegExp(`${STATUS}\\d{1,3}(?=\\n)`, "g"),
    replacement: () => "",
    unfinished: new RegExp(`${startsOf(STATUS, "\\d{0,3}")}$`),
  });

export const script: Filter = {
  name: "script",
  summary: "the header and footer that script writes",
  done: "dropped the header and footer of script",
  cutHeader: new RegExp(`^${startsOf(STARTED, REST_OF_LINE)}$`),
  recognise: ({ text }) => headerOf(text) !== undefined,
  apply: (input, findings, { text }) => {
    const header = headerOf(text) ?? "";
    const [cols, rows] = /\bCOLUMNS="(\d+)" LINES="(\d+)"[^"]*$/.exec(header)?.slice(1).map(Number) ?? [];
    Object.assign(findings, { throughTty: true, recordedSize: possibleSize(cols, rows) ?? findings.recordedSize });
    findings.term = /(?:\[|" )TERM="([^"]*)"(?: [A-Z]+="[^"]*")*\]\s*$/.exec(header)?.[1] ?? findings.term;
    const { start, footers, rest } = laterLines(header);
    const starts = (spell: (text: string) => string): string =>
      `(?<=\\n)${spell(start)}|${footers.map(spell).join("|")}`;
    const output = slice(input, header.length);
    const body = header.includes("\nCommand: ") ? withoutStatus(output) : output;
    return rewrite(body, {
      pattern: new RegExp(`(?:${starts(escaped)})${rest}`, "g"),
      replacement: () => "",
      unfinished: new RegExp(`(?:${starts((literal) => startsOf(literal, REST_OF_LINE))})$`),
    });
  },
};
