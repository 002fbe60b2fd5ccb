// ASCII's control codes, under their own names. A machine that gives them other meanings has a table of its own.

export const NUL = 0x00;
export const CTRL_C = 0x03;
export const BEL = 0x07;
export const BS = 0x08;
export const HT = 0x09;
export const LF = 0x0a;
export const VT = 0x0b;
export const FF = 0x0c;
export const CR = 0x0d;
export const SO = 0x0e;
export const SI = 0x0f;
export const XON = 0x11;
export const XOFF = 0x13;
export const CAN = 0x18;
export const SUB = 0x1a;
export const ESC = 0x1b;
export const DEL = 0x7f;
/** The 8-bit forms of `ESC [` and `ESC \`. */
export const CSI_BYTE = 0x9b;
export const ST_BYTE = 0x9c;

export const isControlCode = (byte: number): boolean => byte < 0x20;
