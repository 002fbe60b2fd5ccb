import { headLines } from "../detect/head.js";
import { byteString, bytesOf, bytesOfHex, joinBytes } from "../util/bytes.js";
import { quote, TermconvError } from "../util/errors.js";
import type { Filter } from "./filter.js";
import { lineBatches } from "./stream.js";

/** A line of a dump: bytes at an offset, an offset alone, or a `*`. */
type Row = { offset: number; bytes: Uint8Array } | "repeat";

const isHexGroups = (text: string): boolean => /^(?:[\da-f]{2} ?)+$/i.test(text);
/** The bytes as xxd shows them in its text column. */
const textColumn = (bytes: Uint8Array): string => byteString(bytes).replace(/[^ -~]/g, ".");

/** In a line from xxd, two spaces end the digits. If a forum has collapsed them, the text column shows where they end. */
function xxdBytes(rest: string): Uint8Array | undefined {
  const [digits] = rest.split("  ");
  const words = rest.split(/ +/);
  for (let count = 1; digits === rest && count < words.length && isHexGroups(words[count - 1]); count++) {
    const bytes = bytesOfHex(words.slice(0, count).join(""));
    const shown = textColumn(bytes);
    if (shown.trim().replace(/ +/g, " ") === words.slice(count).join(" ")) return bytes;
  }
  return isHexGroups(digits) ? bytesOfHex(digits) : undefined;
}

function readRow(line: string): Row | undefined {
  if (line === "*") return "repeat";
  const xxd = /^([\da-f]{7,12}): (.{2,1024})$/i.exec(line);
  const canonical = /^([\da-f]{8,12})(?:((?:\s+[\da-f]{2}){1,16})\s+\|.*\|)?$/i.exec(line);
  const bytes = xxd ? xxdBytes(xxd[2]) : canonical && bytesOfHex(canonical[2] ?? "");
  return bytes ? { offset: Number.parseInt((xxd ?? canonical)?.[1] ?? "", 16), bytes } : undefined;
}

/** `xxd -e` writes each group from its last byte to its first, which only the text beside it shows. */
function isSwapped(line: string): boolean {
  const [, digits, shown] = /^[\da-f]+: ((?:[\da-f]{2,16} +)+?) (\S.*)$/i.exec(line) ?? [];
  const asText = (groups: Uint8Array[]): string => textColumn(joinBytes(groups)).trim();
  const groups = (): Uint8Array[] => digits.trim().split(/ +/).map(bytesOfHex);
  if (digits === undefined || shown.includes(asText(groups()))) return false;
  return shown.includes(asText(groups().map((group) => group.reverse())));
}

/** A `*` may not stand for more than this, so that one damaged digit cannot ask for terabytes. */
const LONGEST_REPEAT = 64 * 1024 * 1024;

export const hexdump: Filter = {
  name: "hexdump",
  summary: "a dump by xxd or hexdump -C",
  done: "read it as a hex dump",
  cutHeader: /^(?:0{1,7}|0{7}[^\n]*)$/,
  recognise: (head) => {
    if (!/^\s*0{7}/.test(head.text)) return false;
    const lines = headLines(head);
    if (lines.some(isSwapped))
      throw new TermconvError("this is a dump by xxd -e, whose bytes are swapped: make one with plain xxd");
    if (/^0{8}:( [01]{8}){1,6} {2,}.{0,6}$/.test(lines[0]) && !/[2-9a-f]/i.test(lines[0].slice(0, 54)))
      throw new TermconvError("this is a dump of bits by xxd -b: make one with plain xxd");
    const rows = lines.map(readRow);
    const [first] = rows;
    return typeof first === "object" && first.offset === 0 && first.bytes.length > 0 && !rows.includes(undefined);
  },
  *apply(input, findings) {
    findings.declared = false;
    let [offset, repeating] = [0, false];
    let previous: Uint8Array = new Uint8Array(0);
    for (const { lines, wait } of lineBatches(input)) {
      const parts: Uint8Array[] = [];
      for (const { text = "", number } of lines) {
        const row = readRow(text.trim());
        if (!row) throw new TermconvError(`line ${number} is no part of the hex dump: delete it, or use --raw`);
        if (row === "repeat") {
          repeating = true;
          continue;
        }
        const gap = row.offset - offset;
        if (gap !== 0 && !(repeating && gap > 0 && gap % previous.length === 0 && gap <= LONGEST_REPEAT)) {
          if (row.offset.toString(16) === String(offset))
            throw new TermconvError("this is a dump by xxd -d, whose offsets are decimal: make one with plain xxd");
          const place = `offset 0x${offset.toString(16)}: line ${number} goes on from 0x${row.offset.toString(16)}`;
          throw new TermconvError(`the hex dump has a gap at ${place}; copy the whole dump again`);
        }
        if (gap > 0) yield { bytes: joinBytes(parts.splice(0)) };
        for (let left = gap; left > 0; left -= 4096 * previous.length) {
          yield { bytes: bytesOf(byteString(previous).repeat(Math.min(left / previous.length, 4096))) };
        }
        parts.push(row.bytes);
        [offset, repeating, previous] = [row.offset + row.bytes.length, false, row.bytes];
      }
      yield { bytes: joinBytes(parts), wait };
    }
    if (repeating)
      throw new TermconvError("the hex dump ends in a *, so its length is lost: copy the whole dump again");
  },
};

const HEX_BYTE = /(?:0x|\\x|[$&])?[\da-f]{2}|[\s,]+/gi;

export const bareHex: Filter = {
  name: "hex",
  summary: "bare pairs of hex digits, with or without commas, 0x, $, & or \\x",
  done: "read it as hex digits",
  hint: ({ text }) => {
    const onlyHex = /^[\s\d,a-fx$&\\]+$/i.test(text) && text.replace(HEX_BYTE, "").length <= 2;
    return onlyHex && text.length >= 12 && /[a-fx$&]/i.test(text) && /\d/.test(text)
      ? "this looks like bytes written in hex"
      : undefined;
  },
  *apply(input, findings) {
    findings.declared = false;
    const token = new RegExp(HEX_BYTE.source, "iy");
    let [held, offset] = ["", 0];
    const decode = (mayGoOn: boolean): Uint8Array => {
      const bytes: number[] = [];
      let at = 0;
      token.lastIndex = 0;
      for (let match = token.exec(held); match; match = token.exec(held)) {
        if (!/^[\s,]/.test(match[0])) bytes.push(Number.parseInt(match[0].slice(-2), 16));
        at = token.lastIndex;
      }
      [held, offset] = [held.slice(at), offset + at];
      if (held.length > (mayGoOn ? "0x0".length : 0)) {
        throw new TermconvError(
          `${quote(held.slice(0, 4))} at offset ${offset} is no pair of hex digits: mend it, or leave out --undo hex`,
        );
      }
      return Uint8Array.from(bytes);
    };
    for (const { bytes, wait } of input) {
      held += byteString(bytes);
      yield { bytes: decode(true), wait };
    }
    decode(false);
  },
};
