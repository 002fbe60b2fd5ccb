// The command on real pipes.
import { readdirSync, readFileSync, readlinkSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "vitest";
import { rereadable } from "../../src/cli/io/input.js";
import { numbered, withSauce } from "../support/capture.js";
import { ENV, folderWith, script, start, until } from "../support/command.js";
import { slowTest, some } from "../support/effort.js";

const AMIGA = Buffer.from("\x9b1mGr\xf6\xdfe\x9b0m\n", "latin1");

test.each(
  some(
    [
      ["-q", /^Ready\r\n/, "Ready\r\n\x1b[1mGröße\x1b[0m\r\n"],
      ["explain", /Ready/, /standard input: amiga\n +6 +9B 31 6D +2,1 +SGR/],
    ],
    2,
  ),
)("termconv %s shows a plain line at once, and reads a machine's codes after it", async (args, early, whole) => {
  const running = start(args);
  running.child.stdin.write("Ready\n");
  await until(() => expect(running.out).toMatch(early));
  running.child.stdin.end(AMIGA);
  await running.ended;
  expect(running.out).toMatch(whole);
});

test("a result that waits for the end is the file's, although the pipe pauses", () => {
  const art = withSauce(`${numbered(700, (number) => `\x1b[1;32m${`${number}`.padStart(120, "0")}`)}\x1a`, {
    cols: 120,
  });
  const cwd = folderWith({ a: art });
  const pipe = "(head -c 50 a; sleep 0.5; tail -c +51 a)";
  script(
    `termconv a -o file.png; termconv a -o file.txt; ${pipe} | termconv -t png >pipe.png; ${pipe} | termconv -o pipe.txt`,
    cwd,
  );
  for (const kind of ["png", "txt"])
    expect(readFileSync(join(cwd, `pipe.${kind}`)).equals(readFileSync(join(cwd, `file.${kind}`)))).toBe(true);
});

slowTest("the IR of a pipe waits for the codes that show its machine", () => {
  const { out } = script(
    "(echo Ready; sleep 0.5; cat a) | termconv -t ir | termconv -t text",
    folderWith({ a: AMIGA }),
  );
  expect(out).toBe("Ready\nGröße\n");
});

test.runIf(process.platform === "linux")(
  "the copy of a pipe has no name, and Ctrl-C still leaves a whole page",
  async () => {
    const TMPDIR = folderWith();
    const running = start("-t html", { env: { ...ENV, TMPDIR } });
    const { child } = running;
    await new Promise((done) => child.stdin.write(`first\n${`${"-".repeat(70)}\n`.repeat(80_000)}`, done));
    const files = () => readdirSync(`/proc/${child.pid}/fd`).map((fd) => readlinkSync(`/proc/${child.pid}/fd/${fd}`));
    await until(() => expect(files().join()).toMatch(new RegExp(`${TMPDIR}/[^,]* \\(deleted\\)`)));
    expect(readdirSync(TMPDIR)).toEqual([]);
    child.kill("SIGINT");
    expect(await running.ended).toBe("SIGINT");
    expect([running.out.includes("<pre>\nfirst\n"), running.out.slice(-8)]).toEqual([true, "</html>\n"]);
  },
);

test.each(
  some(
    [
      ["hi\n", "hi\n"],
      [`${numbered(30, () => "hi\n")}\x1b[1mbold`, `${numbered(30, () => "hi\n")}bold\n`],
    ],
    2,
  ),
)("Ctrl-C loses nothing of a transcript that was being held back: %#", async (input, text) => {
  const running = start("-t text");
  // A pipe holds less than this, so once it has been taken, the command is reading.
  const lead = input.length > 9 ? "a line\n".repeat(400_000) : "";
  await new Promise((done) => running.child.stdin.write(lead + input, done));
  await sleep(lead ? 300 : 2000);
  running.child.kill("SIGINT");
  await running.ended;
  expect(running.out.slice(lead.length)).toBe(text);
});

slowTest("with no temporary folder, a long pipe is converted as it comes", () => {
  const { out, status } = script(
    "yes 'a line' | head -900000 | TMPDIR=/no/such termconv -o a.txt; wc -l <a.txt",
    folderWith(),
  );
  expect([out.trim(), status]).toEqual(["900000", 0]);
});

slowTest("a file that another program has begun to read is judged by its rest", () => {
  const cwd = folderWith({
    a: `${"\x9b1mGr\xf6\xdfe\x9b0m \x9b0 p".repeat(8)}\n${"line\n".repeat(20_000)}\x1b[1mcaf\xc3\xa9\n`,
  });
  expect(script("(LC_ALL=C read x; termconv -t text) <a | tail -1", cwd).out).toBe("café\n");
});

test.runIf(process.platform !== "win32")(
  "a comparison refuses a pipe that is longer than its copy may be",
  async () => {
    await expect(rereadable("/dev/zero", 0.001)).rejects.toThrow("a pipe of over 0.001 GiB is too long to compare");
  },
);
