// What `--font` takes: PSF, BDF or a raw dump, each perhaps in gzip.
import * as pako from "pako";
import { byteString } from "../../../util/bytes.js";
import { TermconvError } from "../../../util/errors.js";
import { Gunzip, isGzip } from "../../../util/gunzip.js";
import { readBdf } from "./bdf.js";
import { type FontFile, isRawHeight, LARGEST_FONT, tooLargeFont } from "./font.js";
import { readPsf } from "./psf.js";

const KINDS = "give a PSF or BDF font, or a raw dump with a byte for each row of a glyph";

const OTHER_KINDS: readonly (readonly [RegExp, string])[] = [
  [/^(\0\x01\0\0\0.\0|OTTO\0|ttcf\0|true\0|wOF[F2])/s, "an outline font"],
  [/^\x01fcp/, "a PCF font, which pcf2bdf turns into BDF"],
  [/^(\0\0\x03\xf3\0\0\0\0|\x0f[\0\x02]\0.[\x20-\x7e]+\/\d+\0)/s, "an Amiga disk font"],
  [/^(\x89PNG|GIF8[79]a|\xff\xd8\xff[\xdb\xe0\xe1])/, "an image"],
  [/^PK\x03\x04/, "a ZIP archive"],
  [/^(?=[^\n]*\n)[\t\r\n -~]*$/, "text"],
];

/** How many glyphs a dump may have. */
const RAW_COUNTS = [96, 128, 224, 256, 512];
/**
 * A dump that was saved on an 8-bit machine may start with a load address of this many bytes. Such a file can be used
 * with any source, so this is a rule of the file format and not of a dialect.
 */
const LOAD_ADDRESS = 2;

function gunzipped(bytes: Uint8Array): Uint8Array {
  // The system gives memory only to the part that is used.
  const [unpacker, font] = [new Gunzip(pako), new Uint8Array(LARGEST_FONT)];
  let length = 0;
  for (const part of unpacker.write(bytes)) {
    if (length + part.length > LARGEST_FONT) throw tooLargeFont();
    font.set(part, length);
    length += part.length;
  }
  unpacker.end();
  return font.subarray(0, length);
}

export function readFontFile(given: Uint8Array): FontFile {
  if (given.length > LARGEST_FONT) throw tooLargeFont();
  const bytes = isGzip(byteString(given.subarray(0, 4))) ? gunzipped(given) : given;
  const start = byteString(bytes.subarray(0, 512));
  if (/^(\x36\x04|\x72\xb5\x4a\x86)/.test(start)) return readPsf(bytes);
  if (/^(\xef\xbb\xbf)?\s*STARTFONT/.test(start)) return readBdf(bytes);
  const kind = OTHER_KINDS.find(([pattern]) => pattern.test(start))?.[1];
  if (kind) throw new TermconvError(`this is ${kind}: ${KINDS}`);
  const dump = bytes.length % 256 === LOAD_ADDRESS ? bytes.subarray(LOAD_ADDRESS) : bytes;
  if (RAW_COUNTS.some((count) => isRawHeight(dump.length / count))) return { dump };
  throw new TermconvError(
    `this is no known kind of font, nor are its ${bytes.length} bytes a whole set of glyphs: ${KINDS}`,
  );
}
