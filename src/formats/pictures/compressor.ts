import { Deflate } from "pako";

/** The usual 6 takes twice as long, for files that are a fifth smaller. */
const LEVEL = 3;
const PIECE_BYTES = 1 << 16;
/** About 400 rows of art. */
const MOST_AT_ONCE = 2 << 20;

/** Makes a zlib stream, and hands it on in pieces. */
export interface Compressor {
  /** How much it wants at a time. The last push may be shorter, and no other is. */
  readonly batchBytes: number;
  push(bytes: Uint8Array, isLast: boolean): void;
}

/** Node's own zlib is four times as fast as pako, but without waiting it only works on all of the input at once. */
export function openCompressor(length: number, onPiece: (piece: Uint8Array) => void): Compressor {
  const zlib = length <= MOST_AT_ONCE ? globalThis.process?.getBuiltinModule?.("node:zlib") : undefined;
  if (zlib) {
    const push = (bytes: Uint8Array): void => {
      const packed = zlib.deflateSync(bytes, { level: LEVEL });
      for (let at = 0; at < packed.length; at += PIECE_BYTES) onPiece(packed.subarray(at, at + PIECE_BYTES));
    };
    return { batchBytes: length + 1, push };
  }
  const deflate = new Deflate({ level: LEVEL, chunkSize: PIECE_BYTES });
  deflate.onData = onPiece;
  return { batchBytes: PIECE_BYTES, push: (bytes, isLast) => void deflate.push(bytes, isLast) };
}
