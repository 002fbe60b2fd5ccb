// A SAUCE record is at the end of a file but says how to read all of it, so the end is read first where possible.

import type { Steps, Stream } from "../convert/feed.js";
import type { Head } from "../detect/head.js";
import { readSauce, type Sauce } from "../detect/sauce.js";
import { LONGEST_SAUCE, SAUCE_RECORD, sauceLength } from "../dialects/kit/end-of-file.js";
import { joinBytes } from "../util/bytes.js";
import { SAUCE } from "./filters.js";
import { type Input, slice } from "./stream.js";
import type { Unwrapper } from "./unwrapper.js";
import { gunzip, gzip } from "./wrappers.js";

/** A gzip file within these limits is unpacked an extra time, to find its end. A larger one is not a picture. */
const LARGEST_PICTURE = { packed: 2 << 20, unpacked: 16 << 20 };

interface Tail {
  readonly bytes: Uint8Array;
  /** The length of the whole stream. */
  readonly length: number;
}

const lastBytes = (tail: Uint8Array, more: Uint8Array, count: number): Uint8Array =>
  joinBytes(more.length < count ? [tail, more] : [more.subarray(-count)]).subarray(-count);

function unpackedTail({ length: packed = 0, tail }: Input): Tail | undefined {
  if (!tail || packed > LARGEST_PICTURE.packed) return undefined;
  const file = tail(packed);
  let [bytes, length]: [Uint8Array, number] = [new Uint8Array(), 0];
  try {
    for (const piece of gunzip([{ bytes: file }])) {
      [bytes, length] = [lastBytes(bytes, piece.bytes, LONGEST_SAUCE), length + piece.bytes.length];
      if (length > LARGEST_PICTURE.unpacked) return undefined;
    }
  } catch {
    // The damage is met again, and reported, when the stream is read that far.
    return undefined;
  }
  return { bytes, length };
}

function* tailOf(unwrapper: Unwrapper, input: Input): Steps<Tail | undefined> {
  const { bytes, complete } = yield* unwrapper.head();
  const { length, applied } = unwrapper.findings;
  if (complete) return { bytes, length: bytes.length };
  if (length !== undefined && input.tail) return { bytes: input.tail(LONGEST_SAUCE), length };
  return String(applied) === gzip.name ? unpackedTail(input) : undefined;
}

/** A record, and where the art before it ends. It is `"unseen"` if the end cannot be read in advance. */
type Found = (Sauce & { readonly artLength: number }) | "unseen" | undefined;

export function* findSauce(unwrapper: Unwrapper, input: Input): Steps<Found> {
  if (unwrapper.choice.keep.includes(SAUCE.name)) return undefined;
  const tail = yield* tailOf(unwrapper, input);
  if (!tail) return "unseen";
  const sauce = readSauce(tail.bytes);
  return sauce && { ...sauce, artLength: tail.length - sauce.length };
}

/** Removes the record from the stream and returns it, unless the filter is turned off. */
export function takeSauce(unwrapper: Unwrapper, head: Head, sauce: Found): Sauce | undefined {
  const { findings, choice } = unwrapper;
  if (sauce === "unseen") {
    unwrapper.stream = watchForSauce(unwrapper.stream, findings.note);
    return undefined;
  }
  if (!choice.reasonFor({ ...SAUCE, recognise: () => sauce !== undefined }, head, findings)) return undefined;
  if (!sauce) {
    if (choice.undo.includes(SAUCE.name)) findings.note(`--undo ${SAUCE.name} found nothing to undo`);
    return undefined;
  }
  findings.applied.push(SAUCE.name);
  findings.note("read its SAUCE record", "routine");
  unwrapper.replace(slice(unwrapper.stream, 0, sauce.artLength));
  return sauce;
}

/** Notes a record that appears at the end of a stream, too late to be used. */
function* watchForSauce(input: Stream, note: (message: string) => void): Stream {
  let tail: Uint8Array = new Uint8Array();
  for (const piece of input) {
    tail = lastBytes(tail, piece.bytes, SAUCE_RECORD);
    yield piece;
  }
  if (sauceLength(tail) > 0)
    note("its SAUCE record came too late to give the width, colours and font: save it to a plain file, and name that");
}
