import { ASCII, charset } from "./charset.js";

/** IBM's code page 437, with the pictures that a PC shows for the control codes. */
export const CP437 = charset({
  0: " ☺☻♥♦♣♠•◘○◙♂♀♪♫☼►◄↕‼¶§▬↨↑↓→←∟↔▲▼",
  0x20: `${ASCII}⌂`,
  0x80: "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»",
  0xb0: "░▒▓│┤╡╢╖╕╣║╗╝╜╛┐└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀",
  0xe0: "αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u00a0",
});

/** Characters that share a glyph with another. */
export const CP437_ALIASES = { "\u03b2": 0xe1, "\u03bc": 0xe6, "\u2126": 0xea };
