import { describe, expect, test } from "vitest";
import { addToCatalogue, findDialect } from "../../src/convert/catalogue.js";
import { ASCII, Carriage, charset, glyphBytes, ReadBack, rgbColour } from "../../src/dialect.js";
import { convert, openCapture, registerDialect, snapshot } from "../../src/index.js";
import { withSauce } from "../support/capture.js";
import { bytes, latin1, utf8 } from "../support/cases.js";
import { folderWith, termconv } from "../support/command.js";
import { slowTest, some } from "../support/effort.js";
import { onXterm } from "../support/headless.js";
import { textOf } from "../support/looks.js";
import { convertInChunks } from "../support/streams.js";

const COLOURS = { ink: rgbColour(0xffffff), paper: rgbColour(0), palette: [] };
const SIZE = { cols: 4, rows: 2 };
const [UPPER, LOWER] = [charset({ 0: "ABC" }), charset({ 0: "abc" })].map((set) => set.subarray(0, 3));

/** Digits print the machine's own glyphs, ! switches the set, & repeats the cell before, and ^ deletes the top row. */
function createParser(sink, { size, dialectOptions }) {
  const drawn = new ReadBack(sink);
  const carriage = new Carriage(drawn.sink, { ...size, ...COLOURS });
  let set = dialectOptions?.set === "lower" ? LOWER : UPPER;
  const read = (char: string) => {
    const code = char === "&" ? drawn.codeAt(carriage.row, carriage.col - 1) : Number(char);
    if (char === "!") {
      set = set === UPPER ? LOWER : UPPER;
      carriage.sink.charset(set);
    } else if (char === "^") carriage.scrollRows(0, carriage.rows, 1);
    else carriage.printOwn(set[code], code);
  };
  return { pending: false, write: (chunk) => [...latin1(chunk)].forEach(read), end() {} };
}

const options = [{ name: "set", summary: "the set to start in", choices: ["upper", "lower"] }];
registerDialect({ api: 2, name: "two-sets", summary: "", size: SIZE, options, createParser });
const text = (input: string, from = "two-sets", more = {}) =>
  utf8(convert(bytes(input), { from, to: "text", ...more }));

describe("a dialect that is made with the kit", () => {
  test("changes cells that are already drawn, on the target too", () => {
    expect(text("01!2")).toBe("abc\n");
    const { output } = convertInChunks(bytes("01!2"), { from: "two-sets" }, 1);
    expect(textOf(onXterm([output], SIZE).grid)[0]).toBe("abc");
  });

  test("reads its cells back, whatever its ops go to", () => {
    expect(text("1&")).toBe("BB\n");
    expect(snapshot(convert(bytes("1&!"), { from: "two-sets", to: "ir" }), { from: "ir" }).lines).toEqual(["bb"]);
  });

  test("gets its own options, checked, and not another's", () => {
    expect(text("0", "two-sets", { dialectOptions: { set: "Lower", "ice-colors": true } })).toBe("a\n");
    expect(text("x", "amiga", { dialectOptions: { set: "lower" } })).toBe("x\n");
    expect(() => text("", "two-sets", { dialectOptions: { set: "lowr" } })).toThrow(/did you mean lower/);
    expect(() => text("", "two-sets", { dialectOptions: { set: true } })).toThrow(/takes one of "upper", "lower"/);
    expect(() => text("", "two-sets", { dialectOptions: { sat: "lower" } })).toThrow(/no dialect has the option "sat"/);
  });

  test("must not be for a later termconv", () => {
    expect(() => registerDialect({ api: 3, name: "later" })).toThrow(/upgrade termconv/);
  });
});

describe("the registry", () => {
  const device = () => ({ glyphs: glyphBytes(charset({ 0x20: ASCII })), newline: "|", carriageReturn: "<" });
  addToCatalogue({
    resolvers: [
      {
        prefix: "family",
        resolve: (name) =>
          /^(Model|cpc)$/.test(name)
            ? { name: `family:${name}`, summary: "", size: SIZE, createParser, device }
            : undefined,
      },
    ],
  });

  test("resolves a name with its prefix, and a bare one that no dialect has", () => {
    const found = ["family:Model", "Model", "family:cpc", "cpc", "family:other", "other:Model"].map(
      (name) => findDialect(name)?.name,
    );
    expect(found).toEqual(["family:Model", "family:Model", "family:cpc", "cpc", undefined, undefined]);
    expect(latin1(convert(bytes("01"), { from: "Model", to: "family:Model" }))).toBe("AB");
  });

  test.each(["svg", "conio", "auto"])("lets a plug-in have any name, but only one: %s", (name) => {
    const plugin = () => registerDialect({ api: 2, name, summary: "", size: SIZE, device });
    plugin();
    expect(latin1(convert(bytes("a\nb"), { from: "amiga", to: name }))).toBe("a|b");
    expect(plugin).toThrow(/is taken/);
  });
});

describe("a dialect that declares its files", () => {
  const files = { magic: /^(XBIN\x1a|\xff\xfeO\0)/, sauceTypes: ["PCBoard"], suffixes: ["own"], programs: ["exe2"] };
  const silent = (sink, { size }) =>
    new Carriage(sink, { ...size, ...COLOURS }) && { pending: false, write() {}, end() {} };
  registerDialect({ api: 2, name: "claims", summary: "", size: SIZE, createParser: silent, files });
  const readAs = async (input, given = {}) => (await openCapture(Buffer.from(input, "latin1"), given)).options.from;

  test("is detected by each, and by nothing else", async () => {
    expect(await readAs("XBIN\x1a\x1b[31mred")).toBe("claims");
    expect(await readAs(withSauce("\x1b[31mred", { fileType: 4 }))).toBe("claims");
    expect(await readAs("text", { name: "a.OWN.gz" })).toBe("claims");
    expect([await readAs("an XBIN\x1a"), await readAs(withSauce("a", { fileType: 1 }))]).not.toContain("claims");
  });

  test("keeps them from a filter whose files start alike", async () => {
    expect(await readAs("\xff\xfeO\0w\0n\0")).toBe("claims");
  });

  test.each([
    { magic: [0x54] },
    { suffixes: [".tik"] },
    { programs: ["TIK"] },
    { diskImages: "tik" },
    { tapes: "tap" },
    { snapshots: [".sna"] },
  ])("refuses %j", (files) => {
    const plugin = { api: 2, name: "mistaken", summary: "", size: SIZE, createParser: silent, files };
    expect(() => registerDialect(plugin)).toThrow(/a RegExp|with no dot/);
  });

  test("keeps them from being refused, unless another dialect is named", async () => {
    expect(await readAs("XBIN\x1a", { from: "claims" })).toBe("claims");
    await expect(readAs("XBIN\x1a", { from: "amiga" })).rejects.toThrow("an XBin picture");
    await expect(readAs(withSauce("a", { fileType: 8 }), { from: "amiga" })).rejects.toThrow("a TundraDraw picture");
    await expect(readAs(withSauce("a", { fileType: 3 }))).rejects.toThrow('"RIP script"');
    await expect(readAs("\x01\0a", { name: "a.exe2" })).rejects.toThrow("a program");
  });
});

describe("on the command line", () => {
  const PLUGIN = `import { Carriage, rgbColour } from "termconv/dialect";
    export default { api: 2, name: "greeter", summary: "says its word", size: { cols: 4, rows: 2 },
      options: [{ name: "word", summary: "what to say", choices: ["a", "b"] }],
      createParser(sink, { size, dialectOptions: { word = "a" } }) {
        new Carriage(sink, { ...size, ink: rgbColour(1), paper: rgbColour(0), palette: [] }).repeat(word.charCodeAt(0), 2);
        return { pending: false, write() {}, end() {} };
      } };`;

  test("a plug-in's option is given with --option, listed, and kept in a golden file", () => {
    const cwd = folderWith({ "p.mjs": PLUGIN, x: "" });
    const run = (args: string) => termconv(`--plugin p.mjs ${args}`, { cwd });
    expect(run("-f greeter --option word=b x").out).toBe("bb");
    expect(run("list greeter").out).toMatch(/option word=a\|b +what to say/);
    run("golden -f greeter --option word=b -u x");
    expect([run("golden x").status, run("golden --option word=a x").status]).toEqual([0, 1]);
  });

  test.each(
    some(
      [
        'export default { name: "old", summary: "", size: { cols: 9, rows: 2 }, device: () => ({}) };',
        'import { Carriage } from "termconv"; export default Carriage;',
      ],
      2,
    ),
  )("an older plug-in is told of the upgrade step in one line: %s", (code) => {
    expect(termconv("--plugin p.mjs list", { cwd: folderWith({ "p.mjs": code }) })).toMatchObject({
      status: 2,
      err: expect.stringMatching(/^termconv: plug-in p.mjs: .*`api: 2`.*CHANGELOG.md.*\n$/),
    });
  });

  test("a golden file of version 1 still passes for a plug-in", () => {
    const golden = "termconv golden 1\ndialect: greeter\nby: transcript\nignore-style: yes\n\ntext: 4x2\n|aa\n\nend\n";
    const cwd = folderWith({ "p.mjs": PLUGIN, x: "", "x.golden": golden });
    expect(termconv("--plugin p.mjs golden --look-alike x", { cwd })).toMatchObject({ status: 0, err: "" });
  });

  slowTest("a built-in option is a flag, with a note where it does nothing", () => {
    const paperOf = (flags: string) =>
      JSON.parse(termconv(`screen --format json -f ansi-bbs${flags}`, { input: "\x1b[5;44mx" }).out).runs[0].bg;
    expect(["", " --ice-colors", " --option ice-colors", " --option ice-colors=false"].map(paperOf)).toEqual([
      "#0000aa",
      "#5555ff",
      "#5555ff",
      "#0000aa",
    ]);
    expect(termconv("-f cpc --ice-colors")).toMatchObject({
      status: 0,
      err: expect.stringMatching(/ice-colors does nothing for cpc/),
    });
    expect(termconv("-f ansi-bbs --ice-colors").err).toBe("");
  });
});
