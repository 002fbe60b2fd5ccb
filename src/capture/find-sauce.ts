// A SAUCE record comes last but rules the first byte, so it is looked for ahead of the stream where that can be done.
import { joinBytes } from "../util/bytes.js";
import { SAUCE } from "./filters.js";
import { gunzip, gzip } from "./gzip.js";
import { endsInSauce, LONGEST_SAUCE, readSauce, SAUCE_RECORD, type Sauce } from "./sauce.js";
import { type Input, type Stream, slice } from "./stream.js";
import type { Unwrapper } from "./unwrapper.js";

/** A gzip file is unpacked twice, once for its end alone, if it is no larger than a picture can be. */
const LARGEST_PICTURE = { packed: 2 << 20, unpacked: 16 << 20 };

interface Tail {
  readonly bytes: Uint8Array;
  /** Of the whole stream. */
  readonly length: number;
}

const lastBytes = (tail: Uint8Array, more: Uint8Array, count: number): Uint8Array =>
  joinBytes(more.length < count ? [tail, more] : [more.subarray(-count)]).subarray(-count);

async function* streamOf(bytes: Uint8Array): Stream {
  yield { bytes };
}

async function unpackedTail({ length: packed = 0, tail }: Input): Promise<Tail | undefined> {
  if (!tail || packed > LARGEST_PICTURE.packed) return undefined;
  const file = tail(packed);
  let [bytes, length]: [Uint8Array, number] = [new Uint8Array(), 0];
  try {
    for await (const piece of gunzip(streamOf(file))) {
      [bytes, length] = [lastBytes(bytes, piece.bytes, LONGEST_SAUCE), length + piece.bytes.length];
      if (length > LARGEST_PICTURE.unpacked) return undefined;
    }
  } catch {
    // The damage is met again, and reported, when the stream is read that far.
    return undefined;
  }
  return { bytes, length };
}

async function tailOf(unwrapper: Unwrapper, input: Input): Promise<Tail | undefined> {
  const { bytes, complete } = await unwrapper.head();
  const { length, applied } = unwrapper.findings;
  if (complete) return { bytes, length: bytes.length };
  if (length !== undefined && input.tail) return { bytes: input.tail(LONGEST_SAUCE), length };
  return String(applied) === gzip.name ? unpackedTail(input) : undefined;
}

/** Takes the record off the stream. It gives `"unseen"` if the end lies too far ahead. */
export async function takeSauce(unwrapper: Unwrapper, input: Input): Promise<Sauce | "unseen" | undefined> {
  const { findings, choice } = unwrapper;
  if (choice.keep.includes(SAUCE.name)) return undefined;
  const tail = await tailOf(unwrapper, input);
  if (!tail) return "unseen";
  const sauce = readSauce(tail.bytes);
  const filter = { ...SAUCE, recognise: () => sauce !== undefined };
  if (!(await choice.reasonFor(filter, await unwrapper.head(), findings))) return undefined;
  if (!sauce) {
    if (choice.undo.includes(SAUCE.name)) findings.note(`--undo ${SAUCE.name} found nothing to undo`);
    return undefined;
  }
  findings.applied.push(SAUCE.name);
  findings.note("read its SAUCE record", "routine");
  unwrapper.replace(slice(unwrapper.stream, 0, tail.length - sauce.length));
  return sauce;
}

/** Tells of a record that turns up at the end of a stream, too late to be obeyed. */
export async function* watchForSauce(input: Stream, note: (message: string) => void): Stream {
  let tail: Uint8Array = new Uint8Array();
  for await (const piece of input) {
    tail = lastBytes(tail, piece.bytes, SAUCE_RECORD);
    yield piece;
  }
  if (endsInSauce(tail))
    note("its SAUCE record came too late to give the width, colours and font: save it to a plain file, and name that");
}
