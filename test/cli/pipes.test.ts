// The command on real pipes.
import { readdirSync, readFileSync, readlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { numbered, withSauce } from "../support/capture.js";
import { ENV, folderWith, script, start, until } from "../support/command.js";

const AMIGA = Buffer.from("\x9b1mGr\xf6\xdfe\x9b0m\n", "latin1");

test.each([
  ["-q", /^Ready\r\n/, "Ready\r\n\x1b[1mGröße\x1b[0m\r\n"],
  ["explain", /Ready/, /standard input: amiga\n +6 +9B 31 6D +2,1 +SGR/],
])("termconv %s shows a plain line at once, and reads a machine's codes after it", async (args, early, whole) => {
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

test("the IR of a pipe waits for the codes that show its machine", () => {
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
