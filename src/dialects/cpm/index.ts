// CP/M has no terminal of its own. Each program was installed for one, and a session may run several.
import type { Dialect } from "../dialect.js";
import { adm3a } from "../terminfo/built-in/lear-siegler.js";
import { terminfoDialect } from "../terminfo/dialect.js";
import { Model } from "../terminfo/model.js";
import { clues, reasonIn } from "./clues.js";
import { CpmParser } from "./parser.js";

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
