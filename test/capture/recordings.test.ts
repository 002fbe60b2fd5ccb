// What a recording says of itself is believed.
import { describe, expect, test, vi } from "vitest";
import { Replay } from "../../src/capture/pace.js";
import { convertCapture } from "../../src/index.js";
import { read } from "../support/capture.js";
import { bytes, utf8 } from "../support/cases.js";
import { termconv } from "../support/command.js";
import { readGif, readPng } from "../support/pictures.js";

const scriptOf = (term: string, body: string, cols = 80) =>
  `Script started on 2026-01-01 10:00:00+00:00 [TERM="${term}" TTY="/dev/pts/1" COLUMNS="${cols}" LINES="24"]\n${body}`;
const castOf = (header: object, ...events: [number, string][]) =>
  Buffer.from(
    [header, ...events.map(([time, data]) => [time, "o", data])].map((line) => `${JSON.stringify(line)}\n`).join(""),
  );
const V2 = { version: 2, width: 20, height: 3 };
const v3 = (term: object, more = {}) => ({ version: 3, term: { cols: 20, rows: 3, ...term }, ...more });
const converted = async (file: Uint8Array, to: string) => (await convertCapture(file, { to })).bytes;

describe("TERM", () => {
  const VT52 = "abc\x1bD\x1bDX\r\n";

  test.each([
    ["script", bytes(scriptOf("vt52", VT52))],
    [
      "an asciicast of version 1",
      Buffer.from(JSON.stringify({ ...V2, version: 1, env: { TERM: "vt52" }, stdout: [[0, VT52]] })),
    ],
    ["one of version 2", castOf({ ...V2, env: { TERM: "vt52" } }, [0, VT52])],
    ["one of version 3", castOf(v3({ type: "vt52" }), [0, VT52])],
  ])("in %s chooses the dialect", async (_name, file) => {
    expect(await read(file)).toMatchObject({ from: "vt52", lines: ["aXc"] });
  });

  test("also for a machine, and with the recorded size", async () => {
    expect(await read(scriptOf("amiga", "a", 60))).toMatchObject({ from: "amiga", cols: 60, rows: 24 });
    expect((await read(scriptOf("st52", "a", 60))).from).toBe("atari-st");
  });

  test.each([
    "xterm-256color",
    "vt100",
    "linux",
    "tmux-256color",
    "dumb",
    "unknown",
    "no-such",
    "../vt52",
    "ir",
    "cpc",
  ])("%s does not", async (term) => expect((await read(scriptOf(term, "\x1b[1ma\x1b[m\r\n"))).from).toBe("xterm"));

  test.each([
    ["\x1b[1;31ma\x1b[m \x1b[2Kb\r\n", "xterm"],
    ["\x1bD\x1bD\x1bD\x1b[1ma\x1b[m \x1b[2Kb\r\n", "xterm"],
    ["caf\xc3\xa9 \xe2\x94\x80\r\n", "xterm"],
    ["\x9b1mGr\xf6\xdfe\x9b0m\r\n", "amiga"],
  ])("gives way to %j", async (body, from) => expect((await read(scriptOf("vt52", body))).from).toBe(from));

  test("and to -f, and is not taken from a command", async () => {
    expect((await read(scriptOf("vt52", VT52), { from: "xterm" })).from).toBe("xterm");
    expect((await read(scriptOf("xterm", "a").replace("[", '[COMMAND="env TERM="vt52" ls" '))).from).toBe("xterm");
  });
});

test("a window's name is no text if the recording was made in tmux, or the dialect is not named", async () => {
  const body = "\x1bkme@host\x1b\\$ ls\r\n";
  expect((await read(scriptOf("tmux-256color", body), { from: "xterm" })).lines).toEqual(["$ ls"]);
  expect((await read(body)).lines).toEqual(["$ ls"]);
  expect((await read(body, { from: "xterm" })).lines).toEqual(["me@host$ ls"]);
  expect((await read(`${body}\x1bkstray\r\nkept`)).lines).toEqual(["$ ls", "stray", "kept"]);
});

test("UTF-16 whose zeros have become spaces is no telnet", async () => {
  expect((await read("\xff\xfe\r \n a b c \r \n ")).notes.join()).not.toContain("telnet");
});

test.each([
  ["\xff\xfe\x22Welcome\r\n", "Welcome"],
  ["\xff\xfe\x22Welcome!\r\n", "Welcome!"],
  ["\xff\xfe\x22\xff\xfb\x01\xff\xfb\x03login:\r\n ", "login:"],
  ["\xff\xfe\x22\0a\0\x22\0", '"a"'],
])("%j is telnet unless it is UTF-16", async (file, line) => {
  expect((await read(file)).lines).toEqual([line]);
});

describe("an asciicast", () => {
  const EIGHT = "#151515:#ac4142:#7e8e50:#e5b567:#6c99bb:#9f4e85:#7dd6cf:#d0d0d0";
  const theme = { fg: "#101010", bg: "#fdf6e3", palette: EIGHT };
  const BLOCKS = "█\x1b[31m█\x1b[91m█";

  test.each([
    [{ ...V2, theme }, 0xac4142],
    [v3({ theme: { ...theme, palette: `${EIGHT}:${EIGHT.replace("ac4142", "ff5050")}` } }), 0xff5050],
  ])("is drawn in its theme", async (header, bright) => {
    const image = readPng(await converted(castOf(header, [0, BLOCKS]), "png"));
    expect([0, 8, 16, 24].map((x) => image.at(x, 8))).toEqual([0x101010, 0xac4142, bright, 0xfdf6e3]);
  });

  test.each([{ ...theme, bg: "red;x" }, { ...theme, palette: "#000000" }, "dark", null])(
    "ignores the theme %j",
    async (bad) => {
      expect(await converted(castOf({ ...V2, theme: bad }, [0, BLOCKS]), "svg")).toEqual(
        await converted(castOf(V2, [0, BLOCKS]), "svg"),
      );
    },
  );

  test("has a grey although its theme has only eight colours", async () => {
    const image = readPng(
      await converted(castOf({ ...V2, theme: { ...theme, fg: "#d0d0d0", bg: "#151515" } }, [0, "\x1b[1;30m█"]), "png"),
    );
    expect(image.at(0, 8)).toBe(0x727272);
  });

  test("has its pauses cut in a GIF", async () => {
    const file = castOf({ ...V2, idle_time_limit: 1.5 }, [0, "a"], [600, "b"], [600.5, "c"]);
    expect(
      readGif(await converted(file, "gif"))
        .map(({ delay }) => delay)
        .slice(0, 2),
    ).toEqual([150, 50]);
  });

  test("keeps its times, its limit and its theme in a new one", async () => {
    const file = castOf(v3({ theme }, { idle_time_limit: 2 }), [1, "\x1b[31ma"], [600, "b"]);
    const [header, ...events] = utf8(await converted(file, "asciicast"))
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line));
    expect(header).toMatchObject({ idle_time_limit: 2, theme });
    expect(events.map(([time]) => time)).toEqual([1, 601]);
    expect(events[0][2]).toBe("\x1b[31ma");
  });
});

describe("--play", () => {
  /** The time at which each part of the stream is handed out. */
  async function timesOf(pieces: object[], pace: object) {
    let now = 0;
    const clock = vi.spyOn(performance, "now").mockImplementation(() => now);
    const sleep = async (ms: number) => {
      now += ms;
    };
    const times: number[] = [];
    for (const piece of new Replay(pace, sleep).play(pieces)) if (piece.bytes.length > 0) times.push(Math.round(now));
    clock.mockRestore();
    return times;
  }
  const at = (...seconds: number[]) => seconds.map((time) => ({ bytes: bytes("a"), seconds: time }));

  test("keeps a recording's pace, or a multiple of it", async () => {
    expect(await timesOf(at(0.5, 0.5, 2, 1, 3), {})).toEqual([500, 500, 2000, 2000, 3000]);
    expect(await timesOf(at(0.5, 2), { speed: 4 })).toEqual([125, 500]);
  });

  test("plays anything else at 9600 baud, and a speed that is given overrides the times", async () => {
    expect((await timesOf([{ bytes: new Uint8Array(960) }], { speed: 2 })).at(-1)).toBe(500);
    expect(await timesOf(at(60, 120), { baud: 100 })).toEqual([100, 200]);
  });

  test("draws each frame, with the pauses cut", () => {
    const input = castOf({ ...V2, idle_time_limit: 0.1 }, [0, "one"], [9000, "\rtwo"]);
    expect(termconv("-q --play --speed 2", { input }).out).toMatch(/one.*two/);
    expect(termconv("-q", { input }).out).toBe("two");
    expect(termconv("--speed 2", { input }).err).toContain("--speed does nothing without --play");
  });
});
