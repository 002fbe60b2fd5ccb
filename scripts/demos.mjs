// The demo streams, each written in its machine's own codes.

const codes = String.fromCharCode;

function amiga() {
  const row = (name, size, note) => `  ${name.padEnd(22)}${size.padStart(7)}  ${note}\n`;
  return [
    "\x9b0 p\x9b32;43;1m AmigaShell \x9b0;33;42m pens, not hues; Latin-1; an 8-bit CSI \x9b0m\n\n",
    "1.Work:> \x9b1mmake\x9b0m\ncompiling men\xfc.c\n\x9bF\x9bKcompiling gr\xf6\xdfe.c\n\x9bF\x9bK\x9b32mlinked\x9b31m, 0 errors\n",
    "1.Work:> \x9b1mlist\x9b0m\n",
    `\x9b4m${row("Name", "Bytes", "Comment").trimEnd()}\x9b0m\n`,
    row("Gr\xf6\xdfe", "18432", "\x9b3mcaf\xe9 edition\x9b0m"),
    row("Gr\xf6\xdfe.info", "628", "\x9b33m\xa9 1992\x9b0m"),
    row("ReadMe", "1204", "\x9b7m new \x9b0m"),
    "1.Work:> \x9b p\n",
  ].join("");
}

function cpc() {
  const locate = (x, y) => codes(31, x, y);
  const frame = [`\x96${"\x9a".repeat(36)}\x9c`, `\x93${"\x9a".repeat(36)}\x99`];
  const sides = Array.from({ length: 8 }, (_, at) => `${locate(2, 5 + at)}\x95${locate(39, 5 + at)}\x95`).join("");
  const log = Array.from(
    { length: 9 },
    (_, at) => `\r\n ${codes(15, 2, 0xe2 + (at % 4), 15, 1)} a window rolls by itself: ${at + 1}`,
  );
  return [
    codes(4, 1, 28, 3, 6, 6),
    `${locate(2, 2)}${codes(24)} Amstrad CPC ${codes(24)} \xa4 1984 ${codes(15, 3, 0xe0, 0xec, 0xed, 0xee, 15, 2)}`,
    locate(2, 4) + frame[0] + sides + locate(2, 13) + frame[1],
    codes(26, 2, 37, 4, 11) + log.join("") + codes(26, 0, 39, 0, 24),
    `${locate(2, 15)}${codes(15, 3)}${"\x8f\xcf\x7f".repeat(4)}${codes(15, 1)} drawn red, and then INK`,
    `${codes(28, 3, 15, 15)}${locate(1, 17)}Ready\r\n`,
  ].join("");
}

function conio() {
  const at = (row, col) => codes(0x17, 0x20 + row, 0x20 + col);
  const bars = Array.from({ length: 16 }, (_, n) => `${codes(0x14, 0x20 + n)} `).join("");
  return [
    `\x0c${at(1, 2)}\x0e Durango-X \x0f`,
    `${at(3, 0)}${bars}${bars}\x14\x28`,
    `${at(6, 1)}\x12\x2f\xa1Hola, se\xf1or!\r\r \x12\x22\x10\x10 \x12\x25\x10\x14 \x12\x23\x10\x11 \x12\x2d\x90 \x93 \x9a \x9c\r\r`,
    "\x12\x27 Readx\x08y\r",
  ].join("");
}

function symshell() {
  const at = (col, row) => codes(31, col, row);
  const line = (left, fill, right) => `${left}${fill.repeat(42)}${right}\r\n`;
  const entry = (name, size) => `\xba ${name}\x19${size}\x19\xba\r\n`;
  return [
    `\x02\x0c${at(30, 1)}\x16${at(44, 1)}\x16\x1e`,
    line("\xc9", "\xcd", "\xbb"),
    entry("SymShell: A:\\DEMO", "Size"),
    line("\xc7", "\xc4", "\xb6"),
    entry("MEN\x9a.COM", "12 KB") + entry("CAF\x90.TXT", " 1 KB") + entry("NOTES.TXT", " 3 KB"),
    line("\xc8", "\xcd", "\xbc"),
    `Copying \x04${"\xb0".repeat(30)}\x05${"\xdb".repeat(19)}\r\n\r\nA:\\DEMO>\x03\r\n`,
  ].join("");
}

function portfolioCalls() {
  const calls = [
    { fn: "text", text: "DIP Operating System 2.11\r\n\r\nc>setup" },
    { fn: "menu", top: 1, left: 9, title: "Setup", items: ["Display...", "Printer...", "Sounds..."], keys: ["p"] },
    {
      fn: "menu",
      top: 3,
      left: 14,
      title: "Printer",
      items: ["Port", "Lines", "Setup code"],
      defaults: ["Parallel", "66"],
      depth: 4,
    },
  ];
  return calls.map((call) => `${JSON.stringify(call)}\n`).join("");
}

function ansiBbs() {
  const shades = [1, 3, 2, 6, 4, 5].map((hue) => `\x1b[0;3${hue}m\xb0\xb1\xb2\xdb\x1b[1;4${hue}m\xb1\xdb`).join("");
  const item = (key, text) => `\x1b[0;36m\xb3 \x1b[1;33m${key} \x1b[0m${text.padEnd(31)}\x1b[36m\xb3\r\n`;
  return [
    `${shades}\x1b[0m\r\n\x1b[1;37;44m${" The Night Owl BBS".padEnd(36)}\x1b[0m\r\n`,
    `\x1b[36m\xda${"\xc4".repeat(34)}\xbf\r\n${item("M", "Messages")}${item("F", "Files")}${item("G", "Goodbye")}`,
    `\xc0${"\xc4".repeat(34)}\xd9\x1b[0m\r\n`,
  ].join("");
}

function petscii() {
  const bars = [..."\x1c\x81\x9e\x1e\x9f\x9a\x9c"].map((ink) => `${ink}\x12    `).join("");
  const card = (ink, suit, rank) => [
    `\x05\xd5\xc0\xc0\xc0\xc9`,
    `\xdd${ink}${rank}  \x05\xdd`,
    `\xdd ${ink}${suit}\x05 \xdd`,
    `\xdd  ${ink}${rank}\x05\xdd`,
    "\xca\xc0\xc0\xc0\xcb",
  ];
  const cards = [
    card("\x9b", "\xc1", "A"),
    card("\x96", "\xd3", "K"),
    card("\x9b", "\xd8", "Q"),
    card("\x96", "\xda", "J"),
  ];
  const hand = cards.map((rows) => `${rows.join(`\x11${"\x9d".repeat(5)}`)}${"\x91".repeat(4)}\x1d\x1d`).join("");
  const maze = Array.from({ length: 160 }, (_, at) => (((at * at * 7) >> 3) % 3 ? "\xcd" : "\xce")).join("");
  return [
    `\x93\x8e\r      ${bars}\r\r\x05      \x12 COMMODORE 64 \x92\x9a SCREEN EDITOR\r\r`,
    `       ${hand}${"\r".repeat(6)}\x9f${maze}\r`,
    '\x9aPRINT "\x93\x1cCONTROLS SHOW IN QUOTES"\r\rREADY.\r',
  ].join("");
}

function atascii() {
  const inverse = (text) => text.replace(/./g, (char) => codes(char.charCodeAt(0) | 0x80));
  const rule = (left, right) => ` ${left}${"\x12".repeat(34)}${right}\x9b`;
  const item = (key, text) => ` | ${inverse(` ${key} `)} ${text.padEnd(29)}|\x9b`;
  return [
    `\x7d\x9b \x08${inverse("        Atari 8-bit ATASCII       ")}\x0a\x9b`,
    rule("\x11", "\x05") + item("M", "Messages") + item("G", "Games \0 \x10 \x60 \x7b"),
    item("K", "Keys \x1c \x1d \x1e \x1f").replace(/[\x1c-\x1f]/g, "\x1b$&") + rule("\x1a", "\x03"),
    "\x9b REDY\x1e\x1e\xffA\x9b",
  ].join("");
}

function atariSt() {
  const at = (row, col) => `\x1bY${codes(0x20 + row, 0x20 + col)}`;
  const bars = Array.from({ length: 15 }, (_, n) => `\x1bc${codes(0x31 + n)}  `).join("");
  return [
    `\x1bE\x1bf${at(1, 5)}\x1bp Atari ST \x1bq VT52 console \xbd 1985`,
    `${at(3, 5)}${bars}${at(4, 5)}${bars}\x1bc0`,
    `${at(6, 5)}\x1bb4Gr\x94\x9ee\x1bb1 caf\x82 \x1bb5\xe0 \xe1 \xe3 \xdf \xfb\x1bb?`,
    `${at(8, 5)}Loading\x1bj ...\x1bk\x1bK: done\r\n\x1be`,
  ].join("");
}

/** `picture` is the size of the screen in the docs, and the one with a `baud` moves. */
export const DEMOS = [
  { file: "amiga.bin", from: "amiga", picture: "54x12", stream: amiga() },
  { file: "cpc.bin", from: "cpc", picture: "40x25", stream: cpc(), baud: "1200" },
  { file: "conio.bin", from: "conio-color", picture: "16x16", stream: conio() },
  { file: "symshell.bin", from: "symshell", picture: "46x12", stream: symshell() },
  { file: "portfolio.jsonl", from: "portfolio-calls", picture: "40x8", stream: portfolioCalls() },
  { file: "ansi-bbs.ans", from: "ansi-bbs", picture: "38x8", stream: ansiBbs() },
  { file: "petscii.seq", from: "petscii", picture: "40x25", stream: petscii() },
  { file: "atascii.ata", from: "atascii", picture: "40x24", stream: atascii() },
  { file: "atari-st.vt52", from: "atari-st-low", picture: "40x25", stream: atariSt() },
];
