import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { COMMANDS, CONVERT, flagsOf } from "../../src/cli/args/definitions.js";
import { findDialect, listDialects } from "../../src/convert/catalogue.js";
import { convert, listNames, registerDialect } from "../../src/index.js";
import { bytes } from "../support/cases.js";
import { ENV, folderWith, isInstalled, ROOT, script, termconv, until } from "../support/command.js";
import { slowTest, some } from "../support/effort.js";
import { onTerminal } from "../support/live.js";

describe("everyday names", () => {
  test.each([
    ["c64", "petscii"],
    ["C-64", "petscii"],
    ["amstrad", "cpc"],
    ["Atari 800", "atascii"],
    ["atarist", "atari-st"],
    ["dos", "ansi-bbs"],
    ["ansi-art", "ansi-bbs"],
    ["bbs", "ansi-bbs"],
    ["cp/m", "cpm"],
    ["zx", "spectrum"],
    ["prestel", "viewdata"],
    ["mystic", "pipe"],
  ])("%s is %s", (given, name) => expect(findDialect(given).name).toBe(name));

  test("no two machines share one", () => {
    const names = listDialects().flatMap(({ name, aliases = [] }) => [name, ...aliases]);
    expect(new Set(names.map((name) => name.replace(/\W/g, ""))).size).toBe(names.length);
  });

  test("work for -f, -t and list, and a golden file has the dialect's own name", () => {
    const cwd = folderWith({ a: "HI\xc1" });
    expect(termconv("-f c64 -t amstrad a", { cwd })).toEqual(termconv("-f petscii -t cpc a", { cwd }));
    expect(termconv("list c64").out).toMatch(/^petscii: .*\n +also called +c64, /);
    termconv("golden -u -f c64 a", { cwd });
    expect(readFileSync(join(cwd, "a.golden"), "utf8")).toContain("petscii");
  });

  test.runIf(isInstalled("command -v tic"))("give way to terminfo, and a note says so", () => {
    const cwd = folderWith({ entry: "c64|amiga500|a card punch,\n\tcols#80, lines#24, cr=\\r, cud1=\\n, ind=\\n,\n" });
    for (const [name, meant] of [
      ["c64", "petscii"],
      ["amiga500", "amiga"],
    ]) {
      const { out, err } = script(`tic -o db entry; printf 'h\\301' | TERMINFO=db termconv -f ${name} -t ir`, cwd);
      expect(out).toContain('"rows":24');
      expect(err).toMatch(new RegExp(`^termconv: ${name} is terminfo's a card punch: for .*, give ${meant}\n`));
    }
  });

  test("give way to a plug-in, which may have its own", () => {
    const plugin = { api: 2, summary: "", size: { cols: 9, rows: 9 }, createParser: () => ({ write() {}, end() {} }) };
    registerDialect({ ...plugin, name: "speccy", aliases: ["beeb", "tiki"] });
    expect(["speccy", "beeb", "tiki"].map((name) => findDialect(name).name)).toEqual(["speccy", "speccy", "speccy"]);
    registerDialect({ ...plugin, name: "teletext", summary: "mine" });
    expect(findDialect("ceefax").summary).toBe("mine");
    expect(() => registerDialect({ ...plugin, name: "other", aliases: "one" })).toThrow('"aliases" in a list');
  });
});

describe("a suggestion", () => {
  const refusal = (options) => {
    try {
      return convert(bytes("a"), { from: "xterm", ...options });
    } catch ({ message }) {
      return message;
    }
  };

  test.each(
    some(
      "n64 c16 c65 cpx pcw abc abc80 msx zx81 vic20 oric coco pc98 ql spectravideo omega minitab vc20 tektronics".split(
        " ",
      ),
      10,
    ),
  )("never leads from %s to another maker's machine", (from) =>
    expect(refusal({ from })).toMatch(/: choose from xterm, |did you mean coco3\?/),
  );

  test.each(
    some(
      [
        [{ from: "comodore" }, "petscii"],
        [{ from: "amiga3000" }, "amiga"],
        [{ from: "cpc6182" }, "cpc"],
        [{ from: "commodore-amiga" }, "amiga"],
        [{ from: "ccp" }, "cpc"],
        [{ from: "mini" }, "minitel"],
        [{ from: "sincliar" }, "spectrum"],
        [{ from: "sinchronett" }, "synchronet"],
        [{ to: "txt" }, "text"],
        [{ to: "sixels" }, "sixel"],
      ],
      5,
    ),
  )("mends %j", (options, meant) => expect(refusal(options)).toContain(`did you mean ${meant}?`));

  slowTest("leads from iconv's habits to the right flag", () => {
    expect([{ from: "cp437" }, { to: "UTF-8" }].map(refusal).join()).toMatch(/ --charset,.* --to-charset$/);
    expect(termconv("screen -t image").err).toBe("termconv: screen has no -t: did you mean --format?\n");
  });
});

describe("the help", () => {
  test("-l and --list are list", () => {
    const { out } = termconv("list");
    expect(["-l", "--list"].map((flag) => termconv(flag).out)).toEqual([out, out]);
    expect(out).toMatch(/^ {2}image +-t /m);
    expect(termconv("-l -o list.txt")).toMatchObject({ status: 2, out: "" });
  });

  test.each(some(["", ...Object.keys(COMMANDS)], 9))(
    "termconv %s -h fits one screen, and leads to the rest",
    (name) => {
      const { status, out } = termconv([name, "-h"].filter(Boolean));
      const lines = out.trimEnd().split("\n");
      expect([status, lines.length < 24, lines.filter(({ length }) => length > 80)]).toEqual([0, true, []]);
      expect(out).toMatch(name ? `termconv help ${name}` : /--from.*--to.*golden.*termconv --help/s);
    },
  );

  slowTest("help COMMAND is its --help, which says where the manual is", () => {
    const { out } = termconv("help golden");
    expect(out).toBe(termconv("golden --help").out);
    expect(out).toMatch(/--update.*--ice-colors.*man termconv/s);
    expect(existsSync(join(out.trimEnd().split("\n").at(-1), "golden.md"))).toBe(true);
    expect(termconv("help").out).toBe(termconv("--help").out);
    expect(termconv("help goldne")).toMatchObject({ status: 2, err: expect.stringContaining("did you mean golden?") });
  });

  test("--help after the name of a program is that program's", () => {
    expect(termconv(["run", "sh", "-c", 'echo "[$0]"', "--help"]).out).toContain("[--help]");
  });

  test.runIf(isInstalled("command -v groff"))("the manual page has every flag, command and dialect", () => {
    const [page] = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8")).man;
    const args = ["-man", "-ww", "-Tutf8", "-P-cbou", "-rLL=500n", join(ROOT, page)];
    const { stdout, stderr } = spawnSync("groff", args, { encoding: "utf8" });
    expect(stderr).toBe("");
    const text = stdout.replaceAll("\u2212", "-");
    for (const definition of [CONVERT, ...Object.values(COMMANDS)]) {
      for (const { flags, description } of flagsOf(definition))
        for (const words of [flags, description.replaceAll("`", "")]) expect(text).toContain(words);
      for (const example of definition.examples) expect(text).toContain(example);
    }
    for (const name of ["petscii", "c64", "Télétel", "sixel"]) expect(text).toContain(name);
  });
});

describe("completion", () => {
  const FILES = { "amiga/x": "", "my capture.bin": "", "script.log": "" };
  /** What is typed before a Tab, and the whole line after it. */
  const LINES = [
    ["-f atari-st-m", "-f atari-st-medium"],
    ["--from=symshell-", "--from=symshell-manual"],
    ["-f c6", "-f c64"],
    ["-f kay", "-f kaypro"],
    ["-t six", "-t sixel"],
    ["-f cpc gol", "-f cpc golden"],
    ["golden --upd", "golden --update"],
    ["-o golden --li", "-o golden --li"],
    ["-o golden --out-d", "-o golden --out-dir"],
    ["diff --by hi", "diff --by history"],
    ["explain --format s", "explain --format source"],
    ["--start-set l", "--start-set lower"],
    ["--undo amig", "--undo amigados"],
    ["list minit", "list minitel"],
    ["help conn", "help connect"],
    ["completion f", "completion fish"],
    ["my", "my\\ capture.bin"],
    ["screen -q my", "screen -q my\\ capture.bin"],
    ["--out-dir am", "--out-dir amiga"],
    ["--size my", "--size my"],
    ["run -f cpm -- sha256s", "run -f cpm -- sha256sum"],
  ];
  const shipped = (file: string) => join(ROOT, "dist/completions", file);

  test.each(
    [
      ["bash", "bash --norc -i", `source ${shipped("termconv.bash")}`],
      [
        "zsh",
        "zsh -f -i",
        `fpath=(${shipped("")} $fpath); autoload compinit; compinit -u -D; unsetopt automenu; bindkey -e`,
      ],
    ].filter(([name]) => isInstalled(`command -v ${name}`)),
  )("works in %s", async (_, shell, setUp) => {
    const terminal = onTerminal(`cd ${folderWith(FILES)}; HISTFILE=/dev/null PS1='> ' ${shell}`, {
      cols: 200,
      rows: 99,
    });
    terminal.child.write(`${setUp}; echo rea''dy\n`);
    await until(() => expect(terminal.screen()).toMatch(/ready\n>/));
    for (const [at, [typed, whole]] of LINES.entries()) {
      // The line becomes a comment, and is not run.
      terminal.child.write(`termconv ${typed}\t\x01: ${at} \n`);
      await until(() => expect(terminal.screen()).toMatch(new RegExp(`^> : ${at} .*\n(.*\n)*>`, "m")));
      const [, line] = new RegExp(`^> : ${at} termconv (.*?)[/=]?$`, "m").exec(terminal.screen());
      expect(line).toBe(whole);
    }
  });

  test.runIf(isInstalled("command -v fish"))("works in fish", () => {
    const asked = LINES.map(([typed]) => `echo (complete -C 'termconv ${typed}' | cut -f 1)`);
    const { stdout, stderr } = spawnSync(
      "fish",
      ["-N", "-c", [`source ${shipped("termconv.fish")}`, ...asked].join("\n")],
      {
        cwd: folderWith(FILES),
        env: { ...ENV, HOME: folderWith() },
        encoding: "utf8",
      },
    );
    expect(stderr).toBe("");
    for (const [at, [typed, whole]] of LINES.entries())
      if (typed !== whole) expect(stdout.split("\n")[at]).toContain(whole.replace("my\\ ", "").split(" ").at(-1));
  });

  slowTest("the package has what the command prints, with every dialect", () => {
    const { out } = termconv("completion bash");
    expect(readFileSync(shipped("termconv.bash"), "utf8")).toBe(out);
    for (const name of listNames().sources.filter((name) => name !== "speccy")) expect(out).toContain(` ${name} `);
    expect(termconv("completion csh")).toMatchObject({ status: 2, out: "" });
  });
});
