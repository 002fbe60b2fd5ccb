import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ENV, folderWith, termconv } from "../support/command.js";
import { some } from "../support/effort.js";

const { TERM, COLORTERM, COLORFGBG, ...BARE } = ENV;
const CYAN = "\x0f\x02hi\r\n";

const depthOf = (out: string) =>
  /38;2;/.test(out) ? "truecolor" : /38;5;/.test(out) ? "256" : /\[[39]\d/.test(out) ? "16" : "none";

test.each(
  some(
    [
      [{}, "", "truecolor"],
      [{ TERM: "xterm" }, "", "16"],
      [{ TERM: "dumb", COLORTERM: "truecolor" }, "", "none"],
      [{ FORCE_COLOR: "0" }, "", "none"],
      [{ FORCE_COLOR: "1", COLORTERM: "truecolor" }, "", "16"],
      [{ FORCE_COLOR: "2", NO_COLOR: "1" }, "", "256"],
      [{ FORCE_COLOR: "3", TERM: "dumb" }, "", "truecolor"],
      [{ FORCE_COLOR: "true", NO_COLOR: "1", TERM: "screen-256color" }, "", "256"],
      [{ FORCE_COLOR: "0" }, " --color-depth 256", "256"],
      [{ TERM: "xterm" }, " --colors machine", "truecolor"],
      [{}, " --colors machine --color-depth 256", "256"],
    ],
    6,
  ),
)("with %j and%s the depth is %s", (env, flags, depth) => {
  for (const command of ["-f cpc", "-f cpc -t ansi-text", "screen -f cpc --format ansi"])
    expect(depthOf(termconv(command + flags, { input: CYAN, env: { ...BARE, ...env } }).out), command).toBe(depth);
});

test("a depth that does not exist is refused, and one that does nothing gets a note", () => {
  expect(termconv("--color-depth 8")).toMatchObject({
    status: 2,
    err: expect.stringMatching(/unknown colour depth "8"/),
  });
  expect(termconv("--color-depth 16 -t cpc").err).toMatch(/--color-depth does nothing for cpc/);
});

test("a dumb terminal gets the screen with no sequence at all", () => {
  const input = "\x1b[?25l\x1b[7;31mone\r\ntwo\x1b[1;9Hright\x1b[3;3Hend\r\n";
  const { out } = termconv("-f xterm --clear", { input, env: { ...BARE, TERM: "dumb" } });
  expect(out).toBe("one     right\r\ntwo\r\n  end\r\n");
});

test("the environment does not reach a file or a recording", () => {
  expect(depthOf(termconv("-f cpc -t asciicast", { input: CYAN, env: { ...BARE, TERM: "dumb" } }).out)).toBe(
    "truecolor",
  );
  expect(depthOf(termconv("-f cpc -t asciicast --color-depth 256", { input: CYAN }).out)).toBe("256");
  const cwd = folderWith({ a: CYAN });
  const env = { ...BARE, TERM: "dumb", NO_COLOR: "1", FORCE_COLOR: "0" };
  for (const args of ["-f cpc a -o out", "screen -f cpc --format ansi a -o screen", "-f cpc a --out-dir ."])
    termconv(args, { cwd, env });
  for (const name of ["out", "screen", "a.xterm"])
    expect(depthOf(readFileSync(join(cwd, name), "utf8")), name).toBe("truecolor");
});

test.each(
  some(
    [
      ["15;0", "94 93 96 97 90 91"],
      ["0;default;15", "34 - 36 90 30 91"],
      [undefined, "94 33 36 90 90 91"],
    ],
    3,
  ),
)("with 16 colours and COLORFGBG=%s, blue, yellow, cyan, white, black and red are %s", (background, inks) => {
  const colours = ["0;0;200", "255;255;0", "0;255;255", "255;255;255", "0;0;0", "255;0;0"];
  const input = colours.map((rgb) => `\x1b[38;2;${rgb}mx\n`).join("");
  const { out } = termconv("-t ansi-text", { input, env: { ...BARE, TERM: "xterm", COLORFGBG: background } });
  expect(
    out
      .trim()
      .split("\n")
      .map((line) => /(\d+)mx/.exec(line)?.[1] ?? "-")
      .join(" "),
  ).toBe(inks);
});

test("a terminal's own white gives way only to a background that is known to be light", () => {
  const shown = (COLORFGBG?: string) =>
    termconv("-t ansi-text", { input: "\x1b[37mx\n", env: { ...BARE, TERM: "xterm", COLORFGBG } }).out;
  expect([shown(), shown("15;0"), shown("0;15")]).toEqual([
    "\x1b[37mx\x1b[0m\n",
    "\x1b[37mx\x1b[0m\n",
    "\x1b[90mx\x1b[0m\n",
  ]);
});

test("a live session shows art in the machine's own colours, as a conversion does", () => {
  const live = (...flags: string[]) =>
    termconv(["run", "-f", "petscii-bbs", ...flags, "--", "printf", "\\005HI"], { env: BARE }).out;
  const WHITE_ON_BLACK = "38;2;255;255;255;48;2;0;0;0mhi";
  expect(live()).toContain(WHITE_ON_BLACK);
  expect(live("--colors", "theme")).not.toContain("48;2;");
});
