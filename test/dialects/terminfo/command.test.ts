import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { convert, detect, snapshot } from "../../../src/index.js";
import { bytes, latin1, samples } from "../../support/cases.js";
import { ENV, folderWith, isInstalled, start, termconv, until } from "../../support/command.js";
import { slowTest, some } from "../../support/effort.js";
import { onTerminal, serialLine, serve, shell } from "../../support/live.js";
import { at, BUILT_IN_TERMINALS, drawn, HAS_TIC } from "../../support/terminfo.js";

slowTest("`list` stays short, and `list terminfo` names the terminals", () => {
  const { out } = termconv("list");
  expect(out).toContain("`termconv list terminfo`");
  expect(out).not.toContain("tvi925");
  const all = termconv("list terminfo").out;
  for (const name of BUILT_IN_TERMINALS) expect(all).toMatch(new RegExp(`^  ${name} `, "m"));
  expect(termconv("list kaypro").out).toMatch(/1B 42 30 +attr +start reverse.*80-FF +block/s);
});

test.each(
  some(
    [
      ["-f kaypor", /did you mean kaypro\b/],
      ["-f xterm -t terminfo:tvi9250", /did you mean .*terminfo:tvi925\b/],
      ["-f wyse-60", /did you mean .*wyse60\b/],
      ["-f amigo", /did you mean amiga\?/],
      ["-f xterm -t json", /choose from xterm/],
      ["list wy6O", /did you mean .*wy60\b/],
    ],
    6,
  ),
)("%s gets a suggestion", (args, suggestion) => {
  expect(termconv(args)).toMatchObject({ status: 2, err: expect.stringMatching(suggestion) });
});

test.each(
  some(
    [
      ["wy60", `\x1b+${at(3, 5)}hi\x1bT\x1bG4\x1bK`, ["clear", "cup", "text", "el", "rev", "[lost]"]],
      ["vt100", "\x1b[4;6Hhi\x1b[K\x1b[7m", ["cup", "text", "el", "rev"]],
    ],
    2,
  ),
)("`explain` uses the names of the capabilities of %s", (from, input, names) => {
  const rows = termconv(`explain -f ${from}`, { input }).out.trimEnd().split("\n").slice(1);
  expect(rows.map((row) => /\d+,\d+ +(\S+)/.exec(row)[1])).toEqual(names);
  expect(rows.join("\n")).toContain("to row 4, column 6");
});

slowTest("a golden file keeps the terminal's name", () => {
  const cwd = folderWith({ "a.bin": `${at(1, 2)}hi` });
  expect(termconv("golden -u -f terminfo:wy60 a.bin", { cwd }).status).toBe(0);
  expect(readFileSync(join(cwd, "a.bin.golden"), "utf8")).toMatch(/^dialect: terminfo:wy60$.*^\| {2}hi$/ms);
  expect(termconv("golden a.bin", { cwd }).status).toBe(0);
});

test("a log with bare LFs is told of the cure", () => {
  expect(termconv("-f adm3a -t text", { input: "one\ntwo\n" }).err).toContain("--undo lf");
  expect(termconv("-f adm3a -t text --undo lf", { input: "one\ntwo\n" }).out).toBe("one\ntwo\n");
});

describe("detection", () => {
  const { input, options } = samples.find(({ name }) => name === "xterm/dialog-checklist");
  const FAMILY = { adm3a: /^(adm|kaypro|tvi|wy)/, vt52: /^(vt52|h19)$/, vt100: /^xterm$/ };

  test.each(
    some(
      [
        ...["adm3a", "adm31", "kaypro", "tvi925", "tvi950", "wy50", "wy60"].map((name) => [name, FAMILY.adm3a]),
        ...["vt52", "h19"].map((name) => [name, FAMILY.vt52]),
        ...["vt100", "vt220"].map((name) => [name, FAMILY.vt100]),
      ],
      3,
    ),
  )("finds the family of %s, and a model that draws the same text", (to, family) => {
    const written = convert(input, { ...options, to, clear: true });
    const { dialect } = detect(written);
    expect(dialect).toMatch(family);
    expect(snapshot(written, { from: dialect, size: "80x24" }).lines).toEqual(snapshot(written, { from: to }).lines);
  });

  test("says that the model is a guess", () => {
    const input = `\x1a${at(2, 2)}a\x1bB0b\x1bC0${at(3, 2)}c${at(4, 2)}d`;
    expect(detect(bytes(input))).toMatchObject({ dialect: "kaypro", confidence: "medium" });
    expect(termconv("-t text", { input }).err).toMatch(/read as kaypro, but the model is a guess: -f names another/);
  });

  test("takes one address after a clear for the ADM-3A's", () => {
    expect(detect(bytes(`\x1a${at(5, 5)}Menu\r\n`)).dialect).toBe("adm3a");
  });

  test("leaves the keypad's ESC = to xterm", () => {
    expect(detect(bytes("\x1b[?1h\x1b=12 files\x1b[m\r\n\x1b[K")).dialect).toBe("xterm");
  });
});

describe("live", () => {
  test.each(
    some(
      [
        ["adm3a", "", "\v\n\f\b\x7f"],
        ["wy60", "", "\v\n\f\b\b\x01@\r"],
        ["tvi925", "", "\v\x16\f\b\b\x01@\r"],
        ["h19", "", "\x1bA\x1bB\x1bC\x1bD\b\x1bS"],
        ["vt100", "", "\x1b[A\x1b[B\x1b[C\x1b[D\b\x1bOP"],
        ["vt100", "\x1b[?1h", "\x1bOA\x1bOB\x1bOC\x1bOD\b\x1bOP"],
      ],
      2,
    ),
  )("keys go to %s in its own codes, after %j", async (from, modes, codes) => {
    const far = await serve(`${modes}ready`);
    const running = start(`connect --raw -f ${from} ${far.address}`);
    await until(() => expect(running.out).toContain("ready"));
    running.child.stdin.write("\x1b[A\x1b[B\x1b[C\x1b[D\x7f\x1bOP.");
    await until(() => expect(far.got).toBe(`${codes}.`));
  });

  test.each(
    some(
      [
        ["vt52", "\x1bZ", "\x1b/K"],
        ["wy60", `${at(2, 3)}\x1b?`, '"#\r'],
        ["vt220", "\x1b[3;4H\x1b[6n", "\x1b[3;4R"],
      ],
      3,
    ),
  )("%s answers %j", async (from, question, answer) => {
    const far = await serve(question);
    start(`connect --raw -f ${from} ${far.address}`);
    await until(() => expect(far.got).toBe(answer));
  });

  test.runIf(HAS_TIC)(
    "`run` gives a program the entry of a built-in terminal, less a question that vim would ask",
    () => {
      const { out } = termconv(shell("-f wy60 -t text", "echo $TERM; tput cup 3 4; echo x; tput u7 || echo none"));
      expect(out).toBe("wy60\n\n\n    x\nnone\n");
    },
  );

  test.runIf(HAS_TIC)("that entry reaches all of a Wyse's 132 columns", () => {
    const { out } = termconv(shell("-f wy50 --size 132x24 -t text", "tput cup 0 120; echo x"));
    expect(out).toBe(`${" ".repeat(120)}x\n`);
  });

  test.runIf(isInstalled("vim --version")).each(some(["adm3a", "wy60"], 2))(
    "the arrow keys work in vim on %s",
    async (from) => {
      const cwd = folderWith({ text: "one\ntwo\nthree\n" });
      const terminal = onTerminal(`cd "${cwd}"; termconv run -f ${from} -- vim -u NONE -N -n text; echo ended`);
      await until(() => expect(terminal.screen()).toContain("three"));
      terminal.child.write("\x1b[B\x1b[B\x1b[A\x1b[C\x1b[C\x1b[DrX");
      await until(() => expect(terminal.screen()).toContain("one\ntXo\nthree"));
      terminal.child.write(":q!\r");
      await until(() => expect(terminal.screen()).toContain("ended"));
    },
  );

  test("the user's own tty is written to only if its TERM is the target", async () => {
    const terminal = onTerminal(
      ["vt220", "vt100"]
        .map((term) => `printf 'on %s\\r\\n' ${term} | TERM=${term} termconv -f xterm -t vt100; echo "status $?."`)
        .join("; "),
    );
    await until(() => expect(terminal.out).toContain("status 0."));
    expect(terminal.out).toMatch(/would garble this terminal.*status 2\./s);
    expect(terminal.window()).toBe("on vt100\nstatus 0.");
  });

  test("a message on the user's own tty ends at the left edge", async () => {
    const terminal = onTerminal(`printf '\\033[31mred' | TERM=vt100 termconv -f xterm -t vt100; echo next`);
    await until(() => expect(terminal.out).toContain("next"));
    expect(terminal.out).toContain("dropped)\r\nnext");
  });

  test("a window that the terminal cannot address is refused with the cure", async () => {
    const terminal = onTerminal(`echo hi | TERM=adm3a termconv -f xterm -t adm3a; echo "status $?."`, { cols: 200 });
    await until(() => expect(terminal.out).toMatch(/this window is 200x25, which adm3a cannot address.*status 2\./s));
  });

  test.each([
    ["wy50", "61 62 63"],
    ["adm3a", "61 13 11"],
  ])("the user's own %s keeps XOFF and XON only if it has flow control", async (term, keys) => {
    const program = "stty raw -echo; echo ready; head -c 3 | od -An -tx1";
    const terminal = onTerminal(`TERM=${term} termconv run -f xterm -t ${term} -- sh -c '${program}'`);
    await until(() => expect(terminal.out).toContain("ready"));
    terminal.child.write("a\x13\x11bc");
    await until(() => expect(drawn(terminal.out, term).text).toContain(keys));
  });

  test("a terminal on a serial link is padded for 9600 baud unasked", async () => {
    const { pair, stdio } = serialLine();
    let got = "";
    pair.master.on("data", (data) => (got += latin1(data)));
    start(shell(`-f xterm -t wy60 --link ${pair.ptsName}`, "printf hi; sleep 5"), { stdio });
    await until(() => expect(got).toMatch(/\x1b\+\0{106}hi/));
  });

  test("a terminal on a link is cleared first, and padded at --baud", async () => {
    const far = await serve("");
    const running = start(shell(`-f xterm -t wy60 --raw --baud 9600 --link ${far.address}`, "printf hi"), { env: ENV });
    expect(await running.ended).toBe(0);
    await until(() => expect(far.got).toMatch(/\x1b\+\0{106}hi/));
    expect(running.err).toBe("");
  });
});

test("a batch's files have no colon in their names", () => {
  const cwd = folderWith({ "a.txt": "hi" });
  expect(termconv("-f xterm -t terminfo:vt52 --out-dir out a.txt", { cwd }).status).toBe(0);
  expect(latin1(readFileSync(join(cwd, "out/a.txt.terminfo-vt52")))).toContain("hi");
});
