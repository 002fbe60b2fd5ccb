import { namedCodePage, WINDOWS_1252 } from "../convert/code-pages.js";
import type { Stream } from "../convert/feed.js";
import type { Head } from "../detect/head.js";
import { utf8String } from "../util/bytes.js";
import { codePointName, TermconvError } from "../util/errors.js";
import { Output } from "../util/output.js";
import { INCOMPLETE, REPLACEMENT, Utf8Decoder } from "../util/utf8.js";
import type { DialectFindings, Filter } from "./filter.js";

/** Graphics bytes can form valid UTF-8 by chance, but hardly ever this many characters. */
const ENOUGH_CHARACTERS = 4;

/** The byte that each character above ASCII was made from. */
function bytesByCharacter(codePage: string): Map<number, number> {
  const { characters = [] } = namedCodePage(codePage);
  const high = Array.from({ length: 0x80 }, (_, at) => 0x80 + at);
  const decoded = high.map((byte): [number, number] => [characters[byte], byte]);
  // Latin-1 and Windows-1252 differ only where the first has controls, so one table serves both.
  const latin1 = codePage === WINDOWS_1252 ? high.map((byte): [number, number] => [byte, byte]) : [];
  return new Map([...latin1, ...decoded.filter(([code]) => code !== REPLACEMENT)]);
}

/** The characters above ASCII with their offsets, or `undefined` if the head is not valid UTF-8. */
function highCharacters({ bytes, text, complete }: Head): { code: number; offset: number }[] | undefined {
  const found: { code: number; offset: number }[] = [];
  if (!/[\x80-\xff]/.test(text)) return found;
  const decoder = new Utf8Decoder();
  for (let at = 0, offset = 0; at < bytes.length; at++) {
    if (decoder.needed === 0) offset = at;
    const code = decoder.push(bytes[at]);
    if (code < INCOMPLETE) return undefined;
    if (code >= 0x80) found.push({ code, offset });
  }
  return complete && decoder.needed > 0 ? undefined : found;
}

export const isUtf8 = (head: Head): boolean => highCharacters(head) !== undefined;

function refusal(code: number, offset: number): TermconvError {
  if (code === REPLACEMENT) {
    return new TermconvError(
      `bytes were replaced with U+FFFD (first at offset ${offset}) when this was saved as Unicode, and are gone: ` +
        "record it again with script or picocom -g",
    );
  }
  const what = code < 0 ? "a byte that is not UTF-8" : `${codePointName(code)}, which no byte of this machine becomes,`;
  return new TermconvError(
    `this was saved as Unicode, but has ${what} at offset ${offset}: try -f xterm, or --keep unicode`,
  );
}

function* toBytes(input: Stream, bytesFor: Map<number, number>): Stream {
  const [decoder, out] = [new Utf8Decoder(), new Output()];
  let [offset, start] = [0, 0];
  for (const piece of input) {
    for (const byte of piece.bytes) {
      if (decoder.needed === 0) start = offset;
      offset++;
      const code = decoder.push(byte);
      if (code === INCOMPLETE) continue;
      const original = code >= 0 && code < 0x80 ? code : bytesFor.get(code);
      if (original === undefined) throw refusal(code, start);
      out.byte(original);
    }
    yield { ...piece, bytes: out.take() };
  }
}

/** The first of the dialect's likely code pages that has all of these characters, or else its likeliest. */
function likelyTable(codes: readonly number[], { dialect, charset }: DialectFindings): Map<number, number> {
  const likely = [charset ?? dialect.capture?.codePage ?? WINDOWS_1252, WINDOWS_1252];
  const tables = likely.map(bytesByCharacter);
  return tables.find((table) => codes.every((code) => table.has(code))) ?? tables[0];
}

export const unicode: Filter<DialectFindings> = {
  name: "unicode",
  summary: "an 8-bit stream that was saved as Unicode",
  done: "it was saved as Unicode: took one byte for each character",
  recognise: (head, findings) => {
    const { dialect, declared, note } = findings;
    const characters = highCharacters(head);
    if (characters === undefined || characters.length === 0)
      return declared && characters !== undefined && !head.complete;
    const replaced = characters.find(({ code }) => code === REPLACEMENT);
    if (replaced) throw refusal(replaced.code, replaced.offset);
    if (!declared && !dialect.capture?.latin && characters.length < ENOUGH_CHARACTERS) return false;
    const table = likelyTable(
      characters.map(({ code }) => code),
      findings,
    );
    const foreign = characters.find(({ code }) => !table.has(code));
    if (foreign && declared) throw refusal(foreign.code, foreign.offset);
    if (foreign)
      note(
        `this is valid UTF-8, with ${codePointName(foreign.code)} at offset ${foreign.offset}: -f xterm may be meant`,
      );
    return !foreign;
  },
  apply: (input, findings, head) =>
    toBytes(input, likelyTable(highCharacters(head)?.map(({ code }) => code) ?? [], findings)),
};

const oemFilter = (codePage: string, csi: string): Filter<DialectFindings> => ({
  name: codePage,
  summary: `saved as Unicode through code page ${codePage.slice(2)}, as PowerShell does`,
  done: `took one byte for each character, by code page ${codePage.slice(2)}`,
  hint: ({ text }, { dialect }) => {
    const seen = text.includes(utf8String(`${csi}0m`)) || (dialect.capture?.latin && text.includes(`${csi}0m`));
    return seen ? `"${csi}0m" looks like a control sequence that went through a PC's code page` : undefined;
  },
  apply: (input) => toBytes(input, bytesByCharacter(codePage)),
});

export const cp437 = oemFilter("cp437", "¢");
export const cp850 = oemFilter("cp850", "ø");

/** Whether UTF-8 holds an 8-bit CSI that was turned into a character, or into U+FFFD. */
export const holdsSavedCsi = (head: Head): boolean =>
  /\xc2\x9b[0-?]* ?[@-~]|\xe2\x80\xba[\d>?][\d;>?]* ?[@-~]|\xef\xbf\xbd\d[\d;]*m/.test(head.text) && isUtf8(head);
