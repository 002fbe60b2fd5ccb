import { TermconvError } from "../util/errors.js";
import type { Filter } from "./filter.js";
import { rewrite, startsOf } from "./stream.js";

const PUTTY_RULE = `${"=~".repeat(11)}=`;
const PUTTY_HEADER = `${PUTTY_RULE} PuTTY log [\\d. :]{19} ${PUTTY_RULE}\\r?\\n`;

export const putty: Filter = {
  name: "putty",
  summary: "the header of a PuTTY log",
  done: "dropped the header of a PuTTY log",
  cutHeader: new RegExp(`^${startsOf(PUTTY_RULE, "[^\\n]*")}$`),
  recognise: ({ text }, { note }) => {
    const header = new RegExp(`^${PUTTY_HEADER}`).exec(text)?.[0];
    if (header === undefined) return false;
    const body = text.slice(header.length);
    if (body.startsWith("Event Log: ")) {
      throw new TermconvError(
        'this is a PuTTY packet log: set Session, Logging to "All session output" and capture again',
      );
    }
    if (body !== "" && !/[^\r\n\t -\x7e\xa0-\xff]/.test(body)) {
      note('it has no control codes: if PuTTY logged "Printable output" they are lost, so choose "All session output"');
    }
    return true;
  },
  apply: (input) =>
    rewrite(input, {
      pattern: new RegExp(PUTTY_HEADER, "g"),
      replacement: () => "",
      unfinished: new RegExp(`${startsOf(`${PUTTY_RULE} PuTTY log `, "[\\d. :=~\\r]{0,48}")}$`),
    }),
};
