import { byteString } from "../../util/bytes.js";
import { clues as ansiBbsClues, inferModernCodes, PC_TERMINAL } from "../ansi-bbs/index.js";
import { BBS_GLYPHS, BBS_SEQUENCES, MODERN_CODES, SCREEN_OPTIONS } from "../ansi-bbs/machine.js";
import type { Clue, Dialect, FileHints, OwnFiles, Sample } from "../dialect.js";
import { sequenceCodes } from "../kit/ansi.js";
import { without } from "../kit/charset.js";
import { hasOwnSuffix, PROOF } from "../kit/odds.js";
import { countCodes, type Signs } from "./clues.js";
import type { CodeTrie } from "./codes.js";

type Own = Required<Pick<Dialect, "name" | "summary" | "createParser" | "device">>;

interface Board extends Own, Pick<Dialect, "capture" | "aliases"> {
  readonly table: () => CodeTrie<never>;
  readonly signs: Signs;
  readonly files: OwnFiles;
  /** The bytes that the board never shows as glyphs. */
  readonly notGlyphs?: string;
}

/** Each board is `ansi-bbs` with more codes. */
export function board({ table, signs, files, capture, notGlyphs = "", device, ...own }: Board): Dialect {
  const count = (text: string, file: FileHints): number => countCodes(text, file, signs);
  const clues = (sample: Sample): Clue[] => {
    const codes = count(byteString(sample.bytes), { ...sample, hasOwnSuffix: hasOwnSuffix({ files }, sample.name) });
    return [{ weight: PROOF + codes, reason: `its colour codes (${codes})` }, ...ansiBbsClues(sample)];
  };
  return {
    ...PC_TERMINAL,
    ...own,
    family: "ansi-bbs",
    charset: without(BBS_GLYPHS, (byte) => notGlyphs.includes(String.fromCharCode(byte))),
    device(options) {
      const whole = device(options);
      return { ...whole, glyphs: new Map([...(whole.glyphs ?? [])].filter(([, bytes]) => !notGlyphs.includes(bytes))) };
    },
    options: [...SCREEN_OPTIONS, MODERN_CODES],
    get codes() {
      return [...table().codes, ...sequenceCodes(BBS_SEQUENCES)];
    },
    inferOptions: inferModernCodes,
    isRuledOut: (text, file) => count(text, file) === 0 && !files.sauceTypes?.includes(file.sauceType ?? ""),
    clues,
    files,
    capture: { codePage: "cp437", sauce: true, art: true, endsAtSub: true, ...capture },
  };
}
