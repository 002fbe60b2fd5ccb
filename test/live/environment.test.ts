// What `run` tells a program about its terminal is true. ncurses is the judge.

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { findDialect } from "../../src/convert/catalogue.js";
import { snapshot } from "../../src/index.js";
import { BIN, ENV, folderWith, isInstalled, start, termconv, until } from "../support/command.js";
import { some } from "../support/effort.js";
import { onTerminal, serve, shell } from "../support/live.js";

const HAS_CURSES = isInstalled("python3 -c 'import curses'");
const WITH_CURSES = ["amiga", "amiga-os4", "amiga-ansi", "ansi-bbs", "xterm"];

const KEYS = {
  KEY_UP: "\x1b[A",
  KEY_DOWN: "\x1bOB",
  KEY_RIGHT: "\x1b[C",
  KEY_LEFT: "\x1b[D",
  KEY_HOME: "\x1b[1~",
  KEY_END: "\x1b[F",
  KEY_IC: "\x1b[2~",
  KEY_DC: "\x1b[3~",
  KEY_PPAGE: "\x1b[5~",
  KEY_NPAGE: "\x1b[6~",
  KEY_BACKSPACE: "\x7f",
  KEY_BTAB: "\x1b[Z",
  ...Object.fromEntries(
    ["OP", "OQ", "OR", "OS", ...[15, 17, 18, 19, 20, 21, 23, 24].map((number) => `[${number}~`)].map((end, at) => [
      `KEY_F(${at + 1})`,
      `\x1b${end}`,
    ]),
  ),
};

const READ_KEYS = `import curses
def main(window):
    window.addstr("ready"); window.refresh()
    open("keys", "w").write(" ".join(curses.keyname(key).decode() for key in iter(window.getch, ord("."))))
curses.wrapper(main)`;

/** Draws frames that invite each of curses's short cuts, and saves what it believes the screen to hold. */
const DRAW = `import curses, json, os, random
random.seed(1)
window = curses.initscr(); window.idlok(True)
rows, cols = window.getmaxyx()
frames = []
def text(): return random.choice(["".join(random.choices("abcdefg ", k=random.randrange(1, 2 * cols))), " " * 20, "x" * cols])
for frame in range(150):
    for _ in range(random.randrange(1, 4)):
        window.move(random.randrange(rows), random.choice([0, cols - 1, random.randrange(cols)]))
        window.attrset(random.choice([0, 0, curses.A_REVERSE, curses.A_BOLD]))
        try: random.choice([lambda: window.addstr(text())] * 6 + [window.insertln, window.deleteln, window.clrtoeol,
            window.clrtobot, window.delch, lambda: window.insstr("new")])()
        except curses.error: pass
    window.refresh()
    os.write(1, b"\\7")
    frames.append(["".join(chr(window.inch(row, col) & 255) for col in range(cols)).rstrip() for row in range(rows)])
json.dump(frames, open("frames", "w"))
os._exit(0)`;

describe.runIf(HAS_CURSES).each(some([...WITH_CURSES, "h19", "vt220", "wy60"], 8))("under -f %s", (from) => {
  test.runIf(WITH_CURSES.includes(from))("curses knows each key", async () => {
    const cwd = folderWith({ "keys.py": READ_KEYS });
    const running = start(`run -f ${from} -- python3 keys.py`, { cwd });
    await until(() => expect(running.out).toContain("ready"));
    running.child.stdin.write(`${Object.values(KEYS).join("")}.`);
    expect(await running.ended).toBe(0);
    expect(readFileSync(join(cwd, "keys"), "utf8").split(" ")).toEqual(Object.keys(KEYS));
  });

  test("each frame that curses draws is the one that it means", () => {
    const cwd = folderWith({ "draw.py": DRAW });
    expect(termconv(`run -f ${from} --size 40x10 --record bytes -- python3 draw.py`, { cwd }).status).toBe(0);
    const recorded = readFileSync(join(cwd, "bytes"));
    let end = 0;
    for (const [index, meant] of JSON.parse(readFileSync(join(cwd, "frames"), "utf8")).entries()) {
      end = recorded.indexOf(7, end) + 1;
      const { lines } = snapshot(recorded.subarray(0, end), { from, size: "40x10" });
      expect(lines.join("\n").trimEnd(), `frame ${index}`).toBe(meant.join("\n").trimEnd());
    }
  });
});

test.runIf(HAS_CURSES).each(some(["atari-st", "atari-st-low", "atari-st-low --start-wrap"], 3))(
  "each frame that curses draws under -f %s is the one that it means",
  (flags) => {
    const [from, wraps] = flags.split(" ");
    const cwd = folderWith({ "draw.py": DRAW });
    expect(termconv(`run -f ${flags} --record bytes -- python3 draw.py`, { cwd }).status).toBe(0);
    const recorded = readFileSync(join(cwd, "bytes"));
    let end = 0;
    for (const [index, meant] of JSON.parse(readFileSync(join(cwd, "frames"), "utf8")).entries()) {
      end = recorded.indexOf(7, end) + 1;
      const { lines } = snapshot(recorded.subarray(0, end), { from, dialectOptions: { "start-wrap": !!wraps } });
      expect(lines.join("\n").trimEnd(), `frame ${index}`).toBe(meant.join("\n").trimEnd());
    }
  },
);

describe.runIf(isInstalled("command -v tput"))("the entry that run supplies", () => {
  const text = (from: string, script: string, env = {}) =>
    termconv(shell(`-f ${from} -t text`, script), { env: { ...ENV, ...env } }).out;

  test("gives CONIO its own carriage return, and ANSI.SYS its boxes and colours", () => {
    expect(text("conio", "printf abc; tput cr; printf X; tput nel; printf $TERM")).toBe("Xbc\ndumb\n");
    expect(text("ansi-bbs", "tput acsc | tr -dc 'q\\304'; tput colors")).toBe("q─8\n");
  });

  test.each(
    some(
      [
        "amiga",
        "amiga-os4",
        "amiga-ansi",
        "ansi-bbs",
        "conio",
        "petscii",
        "atascii",
        "atari-st",
        "atari-st-low",
      ].concat("bbc", "spectrum", "minitel", "viewdata"),
      9,
    ),
  )("is read by ncurses as it is meant: %s", (from) => {
    const { terminfo, size } = findDialect(from);
    const cwd = folderWith();
    const strings = Object.entries(terminfo).filter(([, value]) => typeof value === "string");
    // Given no parameters, tput prints a string as it stands.
    const each = strings.map(([name]) => `tput ${name === "clear" ? "-x " : ""}${name} >${name}`).join("; ");
    termconv(shell(`-f ${from}`, `infocmp -1 >entry; ${each}`), { cwd });
    for (const [name, value] of strings) expect(readFileSync(join(cwd, name), "latin1"), name).toBe(value);
    const others = Object.entries({ cols: size.cols, lines: size.rows, ...terminfo }).flatMap(([name, value]) =>
      value === true ? [name] : typeof value === "number" ? [`${name}#${value}`] : [],
    );
    expect(
      readFileSync(join(cwd, "entry"), "latin1")
        .match(/(?<=^\t)[\w#]+(?=,$)/gm)
        .sort(),
    ).toEqual(others.sort());
  });

  test.each(["amiga-ansi", "ansi-bbs"])("sets the colours that it says: %s", (from) => {
    const { bytes } = termconv(shell(`-f ${from} -t ir`, "tput setaf 1; tput setab 4; printf x; tput op; printf y"));
    expect(snapshot(bytes, { from: "ir" }).runs).toMatchObject([{ col: 0, len: 1, fg: "#aa0000", bg: "#0000aa" }]);
  });

  test("sets the colours of an ST in low resolution", () => {
    const script = "tput setaf 0; tput setab 4; printf x; tput op; printf y";
    const { bytes } = termconv(shell("-f atari-st-low -t ir", script));
    expect(snapshot(bytes, { from: "ir" }).runs).toMatchObject([{ col: 0, len: 1, fg: "#000000", bg: "#0000ff" }]);
  });

  test("comes before the user's folders, which are still searched, and is removed afterwards", () => {
    const TMPDIR = folderWith();
    const env = { TMPDIR, TERMINFO: "/one", TERMINFO_DIRS: "/two" };
    expect(text("amiga", 'echo "[$TERMINFO]" $TERMINFO_DIRS', env)).toMatch(
      /^\[\] \S+termconv-terminfo-\w+:\/one:\/two\n$/,
    );
    expect(text("amiga", "tput -T vt100 lines >/dev/null && echo found", { TMPDIR })).toBe("found\n");
    expect(readdirSync(TMPDIR)).toEqual([]);
  });
});

test.runIf(HAS_CURSES).each(
  some(
    [
      ["amiga", "café ?"],
      ["ansi-bbs", "café ╔"],
      ["portfolio", "café ╔"],
      ["symshell", "café ╔"],
      ["cpc", "caf? ?"],
      ["xterm", "café ╔"],
    ],
    6,
  ),
)("Python writes the character set of %s", (from, shown) => {
  const args = ["run", "-f", from, "-t", "text", "--", "python3", "-c", 'print("caf\\xe9 \\u2554")'];
  for (const PYTHONIOENCODING of ["", "utf-8"])
    expect(termconv(args, { env: { ...ENV, PYTHONIOENCODING } }).out).toBe(`${shown}\n`);
});

test("a character set that the user chose for Python stays", () => {
  const env = { ...ENV, PYTHONIOENCODING: "latin1" };
  expect(termconv(shell("-f cpc -t text", "echo $PYTHONIOENCODING"), { env }).out).toBe("latin1\n");
});

describe("keys", () => {
  /** What the machine gets for what is typed, once its greeting has been shown. */
  async function typed(flags: string, greeting: string, keys: string) {
    const far = await serve(`${greeting}ok`);
    const running = start(`connect ${flags} ${far.address}`);
    await until(() => expect(running.out).toContain("ok"));
    running.child.stdin.write(Buffer.from(`${keys}.`, "latin1"));
    await until(() => expect(far.got).toMatch(/\.$/));
    return far.got.slice(0, -1);
  }
  const MODIFIED = "\x1b[1;5C\x1b[1;2A\x1b[1;7H\x1b[3;5~\x1b[1;2P\x1b[15;3~\x1b[27;5;13~\x1b[97;5u\x1bb\x1b\x7f\b\0";

  test.each(["", "\x1b[?1h"])("from xterm to xterm, modified ones pass unchanged after %j", async (mode) => {
    expect(await typed("-f xterm", mode, MODIFIED)).toBe(MODIFIED);
  });

  test("a machine gets a modified key if it has one, and else the plain key", async () => {
    expect(await typed("-f amiga", "", "\x1b[1;6C\x1b[27;5;13~\b")).toBe("\x9bC\b");
    expect(await typed("-f amiga -t amiga-os4", "", "\x9bT\x9b?~")).toBe("\x9bT\x9b?~");
    expect(await typed("-f xterm -t amiga", "", "\x9bT\x9b?~")).toBe("\x1b[1;2A");
  });

  test.each(
    some(
      [
        ["petscii", "aA_|£\x1b[A\x1b[D\x1bOQ\x7f\x1b[3~\x1b[H\r{", "A\xc1\x5f\xdd\x5c\x91\x9d\x89\x14\x13\r"],
        ["atascii", "aA\x1b[A\x1b[C\x7f\x1b[3~\t\r}~\x01", "aA\x1c\x1f\x7e\xfe\x7f\x9b\x01"],
        ["atari-st", "é\x1b[A\x1b[D\x1b[H\x1b[21~\x7f\r", "\x82\x1bA\x1bD\x1bE\x1bY\b\r"],
      ],
      3,
    ),
  )("%s gets its own", async (from, keys, sent) => {
    const greeting = from === "petscii" ? "\x0eOK" : "";
    expect(await typed(`-f ${from}`, greeting, Buffer.from(keys).toString("latin1"))).toBe(sent);
  });

  test.each(
    some(
      [
        ["petscii-bbs", "A\xc1\x61\x5f\xdd\x91\x14\x8d\x1b\x03", "aAA_|\x1b[A\x7f\r\x1b\x03"],
        ["atascii", "a\x1c\x7e\x7f\x9b\x1b\x03", "a\x1b[A\x7f\t\r\x1b\x03"],
        ["atari-st", "\x82\x1bA\x1bP\b", "\xc3\xa9\x1b[A\x1bOP\x7f"],
      ],
      3,
    ),
  )("those of %s are understood", async (to, keys, sent) => {
    const far = await serve("");
    start(`connect -f xterm -t ${to} ${far.address}`).child.stdin.write(Buffer.from(`${keys}.`, "latin1"));
    await until(() => expect(far.got).toBe(`${sent}.`));
  });

  test.each([
    'termconv run -f xterm -t petscii-bbs -- sh -c "$ASK" | termconv -f petscii-bbs',
    `termconv run -f petscii-bbs -- "${process.execPath}" "${BIN}" run -f xterm -t petscii-bbs --force -- sh -c "$ASK"`,
  ])("a Commodore's screen that is read back takes the user's own keys: %#", async (command) => {
    const terminal = onTerminal(`ASK='echo Ready; read -r word; echo "[$word]"'; ${command}`);
    await until(() => expect(terminal.screen()).toContain("Ready"));
    terminal.child.write("Hix\x7f\r");
    await until(() => expect(terminal.screen()).toContain("[Hi]"));
  });

  test("keys come from the user's terminal when an Amiga's picture goes down a pipe", async () => {
    const ask = 'echo Ready; read -r word; echo "[$word]"';
    const terminal = onTerminal(`termconv run -f xterm -t amiga -- sh -c '${ask}' | termconv -f amiga`);
    await until(() => expect(terminal.screen()).toContain("Ready"));
    terminal.child.write("é\r");
    await until(() => expect(terminal.screen()).toContain("[é]"));
  });

  test.each(
    some(
      [
        ["", "\x1b["],
        ["\x1b[?1h", "\x1bO"],
        ["\x1b[?7;1h", "\x1bO"],
        ["\x1b[?1h\x1b[?1l", "\x1b["],
        ["\x1b[?1h\x1bc", "\x1b["],
        ["\x1b[?1h\x1b[!p", "\x1b["],
      ],
      3,
    ),
  )("after %j an xterm's cursor keys start with %j", async (modes, lead) => {
    const sent = [..."ABCDHF"].map((final) => lead + final).join("");
    expect(await typed("-f xterm", modes, "\x1b[A\x1bOB\x1b[C\x1b[D\x1b[1~\x1b[F")).toBe(sent);
  });

  test("Alt and O, which could start a sequence, is sent in the end", async () => {
    const far = await serve("");
    start(`connect -f xterm ${far.address}`).child.stdin.write("\x1bO");
    await until(() => expect(far.got).toBe("\x1bO"));
  });
});
