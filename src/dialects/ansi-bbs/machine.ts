import { ESC } from "../../util/control-codes.js";
import type { DialectOption } from "../dialect.js";
import { COMMON_SEQUENCES, type SequenceTable } from "../kit/ansi.js";
import { without } from "../kit/charset.js";
import { CP437 } from "../kit/cp437.js";
import { DOS_CONTROLS } from "../kit/dos-console.js";

export const BBS_GLYPHS = without(CP437, (byte) => byte === ESC || DOS_CONTROLS.includes(byte));

export const BBS_SEQUENCES: SequenceTable = {
  ...COMMON_SEQUENCES,
  "09": ["HT", "print spaces up to a multiple of 8"],
  "0A": ["LF", "down one row"],
  "1A": ["SUB", "ends the file"],
  "CSI J": ["ED", "clear the screen and go home"],
  "CSI K": ["EL", "erase to the end of the row"],
  "CSI p": ["KEY", "redefine a key"],
  "CSI s": ["SCP", "save the cursor's position"],
  "CSI t": ["RGB", "24-bit paper (0) or ink (1): $list"],
  "CSI u": ["RCP", "restore the cursor's position"],
};

export const ICE_COLORS: DialectOption = {
  name: "ice-colors",
  summary: "in ansi-bbs, blink means a bright background",
};
