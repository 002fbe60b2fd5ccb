import { charset } from "../kit/charset.js";

/** The firmware font. 80 is blank, and A0 a hollow square. */
export const CONIO_GLYPHS = charset({
  0x00: "▣↞⇦⏻⇲↠⇨⍾⌫⇥⇩⇧⎘⏎⇒⇐",
  0x10: "♥★✏♦♣⇱↡♠⇤↟⊖⬉◢◣░▒",
  0x20: " !\"#$%&'()*+,-./",
  0x30: "0123456789:;<=>?",
  0x40: "@ABCDEFGHIJKLMNO",
  0x50: "PQRSTUVWXYZ[\\]^_",
  0x60: "`abcdefghijklmno",
  0x70: "pqrstuvwxyz{|}~⌧",
  0x80: "\u00a0▝▘▀▗▐▚▜▖▞▌▛▄▟▙█",
  0x90: "α✓ΓπΣσ≤τ≥ϴΩδ∞≈∈∩",
  0xa0: "□¡¢£€¥¦§¨©ª«¬≠®¯",
  0xb0: "°±²³´µ¶·ωΔº»•œŋ¿",
  0xc0: "ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏ",
  0xd0: "ÐÑÒÓÔÕÖ×ØÙÚÛÜÝÞß",
  0xe0: "àáâãäåæçèéêëìíîï",
  0xf0: "ðñòóôõö÷øùúûüýþÿ",
});
