import { crc32, deflateRawSync } from "node:zlib";

function fields(...parts: [size: number, value: number][]) {
  return Buffer.concat(
    parts.map(([size, value]) => Buffer.from(Array.from({ length: size }, (_, at) => (value >>> (8 * at)) & 0xff))),
  );
}

/** Each file is a name, its content as a byte string or bytes, and any fields that are to be other than true. */
export function zipOf(...files: [string | Buffer, string | Uint8Array, object?][]) {
  const [locals, list] = [[], []];
  let offset = 0;
  for (const [given, content, odd = {}] of files) {
    const [name, data] = [Buffer.from(given), Buffer.from(content, "latin1")];
    const { method = 8, flags = 0, size = data.length, sum = crc32(data), mode = 0 } = odd;
    const packed = method === 8 ? deflateRawSync(data) : data;
    const shared = fields(
      [2, 20],
      [2, flags],
      [2, method],
      [4, 0],
      [4, sum],
      [4, packed.length],
      [4, size],
      [2, name.length],
      [2, 0],
    );
    locals.push(Buffer.concat([Buffer.from("PK\x03\x04"), shared, name, packed]));
    list.push(Buffer.from("PK\x01\x02\x14\x03"), shared, fields([2, 0], [4, 0], [4, mode << 16], [4, offset]), name);
    offset += locals.at(-1).length;
  }
  const listed = Buffer.concat(list);
  const end = fields([4, 0], [2, files.length], [2, files.length], [4, listed.length], [4, offset], [2, 0]);
  return Buffer.concat([...locals, listed, Buffer.from("PK\x05\x06"), end]);
}
