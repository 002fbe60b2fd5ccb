import { chmodSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { convert } from "../../src/index.js";
import { MACHINES, SOURCES } from "../support/cases.js";
import { asUser, folderWith, script, termconv } from "../support/command.js";
import { scaled, slowTest, some } from "../support/effort.js";

const TARGETS = ["xterm", ...MACHINES, "text", "ansi-text", "html", "asciicast", "ir"];
const MIB = 2 ** 20;

function noise(length: number) {
  let state = 0x2545f491;
  return Buffer.alloc(length).map(() => {
    state = Math.imul(state, 1103515245) + 12345;
    return state >>> 23;
  });
}

/** Runs in a small heap, with the output thrown away. */
function survives(args: string, input: Uint8Array | string, status = 0) {
  const result = termconv(`${args} -o /dev/null`, { input, nodeFlags: ["--max-old-space-size=96"] });
  expect(result.status, `${args}: ${result.err}`).toBe(status);
  expect(result.err.split("\n").length).toBeLessThan(24);
  expect(result.err).not.toMatch(/internal error|\n\s+at |(?!\n)\p{Cc}/u);
  return result.err;
}

test.each(some(SOURCES, 9))("random bytes go from %s to every target", (from) => {
  const input = noise(scaled(256, 2) * 1024);
  // A process for every pair would take minutes, so one target for each source gets the small heap.
  if (some(SOURCES, 8).includes(from))
    survives(`-f ${from} -t ${TARGETS[SOURCES.indexOf(from) % TARGETS.length]}`, input);
  for (const to of some(TARGETS, 3, SOURCES.indexOf(from)))
    expect(() => convert(input, { from, to }), to).not.toThrow();
});

test.each(some(SOURCES, 3))("random bytes go from %s to every picture", (from) => {
  const input = noise(scaled(16, 1) * 1024);
  for (const to of ["png", "svg", "gif"]) expect(() => convert(input, { from, to, baud: 300_000 }), to).not.toThrow();
});

slowTest.each(some(["xterm", "amiga", "amiga-os4", "amiga-ansi", "ansi-bbs"], 5))(
  "huge counts cost %s no more than a screenful",
  (from) => {
    const input = [..."STLM@PXbABCDEFIZHdG"]
      .map((final) => `x\x1b[999999999${final}`)
      .join("")
      .repeat(300);
    for (const to of ["xterm", "text", "cpc"]) survives(`-f ${from} -t ${to}`, input);
  },
);

test.each(some(["\x1b[", "\x1b]0;"], 2))("%j with no end is dropped", (opening) => {
  expect(survives("-f xterm --strict", opening + "1;".repeat(16 * MIB), 1)).toMatch(
    /ends inside a command, at offset 0/,
  );
});

slowTest.each(some(["xterm", "text"], 2))("a line of 128 MiB goes to %s", (to) => {
  expect(survives(`-f amiga -t ${to}`, Buffer.alloc(128 * MIB, "word "))).toBe("");
});

slowTest("a line of 128 MiB of blanks goes to text", () => {
  expect(survives("-f amiga -t text", Buffer.concat([Buffer.alloc(128 * MIB, " "), Buffer.from("x")]))).toBe("");
});

slowTest("a JSON line with no end is refused or skipped", () => {
  expect(survives("-f ir", Buffer.alloc(32 * MIB, "["), 2)).toMatch(/line 1 .*over 64 KiB/);
  expect(survives("-f portfolio-calls", Buffer.alloc(32 * MIB, "["))).toMatch(/line 1: .*over 64 KiB/);
});

const START = '{"op":"start","version":1,"cols":10,"rows":4,"ink":"#ffffff","paper":"#000000"}\n';

test.each(
  some(
    [
      [`${START}{"op":"resize","cols":1e9,"rows":1e9}`, /line 2 .*"cols" must be/],
      [`${START}{"op":"move","row":99,"col":0}`, /line 2 .*"row" must be/],
      [`${START}{"op":"text","text":"12345678901"}`, /runs off the screen/],
      [`${START}{"op":"text","text":"\\u001b[6n"}`, /U\+001B, which is no glyph/],
      [`${START}not \x1b[2J JSON`, /line 2 .*\\x1B.*not a JSON object/],
      [START.replace('"version":1', '"version":3'), /upgrade termconv/],
      ['{"op":"bell"}', /must be "start"/],
    ],
    6,
  ),
)("bad IR is refused: %#", (input, message) => {
  expect(survives("-f ir", input, 2)).toMatch(message);
});

slowTest("the largest screen fits in the small heap", () => {
  expect(survives("-f amiga --size 1000x10000", "\x9b9999;999Hend\x9bHstart")).toBe("");
});

test("an unreadable file is named", () => {
  const cwd = folderWith({ secret: "x" });
  chmodSync(join(cwd, "secret"), 0);
  expect(asUser("secret", cwd)).toMatchObject({
    status: 2,
    err: expect.stringMatching(/secret: permission denied/),
  });
});

test("explain, detect and messages show control bytes only in escaped form", () => {
  const name = "evil\x1b]0;x\x07";
  const cwd = folderWith({
    [name]: noise(4000),
    calls: '{"fn":"edit","text":"\\u009b\\u001b","keys":[13]}\n\x1b[2J\xc2\x9b',
  });
  const runs = [
    ["detect", name],
    [`${name}missing`],
    ["explain", "calls"],
    ["diff", name, "calls"],
    ...some(SOURCES, 18).map((from) => ["explain", "-f", from, name]),
  ];
  for (const args of runs) {
    const { out, err } = termconv(args, { cwd });
    expect(out + err, args.join(" ")).toMatch(/^(\n|\P{Cc})+$/u);
  }
});

describe("a small input takes under 200 MB", () => {
  const FILL = "\x1b#8\x1b[2J".repeat(scaled(280, 200));
  const cast = (width: number, height: number, ...events) =>
    [{ version: 2, width, height }, ...events].map((line) => `${JSON.stringify(line)}\n`).join("");
  const font = (start: string, unit: string) => gzipSync(start + unit.repeat(32_000_000 / unit.length), { level: 1 });

  function peakOf(args: string, input: Uint8Array | string, status: number) {
    const report = 'process.on("exit", () => console.error("peak", process.resourceUsage().maxRSS))';
    const cwd = folderWith({ input, other: "x", "report.cjs": report });
    // A process starts with the peak of its parent, so a small shell must stand between it and this one.
    const result = script(`termconv ${args} >/dev/null; exit $?`, cwd, { NODE_OPTIONS: "-r ./report.cjs" });
    expect(result.status, result.err).toBe(status);
    return Number(/peak (\d+)/.exec(result.err)[1]);
  }

  test.each(
    some(
      [
        ["-t text input", `\x1b[8;500;1000t${FILL}`, 0],
        ["diff input other", `\x1b[8;500;1000t${FILL}`, 1],
        ["-t text input", cast(80, 25, [0, "r", "1000x800"], [0, "o", FILL]), 0],
        ["diff input other", cast(1000, 10_000, [0, "o", FILL]), 2],
        ["diff input other", cast(80, 25, [0, "r", "1000x10000"], [0, "o", FILL]), 2],
      ],
      6,
    ),
  )("in a window that it enlarges: %s, %#", (args, input, status) => {
    expect(peakOf(args, input, status)).toBeLessThan(200_000);
  });

  slowTest("and so do many golden files that wait to be written", () => {
    const captures = folderWith(
      Object.fromEntries(Array.from({ length: 150 }, (_, at) => [at, `${"x".repeat(70)}\r`.repeat(15_000)])),
    );
    expect(peakOf(`golden -f amiga -u ${captures}`, "", 0)).toBeLessThan(200_000);
  });

  slowTest.each(["xterm", "html"])("a million different links take under 100 MiB on their way to %s", (to) => {
    const lines = Array.from({ length: 1e6 }, (_, at) => `\x1b]8;;https://example.org/${at}\x07file\x1b]8;;\x07\n`);
    expect(peakOf(`-t ${to} input`, lines.join(""), 0)).toBeLessThan(102_400);
  });

  test("and a huge file of art takes under 100 MiB", () => {
    const row = `${"\x1b[31m\xdb\xdb\xb0\x1b[32m\xdc\xdf\xb1".repeat(8)}\r\n`;
    expect(peakOf("-f ansi-bbs input", Buffer.from(row.repeat(12_000), "latin1"), 0)).toBeLessThan(102_400);
  });

  slowTest.each(
    some(
      [
        ["STARTFONT 2.1\n", "\n"],
        ["STARTFONT 2.1\n", "STARTCHAR\n"],
        ["STARTFONT 2.1\nSTARTCHAR\nENCODING 1\nBBX 8 8 0 0\nBITMAP\n", "0\n"],
      ],
      3,
    ),
  )("and so does a damaged font of %j and many %j", (start, unit) => {
    expect(peakOf("--font input other -o out.png", font(start, unit), 2)).toBeLessThan(200_000);
  });

  slowTest("and a PSF font that gives one glyph millions of characters", () => {
    const header = Buffer.from(Uint32Array.of(0x864ab572, 0, 32, 1, 1, 8, 8, 8, 0, 0).buffer);
    const input = gzipSync(Buffer.concat([header, Buffer.alloc(30_000_000, "a"), Buffer.of(0xff)]), { level: 1 });
    expect(peakOf("--font input other -o out.png", input, 2)).toBeLessThan(200_000);
  });
});
