import { byteString } from "../../util/bytes.js";
import { ESC } from "../../util/control-codes.js";
import type { Clue, Description, Dialect, Sample } from "../dialect.js";
import { describeSequence, sequenceCodes } from "../kit/ansi.js";
import { ansiClues, countSequences, latinClues } from "../kit/clues.js";
import { countCommands, counted, countMatches } from "../kit/controls.js";
import { XtermParser } from "./parser.js";
import { XTERM_SEQUENCES } from "./sequences.js";
import { xtermSource } from "./source.js";
import { findWindowSign } from "./window-signs.js";
import { inferWindow } from "./window-size.js";

function encodingClues(sample: Sample): Clue[] {
  const { bytes, encoding, charset } = sample;
  const stream = byteString(bytes);
  if (encoding === "utf8") return counted(countMatches(stream, /[\xc2-\xf4][\x80-\xbf]/g), 5, "characters in UTF-8");
  // With an 8-bit character set, xterm has as good a claim to accents as a machine with Latin-1.
  if (charset !== undefined && encoding !== "graphics")
    return [...latinClues(sample), { weight: encoding === "foreign" ? 3 : 0, reason: "8-bit text" }];
  if (encoding === "noise") return [{ weight: -0.5, reason: "" }];
  return counted(countMatches(stream, /[\x80-\xff]/g), charset === undefined ? -3 : -0.2, "bytes that are not UTF-8");
}

const MODERN = /^\?(?!7[hl])\d+[\d;]*[hl]$|(^|;)([34]8[;:][25]|9[0-7]|10[0-7])[;:m]|^[\d;]*[Gdr]$|^2K$/;

const clues = (sample: Sample): Clue[] => [
  // Plain text is read as a modern terminal would read it.
  { weight: 1, reason: "" },
  ...encodingClues(sample),
  // Detection counts each ignored command against a dialect. Stray controls are common in logs, so this gives some
  // back.
  ...counted(sample.commands.filter(({ bytes, ignored }) => ignored && bytes.length === 1).length, 0.7, "").map(
    (clue) => ({ ...clue, reason: "" }),
  ),
  ...ansiClues(sample),
  ...(sample.filters?.includes("asciicast") ? [{ weight: 2, reason: "asciinema recorded it" }] : []),
  ...counted(countSequences(sample, MODERN), 3, "sequences that old machines lack"),
  ...counted(
    countCommands(sample, ([first, second]) => first === ESC && "]()78=>".includes(String.fromCharCode(second))),
    2,
    "titles, character sets and keypad modes",
  ),
];

class DescribingParser extends XtermParser {
  describe(bytes: Uint8Array): Description | undefined {
    return describeSequence(XTERM_SEQUENCES, bytes);
  }
}

export const dialects: Dialect[] = [
  {
    ...xtermSource,
    createParser: (sink, options) => new DescribingParser(sink, options),
    get codes() {
      return sequenceCodes(XTERM_SEQUENCES);
    },
    clues,
    inferWindow,
    findWindowSign,
  },
];
