// What a PNG needs of zlib. Node's own is several times as fast as the code that a browser runs in its place.
import { Deflate } from "pako";
import { bigEndian, joinBytes } from "../../util/bytes.js";
import { once } from "../../util/once.js";

const nodeZlib = (): typeof import("node:zlib") | undefined => globalThis.process?.getBuiltinModule?.("node:zlib");

const crcSteps = once(() =>
  Int32Array.from({ length: 256 }, (_, byte) => {
    let value = byte;
    for (let bit = 0; bit < 8; bit++) value = value & 1 ? 0xedb88320 ^ (value >>> 1) : value >>> 1;
    return value;
  }),
);

/** The checksum of a PNG's chunk. */
export function crc32(bytes: Uint8Array): number {
  const native = nodeZlib()?.crc32;
  if (native) return native(bytes);
  const steps = crcSteps();
  let crc = -1;
  for (let at = 0; at < bytes.length; at++) crc = steps[(crc ^ bytes[at]) & 0xff] ^ (crc >>> 8);
  return ~crc >>> 0;
}

const ADLER_BASE = 65521;
/** The sums stay within 31 bits for this many bytes. */
const ADLER_STEP = 3800;

/** The checksum that ends a zlib stream. `earlier` is that of the bytes before these. */
function adler32(bytes: Uint8Array, earlier: number): number {
  let low = earlier & 0xffff;
  let high = earlier >>> 16;
  for (let at = 0; at < bytes.length; ) {
    for (const end = Math.min(bytes.length, at + ADLER_STEP); at < end; at++) {
      low = (low + bytes[at]) | 0;
      high = (high + low) | 0;
    }
    low %= ADLER_BASE;
    high %= ADLER_BASE;
  }
  return (high << 16) | low;
}

/** The usual 6 takes twice as long, for files that are a fifth smaller. 2 makes them up to a tenth larger. */
const LEVEL = 3;
const PIECE_BYTES = 1 << 16;

/** Takes the next batch of a stream's bytes. */
export type Compress = (batch: Uint8Array, isLast: boolean) => void;

/** Makes a zlib stream, and hands it on in pieces. */
export function openCompressor(onPiece: (piece: Uint8Array) => void): Compress {
  const zlib = nodeZlib();
  if (!zlib) {
    const deflate = new Deflate({ level: LEVEL, chunkSize: PIECE_BYTES });
    deflate.onData = onPiece;
    return (batch, isLast) => void deflate.push(batch, isLast);
  }
  // Node's zlib keeps no state between synchronous calls. So each batch is compressed by itself and ends on a whole
  // byte, the first brings the header, and the checksum of them all is added here.
  const { Z_FINISH, Z_SYNC_FLUSH } = zlib.constants;
  let [isFirst, checksum] = [true, 1];
  return (batch, isLast) => {
    const options = { level: LEVEL, chunkSize: PIECE_BYTES, finishFlush: isLast ? Z_FINISH : Z_SYNC_FLUSH };
    let packed: Uint8Array = isFirst ? zlib.deflateSync(batch, options) : zlib.deflateRawSync(batch, options);
    if (!(isFirst && isLast)) checksum = adler32(batch, checksum);
    if (isLast && !isFirst) packed = joinBytes([packed, Uint8Array.from(bigEndian(4, checksum))]);
    isFirst = false;
    for (let at = 0; at < packed.length; at += PIECE_BYTES) onPiece(packed.subarray(at, at + PIECE_BYTES));
  };
}
