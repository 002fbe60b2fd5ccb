import type { Stream } from "../convert/feed.js";
import type { Head } from "../detect/head.js";
import type { Theme } from "../formats/format.js";
import { NO_BYTES, utf8Bytes } from "../util/bytes.js";
import { TermconvError } from "../util/errors.js";
import { asString, type Fields, firstRecord, parseJson } from "../util/json-lines.js";
import type { Filter, Findings } from "./filter.js";
import { lineBatches, possibleSize } from "./stream.js";

const LONGEST_EVENT = 4 * 1024 * 1024;

function headerSize(header: Fields | undefined): [cols: unknown, rows: unknown] {
  const { version, width, height, term } = header?.values ?? {};
  const { cols, rows } = (term ?? {}) as Record<string, unknown>;
  return version === 2 ? [width, height] : version === 3 ? [cols, rows] : [undefined, undefined];
}

const member = (value: unknown, name: string): unknown => (value as Record<string, unknown> | undefined)?.[name];

function themeOf(given: unknown): Theme | undefined {
  const [fg, bg, palette] = ["fg", "bg", "palette"].map((name) => asString(member(given, name)) ?? "");
  const colours = [fg, bg, ...palette.split(":")];
  if (![10, 18].includes(colours.length) || !colours.every((colour) => /^#[\da-f]{6}$/i.test(colour))) return undefined;
  const [ink, paper, ...entries] = colours.map((colour) => Number.parseInt(colour.slice(1), 16));
  return { ink, paper, palette: entries };
}

/** What a header says of the terminal. Version 3 has these fields inside `term`. */
function statedIn({ values }: Fields): Pick<Findings, "term" | "recording"> {
  const { term, env, theme, idle_time_limit: limit } = values;
  const idleLimit = typeof limit === "number" && limit > 0 ? limit : undefined;
  return {
    term: asString(member(term, "type") ?? member(env, "TERM")),
    recording: { theme: themeOf(member(term, "theme") ?? theme), idleLimit },
  };
}

const isEvent = (value: unknown): value is [number, string, unknown] =>
  Array.isArray(value) &&
  Number.isFinite(value[0]) &&
  typeof value[1] === "string" &&
  (value[1] !== "o" || typeof value[2] === "string");

/** Versions 2 and 3 have a line for each event. */
function* readLines(input: Stream, isRelative: boolean, { note }: Findings): Stream {
  let [seconds, pastHeader] = [0, false];
  for (const { lines, wait } of lineBatches(input, LONGEST_EVENT)) {
    for (const { text, number, last } of lines) {
      const skip = !pastHeader || text?.startsWith("#");
      pastHeader = true;
      if (skip) continue;
      const event = text === undefined ? undefined : parseJson(text);
      if (!isEvent(event)) {
        const fault = text === undefined ? "is over 4 MiB" : "is not an event";
        if (!last || text === undefined)
          throw new TermconvError(`line ${number} of the asciicast ${fault}: mend or delete it`);
        note(`the asciicast is cut short in line ${number}`);
        continue;
      }
      const [time, code, data] = event;
      seconds = isRelative ? seconds + time : time;
      const [cols, rows] = code === "r" ? String(data).split("x", 2).map(Number) : [];
      const size = possibleSize(cols, rows);
      if (code === "o") yield { bytes: utf8Bytes(String(data)), seconds };
      else if (code === "m") yield { bytes: NO_BYTES, seconds, marker: asString(data) ?? "" };
      else if (size) yield { bytes: NO_BYTES, seconds, size };
    }
    yield { bytes: NO_BYTES, wait };
  }
}

const STRING = '"[^"\\\\]*(?:\\\\.[^"\\\\]*)*"';
const FRAMES_START = /"stdout"\s*:\s*\[/;
const FRAME = new RegExp(`\\s*(?:,\\s*)?\\[\\s*([\\d.eE+-]+)\\s*,\\s*(${STRING})\\s*\\]`, "y");

/** In version 1 the "version" field may follow the frames, beyond the look-ahead, so the frames identify the file. */
const isVersion1 = (text: string): boolean =>
  /^\s*\{/.test(text) &&
  (/"stdout"\s*:\s*\[\s*\[\s*[\d.eE+-]+\s*,\s*"/.test(text) ||
    (/"stdout"\s*:\s*\[\s*\]/.test(text) && field(text, "version") === 1));

/** A field of version 1, which may stand before the frames or after them. */
const field = (text: string, name: string): unknown =>
  parseJson(new RegExp(`[{,]\\s*"${name}"\\s*:\\s*(\\d+|${STRING})`).exec(text)?.[1] ?? "");

/** Version 1 is one JSON value, which is read frame by frame so that it is never held whole. */
function* readFrames(input: Stream, { note }: Findings): Stream {
  const [decoder, frame] = [new TextDecoder(), new RegExp(FRAME)];
  let [text, seconds, count, started] = ["", 0, 0, false];
  const damaged = (): TermconvError =>
    new TermconvError(`frame ${count + 1} of the asciicast is damaged, or over 4 MiB: mend or delete it`);
  for (const { bytes, wait } of input) {
    text += decoder.decode(bytes, { stream: true });
    const start = started ? undefined : FRAMES_START.exec(text);
    if (start) [text, started] = [text.slice(start.index + start[0].length), true];
    let read = 0;
    frame.lastIndex = 0;
    for (let match = started && frame.exec(text); match; match = frame.exec(text)) {
      const data = asString(parseJson(match[2]));
      if (data === undefined || !Number.isFinite(Number(match[1]))) throw damaged();
      [read, seconds, count] = [frame.lastIndex, seconds + Number(match[1]), count + 1];
      yield { bytes: utf8Bytes(data), seconds };
    }
    text = text.slice(read);
    if (started && /^\s*\]/.test(text)) return;
    if (text.length > LONGEST_EVENT) throw damaged();
    yield { bytes: NO_BYTES, wait };
  }
  if (/\]\s*\}\s*$|\]\s*,\s*"\w+"\s*:/.test(text)) throw damaged();
  note(`the asciicast is cut short after frame ${count}`);
}

const hasHeaderLine = ({ bytes, text }: Head): boolean =>
  /^\s*\{/.test(text) && headerSize(firstRecord(bytes)).every((value) => typeof value === "number");

export const asciicast: Filter = {
  name: "asciicast",
  summary: "an asciinema recording, v1 to v3",
  done: "joined the output of an asciicast recording",
  // This also waits for the first line of any other JSON, such as the IR.
  cutHeader: /^\{(?:\s*|\s*"[^\n]*|\s*"version":\s*1,(?!.*"stdout"\s*:\s*\[\s*\[[^"]*").*)$/s,
  recognise: (head) => hasHeaderLine(head) || isVersion1(head.text),
  apply(input, findings, head) {
    const header = hasHeaderLine(head) ? firstRecord(head.bytes) : undefined;
    if (!header && !isVersion1(head.text))
      throw new TermconvError("it does not start with the header of an asciicast: leave out --undo asciicast");
    const text = header ? "" : new TextDecoder().decode(head.bytes);
    const [cols, rows] = header ? headerSize(header) : [field(text, "width"), field(text, "height")];
    const title = asString(header ? header.values.title : field(text, "title"));
    Object.assign(findings, { declared: true, throughTty: true, recordedSize: possibleSize(cols, rows), title });
    Object.assign(findings, header ? statedIn(header) : { term: asString(field(text, "TERM")) });
    if (cols === undefined) findings.note("its size comes after its frames, too late to be used: give it with --size");
    return header ? readLines(input, header.values.version === 3, findings) : readFrames(input, findings);
  },
};
