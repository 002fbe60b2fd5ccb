/**
 * Glyphs that may stand in for others. Each entry lists the glyphs, then their stand-ins from best to
 * worst; the first that the target has is used.
 */
export const LOOK_ALIKES: readonly (readonly [glyphs: string, standIns: string])[] = [
  ["─━═┄┅┈┉╌╍╴╶╸╺╼╾⎺⎻⎼⎽", "─═━-"],
  ["│┃║┆┇┊┋╎╏╵╷╹╻╽╿", "│║┃|‖"],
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
  ["╲", "\\🮘"],
  ["🭶🭷🭸🭹🭺🭻", "─-"],
  ["🭰🭱🭲🭳🭴🭵", "│|"],
  ["🭼", "└+"],
  ["🭽", "┌+"],
  ["🭾", "┐+"],
  ["🭿", "┘+"],
  ["🮂🮃", "▀🬂█▒#"],
  ["🮇🮈", "▐█▒#"],
  ["╳", "×X"],
  ["▘", "🬀▀█▒#"],
  ["▝", "🬁▀█▒#"],
  ["▖", "🬓▄█▒#"],
  ["▗", "🬦▄█▒#"],
  ["▙", "🬲█■▓▒#"],
  ["▟", "🬷█■▓▒#"],
  ["▛", "🬕█■▓▒#"],
  ["▜", "🬨█■▓▒#"],
  ["▚", "🬧▒▓░█#"],
  ["▞", "🬔▒▓░█#"],
  ["█▉▊▇■◘◙", "█■▓▒#"],
  ["▀▔", "▀🬂█▒#"],
  ["▄▃▅▆▂▬", "▄🬹█▒#"],
  ["▁", "▄_"],
  ["▌▋▍▎▏", "▌█▒#"],
  ["▐▕", "▐█▒#"],
  ["▒", "▓░🬗█#"],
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
  ["°º", "°ºo"],
  ["\u00a0", " "],
  ["‐‑‒–—−\u00ad", "-"],
  ["ß", "βs"],
  ["µμ", "µμu"],
  ["\ufffd", "?"],
  ["_", "▁▂—-"],
  ["|", "│‖!"],
  ["\\", "╲🮘/"],
  ["^", "↑"],
  ["~", "▔🮂-"],
  ["`", "'"],
  ["{[", "("],
  ["}]", ")"],
];

/** The block of quarters for a sextant. A middle block that stands alone goes to the upper half. */
function nearestQuarters(index: number): string {
  const thirds = index + 1 + Math.floor(index / 20);
  const [top, middle, bottom] = [thirds & 3, (thirds >> 2) & 3, thirds >> 4];
  return " ▘▝▀▖▌▞▛▗▚▐▜▄▙▟█"[top | (middle & ~bottom) | (bottom << 2)];
}

/** For whole ranges of mosaics: the sextants and wedges of Legacy Computing, and Braille. */
export function mosaicStandIns(code: number): string {
  if (code >= 0x1fb00 && code <= 0x1fb9f) return `${code < 0x1fb3c ? nearestQuarters(code - 0x1fb00) : ""}▒█#`;
  if (code === 0x2800) return " ";
  return code > 0x2800 && code <= 0x28ff ? "·." : "";
}
