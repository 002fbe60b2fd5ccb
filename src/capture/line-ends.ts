// The filters that repair line ends. They judge a stream by its head, and the parser goes on from there.
import { type Head, isWhole, LOOK_AHEAD } from "../detect/head.js";
import type { Dialect } from "../dialects/dialect.js";
import { countMatches } from "../dialects/kit/controls.js";
import type { DialectFindings, Filter } from "./filter.js";
import { rewrite } from "./stream.js";

/** An LF with no CR, after which it matters which column the cursor is in. */
const TELLING_LF = /[^\r\n]\n(?!\n*(?:\r|\x08|\x1b\[[\d;]*[DGHf`]))/g;
/** A bare LF after three or more characters. It would draw a staircase, which hardly any program intends. */
const WIDE_STEP = /[^\r\n]{3}\n+[^\r\n]/;

/**
 * Whether a bare LF in this text should start a new line. A tty puts a CR before each LF, and only a full-screen
 * program sends a bare LF, to move down in the same column. So the bare LFs are weighed against the CR LF pairs and the
 * signs of such a program.
 */
function meansNewline(text: string, isArt: boolean): boolean {
  // Most files of DOS have no bare LF, and this one search then saves the six below.
  if (!/[^\r\n]\n/.test(text)) return false;
  const bare = countMatches(text, TELLING_LF);
  const pairs = countMatches(text, /\r\n/g);
  const stepsBack = countMatches(text, /[^\r\n]\n+(?:\x08|\x1b\[\d*D)/g);
  const addresses = countMatches(text, /\x1b\[\d+;\d+[Hf]/g);
  const isFullScreen = /\x1b\[\d+;\d+r|\x1b\[\?1h/.test(text);
  // The viewers of pictures take every LF for a new line.
  if (isArt && bare > 0 && stepsBack === 0 && !isFullScreen) return true;
  if (bare > pairs + 3 * stepsBack + (isFullScreen ? addresses + 1 : 0)) return true;
  return addresses + stepsBack === 0 && !isFullScreen && WIDE_STEP.test(text);
}

/** Whether the stream has the machine's own line-end byte, other than CR and LF. Those two then mean something else. */
function hasOwnLineEnds(text: string, { capture }: Dialect): boolean {
  const { newline = "\n" } = capture ?? {};
  return !/[\r\n]/.test(newline) && text.includes(newline);
}

/**
 * Counts the cursor addresses that have CR LF among their bytes. A bare LF anywhere shows that no CR was added, and
 * gives 0.
 */
function countBrokenAddresses(text: string, { capture }: Dialect): number {
  const rests = (capture?.addressesWithLf ?? []).flatMap((start) => text.split(start).slice(1));
  const broken = rests.filter((rest) => /^.?\r\n/s.test(rest)).length;
  return broken === 0 || /(?<!\r)\n/.test(text) ? 0 : broken;
}

/** Whether a cursor address is broken, in a stream whose other line ends show that each LF was given a CR. */
function isBrokenByCr(text: string, dialect: Dialect): boolean {
  const broken = countBrokenAddresses(text, dialect);
  const doubled = broken && countMatches(text, /\r\r\n/g);
  return doubled > 0 && 2 * doubled >= countMatches(text, /\n/g) - broken;
}

export const crlf: Filter<DialectFindings> = {
  name: "crlf",
  summary: "the CR that a tty or an editor put before each LF",
  done: "dropped one CR before each LF",
  recognise: ({ text }, { dialect }) => isBrokenByCr(text, dialect),
  hint: ({ text }, { dialect, throughTty }) => {
    if (dialect.capture?.addressesWithLf && countBrokenAddresses(text, dialect) === 0) return undefined;
    const added = text.includes("\r\r\n") || (throughTty && !dialect.unixTty && text.includes("\r\n"));
    return added && dialect.capture?.binary && !hasOwnLineEnds(text, dialect)
      ? "a CR seems to have been put before each LF"
      : undefined;
  },
  apply: (input) => rewrite(input, { pattern: /\r\n/g, replacement: () => "\n", unfinished: /\r$/ }),
};

/** A page that is drawn with a machine's own codes moves its cursor with a bare CR or LF on purpose. */
const isDrawnPage = (text: string, { capture }: DialectFindings["dialect"]): boolean =>
  capture?.art === true && capture.binary === true && /[\x12\x1b\x1f]/.test(text);

export const lf: Filter<DialectFindings> = {
  name: "lf",
  summary: "line ends that became a bare LF",
  done: "made each LF the machine's own line end",
  // On Unix a bare LF is the usual line end, so the user needs no note.
  isUsual: ({ dialect }) => dialect.unixTty === true,
  recognise: ({ text }, { dialect, throughTty }) =>
    dialect.capture?.guessesLineEnds === true &&
    !(throughTty && text.includes("\r\n")) &&
    meansNewline(text, dialect.capture.art === true),
  hint: ({ text }, { dialect }) => {
    // An LF is not repaired automatically in a dialect where it can be a parameter.
    const isMended = dialect.unixTty && !dialect.capture?.binary;
    const needsCr = dialect.capture?.newline !== undefined && !isMended && !hasOwnLineEnds(text, dialect);
    const staircase = needsCr && !isDrawnPage(text, dialect) && !text.includes("\r") && /[ -~]\n[ -~]/.test(text);
    return staircase ? "it has LF but no CR, and an LF does not start a new line on this machine" : undefined;
  },
  apply: (input, { dialect, guesses }, head) => {
    // Where possible, the parser is told and the bytes are left alone, so that offsets stay those of the file.
    guesses.bareNewlines = dialect.capture?.guessesLineEnds && (!isWhole(head) || /(?<!\r)\n/.test(head.text));
    const newline = dialect.capture?.newline ?? "\r\n";
    if (guesses.bareNewlines) return input;
    return rewrite(input, { pattern: newline === "\r\n" ? /(?<!\r)\n/g : /\n/g, replacement: () => newline });
  },
};

/** Whether a bare LF may mean one thing in one part of the stream, and another in the next. */
export const mayMixLineEnds = (head: Head, { dialect, throughTty }: DialectFindings): boolean =>
  dialect.capture?.guessesLineEnds === true &&
  !(throughTty && head.text.includes("\r\n")) &&
  (!isWhole(head) || (head.text.includes("\r\n") && WIDE_STEP.test(head.text)));

/** How many lines end in CR alone. It is 0 if they seem to redraw one line, as a progress bar does. */
function linesEndedByCr(text: string, isArt = false): number {
  if (/\n|\x1b\[[\d;]*[AHK]/.test(text)) return 0;
  const lines = text.split("\r").slice(0, -1).filter(Boolean);
  const shapes = new Set(lines.map((line) => line.replace(/\x1b\[[\d;]*m|[^a-zA-Z\x80-\xff]/g, "")));
  const counters = lines.filter((line) => /\d%|\d\/\d|\.\.\./.test(line)).length;
  if (isArt) return counters * 2 < lines.length ? lines.length : 0;
  const hasBlankLine = text.includes("\r\r");
  return shapes.size * (hasBlankLine ? 8 : 2) > lines.length && (hasBlankLine || counters * 2 < lines.length)
    ? lines.length
    : 0;
}

/** If the user named the dialect, a few CRs may be intended, so more are needed. */
const LEAST_CR_LINES = { detected: 3, named: 8 };

export const cr: Filter<DialectFindings> = {
  name: "cr",
  summary: "lines that end in CR alone",
  done: "made each CR a line end",
  // A pipe that has only paused may yet end its line with an LF.
  recognise: ({ text, complete }, { dialect, named, throughTty }) =>
    dialect.capture?.guessesLineEnds === true &&
    !throughTty &&
    (complete || text.length === LOOK_AHEAD) &&
    linesEndedByCr(text, dialect.capture.art) >= LEAST_CR_LINES[named ? "named" : "detected"],
  hint: ({ text }, { dialect }) =>
    dialect.capture?.newline !== "\r" &&
    !hasOwnLineEnds(text, dialect) &&
    !isDrawnPage(text, dialect) &&
    linesEndedByCr(text.replace(/\n$/, "")) > (text.endsWith("\n") ? LEAST_CR_LINES.named : 1) &&
    text.length > 40
      ? "its lines seem to end in CR alone, so each is drawn over the last"
      : undefined,
  apply: (input, { dialect }) =>
    rewrite(input, {
      pattern: /\r(?=[^\n])/g,
      replacement: () => dialect.capture?.newline ?? "\r\n",
      unfinished: /\r$/,
    }),
};
