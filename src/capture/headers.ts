// The headers that a machine's disk system, or its emulator, puts before a file.
import { littleEndian } from "../util/bytes.js";
import { TermconvError } from "../util/errors.js";
import type { Filter } from "./filter.js";
import { slice } from "./stream.js";

const AMSDOS = { size: 128, type: 18, length: 64, checksum: 67, mostStaleBytes: 1023 };

/** The length of the data that an AMSDOS header states, or 0 if these bytes are not such a header. */
function amsdosLength(header: Uint8Array): number {
  const sum = header.subarray(0, AMSDOS.checksum).reduce((total, byte) => total + byte, 0);
  const isHeader = header.length >= AMSDOS.size && sum === littleEndian(header, AMSDOS.checksum, 2);
  return isHeader ? littleEndian(header, AMSDOS.length, 3) : 0;
}

export const amsdos: Filter = {
  name: "amsdos",
  summary: "the header of a CPC disk file, and the stale bytes after its end",
  done: "dropped an AMSDOS header, and cut the file to the length in it",
  cutHeader: /^\0[ -~]{11}\0.{0,114}$/s,
  recognise: ({ bytes, complete }, findings) => {
    const length = amsdosLength(bytes);
    if (length === 0) return false;
    const total = complete ? bytes.length : findings.length;
    const stale = (total ?? bytes.length) - AMSDOS.size - length;
    if (stale > AMSDOS.mostStaleBytes || (stale < 0 && total !== undefined)) return false;
    if (bytes[AMSDOS.type] <= 1) {
      throw new TermconvError(
        "this is a tokenised BASIC program with an AMSDOS header: run it, and capture what it prints",
      );
    }
    return true;
  },
  apply: (input, _findings, { bytes }) =>
    amsdosLength(bytes) > 0 ? slice(input, AMSDOS.size, AMSDOS.size + amsdosLength(bytes)) : slice(input, 0),
};

const MAGIC = "C64File\0";
const HEADER_SIZE = 26;

export const s00: Filter = {
  name: "s00",
  summary: "the header of a Commodore's sequential file, as the emulator PC64 saves it",
  done: "dropped the header of an .s00 file",
  cutHeader: /^C6(?:4(?:F(?:i(?:le?)?)?)?)?$/,
  recognise: ({ text }) => text.startsWith(MAGIC),
  apply: (input, _findings, { text }) => slice(input, text.startsWith(MAGIC) ? HEADER_SIZE : 0),
};
