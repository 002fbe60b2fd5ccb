/**
 * Glyphs that may stand in for others. Each entry lists the glyphs, then their stand-ins from best to
 * worst; the first that the target has is used.
 */
export const LOOK_ALIKES: readonly (readonly [glyphs: string, standIns: string])[] = [
  ["─━═┄┅┈┉╌╍╴╶╸╺╼╾⎺⎻⎼⎽", "─═━-"],
  ["│┃║┆┇┊┋╎╏╵╷╹╻╽╿", "│║┃|"],
  ["┌┍┎┏╒╓╔╭", "┌╔╭+"],
  ["┐┑┒┓╕╖╗╮", "┐╗╮+"],
  ["└┕┖┗╘╙╚╰", "└╚╰+"],
  ["┘┙┚┛╛╜╝╯", "┘╝╯+"],
  ["├┝┞┟┠┡┢┣╞╟╠", "├╠+"],
  ["┤┥┦┧┨┩┪┫╡╢╣", "┤╣+"],
  ["┬┭┮┯┰┱┲┳╤╥╦", "┬╦+"],
  ["┴┵┶┷┸┹┺┻╧╨╩", "┴╩+"],
  ["┼┽┾┿╀╁╂╃╄╅╆╇╈╉╊╋╪╫╬", "┼╬+"],
  ["╱", "/"],
  ["╲", "\\"],
  ["╳", "×X"],
  ["█▉▊▇▙▛▜▟■◘◙", "█■▓▒#"],
  ["▀▔▘▝", "▀█▒#"],
  ["▄▃▅▆▖▗▂▬", "▄█▒#"],
  ["▁", "▄_"],
  ["▌▋▍▎▏", "▌█▒#"],
  ["▐▕", "▐█▒#"],
  ["▒▚▞", "▒▓░█#"],
  ["░", "▒▓:"],
  ["▓", "▒█#"],
  ["◢◣◤◥", "█▒#"],
  ["↑▲△⇧⭡⬆", "↑⭡▲^"],
  ["↓▼▽⇩⭣⬇", "↓⭣▼v"],
  ["←◄◀◁⇦⭠⬅", "←⭠◄◀<"],
  ["→►▶▷⇨⭢➡", "→⭢►▶>"],
  ["↕↨", "↕|"],
  ["↔", "-"],
  ["•∙·●", "•●∙·*"],
  ["○◯", "○o"],
  ["◆♦◇", "◆♦*"],
  ["✓✔√", "√v"],
  ["…", "."],
  ["\u00a0", " "],
  ["‐‑‒–—−\u00ad", "-"],
  ["ß", "βs"],
  ["µμ", "µμu"],
  ["\ufffd", "?"],
];

/** For whole ranges of mosaics: the sextants and wedges of Legacy Computing, and Braille. */
export function mosaicStandIns(code: number): string {
  if (code >= 0x1fb00 && code <= 0x1fb9f) return "▒█#";
  if (code === 0x2800) return " ";
  return code > 0x2800 && code <= 0x28ff ? "·." : "";
}
