// How a file was saved: compressed, as Windows writes text, or with the header of a machine's disk system.

import { table } from "../convert/catalogue.js";
import type { Stream } from "../convert/feed.js";
import type { Head } from "../detect/head.js";
import { littleEndian, NO_BYTES, utf8Bytes } from "../util/bytes.js";
import { SUB } from "../util/control-codes.js";
import { TermconvError } from "../util/errors.js";
import { Gunzip, isGzip } from "../util/gunzip.js";
import { encodingOf } from "../util/lines.js";
import type { Filter, Findings } from "./filter.js";
import { markPadding } from "./padding.js";
import { slice } from "./stream.js";
import { opensAsTelnet } from "./telnet.js";
import { isUtf8 } from "./unicode.js";

export function* gunzip(input: Stream): Stream {
  const unpacker = new Gunzip(table("pako")());
  for (const { bytes, padding, wait } of markPadding(input, 1)) {
    if (padding && bytes[0] === SUB) break;
    for (const part of unpacker.write(bytes)) yield { bytes: part };
    yield { bytes: NO_BYTES, wait };
  }
  unpacker.end();
}

export const gzip: Filter = {
  name: "gzip",
  summary: "gzip compression",
  done: "unpacked gzip",
  cutHeader: /^\x1f\x8b?$/,
  recognise: ({ text }) => isGzip(text),
  apply: (input, findings) => {
    findings.declared = false;
    return gunzip(input);
  },
};

const BYTE_ORDER_MARK = /^(\xff\xfe|\xfe\xff)/;
/** Without a byte order mark, the file must start with twelve ASCII characters, each with a zero byte beside it. */
const UNMARKED = /^(?:[\t\n\r\x1b -~]\0){12}|^(?:\0[\t\n\r\x1b -~]){12}/;

const utf16Encoding = (bytes: Uint8Array): string => (encodingOf(bytes) === "utf-16be" ? "utf-16be" : "utf-16le");

/** FF FE is also two glyphs of a CPC, and the start of a telnet command, so the rest has to look like text too. */
function isUtf16(head: Head, { named }: Findings): boolean {
  const { bytes, text, complete } = head;
  const isBinary = named?.capture?.binary === true;
  const isMarked = BYTE_ORDER_MARK.test(text);
  if ((complete && bytes.length % 2 === 1) || opensAsTelnet(head)) return false;
  if (!isMarked && (isBinary || !UNMARKED.test(text))) return false;
  const decoded = new TextDecoder(utf16Encoding(bytes)).decode(bytes, { stream: true });
  const latin = decoded.replace(/[^\0-\xff]/g, "");
  if (decoded !== "" && latin.length * 2 >= decoded.length) return true;
  if (!isMarked || /[\p{Cn}\p{Co}\ufffd]/u.test(decoded)) return false;
  // Plain ASCII read as UTF-16 gives valid Chinese characters, but never a line end or a space.
  return isBinary
    ? latin.includes("\n")
    : /[\n ]/.test(latin) || /[^\t\n\r -~]/.test(text.slice(2)) || /^[─-▟]+$/.test(decoded);
}

export const utf16: Filter = {
  name: "utf16",
  summary: "UTF-16, as Windows PowerShell's > writes",
  done: "read it as UTF-16",
  cutHeader: /^(?:\xfe|(?:\xff\xfe|\xfe\xff).{0,5}|(?:[^\0]\0){1,11}[^\0]?|(?:\0[^\0]){1,11}\0?)$/s,
  recognise: isUtf16,
  *apply(input, findings, head) {
    findings.declared = true;
    const decoder = new TextDecoder(utf16Encoding(head.bytes));
    for (const { bytes, wait } of input) yield { bytes: utf8Bytes(decoder.decode(bytes, { stream: true })), wait };
    yield { bytes: utf8Bytes(decoder.decode()) };
  },
};

const BOM = "\xef\xbb\xbf";

export const bom: Filter = {
  name: "bom",
  summary: "a UTF-8 byte order mark",
  done: "dropped a UTF-8 byte order mark",
  cutHeader: /^\xef\xbb?$/,
  recognise: (head, { named }) => head.text.startsWith(BOM) && (!named?.capture?.binary || isUtf8(head)),
  apply: (input, findings, { text }) => {
    findings.declared = true;
    return slice(input, text.startsWith(BOM) ? BOM.length : 0);
  },
};

const AMSDOS = { size: 128, type: 18, length: 64, checksum: 67, mostStaleBytes: 1023 };

/** The length of the data that an AMSDOS header states, or 0 if these bytes are not such a header. */
function amsdosLength(header: Uint8Array): number {
  const sum = header.subarray(0, AMSDOS.checksum).reduce((total, byte) => total + byte, 0);
  const isHeader = header.length >= AMSDOS.size && sum === littleEndian(header, AMSDOS.checksum, 2);
  return isHeader ? littleEndian(header, AMSDOS.length, 3) : 0;
}

export const amsdos: Filter = {
  name: "amsdos",
  summary: "the header of a CPC disk file, and the stale bytes after its end",
  done: "dropped an AMSDOS header, and cut the file to the length in it",
  cutHeader: /^\0[ -~]{11}\0.{0,114}$/s,
  recognise: ({ bytes, complete }, findings) => {
    const length = amsdosLength(bytes);
    if (length === 0) return false;
    const total = complete ? bytes.length : findings.length;
    const stale = (total ?? bytes.length) - AMSDOS.size - length;
    if (stale > AMSDOS.mostStaleBytes || (stale < 0 && total !== undefined)) return false;
    if (bytes[AMSDOS.type] <= 1) {
      throw new TermconvError(
        "this is a tokenised BASIC program with an AMSDOS header: run it, and capture what it prints",
      );
    }
    return true;
  },
  apply: (input, _findings, { bytes }) =>
    amsdosLength(bytes) > 0 ? slice(input, AMSDOS.size, AMSDOS.size + amsdosLength(bytes)) : slice(input, 0),
};

const S00 = { magic: "C64File\0", size: 26 };

export const s00: Filter = {
  name: "s00",
  summary: "the header of a Commodore's sequential file, as the emulator PC64 saves it",
  done: "dropped the header of an .s00 file",
  cutHeader: /^C6(?:4(?:F(?:i(?:le?)?)?)?)?$/,
  recognise: ({ text }) => text.startsWith(S00.magic),
  apply: (input, _findings, { text }) => slice(input, text.startsWith(S00.magic) ? S00.size : 0),
};
