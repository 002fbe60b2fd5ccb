// ncurses's `ansi.sys` is missing from most systems, and promises an underline that a colour screen does not have.
import { ANSI_CAPABILITIES, ANSI_COLOUR_CAPABILITIES, type Capabilities } from "../kit/terminfo.js";

export const TERMINFO: Capabilities = {
  ...ANSI_CAPABILITIES,
  ...ANSI_COLOUR_CAPABILITIES,
  am: true,
  ind: "\n",
  nel: "\r\n",
  clear: "\x1b[2J",
  sc: "\x1b[s",
  rc: "\x1b[u",
  // Pairs of a VT100's line-drawing letter and the byte of code page 437 that draws it.
  acsc: "+\x10,\x11-\x18.\x190\xdb`\x04a\xb1f\xf8g\xf1h\xb0j\xd9k\xbfl\xdam\xc0n\xc5q\xc4t\xc3u\xb4v\xc1w\xc2x\xb3y\xf3z\xf2{\xe3}\x9c~\xfa",
};
