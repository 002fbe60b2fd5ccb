import { once } from "./once.js";

const table = once(() =>
  Int32Array.from({ length: 256 }, (_, byte) => {
    let value = byte;
    for (let bit = 0; bit < 8; bit++) value = value & 1 ? 0xedb88320 ^ (value >>> 1) : value >>> 1;
    return value;
  }),
);

/** The checksum of zlib and PNG. */
export function crc32(bytes: Uint8Array): number {
  const steps = table();
  let crc = -1;
  for (let at = 0; at < bytes.length; at++) crc = steps[(crc ^ bytes[at]) & 0xff] ^ (crc >>> 8);
  return ~crc >>> 0;
}
