import type { Clue, Sample } from "../dialects/dialect.js";
import { counted } from "../dialects/kit/controls.js";
import { listDialects } from "../dialects/registry.js";
import { type Entry, TEXT } from "../formats/text/listing.js";
import type { Size } from "../ir/sink.js";
import { byteString } from "../util/bytes.js";
import { SUB } from "../util/control-codes.js";
import { checkedBytes } from "./arguments.js";
import { Conversion } from "./conversion.js";
import { Lister } from "./lister.js";
import { isSource, type SourceDialect } from "./source.js";

export interface Detection {
  readonly dialect: string;
  readonly confidence: "high" | "medium" | "low";
  /** The likeliest dialect of another machine. */
  readonly runnerUp: string;
  /** The runner-up would draw the same, so it hardly matters which is right. */
  readonly same: boolean;
  readonly evidence: readonly string[];
  /** A size that the stream points to, if that is not the dialect's default. */
  readonly size?: Size;
}

/** What is known of a stream beyond its first bytes. */
export interface DetectionHints {
  readonly sauceFont?: string | undefined;
  readonly accept?: (dialect: SourceDialect) => boolean;
}

/** No more than this is ever looked at before a stream is let through. */
export const LOOK_AHEAD = 64 * 1024;
/** Of that, this much is enough to judge by, counted from the first line that is more than plain text. */
const SAMPLE_SIZE = 12 * 1024;
const MARGINS = { high: 3, medium: 1 };

const NOT_PLAIN = /[^ -~\t\r\n]|\r(?!\n|$)/;

/** The stretch of a stream's start that has most to tell, less any padding. */
function tellingPart(head: Uint8Array): Uint8Array {
  const text = byteString(head);
  const from = head.length > SAMPLE_SIZE ? Math.max(0, text.search(NOT_PLAIN) - 1024) : 0;
  let to = Math.min(head.length, from + SAMPLE_SIZE);
  while (to > from && (head[to - 1] === 0 || head[to - 1] === SUB)) to--;
  return head.subarray(from, to);
}

function readSample(dialect: SourceDialect, bytes: Uint8Array, sauceFont: string | undefined): Sample {
  const entries: Entry[] = [];
  const lister = new Lister({ dialect, options: { size: dialect.size } }, (entry) => entries.push(entry));
  lister.write(bytes);
  lister.flush();
  const commands = entries.filter(({ name }) => name !== TEXT);
  return {
    bytes,
    sauceFont,
    commands: commands.map((entry) => ({ bytes: Uint8Array.from(entry.bytes), ignored: entry.status !== "ok" })),
    text: Uint8Array.from(entries.flatMap((entry) => (entry.name === TEXT ? entry.bytes : [0]))),
  };
}

function drawing(from: string, bytes: Uint8Array): string {
  const conversion = new Conversion({ from, to: "ansi-text" });
  conversion.write(bytes);
  conversion.end();
  return byteString(conversion.out.take());
}

/** Weighs the clues that each dialect finds in the start of a stream. */
export function detectWith(head: Uint8Array, { sauceFont, accept = () => true }: DetectionHints): Detection {
  const bytes = tellingPart(head);
  const samples = new Map<string, Sample>();
  const candidates = listDialects()
    .filter(isSource)
    .filter((dialect) => dialect.clues && accept(dialect));
  const ranked = candidates
    .map((dialect) => {
      const family = dialect.family ?? dialect.name;
      const isJson = dialect.capture?.encoding === "json";
      const unread = { bytes: head, sauceFont, commands: [], text: head };
      const sample = isJson ? unread : (samples.get(family) ?? readSample(dialect, bytes, sauceFont));
      if (!isJson) samples.set(family, sample);
      const ignored = sample.commands.filter((command) => command.ignored).length;
      const clues: Clue[] = [
        ...(dialect.clues?.(sample) ?? []),
        ...counted(ignored, -1, "commands that it would ignore"),
      ];
      return { name: dialect.name, family, isJson, clues, score: clues.reduce((sum, { weight }) => sum + weight, 0) };
    })
    .sort((one, other) => other.score - one.score);

  const [best] = ranked;
  const second = ranked.find(({ family }) => family !== best.family) ?? best;
  const margin = best.score - second.score;
  const plain = !best.isJson && sauceFont === undefined && !NOT_PLAIN.test(byteString(bytes));
  const evidence = best.clues
    .filter(({ weight, reason, size }) => reason !== "" && (weight >= 0 || size))
    .map(({ reason }) => reason);
  const size = best.clues.find((clue) => clue.size)?.size;
  return {
    dialect: best.name,
    confidence: margin >= MARGINS.high ? "high" : margin >= MARGINS.medium ? "medium" : "low",
    runnerUp: second.name,
    same:
      plain || (margin < MARGINS.high && !second.isJson && drawing(best.name, bytes) === drawing(second.name, bytes)),
    evidence: plain ? ["plain text"] : evidence,
    ...(size && { size: { cols: size.cols, rows: size.rows } }),
  };
}

/** Guesses which dialect a stream is in, from its first 64 KiB. */
export const detect = (input: Uint8Array): Detection => detectWith(checkedBytes(input).subarray(0, LOOK_AHEAD), {});
