// The matcher and sessions, as a user gets them from `npm install`. VITEST_VERSION chooses another vitest than this one.

import { execFileSync, spawnSync } from "node:child_process";
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { isInstalled, ROOT } from "../support/command.js";
import { SLOW, slowTest } from "../support/effort.js";
import { copyPackage, TSC } from "../support/package.js";

const versionOf = (name: string) =>
  JSON.parse(readFileSync(join(ROOT, "node_modules", name, "package.json"), "utf8")).version;
const work = mkdtempSync(join(tmpdir(), "termconv-install-"));
const project = join(work, "project");
// npm needs the rest as it is, such as the certificates that it trusts.
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(CI|GITHUB_ACTIONS|FORCE_COLOR|VITEST.*|npm_config_local_prefix)$/.test(name),
  ),
);

function install(folder: string, ...packages: string[]) {
  mkdirSync(folder);
  writeFileSync(join(folder, "package.json"), '{ "type": "module" }');
  const flags = ["--prefer-offline", "--no-audit", "--no-fund", "--loglevel=error"];
  execFileSync("npm", ["install", ...flags, join(work, "termconv.tgz"), ...packages], {
    cwd: folder,
    env,
    timeout: 150_000,
  });
}

/** npm takes seconds, so the quick run borrows the checkout's packages. */
function borrowPackages() {
  symlinkSync(join(ROOT, "node_modules"), join(work, "node_modules"));
  copyPackage(join(project, "node_modules/termconv"));
  symlinkSync(join(ROOT, "node_modules/vitest"), join(project, "node_modules/vitest"));
  writeFileSync(join(project, "package.json"), '{ "type": "module" }');
}

beforeAll(() => {
  if (!SLOW) return borrowPackages();
  const copy = join(work, "package");
  copyPackage(copy);
  const name = String(execFileSync("npm", ["pack", "--silent"], { cwd: copy, env })).trim();
  cpSync(join(copy, name), join(work, "termconv.tgz"));
  install(project, `vitest@${process.env.VITEST_VERSION ?? versionOf("vitest")}`, "@types/node@22");
});
afterAll(() => rmSync(work, { recursive: true, force: true }));

const PREAMBLE = `import { describe, expect, test, vi } from "vitest";
import "termconv/vitest";
const { WORD = "cat" } = process.env;
const check = (text) => expect(Buffer.from(text)).toMatchScreen({ from: "amiga" });
`;

let suites = 0;

function suite(code: string, preamble = PREAMBLE) {
  const name = `s${++suites}.test.js`;
  const folder = join(project, "__screens__", name);
  const edit = (text: string) => writeFileSync(join(project, name), preamble + text);
  edit(code);
  return {
    edit,
    folder,
    files: () => (existsSync(folder) ? readdirSync(folder).sort() : []),
    read: (file: string) => readFileSync(join(folder, file), "utf8"),
    write(file: string, text: string) {
      mkdirSync(folder, { recursive: true });
      writeFileSync(join(folder, file), text);
    },
    run(more = {}, ...flags: string[]) {
      const { status, stdout, stderr } = spawnSync(
        process.execPath,
        ["node_modules/vitest/vitest.mjs", "run", name, ...flags],
        {
          cwd: project,
          env: { ...env, NO_COLOR: "1", ...more },
          encoding: "utf8",
        },
      );
      return { status, text: stdout + stderr };
    },
  };
}

const passed = (pattern = /./) => ({ status: 0, text: expect.stringMatching(pattern) });
const failed = (pattern: RegExp) => ({ status: 1, text: expect.stringMatching(pattern) });
const CI = { CI: "true" };

test("it follows vitest's update flag, and -u repairs a file with merge markers", () => {
  const { run, files, read, write } = suite(`test("the menu", () => check(WORD));
    test("two streams", () => expect(Buffer.from("a")).not.toMatchScreen(Buffer.from("b"), { from: "amiga" }));`);
  if (SLOW) expect([run(CI), files()]).toEqual([failed(/is missing/), []]);
  expect([run(), files()]).toEqual([passed(/1 written/), ["the-menu-1.golden"]]);
  expect(run({ WORD: "cut" })).toEqual(failed(/-cat\n\? \^\n\+cut/));
  expect(run({ WORD: "cut" }, "-u")).toEqual(passed(/1 updated/));
  if (!SLOW) return;
  const good = read("the-menu-1.golden");
  write("the-menu-1.golden", good.replace("|cut\n", "<<<<<<< ours\n|cut\n=======\n|cot\n>>>>>>> theirs\n"));
  expect(run({ WORD: "cut" })).toEqual(failed(/the-menu-1.golden: line 7 holds a merge marker/));
  expect([run({ WORD: "cut" }, "-u"), read("the-menu-1.golden")]).toEqual([passed(), good]);
});

/** Under SWAP, the first two tests swap their words, and the order in which they end. */
const RACE = (context: string) => `const wait = (ms) => new Promise((done) => setTimeout(done, ms));
  const [one, two] = process.env.SWAP ? [[300, "pear"], [20, "apple"]] : [[20, "apple"], [300, "pear"]];
  for (const [name, [ms, word]] of Object.entries({ one, two }))
    test.concurrent(name, async (${context}) => { await wait(ms); expect(Buffer.from(word)).toMatchScreen({ from: "amiga" }); });
  test.concurrent("slow", () => wait(500));`;

slowTest.each(["", "{ expect }"])("concurrent tests that take (%s) get their own files", (context) => {
  const { run, files, read } = suite(RACE(context));
  expect(run()).toEqual(passed());
  expect(files().map((name) => `${name} ${/^\|(.*)/m.exec(read(name))[1]}`)).toEqual([
    "one-1.golden apple",
    "two-1.golden pear",
  ]);
  expect(run({ ...CI, SWAP: "1" })).toEqual(failed(/Tests +2 failed/));
});

slowTest("vitest 4.0 cannot tell concurrent tests apart, so there they must take their own expect", () => {
  const old = join(work, "vitest-4.0");
  install(old, "vitest@4.0");
  const run = (context: string) => {
    writeFileSync(join(old, "a.test.js"), PREAMBLE + RACE(context));
    const { status, stdout, stderr } = spawnSync(process.execPath, ["node_modules/vitest/vitest.mjs", "run"], {
      cwd: old,
      env,
    });
    return { status, text: `${stdout}${stderr}` };
  };
  expect(run("")).toEqual(failed(/which concurrent test is calling: use the test's own expect/));
  expect(existsSync(join(old, "__screens__"))).toBe(false);
  expect(run("{ expect }")).toEqual(passed());
  expect(readFileSync(join(old, "__screens__/a.test.js/one-1.golden"), "utf8")).toContain("|apple");
});

slowTest("retries, repeats and polls compare with the same file", () => {
  const { run, files, read } = suite(`
    let [tries, repeats] = [0, 0];
    test("retry", { retry: 2 }, () => { check("first"); check(WORD); });
    test("flaky", { retry: 2 }, () => { check(tries++ ? "good" : "bad"); expect(tries).toBeGreaterThan(1); });
    test("repeat", { repeats: 2 }, () => check(repeats++ === 2 ? WORD : "cat"));
    test("poll", async () => {
      let polls = 0;
      await expect.poll(() => Buffer.from(polls++ < 3 ? "early" : WORD), { timeout: WORD === "cat" ? 60_000 : 2000 }).toMatchScreen({ from: "amiga" });
      check("after");
    });`);
  const all = ["flaky-1", "poll-1", "poll-2", "repeat-1", "retry-1", "retry-2"].map((name) => `${name}.golden`);
  expect([run(), files()]).toEqual([passed(), all]);
  expect([read(all[0]), read(all[1])]).toEqual([expect.stringContaining("|good"), expect.stringContaining("|cat")]);
  expect([run({ WORD: "cut" }), files()]).toEqual([failed(/3 failed \| 1 passed/), all]);
  expect([run({}, "-u"), read(all[1])]).toEqual([passed(), expect.stringContaining("|cat")]);
});

slowTest("no way of trying again lets wrong output pass", () => {
  const { run, files } = suite(`
    test("waiting", () => vi.waitFor(() => check(WORD), { timeout: 200 }));
    test("soft", () => { for (const text of [WORD, "second"]) expect.soft(Buffer.from(text)).toMatchScreen({ from: "amiga" }); });
    test("twice", { retry: 1 }, () => {
      for (const text of ["cat", "dog"]) expect(Buffer.from(text)).toMatchScreen("twice.golden", { from: "amiga" });
    });`);
  expect(run()).toEqual(failed(/1 failed \| 2 passed/));
  expect(run({ WORD: "cut" })).toEqual(failed(/^(?![\s\S]*\+second)[\s\S]*Tests +3 failed/));
  expect(files()).toEqual(["soft-1.golden", "soft-2.golden", "waiting-1.golden"]);
});

slowTest(
  "an option that is taken out of a test stops counting, but for the view, and a file that is named keeps its own",
  () => {
    const tests = (strict: boolean) =>
      [
        ["mask: [/\\d/]", "1", "2"],
        ["ignoreStyle: true", "x", "\x1b[1mx"],
        ['by: "screen"', "x", "error\fx"],
      ]
        .map(
          ([option, ...texts], at) =>
            `test("t${at}", () => expect(Buffer.from(${JSON.stringify(texts[Number(strict)])})).toMatchScreen({ from: "amiga", ${strict ? "" : option} }));`,
        )
        .concat(
          `test("named", () => expect(Buffer.from("${Number(strict)}")).toMatchScreen("named.golden"${strict ? "" : ', { from: "amiga", mask: [/\\d/] }'}));`,
        )
        .join("\n");
    const { run, edit, files, read } = suite(tests(false));
    expect(run()).toEqual(passed());
    edit(tests(true));
    expect(run()).toEqual(failed(/2 failed \| 2 passed/));
    expect(run({}, "-u")).toEqual(passed());
    expect(files().map(read).join()).not.toMatch(/mask|ignore-style/);
    expect(read("t2-1.golden")).toContain("by: screen");
  },
);

slowTest("each test gets a file of its own, with a valid name", () => {
  const names = [
    "key +",
    "key -",
    "Menu",
    "menu",
    "a b",
    "a/b",
    "",
    "..",
    "画面".repeat(90),
    `${"画面".repeat(90)}2`,
    "𐐀".repeat(200),
    "x".repeat(300),
    "same",
    "same",
  ];
  const { run, files } = suite(`${JSON.stringify(names)}.forEach((name, at) => test(name, () => check("n" + at)));
    describe("a", () => test("b", () => check("nested")));`);
  expect(run()).toEqual(passed());
  expect(new Set(files().map((name) => name.toLowerCase())).size).toBe(names.length + 1);
  expect(files().filter((name) => !/^[\p{L}\p{N}_-]+\.golden$/u.test(name) || Buffer.byteLength(name) > 150)).toEqual(
    [],
  );
  expect(run(CI)).toEqual(passed(/^(?![\s\S]*obsolete)/));
});

slowTest("a named file keeps its inferred size, and one of version 1 names --update when it fails", () => {
  const { run, write, folder, edit } = suite("");
  const log = JSON.stringify(`${"job ".padEnd(94, "0")}\n\x1b[A\x1b[2Kdone\n`);
  const check = (file: string) => `expect(Buffer.from(${log})).toMatchScreen(${JSON.stringify(join(folder, file))})`;
  const rest = "by: transcript\nignore-style: yes\n\ntext: 94x25\n|done\n\nend\n";
  write("wide.golden", `termconv golden 2\ndialect: xterm\ninferred-size: 94x25\n${rest}`);
  write("old.golden", `termconv golden 1\ndialect: xterm\n${rest}`);
  edit(`test("wide", () => ${check("wide.golden")}); test("old", () => ${check("old.golden")});`);
  expect(run(CI)).toEqual(failed(/(?=[\s\S]*1 failed \| 1 passed)[\s\S]*misread the capture, vitest --update/));
});

slowTest("the files that release 0.1 named are still found", () => {
  const { run, files, write } = suite(`describe("The menu", () => test("opens!", () => check(WORD)));
    test("key +", () => check("plus"));
    test("key -", () => check(process.env.MINUS ?? "plus"));`);
  const version1 = (text: string) =>
    `termconv golden 1\ndialect: amiga\nby: transcript\n\ntext: 80x25\n|${text}\n\nstyles: #000000 on #aaaaaa\n\nend\n`;
  write("The-menu-opens--1.golden", version1("cat"));
  write("key--1.golden", version1("plus"));
  expect(run(CI)).toEqual(passed(/^(?![\s\S]*obsolete)/));
  expect(run({ WORD: "cut", MINUS: "minus" })).toEqual(failed(/1 failed \| 2 passed/));
  expect(run({ WORD: "cut", MINUS: "minus" }, "-u")).toEqual(passed());
  expect(files()).toEqual(["The-menu-opens--1.golden", "key--1.golden", expect.stringMatching(/^key_\w{8}-1/)]);
  expect(run({ ...CI, WORD: "cut", MINUS: "minus" })).toEqual(passed());
});

slowTest(
  "files that no test uses are reported, and -u removes them, but not those of a test that did not finish",
  () => {
    const rest = `test("skipped", (context) => { if (WORD !== "cat") context.skip(); check("s"); });
    test("Broken", () => { expect(WORD).toBe("cat"); check("b"); });`;
    const { run, files, edit, write } = suite(
      `test("old", () => check("o")); test("kept", () => { check("1"); check("2"); }); ${rest}`,
    );
    run();
    write("notes.txt", "");
    const before = files();
    edit(`test("kept", () => check("1")); ${rest}`);
    expect(run()).toEqual(passed(/2 obsolete[\s\S]*kept-2.golden[\s\S]*old-1.golden/));
    expect([run(CI), files()]).toEqual([passed(/old-1.golden is obsolete/), before]);
    expect(run({ WORD: "cut" }, "-u").text).toMatch(/1 removed/);
    expect(run({}, "-u", "-t", "kept")).toEqual(passed(/^(?![\s\S]*removed)/));
    expect(files()).toEqual(before.filter((name) => name !== "kept-2.golden"));
    expect(run({}, "-u")).toEqual(passed(/1 removed/));
    expect(files()).toEqual(before.filter((name) => !/^(old|kept-2)/.test(name)));
    edit('test("no screens", () => expect(1).toBe(1));');
    expect(run()).toEqual(passed(/3 obsolete/));
  },
);

test.runIf(SLOW && isInstalled("python3 -c 'import curses'"))(
  "the manual's example drives a curses program, and sees it change",
  () => {
    const [, example] = /```js\n(.*?)```/s.exec(readFileSync(join(ROOT, "docs/sessions.md"), "utf8"));
    const program = readFileSync(join(project, "node_modules/termconv/docs/examples/greeter.py"), "utf8");
    writeFileSync(join(project, "greeter.py"), program);
    const { run, files, read } = suite(example, "");
    expect([run(), run(CI)]).toEqual([passed(/1 written/), passed()]);
    expect(read(files()[0])).toMatch(
      /dialect: amiga\nsize: 80x25\n[\s\S]*\|Jörg likes green\.\n[\s\S]*\n4:3-7 #aaaaaa on #000000/,
    );
    writeFileSync(join(project, "greeter.py"), program.replace("A_REVERSE", "A_BOLD"));
    expect(run()).toEqual(failed(/#aaaaaa on #000000 became #000000 on #aaaaaa bold/));
  },
);

slowTest.each(["this vitest", "vitest 5"])("the types compile with %s", (version) => {
  const folder = version === "vitest 5" ? join(work, "five") : project;
  if (folder !== project) install(folder, "vitest@5", "@types/node@22");
  writeFileSync(
    join(folder, "typed.ts"),
    `import { connect, launch, type Session } from "termconv/session";
    import "termconv/vitest";
    import { expect } from "vitest";
    const session: Session = await launch(["a"], { from: "amiga", env: process.env, signal: AbortSignal.timeout(1) });
    await (await connect("a:1", { from: "cpc" })).waitFor(/a/, { timeout: 1 });
    expect(session).toMatchScreen();
    expect(new Uint8Array()).toMatchScreen("a.golden", { by: "history" });
    await expect.poll(() => session).toMatchScreen({ mask: [/a/] });
    // @ts-expect-error
    expect(session).toMatchScreen({ by: "nothing" });`,
  );
  const flags = "--noEmit --strict --target esnext --module nodenext typed.ts".split(" ");
  const { stdout } = spawnSync(process.execPath, [TSC, ...flags], { cwd: folder, encoding: "utf8" });
  expect(stdout).toBe("");
});
