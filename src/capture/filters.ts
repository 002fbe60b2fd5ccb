import { asciicast } from "./asciicast.js";
import { DAMAGE } from "./damage.js";
import { scriptFrames, ttyrec } from "./frames.js";
import { bareHex, hexdump } from "./hex.js";
import { putty } from "./putty.js";
import { script } from "./script.js";
import { telnet } from "./telnet.js";
import { cp437, cp850, unicode } from "./unicode.js";
import { amsdos, bom, gzip, s00, utf16 } from "./wrappers.js";

/**
 * These filters can stack in any order. ttyrec is tried before the byte order marks, since its time can start with any
 * bytes.
 */
export const LAYERS = [gzip, scriptFrames, ttyrec, amsdos, s00, utf16, bom, asciicast, hexdump, bareHex];
export const RECORDERS = [script, putty, telnet];
export const ENCODINGS = [cp437, cp850, unicode];

export const SAUCE = { name: "sauce", summary: "the SAUCE record at the end of BBS art" };

/** Every filter, for `termconv list` and for checking the names after `--undo` and `--keep`. */
export const FILTER_LIST = [
  ...[...LAYERS, ...RECORDERS, ...ENCODINGS, ...DAMAGE].map(({ name, summary, recognise }) => ({
    name,
    summary,
    automatic: recognise !== undefined,
  })),
  { ...SAUCE, automatic: true },
];
