import { isPlugin, listDialects } from "../convert/catalogue.js";
import { isCells, isSource, type SourceDialect } from "../convert/source.js";
import type { Clue, Dialect } from "../dialects/dialect.js";
import { hasOwnSuffix, suffixOf } from "../dialects/kit/odds.js";
import { NoStream, TermconvError } from "../util/errors.js";
import { type Head, headLines } from "./head.js";

export const ZIP_MAGIC = /^PK(\x03\x04|\x05\x06)/;
export const ZIP_KIND = "a ZIP archive";

/** The fault for an archive. It may hold streams, so a batch does not skip it as it skips other kinds of file. */
export class Archive extends NoStream {}

type Kinds = readonly (readonly [magic: Pick<RegExp, "test">, kind: string])[];

const ARCHIVES: Kinds = [
  [ZIP_MAGIC, ZIP_KIND],
  [/^\xfd7zXZ\0/, "an xz file"],
  [/^..-lh[\dd]-/s, "an LhA archive"],
  [/^(\xd4\xc3\xb2\xa1|\xa1\xb2\xc3\xd4|\n\r\r\n....(\x4d\x3c\x2b\x1a|\x1a\x2b\x3c\x4d))/s, "a pcap packet capture"],
  [/^BZh\d1AY&SY/, "a bzip2 file"],
  [/^\x28\xb5\x2f\xfd/, "a Zstandard file"],
  [/^7z\xbc\xaf\x27\x1c/, "a 7-Zip archive"],
  [/^Rar!\x1a\x07/, "a RAR archive"],
  [/^\x1f\x9d[\x89-\x90]/, "a file packed by compress"],
  [/^\x04\x22\x4d\x18/, "an LZ4 file"],
  [/^(DMS![ \0]|LZX\0|PP20[\x09\x0a])/, "an Amiga archive"],
  [/^.{257}ustar(\x0000| {2}\0)/s, "a tar archive"],
];

/** The images that any browser shows, each with the endings that its name may have. */
export const WEB_IMAGES = [
  { magic: /^\x89PNG\r\n\x1a\n/, kind: "a PNG image", suffixes: ["png"] },
  { magic: /^\xff\xd8\xff[\xc0-\xfe]/, kind: "a JPEG image", suffixes: ["jpg", "jpeg"] },
  { magic: /^GIF8[79]a.{0,6}[\0-\x08]/s, kind: "a GIF image", suffixes: ["gif"] },
];

const OTHER_FILES: Kinds = [
  ...WEB_IMAGES.map(({ magic, kind }) => [magic, kind] as const),
  [/^FORM\0...(ILBM|ANIM|8SVX|PBM )/s, "an IFF file"],
  [/^RIFF....(WAVE|WEBP|AVI )/s, "a RIFF media file"],
  [/^(II\*\0|MM\0\*)/, "a TIFF image"],
  [/^BM....\0\0\0\0..\0\0[\x0c\x28\x6c\x7c]\0\0\0/s, "a BMP image"],
  [/^(OggS\0|ID3[\x02-\x04]\0|fLaC\0|....ftyp[a-zM3])/s, "a sound or video file"],
  [/^(Extended Module: |IMPM|.{44}SCRM|.{1080}(M\.K\.|M!K!|FLT[48]|\dCHN)|MThd\0\0\0\x06)/s, "a piece of music"],
  [
    /^(?:[^\n]{0,100}\n){0,4}?(?:\x1b\[\d?!|[\0-\x1f])*[!\x01\x02]\|[*#1a-zA-Z=][^\n]*(?:\||\n!\|)/,
    "a RIPscrip picture",
  ],
  [/^\0\0[\x01\x02]\0[\x01-\x20]\0...\0[\0\x01]\0/s, "a Windows icon"],
  [/^\xe3\x10\0\x01/, "an Amiga icon"],
  [/^P[4-6]\s+(#[^\n]*\n\s*)*\d+\s+\d+\s/, "a Netpbm image"],
  [/^\x0a[\0\x02-\x05]\x01[\x01\x02\x04\x08]\0\0\0\0/, "a PCX image"],
  [/^\{\\rtf1/, "an RTF document"],
  [/^(\xff\xfe\0\0.\0\0\0|\0\0\xfe\xff\0\0)/s, "text in UTF-32"],
  [/^\xd0\xcf\x11\xe0\xa1\xb1/, "an Office document"],
  [/^%PDF-\d\.\d/, "a PDF document"],
  [/^SQLite format 3\0/, "an SQLite database"],
  [/^\x7fELF[\x01\x02]/, "an ELF executable"],
  [/^[\xce\xcf]\xfa\xed\xfe/, "a Mach-O executable"],
  [/^MZ.[\0\x01].{0,28}\0\0/s, "a DOS or Windows executable"],
  [/^\0\0\x03\xf3\0\0\0\0/, "an Amiga executable"],
  [/^DOS[\0-\x07].{0,8}\0\0/s, "an Amiga disk image"],
  [/^(MV - CPC|EXTENDED CPC DSK)/, "a CPC disk image"],
  [
    /^(GCR-15[47]1\0|C64 CARTRIDGE {3}|C64S? tape (image )?file|C64-TAPE-RAW)/,
    "an image of a Commodore's disk, tape or cartridge",
  ],
  [/^\x96\x02..(\x80\0|\0[\x01\x02]).\0{3}/s, "an Atari disk image"],
  [/^\x0e\x0f\0[\x09-\x0b]\0[\0\x01]\0\0\0[\x4f-\x55]/, "an Atari ST disk image"],
  [/^\x60\x1a\0.{3}\0.{3}\0.{3}\0.{3}\0{4}/s, "an Atari ST program"],
  [/^(ZXTape!\x1a|\x13\0\0[\0-\x03].{17}..\xff)/s, "an image of a ZX Spectrum's tape"],
  [/^ZXST\x01/, "a snapshot of a ZX Spectrum"],
  [/^UEF File!\0/, "an image of a BBC Micro's tape"],
  [/^\xeb.\x90.{507}\x55\xaa/s, "a PC disk image"],
  // Each packet has 42 bytes, and starts with two in Hamming's code. Some of those are letters, so one must not be.
  [
    /^(?=(.{42}){0,7}.?[\x02\x15\x8c-\xfd])([\x15\x02I^ds8/\xd0\xc7\x8c\x9b\xa1\xb6\xfd\xea]{2}.{40}){8}/s,
    "a dump of teletext packets",
  ],
  // A pattern would walk through all that comes before this mark.
  [{ test: (text) => text.startsWith("\x01CD001", 32768) }, "a CD image"],
];

/** The types of SAUCE record that are plain streams, which any dialect that is named may read. */
const STREAM_TYPES = ["ASCII", "ANSi", "ANSiMation"];

const hasOwnMagic = ({ files }: Dialect, start: string): boolean => !!files?.magic && start.search(files.magic) >= 0;
/** Whether the named dialect, or any if none is named, has declared this start of a file as its own. */
export const isClaimed = ({ text }: Head, named: Dialect | undefined): boolean =>
  (named ? [named] : listDialects()).some((dialect) => hasOwnMagic(dialect, text));

const hasOwnSauce = ({ files }: Dialect, type = ""): boolean => files?.sauceTypes?.includes(type) === true;

const takesSauce = (dialect: Dialect, type = ""): boolean =>
  hasOwnSauce(dialect, type) || (dialect.capture?.sauce === true && STREAM_TYPES.includes(type));

/** Whether the file has the dialect's magic number, or a type of SAUCE record that the dialect reads. */
export const hasOwnMark = (dialect: Dialect, start: string, sauceType?: string): boolean =>
  hasOwnMagic(dialect, start) || takesSauce(dialect, sauceType);

/** The evidence of what a dialect declares of its files. `start` is a byte string. */
export const ownFileClues = (dialect: Dialect, start: string, name?: string, sauceType?: string): Clue[] => [
  ...(hasOwnMagic(dialect, start)
    ? [{ weight: isPlugin(dialect.name) ? 9000 : 8000, reason: "it has the magic number" }]
    : []),
  ...(takesSauce(dialect, sauceType)
    ? [{ weight: isPlugin(dialect.name) ? 3000 : 2000, reason: "it has a SAUCE record" }]
    : []),
  ...(hasOwnSuffix(dialect, name)
    ? [{ weight: dialect.capture?.art ? 40 : 8, reason: `its name ends in .${suffixOf(name)}` }]
    : []),
];

const PROGRAM = ["a program", ": run it, and capture what it prints"] as const;
const DISK_IMAGE = ["a disk image", ": extract the file from it first"] as const;
const KINDS_BY_NAME = [
  ["programs", PROGRAM],
  ["diskImages", DISK_IMAGE],
  ["tapes", ["a tape image", DISK_IMAGE[1]]],
  ["snapshots", ["a snapshot of a machine's memory", ": load it in an emulator, and capture what it prints"]],
] as const;
type KindAndCure = readonly [kind: string, cure: string];

/** The sizes of disk images: a 1541 with 35 or 40 tracks, with and without error bytes; a 1571; and a 1581. */
const COMMODORE_DISK_SIZES = [174_848, 175_531, 196_608, 197_376, 349_696, 819_200];
/** A C64's load address, and a first line of BASIC that ends in the page where it starts. */
const BASIC_PROGRAM = /^\x01\x08.\x08..[^\0]{1,240}\0/s;

/** A text file may have such a name too, so the file must also hold bytes that text never has. */
function kindByName({ text }: Head, name: string, dialects: readonly Dialect[]): KindAndCure | undefined {
  if (!/^(\xff\xff|[\x80-\x9a]|.?[\0-\x08])|\0[^\0]/s.test(text)) return undefined;
  // CP/M leaves junk after the end of a text.
  if (/^([\t -~]*\r?\n){10}/.test(text)) return undefined;
  return KINDS_BY_NAME.find(([list]) => dialects.some(({ files }) => files?.[list]?.includes(suffixOf(name))))?.[1];
}

function kindByShape({ text }: Head, length = 0): KindAndCure | undefined {
  if (BASIC_PROGRAM.test(text)) return PROGRAM;
  return COMMODORE_DISK_SIZES.includes(length) && text.includes("\0".repeat(64)) ? DISK_IMAGE : undefined;
}

const OTHER_DUMP = /^0{6,7}(( +[\da-f]{2}){4,}( +>.*<)?|( +[0-7]{3,6}){2,})$/i;
const WORD_DUMP = /^[\da-f]{7}( +[\da-f]{4}){1,8}$/i;

/** Packed and encrypted data has every byte about as often as any other. */
function isRandom({ bytes }: Head): boolean {
  const counts = new Uint32Array(256);
  const sample = bytes.subarray(0, 4096);
  for (let at = 0; at < sample.length; at++) counts[sample[at]]++;
  return (
    sample.length >= 1024 &&
    counts.filter((count) => count > 0).length > 240 &&
    Math.max(...counts) < sample.length / 24
  );
}

interface KnownOfFile {
  /** The dialect, if the user has named it. */
  readonly named: Dialect | undefined;
  readonly length: number | undefined;
  readonly name?: string | undefined;
  /** Set for a recording. What a terminal was sent is a stream, even if it starts like a file of cells. */
  readonly recording?: object | undefined;
}

/** A format of cells that a file is in, which leaves nothing to weigh or to repair. */
export interface CellFile {
  readonly dialect: SourceDialect;
  /** Why the file was taken for this format. It is missing if the user has named the format. */
  readonly evidence?: string;
  readonly cols?: number;
}

export const BY_LAYOUT = "it has no mark, but is laid out as one";

export function findCellFile({ text }: Head, file: KnownOfFile, sauceType?: string): CellFile | undefined {
  const { named } = file;
  if (named) return isCells(named) && isSource(named) ? { dialect: named } : undefined;
  // Plug-ins come last in the catalogue, but have the first claim to a file.
  const dialects = listDialects().filter(isSource).reverse();
  const claim = (evidence: string, test: (dialect: Dialect) => boolean | { cols?: number } | undefined): CellFile[] =>
    dialects.flatMap((dialect) => {
      const found = test(dialect);
      return found ? [{ dialect, evidence, ...(found !== true && found) }] : [];
    });
  const byLayout = claim(BY_LAYOUT, ({ files }) => files?.layout?.(text, file));
  const [first] = [
    ...claim("it has the magic number", (dialect) => hasOwnMagic(dialect, text)),
    // An editor may write the SAUCE type BinaryText for a format that has no type of its own, so that format's layout
    // comes first.
    ...byLayout.filter(({ dialect }) => !dialect.files?.sauceTypes),
    ...claim("it has a SAUCE record", (dialect) => hasOwnSauce(dialect, sauceType)),
    ...byLayout,
  ];
  return first && isCells(first.dialect) ? first : undefined;
}

/**
 * Refuses a file that no filter can turn into a stream. If the user named a dialect, only a magic number or the file's
 * name is reason enough.
 */
export function refuseForeign(
  head: Head,
  { named, length, name = "", recording }: KnownOfFile,
  sauceType?: string,
): void {
  const readers = named ? [named] : listDialects();
  const isStreamType = (type: string): boolean =>
    STREAM_TYPES.includes(type) || listDialects().some((dialect) => !isCells(dialect) && hasOwnSauce(dialect, type));
  const foreignType = sauceType === undefined || isStreamType(sauceType) ? undefined : sauceType;
  if (isClaimed(head, named) || readers.some((dialect) => hasOwnSauce(dialect, foreignType))) return;
  const kindIn = (table: Kinds): string | undefined => table.find(([magic]) => magic.test(head.text))?.[1];
  const [archive, other] = [kindIn(ARCHIVES), kindIn(OTHER_FILES)];
  const batch = suffixOf(name) === "zip" ? ", or convert all of it with --out-dir" : "";
  if (archive) throw new Archive(archive, `: unpack it first${batch}`);
  if (other) throw new NoStream(other, ", not a terminal stream; --raw reads it anyway");
  const owner = listDialects().find(
    (dialect) => isCells(dialect) && (hasOwnMagic(dialect, head.text) || hasOwnSauce(dialect, foreignType)),
  );
  if (owner && !recording)
    throw new TermconvError(`this is ${owner.summary}, not a terminal stream: leave out -f; --raw reads it anyway`);
  const kind = kindByName(head, name, readers) || (!named && kindByShape(head, length));
  if (kind) throw new NoStream(kind[0], `${kind[1]}; --raw reads it as a stream anyway`);
  if (!named && isRandom(head))
    throw new NoStream("packed or encrypted data", ", not a terminal stream; -f reads it anyway");
  if (foreignType)
    throw new NoStream(
      `of the type "${foreignType}" by its SAUCE record`,
      ", which is no stream; --keep sauce reads it anyway",
    );
  if (!/^\s*[\dH]/.test(head.text)) return;

  const lines = headLines(head);
  if (
    lines.length > 1 &&
    OTHER_DUMP.test(lines[0]) &&
    lines.every((line) => /^(\*$|[\da-f]{6,8}\b)/i.test(line)) &&
    !WORD_DUMP.test(lines[0])
  )
    throw new TermconvError("this is a dump by od: make one with plain xxd or hexdump -C, or use --raw");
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
