import { readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { expect, test } from "vitest";
import { convertCapture, listNames } from "../../src/index.js";
import { read, withSauce } from "../support/capture.js";
import { bytes, FIXTURES, latin1, utf8 } from "../support/cases.js";
import { folderWith, termconv } from "../support/command.js";
import { SLOW, scaled, some } from "../support/effort.js";
import { readGif } from "../support/pictures.js";

const FOLDERS = ["demo", "samples/captures", "samples/amiga", "samples/xterm"];
const SAMPLES = Object.fromEntries(
  FOLDERS.flatMap((folder) =>
    readdirSync(join(FIXTURES, folder))
      .filter((name) => !/\.(md|golden|args|timing|screen\.json)$|^refuse$/.test(name))
      .map((name) => [`${basename(folder)}-${name}`, readFileSync(join(FIXTURES, folder, name))]),
  ),
);
const TARGETS = [...listNames().targets, "adm3a", "vt100"];

/** Options, each with the flags that say the same. */
const CHOICES = [
  [{}, ""],
  [{ colors: "machine" }, "--colors machine"],
  [{ colors: "theme" }, "--colors theme"],
  [{ colors: "machine", colorDepth: "16" }, "--colors machine --color-depth 16"],
  [{ colorDepth: "none" }, "--color-depth none"],
  [{ clear: true, fit: "crop" }, "--clear --fit crop"],
  [{ reveal: true, join: "never" }, "--reveal --join never"],
  [{ raw: true, from: "ansi-bbs", iceColors: true }, "--raw -f ansi-bbs --ice-colors"],
  [{ from: "xterm", size: "30x9" }, "-f xterm --size 30x9"],
  [{ border: true }, "--border"],
  [{ baud: 3_000_000 }, "--baud 3000000"],
];

test.each(some(TARGETS, 18))("convertCapture gives the command's bytes for every sample, to %s", async (to) => {
  const files = SLOW ? SAMPLES : Object.fromEntries(some(Object.entries(SAMPLES), 12));
  const cwd = folderWith(files);
  expect(termconv(["-q", "-t", to, "--out-dir", "out", ...Object.keys(files)], { cwd }).status).toBe(0);
  for (const [name, file] of Object.entries(files))
    expect(latin1((await convertCapture(file, { name, to })).bytes), name).toBe(
      latin1(readFileSync(join(cwd, "out", `${name}.${to}`))),
    );
});

test("convertCapture gives the command's bytes and notes for any sample, target and options", async () => {
  const cwd = folderWith(Object.fromEntries(Object.entries(SAMPLES).map(([name, file]) => [`in/${name}`, file])));
  const jobs = fc.tuple(...[Object.keys(SAMPLES), TARGETS, CHOICES].map((list) => fc.constantFrom(...list)));
  const property = fc.asyncProperty(jobs, async ([sample, to, [options, flags]]) => {
    const name = `in/${sample}`;
    const { status, err } = termconv(`-t ${to} ${name} -o out ${flags}`.trim(), { cwd });
    const result = await convertCapture(SAMPLES[sample], { ...options, name, to });
    expect([status, latin1(result.bytes)]).toEqual([0, latin1(readFileSync(join(cwd, "out")))]);
    for (const note of result.notes) expect(err).toContain(`${name}: ${note}\n`);
  });
  await fc.assert(property, { numRuns: scaled(60, 2), seed: 1, endOnFailure: true });
});

test("a recording keeps its timing and its title, and a page is named for its file alone", async () => {
  const cast = gzipSync('{"version":2,"width":20,"height":3,"title":"T"}\n[0.1,"o","a"]\n[2.1,"o","b"]\n');
  expect(utf8((await convertCapture(cast, { to: "asciicast" })).bytes)).toMatch(/"title":"T".*\n\[0\.1,.*\n\[2\.1,/);
  const titleOf = async (options) =>
    /<title>(.*)</.exec(utf8((await convertCapture(bytes("a"), { to: "html", ...options })).bytes))[1];
  expect([
    await titleOf({ name: "/home/me/a.log" }),
    await titleOf({ name: "C:\\me\\a.log" }),
    await titleOf({ name: "a", title: "b" }),
  ]).toEqual(["a.log", "a.log", "b"]);
});

test("it tells of what was undone, hidden and lost, rings no bell, and leaves the file as it was", async () => {
  const file = gzipSync("\x07é \x1b[8msecret");
  const copy = Buffer.from(file);
  expect(await convertCapture(file, { from: "xterm", to: "cpc" })).toMatchObject({
    notes: ["unpacked gzip", "left out 6 hidden characters, which --reveal shows"],
    losses: expect.arrayContaining([{ kind: "glyph", count: 1, example: expect.stringContaining("é") }]),
  });
  expect(latin1((await convertCapture(file)).bytes)).not.toContain("\x07");
  expect(file).toEqual(copy);
});

test("at a given speed it writes each frame, as the command does", async () => {
  const input = "10%\r20%\r30%\r40%\n";
  const { bytes: written } = await convertCapture(bytes(input), { from: "amiga", to: "vt100", baud: 1200 });
  expect(latin1(written)).toBe(latin1(termconv("-f amiga -t vt100 --baud 1200", { input }).bytes));
  expect(latin1(written)).toContain("10%");
});

test("the time of a recording passes even where nothing is drawn", async () => {
  const lengthUntil = async (seconds: number) => {
    const cast = `{"version":2,"width":9,"height":2}\n[0,"o","a"]\n[${seconds},"o",""]\n`;
    const frames = readGif((await convertCapture(bytes(cast), { to: "gif" })).bytes);
    return frames.reduce((sum, { delay }) => sum + delay, 0);
  };
  expect(await lengthUntil(5)).toBeGreaterThan(await lengthUntil(0));
});

const LOG = "a line of the log\r\n".repeat(9000);
const frame = (text: string) =>
  Buffer.concat([Buffer.from(Uint32Array.of(1.5e9, 0, text.length).buffer), Buffer.from(text)]);

test.each([
  ["UTF-16", Buffer.from(`\ufeff${LOG}`, "utf16le")],
  ["gzip", gzipSync(LOG, { level: 0 })],
  ["ttyrec", Buffer.concat(LOG.match(/.{1,900}/gs).map(frame))],
  ["asciicast", `{"version":2,"width":80,"height":24}\n${'[1,"o","a line of the log\\r\\n"]\n'.repeat(9000)}`],
])("%s passes on a pipe's waits after its first 64 KiB", async (_name, file) => {
  expect((await read(file, { from: "xterm" }, 10_000)).text).toBe(LOG.replaceAll("\r", ""));
});

test("a line of text and then many zeros is no ttyrec", async () => {
  expect((await read(`hello\r\n${"\0".repeat(70_000)}`)).text).toBe("hello\n");
});

test.each(["amiga-ansi", "vt100"])("the command reads a file with a SAUCE record as %s", (from) => {
  expect(termconv(`-f ${from} -t text`, { input: withSauce("art\x1a", { flags: 1 }) })).toMatchObject({
    status: 0,
    out: "art\n",
  });
});
