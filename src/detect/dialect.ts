import { findDialect, isPlugin, listDialects, listResolvers } from "../convert/catalogue.js";
import { LATIN_1, namedCodePage, readsCodePage, UTF_8 } from "../convert/code-pages.js";
import { Conversion } from "../convert/conversion.js";
import { checkedBytes, type Options } from "../convert/options.js";
import {
  hasSize,
  isJson,
  isSource,
  type Source,
  type SourceDialect,
  sourceDialect,
  sourceOf,
} from "../convert/source.js";
import { formatTarget } from "../convert/target.js";
import { type Clue, type Dialect, familyOf, type Sample } from "../dialects/dialect.js";
import { counted } from "../dialects/kit/controls.js";
import { hasArtName, hasOwnSuffix, PROOF } from "../dialects/kit/odds.js";
import { TEXT_FORMAT } from "../formats/plain.js";
import { MAX_SIZE, type Size, sizeName } from "../ir/sink.js";
import { byteString } from "../util/bytes.js";
import { LF, SUB } from "../util/control-codes.js";
import { once } from "../util/once.js";
import { readsAsScreen } from "./binary.js";
import { fontCodePage } from "./charset.js";
import { isEightBitText, textEncoding, withoutCutCharacter } from "./encoding.js";
import { LOOK_AHEAD } from "./head.js";
import { hasOwnMark, ownFileClues } from "./kind.js";
import { plainEnd, SHORT_LEAD } from "./plain.js";
import { isPlain, type Parsed, readColouredText, readSample, tellingPart } from "./sample.js";

export interface Detection {
  readonly dialect: string;
  readonly confidence: "high" | "medium" | "low";
  /** The likeliest dialect of another machine. */
  readonly runnerUp: string;
  /** The runner-up would draw the same words and graphics, so it hardly matters which is right. */
  readonly same: boolean;
  readonly evidence: readonly string[];
  /** A size that the stream points to, if that is not the dialect's default. */
  readonly size?: Size;
  /** What stays in doubt even though this dialect leads by far. */
  readonly doubt?: string;
}

/** @internal What is known of a stream beyond its first bytes. */
export interface DetectionHints extends Pick<Sample, "sauceFont" | "name" | "encoding" | "filters"> {
  /** What the user has said of the source. */
  readonly given?: Options;
  /** The caller will find the character set of 8-bit text, so a modern terminal can have written that. */
  readonly findsCharset?: boolean;
  readonly sauceType?: string | undefined;
  /**
   * Called if no likely dialect reads the sample as a screen. It is given only if enough of the stream is there to
   * tell.
   */
  readonly onNoScreen?: (() => never) | undefined;
  readonly accept?: (dialect: SourceDialect) => boolean;
}

interface Candidate {
  readonly dialect: SourceDialect;
  readonly charset: string | undefined;
  /** The bytes that the dialect was given to read. */
  readonly bytes: Uint8Array;
  readonly clues: Clue[];
  readonly sample: Sample;
  /** How many of those bytes belong to commands of more than one byte. */
  readonly commandBytes: number;
}

const NO_BREAK_SPACE = 0xa0;
const MARGINS = { high: 3, medium: 1 };
/**
 * A dialect loses `weight` if it keeps less than `share` of the text that xterm would show, provided that has at least
 * `leastText` letters.
 */
const LOSS = { share: 0.5, leastText: 12, weight: 8 };
/** If the first `bytes` put a dialect of SAUCE art ahead by `lead`, the rest of the sample is not read. */
const OPENING = { bytes: 1536, lead: 14 };
/** Matches a sequence that art does not use. A capture may start with a picture and go on as something else. */
const UNLIKE_ART = /\x9b|\x1b(?!\[?[\d;]*$|\[[\d;]*[A-DHJKfmstu])/;

const scoreOf = ({ clues }: Candidate): number => clues.reduce((sum, { weight }) => sum + weight, 0);
const isModern = ({ capture }: SourceDialect): boolean => capture?.encoding === "utf8";

const hasAsciiGlyphs = ({ dialect: { charset } }: Candidate): boolean =>
  !charset || [..."az{}"].every((char) => charset[char.charCodeAt(0)] === char.charCodeAt(0));

function charsetOf(dialect: SourceDialect, { given, findsCharset, encoding }: DetectionHints): string | undefined {
  if (!dialect.charsets) return undefined;
  if (given?.charset !== undefined) return given.charset;
  if (isModern(dialect)) return findsCharset && isEightBitText(encoding) ? LATIN_1 : undefined;
  return encoding === "utf8" && dialect.charsets === "any" && findsCharset ? UTF_8 : undefined;
}

/** A picture is read on a screen that grows, or each address below the 25th row would count against it. */
const trialSource = (dialect: SourceDialect, charset: string | undefined): Source =>
  sourceOf(dialect, { charset, ...(dialect.capture?.art && { guesses: { growsTo: MAX_SIZE.rows } }) });

/** An option that the user gave is evidence for the dialects that can use it. */
function flagClues(dialect: SourceDialect, { size, palette = "", dialectOptions = {} }: Options = {}): Clue[] {
  const { options = [], palettes = [], sizes } = dialect;
  const own = options.filter(({ name }) => dialectOptions[name] !== undefined);
  const isOneOfFew = size && Array.isArray(sizes) && hasSize(dialect, size);
  return [
    ...(palettes.includes(palette.toLowerCase()) ? [{ weight: 8, reason: "it has that palette" }] : []),
    ...own.map(({ name }) => ({ weight: 4, reason: `it has the option ${name}` })),
    ...(isOneOfFew ? [{ weight: 0.5, reason: `${sizeName(size)} is one of its sizes` }] : []),
    ...(size && !hasSize(dialect, size) ? [{ weight: -4, reason: "" }] : []),
  ];
}

function weigh(head: Uint8Array, part: Uint8Array, hints: DetectionHints): Candidate[] {
  const { given, accept = () => true, sauceFont, sauceType, name, encoding, filters } = hints;
  const codePage = given?.charset === undefined ? undefined : namedCodePage(given.charset);
  const text = byteString(part);
  const start = once(() => byteString(head));
  const fileClues = (dialect: Dialect): Clue[] =>
    ownFileClues(dialect, dialect.files?.magic ? start() : "", name, sauceType);
  const colouredText = readColouredText(text);
  const read = (dialect: SourceDialect, charset: string | undefined, bytes: Uint8Array): Parsed => {
    const isBuiltIn = !isPlugin(dialect.name);
    if (isBuiltIn && colouredText && !dialect.capture?.binary) return colouredText;
    // A SAUCE record outweighs all that a built-in parser could find.
    if (isBuiltIn && sauceFont !== undefined) return { commands: [], text: bytes };
    return readSample(trialSource(dialect, charset), bytes);
  };
  const samples = new Map<string, Sample>();
  // A terminal whose name a plug-in has taken is still weighed, and if it wins, the plug-in reads the stream.
  const suspects = listResolvers().flatMap((resolver) => resolver.suspects?.(text) ?? []);
  return [...listDialects(), ...suspects.filter(({ name }) => isSource(findDialect(name)))]
    .filter(isSource)
    .filter(
      (dialect) =>
        accept(dialect) &&
        (dialect.clues || fileClues(dialect).length > 0) &&
        (!codePage || readsCodePage(dialect, codePage)),
    )
    .filter(
      (dialect) =>
        dialect.isRuledOut?.(text, { name, filters, sauceType, hasOwnSuffix: hasOwnSuffix(dialect, name) }) !== true,
    )
    .map((dialect) => {
      // A plug-in may have the name of a built-in family, but it reads in its own way.
      const family = `${familyOf(dialect)} ${isPlugin(dialect.name)}`;
      const charset = charsetOf(dialect, hints);
      // Latin-1 stands in for a set that has not been found yet, which may well have glyphs where it has controls.
      const standsIn = charset === LATIN_1 && !codePage;
      const bytes = standsIn ? part.map((byte) => (byte >= 0x80 && byte < 0xa0 ? NO_BREAK_SPACE : byte)) : part;
      const known = { sauceFont, name, encoding, filters, charset };
      const sample = isJson(dialect)
        ? { ...known, bytes: head, commands: [], text: head }
        : (samples.get(family) ?? { ...known, bytes, ...read(dialect, charset, bytes) });
      if (!isJson(dialect)) samples.set(family, sample);
      const ignored = sample.commands.filter((command) => command.ignored).length;
      const clues = [
        ...fileClues(dialect),
        ...(dialect.clues?.(sample) ?? []),
        ...counted(ignored, -1, "commands that it would ignore"),
        ...flagClues(dialect, given),
      ];
      const commandBytes = sample.commands.reduce((sum, { bytes }) => sum + (bytes.length > 1 ? bytes.length : 0), 0);
      return { dialect, charset, bytes, clues, sample, commandBytes };
    });
}

/** The letters, digits and graphics that a reading leaves to be read. */
function wordsOf({ dialect, charset, bytes }: Candidate): string {
  const conversion = new Conversion(trialSource(dialect, charset), formatTarget(TEXT_FORMAT));
  conversion.write(bytes);
  conversion.end();
  return new TextDecoder().decode(conversion.out.take()).replace(/[^\w\xa1-\u0fff\u2500-\u259f\u3040-\uffff]+/g, "");
}

function rank(candidates: Candidate[]): Candidate[] {
  const sorted = (): Candidate[] => candidates.sort((one, other) => scoreOf(other) - scoreOf(one));
  const modern = candidates.find(({ dialect }) => isModern(dialect));
  const [best] = sorted();
  if (!modern || best === modern || scoreOf(best) - scoreOf(modern) > LOSS.weight) return candidates;
  // A terminal would print the parameters of another machine's commands, and what follows the end of a picture.
  const end = best.dialect.capture?.art ? modern.bytes.indexOf(SUB) : -1;
  const text =
    wordsOf(end < 0 ? modern : { ...modern, bytes: modern.bytes.subarray(0, end) }).length - best.commandBytes;
  if (text < LOSS.leastText || wordsOf(best).length >= LOSS.share * text) return candidates;
  for (const candidate of candidates)
    if (familyOf(candidate.dialect) === familyOf(best.dialect))
      candidate.clues.push({ weight: -LOSS.weight, reason: "" });
  return rank(sorted());
}

const runnerUpIn = (ranked: Candidate[]): Candidate =>
  ranked.find(
    (other) => familyOf(other.dialect) !== familyOf(ranked[0].dialect) && other.dialect.name !== ranked[0].dialect.name,
  ) ?? ranked[0];

/** Art is dense with commands and slow to weigh, but its first lines mostly leave no doubt. */
function rankByOpening(head: Uint8Array, bytes: Uint8Array, hints: DetectionHints): Candidate[] | undefined {
  if (hints.encoding !== "graphics" || bytes.length < 2 * OPENING.bytes) return undefined;
  if (UNLIKE_ART.test(byteString(bytes.subarray(OPENING.bytes)))) return undefined;
  const ranked = rank(weigh(head, bytes.subarray(0, OPENING.bytes), hints));
  const isSure = ranked[0].dialect.capture?.sauce && scoreOf(ranked[0]) - scoreOf(runnerUpIn(ranked)) >= OPENING.lead;
  return isSure && !ranked.some(({ dialect }) => isPlugin(dialect.name)) ? ranked : undefined;
}

/**
 * With a PC's font or none, only a plug-in or a dialect that claims the SAUCE record or the magic number can win. A folder
 * of art is read sooner if the others are left out.
 */
function rankBySauce(head: Uint8Array, bytes: Uint8Array, hints: DetectionHints): Candidate[] | undefined {
  const { sauceFont, sauceType } = hints;
  if (hints.accept || sauceFont === undefined || (sauceFont !== "" && fontCodePage(sauceFont) !== "cp437"))
    return undefined;
  const start = byteString(head);
  const claims = (dialect: Dialect): boolean => hasOwnMark(dialect, start, sauceType);
  const found = weigh(head, bytes, { ...hints, accept: (dialect) => isPlugin(dialect.name) || claims(dialect) });
  return found.some(({ dialect }) => claims(dialect)) ? rank(found) : undefined;
}

/**
 * Moves the likeliest dialect that reads the sample as a screen to the front. Damaged text may be data to a home
 * computer, and still be text to a PC.
 */
function withScreenFirst(ranked: Candidate[], { name, sauceFont, onNoScreen }: DetectionHints): Candidate[] {
  const [best] = ranked;
  const isProved = best.clues.some(({ weight }) => weight >= PROOF);
  if (!onNoScreen || sauceFont !== undefined || isProved || isPlugin(best.dialect.name)) return ranked;
  const drawsText = ({ dialect }: Candidate): boolean => dialect.capture?.guessesLineEnds === true;
  const isClaimed = ({ dialect }: Candidate): boolean =>
    hasOwnSuffix(dialect, name) || (dialect.capture?.endsAtSub === true && hasArtName(name));
  const likely = [
    best,
    ...(drawsText(best) ? [runnerUpIn(ranked)].filter((one) => scoreOf(one) > 0) : []),
    ...ranked.filter(drawsText).slice(0, 1),
  ];
  const found = likely.find((one) => readsAsScreen(one.sample, one.dialect, isClaimed(one))) ?? onNoScreen();
  const isRival = (one: Candidate): boolean => one !== found && scoreOf(one) <= scoreOf(found);
  return found === best ? ranked : [found, ...ranked.filter(isRival)];
}

/** @internal Weighs the clues that each dialect finds in the start of a stream. */
export function detectWith(head: Uint8Array, given: DetectionHints): Detection {
  const bytes = tellingPart(head, given.sauceFont !== undefined);
  const text = byteString(bytes);
  const hints = { ...given, encoding: given.encoding ?? textEncoding(byteString(head)) };
  const rankAll = (): Candidate[] =>
    rankByOpening(head, bytes, hints) ?? withScreenFirst(rank(weigh(head, bytes, hints)), hints);
  const bySauce = rankBySauce(head, bytes, hints);
  const ranked = bySauce ?? rankAll();
  const [best] = ranked;
  const second = runnerUpIn(ranked);
  const margin = scoreOf(best) - scoreOf(second);
  const isSure = margin >= MARGINS.high || second === best || (isModern(best.dialect) && scoreOf(second) < 0);
  const isHidden = isPlugin(best.dialect.name) && !listDialects().includes(best.dialect);
  const doubt = isHidden ? undefined : best.clues.find((clue) => clue.doubt)?.doubt;
  const readAscii = hasAsciiGlyphs(best) && hasAsciiGlyphs(second);
  const hasPlainCodes = isJson(best.dialect) || best.dialect.capture?.hasPlainCodes;
  const plain = readAscii && !hasPlainCodes && hints.sauceFont === undefined && isPlain(text);
  // ANSI colours look different on an old machine, so the guess matters even if the words are the same.
  const drawsAlike = (): boolean =>
    second !== best &&
    !isJson(second.dialect) &&
    (isModern(best.dialect) || !/(\x1b\[|\x9b)[\d;]*[34]\dm/.test(text)) &&
    ((hints.encoding === "dos" && isModern(second.dialect)) ||
      (readAscii && isPlain(text.replace(/\x1b\[[\d;]*m/g, ""))) ||
      wordsOf(best) === wordsOf(second));
  const evidence = best.clues
    .filter(({ weight, reason, size }) => reason !== "" && (weight >= 0 || size))
    .map(({ reason }) => reason);
  const size = best.clues.find((clue) => clue.size)?.size;
  const detection: Detection = {
    dialect: best.dialect.name,
    confidence: isSure && !doubt ? "high" : margin >= MARGINS.medium ? "medium" : "low",
    runnerUp: second.dialect.name,
    same: plain || (!isSure && drawsAlike()),
    evidence: plain ? ["plain text", ...evidence] : evidence,
    ...(size && { size: { cols: size.cols, rows: size.rows } }),
    ...(doubt && { doubt }),
  };
  if (!bySauce) return detection;
  // Few callers ask for the runner-up, so the other dialects are weighed only when one does.
  const runnerUp = once(() => runnerUpIn(rankAll()).dialect.name);
  return {
    ...detection,
    get runnerUp(): string {
      return runnerUp();
    },
  };
}

function detectFrom(bytes: Uint8Array): Detection {
  return detectWith(bytes.length > LOOK_AHEAD ? withoutCutCharacter(bytes.subarray(0, LOOK_AHEAD)) : bytes, {});
}

/** Guesses which dialect a stream is in, from the first line that is more than plain text. */
export function detect(input: Uint8Array): Detection {
  const bytes = checkedBytes(input);
  const [first, plain] = [detectFrom(bytes), plainEnd(bytes)];
  const start = plain === bytes.length ? 0 : bytes.subarray(0, plain).lastIndexOf(LF) + 1;
  return start <= SHORT_LEAD || isJson(sourceDialect(first.dialect)) ? first : detectFrom(bytes.subarray(start));
}
