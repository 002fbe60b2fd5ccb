import { deflateRawSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { readCapture } from "../../src/capture/capture.js";
import { FILTER_LIST } from "../../src/capture/filters.js";
import { runNow } from "../../src/convert/feed.js";
import { numbered, piecesOf, read } from "../support/capture.js";
import { bytes, latin1 } from "../support/cases.js";
import { termconv } from "../support/command.js";
import { some } from "../support/effort.js";
import { onXterm } from "../support/headless.js";

const STAMP = "2026-12-25 01:21:30+00:00";

describe("script", () => {
  const BODY = "Command exit status: 3\r\nScript failed at 10:00:00\r\nCommand exit status: 3\r\n";

  test.each([
    `Skript gestartet auf ${STAMP} [COMMAND="cat a" <nicht im Terminal ausgeführt>]\n${BODY}\nSkript beendet auf ${STAMP} [COMMAND_EXIT_CODE="0"]\n`,
    `Skrypt uruchomiony ${STAMP} [TERM="xterm" TTY="/dev/pts/2" COLUMNS="80" LINES="24"]\n${BODY}\nSkrypt wykonany ${STAMP} [KOD_WYJŚCIA="0"]\n`,
    `Сценарій на ${STAMP} запущено [TERM="xterm"]\n${BODY}\nСценарій на ${STAMP} завершено [COMMAND_EXIT_CODE="0"]\n`,
    `脚本启动于 ${STAMP} [TERM="xterm"]\n${BODY}\n脚本完成于 ${STAMP} [COMMAND_EXIT_CODE="0"]\n`,
    `Le script a débuté sur ven. 25 déc. 2026 01:00:00 CET\n${BODY}\nScript terminé sur ven. 25 déc. 2026 01:00:01 CET\n`,
    `Script started on ${STAMP} [COMMAND="echo one\necho two" TERM="xterm"]\n${BODY}\nScript done on ${STAMP} [COMMAND_EXIT_CODE="0"]\n`,
    `Script started on Fri Dec 25 01:00:00 2026\nCommand: cat x\n${BODY}\nCommand exit status: 0\nScript done on Fri Dec 25 01:00:01 2026\n`,
  ])("%j is unwrapped, however it is cut", async (log) => {
    for (const chunkSize of [1, 1000]) {
      const { text, cursor } = await read(Buffer.from(log), {}, chunkSize);
      expect([text, cursor.row]).toEqual([BODY.replaceAll("\r", ""), 3]);
    }
  });

  test("a log that was appended to loses each header and footer", async () => {
    const log = `Skript gestartet auf ${STAMP} [TERM="x"]\na\r\n\nSkript beendet auf ${STAMP} [COMMAND_EXIT_CODE="0"]\n`;
    expect((await read(log + log, {}, 1)).text).toBe("a\na\n");
  });

  test.each([
    "script.sh started 2026-01-01 10:00:00\nok\r\n",
    "JavaScript build 2026 10:00:01\nok\r\n",
    "Backup script run 2026 10:00:01\nok\r\n",
    `Backup started ${STAMP} [full]\nok\n`,
  ])("%j is no log of it", async (log) => {
    expect(await read(log)).toMatchObject({ text: log.replace("\r", ""), notes: [] });
  });

  test.each(["LE", "BE"])("-r writes frames, in the byte order %s", async (order) => {
    const frame = (direction: string, data: string) => {
      const header = Buffer.alloc(24);
      header[`writeBigUInt64${order}`](BigInt(data.length), 0);
      header[`writeBigUInt64${order}`](1_790_000_000n, 8);
      header[`writeUInt32${order}`](direction.charCodeAt(0), 20);
      return latin1(header) + data;
    };
    const log = frame("s", "") + frame("o", "Password: ") + frame("i", "secret\r") + frame("o", "ok") + frame("e", "");
    expect((await read(log, {}, 5)).text).toBe("Password: ok\n");
  });

  const HEADER = `Script started on ${STAMP} [TERM="xterm" COLUMNS="4" LINES="5"]\n`;
  const timed = (body: string, timing: string) => read(HEADER + body, { timing: piecesOf(bytes(timing)) });

  test("a timing file has its resizes", async () => {
    const screen = await timed(
      "a\r\n123456\rX",
      "O 0.1 3\nS 0.1 SIGWINCH ROWS=6 COLS=9\nO 0.1 8\nS 0.1 SIGWINCH ROWS=7 COLS=9\n",
    );
    expect(screen).toMatchObject({
      cols: 9,
      rows: 7,
      lines: ["a", "X23456"],
      notes: [expect.stringMatching(/header/)],
    });
  });

  test.each(["0.1 2\n", "0.1 20\n"])("the timing file %j of another log is told of", async (timing) => {
    expect((await timed("abcdef", timing)).notes.at(-1)).toMatch(/does not match it from offset \d/);
  });
});

describe("ttyrec", () => {
  const frame = (seconds: number, data: string) => {
    const header = Buffer.alloc(12);
    header.writeUInt32LE(seconds, 0);
    header.writeUInt32LE(data.length, 8);
    return latin1(header) + data;
  };

  test.each(some([1_700_000_000, 5], 2))(
    "from %i, may have empty frames and a clock that steps back",
    async (start) => {
      const input = frame(start, "one ") + frame(start, "") + frame(start - 2, "two ") + frame(start, "three");
      const events = termconv("-t asciicast", { input })
        .out.trim()
        .split("\n")
        .slice(1)
        .map((line) => JSON.parse(line));
      expect(events.map(([time]) => time)).toEqual([0, 2]);
      expect((await read(input)).text).toBe("one two three\n");
    },
  );

  test("is not seen in the first bytes that a CPC sends down a pipe", () => {
    const stream = [{ bytes: bytes("\x04\x01\x0f\x01\x1c\0\0\0\x1c\x01\0\0"), wait: { isPause: true } }];
    expect(runNow(readCapture({ stream, live: true }, { from: "cpc" }, () => {})).filters()).not.toContain("ttyrec");
  });
});

test.each([
  [
    "minicom, which leaves the first line bare",
    "\x9b1mone\n[2026-12-25 01:28:00.931] two\n[2026-12-25 01:28:01.028] three\n",
    "one\ntwo\nthree\n",
  ],
  ["tio's epoch", "[1790000000.123] \x9b1mone\n[1790000001.123] two\n", "one\ntwo\n"],
  [
    "a program's own times, after its title",
    "title\n[10:00:00] a\n[10:00:01] b\n",
    "title\n[10:00:00] a\n[10:00:01] b\n",
  ],
  ["telnet that asks for the speed", "\xff\xfd Welcome\n", "Welcome\n"],
  ["telnet with one option", "\xff\xfb\x01Welcome\n", "Welcome\n"],
])("%s", async (_name, log, text) => {
  expect((await read(log, { from: "amiga" }, 1)).text).toBe(text);
});

test.each(["\xff\xfb\x01ab", "\xff\xfeabcd", "\xff\xfe\x8f\x8f\x8f\x8f", "\xef\xbb\xbf\x8f", "\0".repeat(48)])(
  "%j from a CPC is left as it is",
  async (stream) => {
    expect((await read(stream, { from: "cpc" })).notes).toEqual([]);
  },
);

test.each(["╔══╗\r\n╚══╝\r\n", "Привет\n", "日本語"])("%j in UTF-16 is read", async (text) => {
  const little = Buffer.from(`\ufeff${text}`, "utf16le");
  for (const file of [little, Buffer.from(little).swap16()])
    expect((await read(file)).text.trim()).toBe(text.replaceAll("\r", "").trim());
});

test("UTF-16 without its mark is read", async () => {
  const little = Buffer.from("a plain line of a log\r\n", "utf16le");
  for (const file of [little, Buffer.from(little).swap16()])
    expect((await read(file)).text).toBe("a plain line of a log\n");
});

test.each(FILTER_LIST.map(({ name }) => name))(
  "--undo %s claims nothing on a stream that does not need it",
  async (name) => {
    const result = await read("plain text!", { from: "amiga", undo: [name] }).catch((error) => error);
    if (result instanceof Error) return expect(result.name).toBe("TermconvError");
    expect(result.notes.filter((note) => !note.includes("found nothing to undo"))).toEqual([]);
    if (name !== "utf16") expect(result.text).toBe("plain text!\n");
  },
);

test("--undo says what it did, or that it found nothing", async () => {
  expect((await read("a\r\n", { from: "cpc", undo: ["crlf"] })).notes).toEqual(["dropped one CR before each LF"]);
  expect((await read("a", { undo: ["script"] })).notes).toEqual(["--undo script found nothing to undo"]);
});

describe("asciicast", () => {
  const v1 = {
    version: 1,
    width: 30,
    height: 7,
    title: 'A "demo"',
    stdout: [
      [0.5, 'é ["1"]\r\n'],
      [0.25, "two"],
    ],
  };

  test.each([JSON.stringify(v1), JSON.stringify(v1, undefined, 2), JSON.stringify({ stdout: [], ...v1 })])(
    "version 1 is read: %j",
    async (json) => {
      expect(await read(Buffer.from(json), {}, 1)).toMatchObject({ cols: 30, rows: 7, lines: ['é ["1"]', "two"] });
    },
  );

  test("version 1 is known by its start, though its keys are sorted", async () => {
    const sorted = { height: 7, stdout: Array(9000).fill([0.1, "a\r\n"]), version: 1, width: 30 };
    const { text, notes } = await read(JSON.stringify(sorted));
    expect([text, notes.at(-1)]).toEqual(["a\n".repeat(9000), expect.stringMatching(/too late.*--size/)]);
  });

  test("version 1 that is damaged or cut short says where", async () => {
    const json = JSON.stringify(v1);
    await expect(read(Buffer.from(json.replace("0.25", "x")))).rejects.toThrow(/frame 2 .* damaged/);
    expect((await read(Buffer.from(json.slice(0, -6)))).notes.at(-1)).toMatch(/cut short after frame 1/);
  });

  const rewritten = (input: string) =>
    termconv("-t asciicast", { input: Buffer.from(input) })
      .out.trim()
      .split("\n")
      .map((line) => JSON.parse(line));

  test("version 1 keeps its title and times", () => {
    const [header, ...events] = rewritten(JSON.stringify(v1));
    expect([header.title, events.map(([time]) => time)]).toEqual(['A "demo"', [0.5, 0.75]]);
  });

  test("keeps resizes and markers at their own times, and draws the screen at the last size", () => {
    const source = [
      { version: 2, width: 10, height: 4, title: "T" },
      [1, "o", "one\r\n"],
      [2, "r", "20x6"],
      [3, "m", "half"],
      [4, "o", "a longer line\r\n"],
      [5, "r", "14x3"],
      [6, "o", "end"],
    ];
    const [header, ...events] = rewritten(source.map((line) => JSON.stringify(line)).join("\n"));
    expect([header.title, events.filter(([, code]) => code !== "o")]).toEqual([
      "T",
      [
        [2, "r", "20x6"],
        [3, "m", "half"],
        [5, "r", "14x3"],
      ],
    ]);
    const since = events.slice(events.findLastIndex(([, code]) => code === "r") + 1).map(([, , data]) => data);
    const { grid, top } = onXterm(since, { cols: 14, rows: 3 });
    expect(grid.slice(top)).toEqual(onXterm(["one\r\na longer line\r\nend"], { cols: 14, rows: 3 }).grid);
  });

  test("has no title that its source did not have", () => {
    expect(rewritten("hi")[0]).not.toHaveProperty("title");
  });
});

test.each(
  [
    ["\x041.4\0\0\0\0O\0\x18\0", /iCE Draw/],
    ["\xdb\x07 \x07 \x1e".repeat(800), /binary data/],
    ["00000000: 6c6c6548 77202c6f 646c726f       0a  Hello, world.\n", /xxd -e/],
    ["00000000: 6548 6c6c  Hell\n", /xxd -e/],
    ["00000000: 01001000 01101001                                      Hi\n", /xxd -b/],
    [`00000000:${" 6161".repeat(8)}  ${"a".repeat(16)}\n00000016: 62  b\n`, /xxd -d/],
    ["000000 48 65 6c 6c 6f\n000005\n", /dump by od/],
    [latin1(deflateRawSync(numbered(3000, (line) => `${(line * 7919) % 10007} `))), /packed or encrypted/],
  ].map(([file, cause]) => ({ file, cause })),
)("a file that is no stream is refused as $cause", async ({ file, cause }) => {
  await expect(read(file)).rejects.toThrow(cause);
});
