// CP/M has no terminal of its own. Each program was installed for one, and a session may run several.

import { byteString } from "../../util/bytes.js";
import type { Clue, Dialect, Sample } from "../dialect.js";
import { countMatches } from "../kit/controls.js";
import { PROOF } from "../kit/odds.js";
import { adm3a } from "../terminfo/built-in/lear-siegler.js";
import { withPlainCodes } from "../terminfo/clues.js";
import { terminfoDialect } from "../terminfo/dialect.js";
import { Model } from "../terminfo/model.js";
import { CpmParser } from "./parser.js";

/** On an ANSI terminal `ESC =` concerns the keypad, and mostly follows the code for the cursor keys. */
const OLD_ADDRESSES = [/(?<!\x1b\[\?1h)\x1b=[ -8][ -o](?![^\x1b]*\x1b>)/g, /\x1bY[ -8][ -o]/g, /[~\x1b]\x11../gs];
const ANSI_ADDRESS = /\x1b\[\d+;\d+[Hf]/g;
/** A single address of one kind may be chance. */
const LEAST_ADDRESSES = 2;
/** CP/M echoes the CR that ends a command, and then starts a new line. */
const COMMAND = /\n\d{0,2}[A-P]\d{0,2}>[\b -~]*\r\r+\n/;
/** Matches the clears of an ADDS and of a Hazeltine with ESC as its lead-in, which only `cpm` reads. */
const NO_OWN_DIALECT = /\x1b\x1c|\x1b0[@-q][\x0e\x0f]*\f/;
/** A program may well send a few codes that termconv lacks, but data is full of them. */
const MOST_IGNORED = 0.1;

/** Why this byte string needs more than one terminal's dialect, if it does. */
function reasonIn(given: string): string | undefined {
  const text = withPlainCodes(given);
  const isUsed = (address: RegExp): boolean => countMatches(text, address) >= LEAST_ADDRESSES;
  const families = OLD_ADDRESSES.filter(isUsed).length;
  if (families === 0) return undefined;
  if (families > 1 || isUsed(ANSI_ADDRESS)) return "it addresses the cursor as more than one terminal does";
  if (COMMAND.test(text)) return "it has a CP/M command, and an old terminal's cursor addresses";
  return NO_OWN_DIALECT.test(text) ? "it clears the screen as an ADDS or a later Hazeltine does" : undefined;
}

/** A stream that one terminal's own dialect reads whole is left to that dialect. */
function clues({ bytes, commands, encoding }: Sample): Clue[] {
  const reason = reasonIn(byteString(bytes));
  const fits =
    encoding !== "utf8" && commands.filter(({ ignored }) => ignored).length <= MOST_IGNORED * commands.length;
  return [reason && fits ? { weight: PROOF, reason } : { weight: -PROOF, reason: "" }];
}

const { charsets: _, ...terminal } = terminfoDialect("cpm", new Model(adm3a.entry, adm3a.lore), true);

const cpm: Dialect = {
  ...terminal,
  summary: "CP/M programs, for any of the usual terminals; as a target, an ADM-3A",
  createParser: (sink, options) => new CpmParser(sink, options),
  unixTty: false,
  usesWordStarKeys: true,
  isRuledOut: (text) => reasonIn(text) === undefined,
  clues,
  capture: { newline: "\r\n", binary: true, addressesWithLf: ["~\x11", "\x1b\x11"] },
};

export const dialects = [cpm];
