// CP/M has no terminal of its own. Each program was installed for one, and a session may run several.
import { byteString } from "../../util/bytes.js";
import type { Clue, Dialect, Sample } from "../dialect.js";
import { countCommands, counted, countMatches } from "../kit/controls.js";
import { adm3a } from "../terminfo/built-in/lear-siegler.js";
import { withPlainCodes } from "../terminfo/clues.js";
import { terminfoDialect } from "../terminfo/dialect.js";
import { Model } from "../terminfo/model.js";
import { CpmParser } from "./parser.js";

const ADDRESSES: Readonly<Record<string, RegExp>> = {
  "ESC =": /\x1b=[ -8][ -o]/g,
  "ESC Y": /\x1bY[ -8][ -o]/g,
  "a Hazeltine's": /[~\x1b]\x11../gs,
  "ANSI's": /\x1b\[\d+;\d+[Hf]/g,
};
/** One address of a kind may be chance. */
const LEAST_ADDRESSES = 2;
/** The terminals that it has codes of explain their parts as well as it does, and have more clues to count. */
const WEIGHT_OF_MIXTURE = 100;

const isMixed = (text: string): boolean =>
  Object.values(ADDRESSES).filter((address) => countMatches(text, address) >= LEAST_ADDRESSES).length > 1;

/** A stream for one terminal is left to that terminal's own dialect. */
function clues(sample: Sample): Clue[] {
  const kinds = Object.entries(ADDRESSES).flatMap(([kind, address]) => {
    const count = countCommands(sample, (command) => withPlainCodes(byteString(command)).search(address) === 0);
    return count < LEAST_ADDRESSES ? [] : counted(count, 4, `cursor addresses with ${kind}`);
  });
  const mixture = { weight: WEIGHT_OF_MIXTURE, reason: "it has the codes of more than one terminal" };
  return kinds.length > 1 ? [mixture, ...kinds] : [{ weight: -WEIGHT_OF_MIXTURE, reason: "" }];
}

const { charsets: _, ...terminal } = terminfoDialect("cpm", new Model(adm3a.entry, adm3a.lore), true);

const cpm: Dialect = {
  ...terminal,
  summary: "CP/M programs, for any of the usual terminals; as a target, an ADM-3A",
  createParser: (sink, options) => new CpmParser(sink, options),
  unixTty: false,
  usesWordStarKeys: true,
  isRuledOut: (text) => !isMixed(withPlainCodes(text)),
  clues,
  capture: { newline: "\r\n", binary: true, brokenByCr: /[~\x1b]\x11.?\r\n/gs },
};

export const dialects = [cpm];
