import { Attr } from "../../ir/pen.js";
import type { Device, Pen } from "../../paint/device.js";
import { isControlCode } from "../../util/control-codes.js";
import { glyphBytes } from "../kit/charset.js";
import { codes, stepping } from "../kit/controls.js";
import { CONIO_COLOURS, CONIO_GLYPHS, Conio, type Mode, PARAMETER_BIAS } from "./machine.js";

const ALIASES = { Đ: 0xd0, Θ: 0x99, μ: 0xb5, "▓": 0x1f, "●": 0xbc, "←": 0x02, "→": 0x06, "↓": 0x0a, "↑": 0x0b };

// HOME would be shorter for the top left, but it leaves a stray underline on the real screen.
const moveTo = (row: number, col: number): string => codes(Conio.ATYX, PARAMETER_BIAS + row, PARAMETER_BIAS + col);

export function conioDevice({ ink, paper, coloured }: Mode): Device {
  const colours = (to: Pen, from?: Pen): string =>
    (!coloured || to.ink === from?.ink ? "" : codes(Conio.INK, PARAMETER_BIAS + to.ink)) +
    (!coloured || to.paper === from?.paper ? "" : codes(Conio.PAPR, PARAMETER_BIAS + to.paper));
  return {
    glyphs: glyphBytes(CONIO_GLYPHS, ALIASES, (byte) => (isControlCode(byte) ? codes(Conio.DLE, byte) : codes(byte))),
    autoWrap: true,
    wrapScrollWaits: true,
    endWait: codes(Conio.RGHT, Conio.CRTN),
    newline: codes(Conio.NEWL),
    carriageReturn: codes(Conio.CRTN),
    moveTo,
    up: stepping(Conio.UPCU),
    down: stepping(Conio.DOWN),
    left: stepping(Conio.LEFT),
    right: stepping(Conio.RGHT),
    erasesWith: "pen",
    clear: codes(Conio.CLRS),
    scroll: (top, bottom, up, { rows }) =>
      top === 0 && bottom === rows && up > 0 ? moveTo(rows - 1, 0) + codes(Conio.DOWN).repeat(up) : undefined,
    ...(coloured && { inks: { palette: CONIO_COLOURS, ink, paper } }),
    attrs: Attr.inverse,
    pen: (to, from) => colours(to, from) + (to.attrs === from?.attrs ? "" : codes(to.attrs ? Conio.EON : Conio.EOFF)),
    showCursor: codes(Conio.XON),
    // One XOFF leaves the cursor's underline behind, and the second takes it away.
    hideCursor: codes(Conio.XOFF, Conio.XOFF),
    bell: codes(Conio.BELL),
    reset: colours({ ink, paper, attrs: 0 }) + codes(Conio.XOFF, Conio.CLRS, Conio.XON),
  };
}
