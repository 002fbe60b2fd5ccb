import { TermconvError } from "../util/errors.js";
import type { Filter } from "./filter.js";
import { lineBatches, rewrite, type Stream, startsOf } from "./stream.js";
import { OPENING_OPTIONS, TelnetDecoder } from "./telnet.js";
import { possibleSize } from "./wrappers.js";

const nothing = (): string => "";
const REST_OF_LINE = "[^\\n]{0,4096}";

export const script: Filter = {
  name: "script",
  summary: "the header and footer that script writes",
  done: "dropped the header and footer of script",
  recognise: ({ text }) => /^Script started on [^\n]*\d:\d\d[^\n]*\n/.test(text),
  apply: (input, findings, { text }) => {
    const [cols, rows] = /^[^\n]* COLUMNS="(\d+)" LINES="(\d+)"/.exec(text)?.slice(1).map(Number) ?? [];
    Object.assign(findings, { throughTty: true, recordedSize: possibleSize(cols, rows) ?? findings.recordedSize });
    const [header, footer] = ["Script started on ", "\nScript done on "];
    return rewrite(input, {
      pattern: new RegExp(`((?<=\\n)${header}|${footer})${REST_OF_LINE}\\n`, "g"),
      replacement: nothing,
      unfinished: new RegExp(`((?<=\\n)${startsOf(header, REST_OF_LINE)}|${startsOf(footer, REST_OF_LINE)})$`),
    });
  },
};

const PUTTY_RULE = `${"=~".repeat(11)}=`;
const PUTTY_HEADER = `${PUTTY_RULE} PuTTY log [\\d. :]{19} ${PUTTY_RULE}\\r?\\n`;

export const putty: Filter = {
  name: "putty",
  summary: "the header of a PuTTY log",
  done: "dropped the header of a PuTTY log",
  recognise: ({ text }, { note }) => {
    const header = new RegExp(`^${PUTTY_HEADER}`).exec(text)?.[0];
    if (header === undefined) return false;
    const body = text.slice(header.length);
    if (body.startsWith("Event Log: ")) {
      throw new TermconvError(
        'this is a PuTTY packet log: set Session, Logging to "All session output" and capture again',
      );
    }
    if (body !== "" && !/[^\r\n\t -\x7e\xa0-\xff]/.test(body)) {
      note('it has no control codes: if PuTTY logged "Printable output" they are lost, so choose "All session output"');
    }
    return true;
  },
  apply: (input) =>
    rewrite(input, {
      pattern: new RegExp(PUTTY_HEADER, "g"),
      replacement: nothing,
      unfinished: new RegExp(`${startsOf(`${PUTTY_RULE} PuTTY log `, "[\\d. :=~\\r]{0,48}")}$`),
    }),
};

export const telnet: Filter = {
  name: "telnet",
  summary: "telnet's commands, in a raw capture of a connection",
  done: "dropped telnet's commands",
  recognise: ({ text, bytes }) => /^\xff[\xfb\xfd].\xff[\xf0-\xfe]/s.test(text) && bytes[2] < OPENING_OPTIONS,
  async *apply(input) {
    const decoder = new TelnetDecoder();
    for await (const piece of input) yield { ...piece, bytes: decoder.decode(piece.bytes) };
  },
};

interface Stretch {
  readonly seconds: number;
  readonly count: number;
  readonly typed: boolean;
}

async function* readTiming(timing: Stream): AsyncGenerator<Stretch> {
  const logs: Record<string, string | undefined> = {};
  let seconds = 0;
  for await (const batch of lineBatches(timing)) {
    for (const { text = "", number } of batch) {
      const [, kind = "O", delay, rest] = /^(?:([OISH]) )?(\d+\.\d+) (.*)$/.exec(text.trim()) ?? [];
      if (delay === undefined || ("OI".includes(kind) && !/^\d+$/.test(rest))) {
        throw new TermconvError(
          `line ${number} of the timing file is not one of script's: check the name after --timing`,
        );
      }
      seconds += Number(delay);
      const [, log, name] = /^(INPUT|OUTPUT)_LOG (.*)/.exec(rest) ?? [];
      if (log !== undefined) logs[log] = name;
      // What was typed is only in this log if it was not given one of its own.
      const inThisLog = kind === "O" || (kind === "I" && (logs.INPUT ?? logs.OUTPUT) === logs.OUTPUT);
      if (inThisLog && Number(rest) > 0) yield { seconds, count: Number(rest), typed: kind === "I" };
    }
  }
}

/** Gives a log of script its times, and drops the typed bytes that `script -B` mixes in. */
export async function* applyTiming(input: Stream, timing: Stream): Stream {
  const stretches = readTiming(timing);
  let stretch: Stretch = { seconds: 0, count: 0, typed: false };
  let left = 0;
  for await (const { bytes } of input) {
    for (let at = 0; at < bytes.length; ) {
      if (left === 0) {
        const next = await stretches.next();
        stretch = next.done ? { ...stretch, count: Number.POSITIVE_INFINITY, typed: false } : next.value;
        left = stretch.count;
      }
      const count = Math.min(left, bytes.length - at);
      if (!stretch.typed) yield { bytes: bytes.subarray(at, at + count), seconds: stretch.seconds };
      at += count;
      left -= count;
    }
  }
}
