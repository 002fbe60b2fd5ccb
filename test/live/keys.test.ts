import { existsSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { Converter } from "../../src/index.js";
import { connect } from "../../src/session.js";
import { bytes, latin1 } from "../support/cases.js";
import { folderWith, start, termconv, until } from "../support/command.js";
import { some } from "../support/effort.js";
import { serve, shell } from "../support/live.js";

const ARROWS = "\x1b[A\x1b[B\x1b[D\x1b[C";

test.each([
  [{ from: "cpm" }, "", ARROWS, "\x05\x18\x13\x04"],
  [{ from: "cpm" }, "", "\x1b[5~\x1b[6~\x1b[H\x1b[F\x1b[3~\x1b[2~", "\x12\x03\x11\x13\x11\x04\x07\x16"],
  [{ from: "cpm" }, "", "\x1b[1;5D\x1b[1;5C\x1b[1;5H\x1b[1;5F", "\x01\x06\x11\x12\x11\x03"],
  [{ from: "cpm" }, "\x1bT", "a\r\t\x7f\b\x0b\x1b", "a\r\t\x7f\b\x0b\x1b"],
  [{ from: "cpm", keys: "own" }, "", ARROWS, "\v\n\b\f"],
  [{ from: "cpm", keys: "own" }, "\x1bE", ARROWS, "\x1bA\x1bB\x1bD\x1bC"],
  [{ from: "cpm", keys: "own" }, "\x1b[m", ARROWS, ARROWS],
  [{ from: "cpc", keys: "wordstar" }, "", `${ARROWS}\r`, "\x05\x18\x13\x04\r"],
  [{ from: "cpc" }, "", "\x1b[1;2A\x1b[1;5A", "\xf4\xf8"],
  [{ from: "cpm", to: "h19" }, "", "\x1bA", "\x05"],
])("%j after %j turns %j into %j", (options, output, typed, sent) => {
  const converter = new Converter(options);
  converter.write(bytes(output));
  expect(latin1(converter.keys(bytes(typed)))).toBe(sent);
  expect(converter.losses).toEqual([]);
});

test("--key gives any key other bytes, before --keys", async () => {
  const far = await serve("ok");
  const settings = ["up=38", "F1=0B,44", "Shift-F5=1", "Alt-x=0x02", "Ctrl-H=03", "a=ff,00", "==3D,3D", "Shift-Tab=04"];
  const running = start(["connect", "-f", "cpm", ...settings.flatMap((one) => ["--key", one]), far.address]);
  await until(() => expect(running.out).toContain("ok"));
  running.child.stdin.write("\x1b[A\x1bOP\x1b[15;2~\x1bx\ba=\x1b[Z\x1b[B\x1by");
  await until(() => expect(far.got).toBe("8\x0bD\x01\x02\x03\xff\0==\x04\x18\x1by"));
});

test("WordStar's step left does not stop the output of a terminal's pty", async () => {
  const running = start(
    shell("-f kaypro --keys wordstar -t text --line-buffered", "echo ok; read a; printf %s $a | od -An -tx1"),
  );
  await until(() => expect(running.out).toBe("ok\n"));
  running.child.stdin.write("\x1b[D\r");
  await until(() => expect(running.out).toContain(" 13\n"));
});

test.each(
  some(
    [
      ["--key Upp=05", /unknown key "Upp": did you mean up\? .*Up, Down, .*such as F1/],
      ["--serial 9N1", /"9N1" is no serial setting: .* 8N1 or 7E1/],
      ["--key Up=100", /"100" is no byte: .* 00 to FF/],
      ["--key Up=05,", /"" is no byte/],
      ["--key Up", /"Up" sets no key: give NAME=HEX/],
      ["--key Shift-1=05", /name the character that it types/],
      ["--keys emacs", /choose from wordstar, own/],
      ["--flow dtrdsr", /choose from rtscts, xonxoff, none/],
    ],
    9,
  ),
)("%s is refused before anything starts", (flags, message) => {
  const cwd = folderWith();
  for (const command of [`run -f cpm --record a ${flags} -- touch b`, `connect -f cpm --record a ${flags} missing`])
    expect(termconv(command, { cwd })).toMatchObject({ status: 2, err: expect.stringMatching(message) });
  expect(["a", "b"].filter((name) => existsSync(join(cwd, name)))).toEqual([]);
});

describe("a session in a test", () => {
  async function opened(options) {
    const far = await serve("");
    const session = await connect(far.address, options);
    onTestFinished(() => session.close());
    return { far, session };
  }

  test.each([
    [{ from: "cpm" }, "Up Home Ctrl-Left Ctrl-H", "\x05\x11\x13\x01\b"],
    [{ from: "cpm", keys: "own", key: ["F1=0B,44"] }, "Up F1", "\v\vD"],
    [{ from: "amiga", key: { Up: "38", "Alt-x": "39" } }, "Up Alt-x Shift-Down", "89\x9bS"],
    [{ from: "xterm" }, "Alt-x Shift-a Alt-Shift-a Ctrl-Alt-c Alt-Return Shift-Tab", "\x1bxA\x1bA\x1b\x03\x1b\r\x1b[Z"],
    [
      { from: "xterm" },
      "Shift-Up alt+left Ctrl-Shift-F5 Shift-F1 Alt-- Ctrl-Space",
      "\x1b[1;2A\x1b[1;3D\x1b[15;6~\x1b[1;2P\x1b-\0",
    ],
  ])("with %j presses %s", async (options, keys, sent) => {
    const { far, session } = await opened(options);
    for (const key of keys.split(" ")) await session.press(key);
    await until(() => expect(far.got).toBe(sent));
  });

  test("refuses a modifier that the machine lacks", async () => {
    const { session } = await opened({ from: "vt52" });
    await expect(session.press("Shift-Up")).rejects.toThrow('lacks the key "Shift-Up"');
    await expect(session.press("Alt-Up")).rejects.toThrow('lacks the key "Alt-Up"');
  });

  test("refuses a wrong setting", async () => {
    await expect(opened({ from: "cpm", key: { Upp: "05" } })).rejects.toThrow('unknown key "Upp"');
    await expect(opened({ from: "cpm", serial: "8X1" })).rejects.toThrow("is no serial setting");
  });
});
