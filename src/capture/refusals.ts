import { TermconvError } from "../util/errors.js";
import { type Head, headLines } from "./stream.js";

const ARCHIVES: readonly (readonly [RegExp, string])[] = [
  [/^PK\x03\x04/, "a ZIP archive"],
  [/^\xfd7zXZ\0/, "an xz file"],
  [/^..-lh[\dd]-/s, "an LhA archive"],
  [/^(\xd4\xc3\xb2\xa1|\xa1\xb2\xc3\xd4|\n\r\r\n....(\x4d\x3c\x2b\x1a|\x1a\x2b\x3c\x4d))/s, "a pcap packet capture"],
  [/^BZh\d1AY&SY/, "a bzip2 file"],
  [/^\x28\xb5\x2f\xfd/, "a Zstandard file"],
  [/^7z\xbc\xaf\x27\x1c/, "a 7-Zip archive"],
  [/^Rar!\x1a\x07/, "a RAR archive"],
  [/^.{257}ustar(\x0000| {2}\0)/s, "a tar archive"],
];

const OTHER_FILES: readonly (readonly [RegExp, string])[] = [
  [/^\x89PNG\r\n\x1a\n/, "a PNG image"],
  [/^\xff\xd8\xff([\xe0\xe1]..(JFIF|Exif)|\xdb\0)/s, "a JPEG image"],
  [/^GIF8[79]a.{0,9}\0/s, "a GIF image"],
  [/^FORM\0...(ILBM|ANIM|8SVX|PBM )/s, "an IFF file"],
  [/^RIFF....(WAVE|WEBP|AVI )/s, "a RIFF media file"],
  [/^%PDF-\d\.\d/, "a PDF document"],
  [/^SQLite format 3\0/, "an SQLite database"],
  [/^\x7fELF[\x01\x02]/, "an ELF executable"],
  [/^[\xce\xcf]\xfa\xed\xfe/, "a Mach-O executable"],
  [/^MZ.[\0\x01].{0,28}\0\0/s, "a DOS or Windows executable"],
  [/^\0\0\x03\xf3\0\0\0\0/, "an Amiga executable"],
  [/^DOS[\0-\x07].{0,8}\0\0/s, "an Amiga disk image"],
  [/^(MV - CPC|EXTENDED CPC DSK)/, "a CPC disk image"],
  [/^\xeb.\x90.{507}\x55\xaa/s, "a PC disk image"],
  [/^.{32768}\x01CD001/s, "a CD image"],
];

const WORD_DUMP = /^[\da-f]{7}( +[\da-f]{4}){1,8}$/i;

/** Refuses a file that no filter can make a stream of. */
export function refuseForeign(head: Head): void {
  const kindIn = (table: typeof ARCHIVES): string | undefined => table.find(([magic]) => magic.test(head.text))?.[1];
  const [archive, other] = [kindIn(ARCHIVES), kindIn(OTHER_FILES)];
  if (archive) throw new TermconvError(`this is ${archive}: unpack it first`);
  if (other) throw new TermconvError(`this is ${other}, not a terminal stream; --raw reads it anyway`);
  if (!/^\s*[\dH]/.test(head.text)) return;

  const lines = headLines(head);
  if (
    /^0{7} /.test(lines[0]) &&
    WORD_DUMP.test(lines[0]) &&
    lines.every((line) => WORD_DUMP.test(line) || /^(\*|[\da-f]{7})$/i.test(line))
  ) {
    throw new TermconvError(
      "this is a hex dump of 16-bit words, whose bytes are swapped: make one with xxd or hexdump -C",
    );
  }
  const classicTiming = lines.length >= 2 && lines.every((line) => /^\d+\.\d{6} \d+$/.test(line));
  if (classicTiming || head.text.startsWith("H 0.000000 START_TIME")) {
    throw new TermconvError("this is a timing file of script: give the log instead, and this file with --timing");
  }
}
