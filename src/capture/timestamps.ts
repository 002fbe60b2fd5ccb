import { sourceOf } from "../convert/source.js";
import type { Head } from "../detect/head.js";
import { TEXT } from "../listing/entry.js";
import { Lister } from "../listing/lister.js";
import type { DialectFindings, Filter } from "./filter.js";
import { rewrite } from "./stream.js";

/** A time of day, with or without a date, or tio's seconds since 1970. */
const STAMP = "\\[(?:(?:\\d{4}-\\d\\d-\\d\\d[T ]|\\d{1,4} )?\\d\\d:\\d\\d:\\d\\d|\\d{10})(?:\\.\\d{3,6})?\\] ";
const LONGEST_STAMP = 29;
/** minicom starts to stamp only after a line or two. */
const MOST_UNSTAMPED = 2;

/** Control codes and colour sequences that any log may have, and that therefore do not show an old machine. */
const OF_ANY_TEXT = /^[\0\x07-\x0a\x0c\r\x1a]$/;
const OF_ANY_LOG = /^\x1b\[[\d;]*[mK]$/;

function isStamped({ text, complete }: Head): boolean {
  if (!/[\r\n]\[\d/.test(text)) return false;
  const lines = text.split("\n").map((line) => line.replace(/^\r+/, ""));
  if (!complete && (lines.at(-1)?.length ?? 0) < LONGEST_STAMP) lines.pop();
  const stamp = new RegExp(`^${STAMP}`);
  const shapes = lines.filter((line) => line !== "").map((line) => stamp.exec(line)?.[0].replace(/\d+/g, "0"));
  const first = shapes.findIndex((shape) => shape !== undefined);
  // Only minicom leaves lines bare, and it always gives the date.
  const isLate = first > 0 && first <= MOST_UNSTAMPED && shapes[first]?.startsWith("[0-0-0 ") === true;
  return (
    (first === 0 || isLate) &&
    shapes.length - first >= 2 &&
    shapes.slice(first).every((shape) => shape === shapes[first])
  );
}

const isModern = ({ dialect }: DialectFindings): boolean => dialect.capture?.takesRecordedSize === true;

/** Whether the stream is an old machine's, which had no clock to stamp its lines with, rather than a program's log. */
function hasOwnCodes({ bytes }: Head, { dialect, named }: DialectFindings): boolean {
  let found = false;
  const lister = new Lister(sourceOf(dialect), ({ name, status, bytes: code }) => {
    const isCommon = OF_ANY_TEXT.test(code) || (!named && OF_ANY_LOG.test(code));
    found ||= name !== TEXT && status === "ok" && !isCommon;
  });
  lister.write(bytes);
  lister.end();
  return found;
}

const mayHaveRecorderStamps = (head: Head, context: DialectFindings): boolean =>
  !isModern(context) && !(context.dialect.unixTty && context.isUtf8) && isStamped(head);

export const timestamps: Filter<DialectFindings> = {
  name: "timestamps",
  summary: "the time that tio, Tera Term or minicom put before each line",
  done: "dropped the timestamp before each line",
  recognise: (head, context) =>
    mayHaveRecorderStamps(head, context) && (context.version1 || hasOwnCodes(head, context)),
  hint: (head, context) =>
    mayHaveRecorderStamps(head, context) ? "each line starts with a time, perhaps a recorder's" : undefined,
  apply: (input) =>
    rewrite(input, {
      pattern: new RegExp(`(?<=[\\r\\n])${STAMP}`, "g"),
      replacement: () => "",
      unfinished: /(?<=[\r\n])\[[\d\-T :.]{0,26}\]?$/,
    }),
};
