// How a file was saved: compressed, or in one of the two forms in which Windows writes text.
import { table } from "../convert/catalogue.js";
import type { Stream } from "../convert/feed.js";
import type { Head } from "../detect/head.js";
import { NO_BYTES, utf8Bytes } from "../util/bytes.js";
import { SUB } from "../util/control-codes.js";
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
