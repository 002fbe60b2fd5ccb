// Finds the dialect and the character set of a capture, where the user has not named them.

import type { Stream } from "../convert/feed.js";
import type { Options } from "../convert/options.js";
import { type SourceDialect, sourceDialect } from "../convert/source.js";
import { type ChosenCharset, chooseCharset, isInWideSet } from "../detect/charset.js";
import { type Detection, type DetectionHints, detectWith } from "../detect/dialect.js";
import { SURE_UTF8, textEncoding, withoutCutCharacter } from "../detect/encoding.js";
import { type Head, hasPaused, headOf } from "../detect/head.js";
import type { CellFile } from "../detect/kind.js";
import { plainEnd, SHORT_LEAD } from "../detect/plain.js";
import { isPlain } from "../detect/sample.js";
import type { Sauce } from "../detect/sauce.js";
import { believeTerm } from "../detect/term.js";
import type { TextEncoding } from "../dialects/dialect.js";
import { hasArtName } from "../dialects/kit/odds.js";
import { byteString, bytesOf } from "../util/bytes.js";
import { NoStream } from "../util/errors.js";
import type { Findings } from "./filter.js";
import { holdsSavedCsi, unicode } from "./unicode.js";

/** Matches the IR inside a JSON array, in a Markdown fence or after a comment. */
const WRAPPED_IR = /^[^{]{1,200}\{\s*"op":\s*"start",/;

function guessDialect(head: Head, hints: DetectionHints, raw: boolean): Detection {
  if (raw || hints.given?.charset !== undefined || !holdsSavedCsi(head)) return detectWith(head.bytes, hints);
  const restored = bytesOf(new TextDecoder().decode(head.bytes).replace(/[›\ufffd]/g, "\x9b"));
  return detectWith(restored, { accept: ({ capture }) => capture?.latin === true });
}

function refuseData(): never {
  throw new NoStream("binary data", ", which reads as no machine's screen; -f reads it anyway");
}

const sureOf = ({ dialect: { name }, evidence }: CellFile): Detection => ({
  dialect: name,
  confidence: "high",
  runnerUp: name,
  same: false,
  evidence: evidence ? [evidence] : [],
});

export interface Identity {
  readonly dialect: SourceDialect;
  readonly detection?: Detection | undefined;
  /** The dialect is the terminal that the recording names. */
  readonly isRecorded?: boolean;
  readonly charset?: ChosenCharset | undefined;
  readonly encoding?: TextEncoding;
}

const LONGEST_SEARCH = 16 * 1024 * 1024;

export function holdsUtf8(stream: Stream): boolean {
  let length = 0;
  for (const { bytes } of stream) {
    if (SURE_UTF8.test(byteString(bytes))) return true;
    length += bytes.length;
    if (length > LONGEST_SEARCH) break;
  }
  return false;
}

/**
 * Whether the stream was taken for a PC's art by its bytes alone. It may then be the firmware's part of a modern log.
 */
export const mayBeFirmware = (dialect: SourceDialect, name: string | undefined): boolean =>
  dialect.capture?.art === true && dialect.capture.codePage === "cp437" && !hasArtName(name);

/** An old machine's session is mostly plain lines too, so many more are needed if they end in CR LF. */
const PLAIN_LINES = { bare: { least: 10, share: 0.75 }, any: { least: 100, share: 0.95 } };

/** Whether the odd bytes are a few among plain lines that go on after them. */
function goesOnPlain({ text }: Head): boolean {
  const lines = text.split("\n");
  const plain = lines.filter((line) => line.length > 1 && isPlain(line)).length;
  const { least, share } = text.includes("\r\n") ? PLAIN_LINES.any : PLAIN_LINES.bare;
  return plain >= least && plain > share * lines.length;
}

/** Why the stream is a modern log after all, if it is. */
function whyLog(guess: Detection, head: Head, hints: DetectionHints, restHoldsUtf8: () => boolean): string | undefined {
  const dialect = sourceDialect(guess.dialect);
  if (dialect.capture?.encoding !== undefined && dialect.capture.encoding !== "bytes") return undefined;
  // Line noise or a stray control must not decide how all of a long log is read, or the rest of a pipe.
  const isPartial = head.skipped > 0 || (!head.complete && head.bytes.length < SHORT_LEAD);
  if (
    isPartial &&
    (guess.evidence.length === 0 || (head.skipped > 0 && guess.confidence !== "high" && goesOnPlain(head)))
  )
    return "plain lines around a few odd bytes";
  // Firmware draws boxes as art does, and the characters of Japanese or Chinese look like them.
  if (hints.encoding === "utf8" || !mayBeFirmware(dialect, hints.name)) return undefined;
  if (SURE_UTF8.test(head.text) || (!head.complete && restHoldsUtf8())) return "UTF-8 beside the glyphs of a PC";
  return hints.encoding === "graphics" && isInWideSet(head.text) ? "characters of several bytes" : undefined;
}

function asLog(
  guess: Detection,
  head: Head,
  hints: DetectionHints,
  restHoldsUtf8: () => boolean,
): Detection | undefined {
  const reason = whyLog(guess, head, hints, restHoldsUtf8);
  if (reason === undefined) return undefined;
  const { dialect } = detectWith(head.bytes, { ...hints, accept: ({ capture }) => capture?.encoding === "utf8" });
  return { dialect, confidence: "high", runnerUp: guess.dialect, same: false, evidence: [reason] };
}

export function identify(
  whole: Head,
  findings: Findings,
  sauce: Sauce | undefined,
  options: Options,
  restHoldsUtf8 = (): boolean => false,
): Identity {
  const { raw = false, name = "" } = options;
  const { named, applied, asked, term, note, cellFile } = findings;
  const head = whole.complete ? whole : headOf(withoutCutCharacter(whole.bytes), false, whole.skipped);
  const encoding = textEncoding(head.text);
  const filters = [...applied, ...asked];
  const hints = {
    given: options,
    encoding,
    ...(!raw && { name, sauceFont: sauce?.font, sauceType: sauce?.type, filters, findsCharset: true }),
  };
  // A pipe that has only paused is never refused as data, since a serial line may start with noise.
  const isAllThere = !hasPaused(whole) && head.skipped === 0;
  const mayBeData = isAllThere && !raw && term === undefined && asked.length === 0;
  const onNoScreen = mayBeData && plainEnd(head.bytes) <= SHORT_LEAD ? refuseData : undefined;
  const guess = named
    ? undefined
    : ((cellFile && sureOf(cellFile)) ?? guessDialect(head, { ...hints, onNoScreen }, raw));
  const recorded = guess && term !== undefined ? believeTerm(term, guess, head, encoding) : undefined;
  const mayBeLog = guess && !raw && !sauce && options.charset === undefined;
  const detection = recorded ?? (mayBeLog ? asLog(guess, head, hints, restHoldsUtf8) : undefined) ?? guess;
  const dialect = named ?? sourceDialect(detection?.dialect ?? "");
  const identity = { dialect, detection, encoding, isRecorded: recorded !== undefined };
  if (raw || options.charset !== undefined) return identity;
  if (detection && dialect.capture?.encoding !== "json" && WRAPPED_IR.test(head.text))
    note("this seems to be termconv's IR with other text around it: give it one op on each line, and nothing else");
  const undoesUnicode = filters.includes(unicode.name);
  return {
    ...identity,
    charset: chooseCharset({ dialect, head, encoding, sauce, name, named: !!named, undoesUnicode, note }),
  };
}
