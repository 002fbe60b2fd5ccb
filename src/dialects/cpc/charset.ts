import { charset } from "../kit/charset.js";

/** The ROM font, after the table in Unicode's Symbols for Legacy Computing proposal. 5E is an arrow; `^` is A0. */
export const CPC_GLYPHS = charset({
  0x00: "▯⎾⏊⏌⌁⊠✓⍾←→↓⇡↡↲⊗⊙",
  0x10: "⊟◷◶◵◴⍻⎍⊣⧖⍿␦⊖◰◱◲◳",
  0x20: " !\"#$%&'()*+,-./",
  0x30: "0123456789:;<=>?",
  0x40: "@ABCDEFGHIJKLMNO",
  0x50: "PQRSTUVWXYZ[\\]↑_",
  0x60: "`abcdefghijklmno",
  0x70: "pqrstuvwxyz{|}~░",
  0x80: "\u00a0▘▝▀▖▌▞▛▗▚▐▜▄▙▟█",
  0x90: "·╵╶└╷│┌├╴┘─┴┐┤┬┼",
  0xa0: "^´¨£©¶§‘¼½¾±÷¬¿¡",
  0xb0: "αβγδεθλμπσφψχωΣΩ",
  0xc0: "🮠🮡🮣🮢🮧🮥🮦🮤🮨🮩🮮╳╱╲🮕▒",
  0xd0: "⎺⎹⎽⎸◤◥◢◣🮎🮍🮏🮌🮜🮝🮞🮟",
  0xe0: "☺☹♣♦♥♠○●□■♂♀♩♪☼⍙",
  0xf0: "⭡⭣⭠⭢▲▼▶◀🯆🯅🯇🯈⍢✶⭥⭤",
});
