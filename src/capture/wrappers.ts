import { MAX_SIZE, type Size } from "../ir/sink.js";
import { utf8Bytes } from "../util/bytes.js";
import { TermconvError } from "../util/errors.js";
import { type Fields, firstRecord, integerIn, parseJson } from "../util/json-lines.js";
import type { Filter } from "./filter.js";
import { lineBatches, slice } from "./stream.js";

export const utf16: Filter = {
  name: "utf16",
  summary: "UTF-16, as Windows PowerShell's > writes",
  done: "read it as UTF-16",
  recognise: ({ bytes, text, complete }) => {
    if (!/^(\xff\xfe|\xfe\xff)/.test(text) || (complete && bytes.length % 2 === 1)) return false;
    const highBytes = bytes.subarray(2).filter((_, at) => at % 2 === (bytes[0] === 0xff ? 1 : 0));
    return highBytes.length > 0 && highBytes.filter((byte) => byte === 0).length * 2 >= highBytes.length;
  },
  async *apply(input, findings, head) {
    findings.declared = true;
    const decoder = new TextDecoder(head.bytes[0] === 0xfe ? "utf-16be" : "utf-16le");
    for await (const { bytes } of input) yield { bytes: utf8Bytes(decoder.decode(bytes, { stream: true })) };
    yield { bytes: utf8Bytes(decoder.decode()) };
  },
};

const BOM = "\xef\xbb\xbf";

export const bom: Filter = {
  name: "bom",
  summary: "a UTF-8 byte order mark",
  done: "dropped a UTF-8 byte order mark",
  recognise: ({ text }) => text.startsWith(BOM),
  apply: (input, findings, { text }) => {
    findings.declared = true;
    return slice(input, text.startsWith(BOM) ? BOM.length : 0);
  },
};

const LONGEST_EVENT = 4 * 1024 * 1024;

/** A recorded size, if it is one that a screen can have. */
export function possibleSize(cols: unknown, rows: unknown): Size | undefined {
  const size = { cols: integerIn(cols, 1, MAX_SIZE.cols) ?? 0, rows: integerIn(rows, 1, MAX_SIZE.rows) ?? 0 };
  return size.cols > 0 && size.rows > 0 ? size : undefined;
}

function headerSize(header: Fields | undefined): [cols: unknown, rows: unknown] {
  const { version, width, height, term } = header?.values ?? {};
  const { cols, rows } = (term ?? {}) as Record<string, unknown>;
  return version === 2 ? [width, height] : version === 3 ? [cols, rows] : [undefined, undefined];
}

const isEvent = (value: unknown): value is [number, string, unknown] =>
  Array.isArray(value) &&
  Number.isFinite(value[0]) &&
  typeof value[1] === "string" &&
  (value[1] !== "o" || typeof value[2] === "string");

export const asciicast: Filter = {
  name: "asciicast",
  summary: "an asciinema recording, v2 or v3",
  done: "joined the output of an asciicast recording",
  recognise: ({ bytes, text }) => {
    if (!/^\s*\{/.test(text)) return false;
    if (/^[^[]*"version"\s*:\s*1\b/.test(text) && /"width"\s*:/.test(text) && /"stdout"\s*:/.test(text)) {
      throw new TermconvError("this is an asciicast of version 1: make a newer one of it with `asciinema convert`");
    }
    return headerSize(firstRecord(bytes)).every((value) => typeof value === "number");
  },
  async *apply(input, findings, head) {
    const header = firstRecord(head.bytes);
    Object.assign(findings, { declared: true, throughTty: true, recordedSize: possibleSize(...headerSize(header)) });
    let [seconds, pastHeader] = [0, false];
    for await (const batch of lineBatches(input, LONGEST_EVENT)) {
      for (const { text, number, last } of batch) {
        const skip = !pastHeader || text?.startsWith("#");
        pastHeader = true;
        if (skip) continue;
        const event = text === undefined ? undefined : parseJson(text);
        if (!isEvent(event)) {
          const fault = text === undefined ? "is over 4 MiB" : "is not an event";
          if (!last || text === undefined)
            throw new TermconvError(`line ${number} of the asciicast ${fault}: mend or delete it`);
          findings.note(`the asciicast is cut short in line ${number}`);
          continue;
        }
        const [time, code, data] = event;
        seconds = header?.values.version === 3 ? seconds + time : time;
        const [cols, rows] = code === "r" ? String(data).split("x", 2).map(Number) : [];
        const size = possibleSize(cols, rows);
        if (code === "o") yield { bytes: utf8Bytes(String(data)), seconds };
        else if (size) yield { bytes: new Uint8Array(), seconds, size };
      }
    }
  },
};
