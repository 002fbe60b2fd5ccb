// Evidence for detection that comes from how common a kind of file is, and from its name.
import { byteString } from "../../util/bytes.js";
import type { Clue, Dialect, Sample } from "../dialect.js";
import { counted, countMatches } from "./controls.js";

/** A clue of this weight settles the matter. No count of ordinary ANSI, boxes or chance matches weighs as much. */
export const PROOF = 400;

/** A control that ordinary text has no use for. */
export const ODD_BYTE = /[\x01-\x06\x0b\x0e-\x19\x1c-\x1f]/g;
/** A program that draws sends a command at least this often. */
const BYTES_PER_COMMAND = 400;

const withoutSequences = ({ bytes }: Sample): string => byteString(bytes).replace(/(\x1b\[|\x9b)[0-?]*[@-~]/g, "");

/** Weighs sentences that run past 80 columns against a narrow machine or a picture. */
export function longLineClues(sample: Sample): Clue[] {
  const lines = withoutSequences(sample)
    .split(/[\0-\x1f]/)
    .filter(({ length }) => length >= 82);
  const sentences = lines.filter((line) => countMatches(line.slice(0, 160), /[a-z]{2} [a-z]{2}/g) >= 4).length;
  return counted(Math.min(sentences, 9), -1, "sentences that are wider than its screen");
}

/**
 * Weighs against a machine whose captures are rare, so that a stray byte or two in a text is not enough to choose it.
 */
export function rarityClues(sample: Sample): Clue[] {
  const stream = byteString(sample.bytes);
  const oddBytes = stream.match(ODD_BYTE) ?? [];
  const odd = oddBytes.length;
  const opensWithCommand = stream.replace(/^\f/, "").search(ODD_BYTE) === 0;
  const isStray =
    (odd === 1 && !(opensWithCommand && stream[0] === "\f")) ||
    (odd > 1 && !opensWithCommand && odd * BYTES_PER_COMMAND < stream.length);
  const isOneKind = !opensWithCommand && new Set(oddBytes).size === 1;
  return [{ weight: isStray ? -4.5 : odd === 0 || isOneKind ? -2.5 : -1, reason: "" }, ...longLineClues(sample)];
}

/** Whether the text has more ANSI sequences than odd bytes. */
export const isAnsi = (text: string): boolean =>
  countMatches(text, /\x1b\[[\d;?]*[A-Za-z]/g) > countMatches(text, ODD_BYTE);

/** Whether the byte string has characters in UTF-8 and no other byte above ASCII. Its last character may be cut off. */
export function isUtf8Text(text: string): boolean {
  const rest = text.replace(/[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}/g, "");
  return rest.length < text.length && !/[\x80-\xff]/.test(rest.replace(/[\xc2-\xf4][\x80-\xbf]{0,2}$/, ""));
}

/** The `isRuledOut` of a machine that has no ANSI sequences. */
export const isPlainOrAnsi = (text: string): boolean => !/[^ -~\t\n\r]|\r(?!\n)/.test(text) || isAnsi(text);

export const suffixOf = (name = ""): string => /\.(\w+)(?:\.gz)?$/.exec(name.toLowerCase())?.[1] ?? "";

export const hasOwnSuffix = ({ files }: Pick<Dialect, "files">, name: string | undefined): boolean =>
  files?.suffixes?.includes(suffixOf(name)) === true;

const ART_NAME = /\.(ans|nfo|diz|asc|ice|cia)(?:\.gz)?$/i;

export const hasArtName = (name = ""): boolean => ART_NAME.test(name);
export const hasNfoName = (name = ""): boolean => /\.(nfo|diz)(?:\.gz)?$/i.test(name);

/** Matches a sequence that only a terminal's programs send, and no picture has. Links do not count. */
const TERMINALS_OWN = /\x1b(?![[\\]|\]8;|$)|\x1b\[[\d;]*[Gdr]/;

/**
 * Weighs the name of art in favour of a dialect of pictures. Signed mail, XML and wide modern logs have such names too.
 */
export function artNameClues(sample: Sample, weight: number): Clue[] {
  const { name = "", encoding } = sample;
  const ending = ART_NAME.exec(name)?.[1].toLowerCase();
  if (ending === undefined) return [];
  const stream = byteString(sample.bytes);
  const reason = `its name ends in .${ending}`;
  const lines = withoutSequences(sample).replace(/[\x80-\xbf]/g, encoding === "utf8" ? "" : ".");
  const fits = !/^[^\r\n]{81,}\r?\n/m.test(lines);
  const isNfo = hasNfoName(name);
  if (encoding === "utf8") {
    // A picture that was converted from a PC's leaves wrapping to the screen, so its lines may be long.
    const isConverted = stream.includes("\x1b[") && !/\x1b\[(?:[\d;]*;)?(?:[34][89]|9\d)[;m]/.test(stream);
    const isPicture = (fits || isConverted || isNfo) && /\xe2[\x94-\x96]/.test(stream) && !TERMINALS_OWN.test(stream);
    return isPicture ? [{ weight: 100 * weight, reason }] : [];
  }
  if (/^(-----BEGIN|<\?xml)/.test(stream)) return [];
  // A log, whatever its colours, would also have a terminal's other sequences or Unix's line ends.
  const isDrawn = ending === "ans" && (encoding !== "ascii" || stream.includes("\r\n")) && !TERMINALS_OWN.test(stream);
  if (isDrawn && stream.includes("\x1b[")) return [{ weight: 20 * weight, reason }];
  // The text of an NFO is a part of its picture, however wide it is and whatever set it is in.
  if (isNfo) return [{ weight: 3 * weight, reason }];
  return encoding === "ascii" && !stream.includes("\x1b") && !fits ? [] : [{ weight, reason }];
}
