const encoder = new TextEncoder();
const MOST_ARGUMENTS = 4096;

export const NO_BYTES: Uint8Array = new Uint8Array();

/** The bytes of a byte string: one whose characters are all below U+0100. */
export function bytesOf(text: string): Uint8Array {
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  return bytes;
}

/** The bytes that pairs of hex digits stand for. Anything between the pairs is skipped. */
export const bytesOfHex = (digits: string): Uint8Array =>
  Uint8Array.from(digits.match(/[\da-f]{2}/gi) ?? [], (pair) => Number.parseInt(pair, 16));

export const utf8Bytes = (text: string): Uint8Array => encoder.encode(text);

/** The whole number in `count` bytes from `at` on, with its lowest byte first. */
export const littleEndian = (bytes: Uint8Array, at: number, count: number): number =>
  bytes.subarray(at, at + count).reduceRight((value, byte) => value * 0x100 + byte, 0);

/** Each value in `count` bytes, with its highest byte first. */
export const bigEndian = (count: number, ...values: number[]): number[] =>
  values.flatMap((value) => Array.from({ length: count }, (_, at) => (value >> (8 * (count - 1 - at))) & 0xff));

/** Node's Buffer is far faster on long input than `fromCharCode`, which first makes a list of the bytes. */
const nodeBuffer = globalThis.process?.getBuiltinModule?.("node:buffer").Buffer;
const LEAST_FOR_BUFFER = 128;

export function byteString(bytes: Uint8Array): string {
  if (nodeBuffer && bytes.length >= LEAST_FOR_BUFFER)
    return nodeBuffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString("latin1");
  if (bytes.length <= MOST_ARGUMENTS) return Reflect.apply(String.fromCharCode, undefined, bytes);
  let text = "";
  for (let at = 0; at < bytes.length; at += MOST_ARGUMENTS) text += byteString(bytes.subarray(at, at + MOST_ARGUMENTS));
  return text;
}

/** The UTF-8 form of `text`, as a byte string. */
export const utf8String = (text: string): string => byteString(utf8Bytes(text));

export function joinBytes(parts: readonly Uint8Array[]): Uint8Array {
  const joined = new Uint8Array(parts.reduce((total, part) => total + part.length, 0));
  let at = 0;
  for (const part of parts) {
    joined.set(part, at);
    at += part.length;
  }
  return joined;
}
