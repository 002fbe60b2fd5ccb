import { execFileSync, spawnSync } from "node:child_process";
import { cpSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Readable } from "node:stream";
import { buffer } from "node:stream/consumers";
import { runInNewContext } from "node:vm";
import { rolldown } from "rolldown";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { convert, createNodeStream, createWebStream } from "../../src/index.js";
import { bytes } from "../support/cases.js";
import { ENV, ROOT } from "../support/command.js";
import { slowTest } from "../support/effort.js";
import { copyPackage, TSC } from "../support/package.js";
import { firstDifference, readPng } from "../support/pictures.js";

test("the Node and web streams convert as the one call does", async () => {
  const chunks = [bytes("caf\xe9 \x9b3"), bytes("2mau lait")];
  const whole = Buffer.from(convert(Buffer.concat(chunks), { from: "amiga" }));
  expect(await buffer(Readable.from(chunks).pipe(createNodeStream({ from: "amiga" })))).toEqual(whole);
  expect(await buffer(Readable.toWeb(Readable.from(chunks)).pipeThrough(createWebStream({ from: "amiga" })))).toEqual(
    whole,
  );
});

slowTest("the core bundles for a browser, and runs with nothing of Node's", async () => {
  const bundle = await rolldown({ input: join(ROOT, "src/core.ts"), platform: "browser", logLevel: "silent" });
  const [{ code, imports, dynamicImports }] = (await bundle.generate({ format: "iife", name: "termconv" })).output;
  expect([...imports, ...dynamicImports]).toEqual([]);
  const use =
    'new TextDecoder().decode(termconv.convert(Uint8Array.of(0x9b, 0x6d, 0xe9), { from: "amiga", to: "text" }))';
  // A bundle that is an ES module is strict, which a dependency must bear.
  expect(runInNewContext(`"use strict"; ${code}; ${use}`, { TextDecoder, TextEncoder })).toBe("é\n");

  // With no zlib of Node's, a PNG takes another path.
  for (const to of ["png", "gif", "svg", "html"]) {
    const draw = `termconv.convert(Uint8Array.of(12, 65, 0xe0), { from: "cpc", to: "${to}" })`;
    const there = Buffer.from(runInNewContext(`${code}; ${draw}`, { TextDecoder, TextEncoder, atob, btoa }));
    const here = Buffer.from(convert(Uint8Array.of(12, 65, 0xe0), { from: "cpc", to }));
    if (to === "png") expect(firstDifference(readPng(there), readPng(here))).toBeUndefined();
    else expect(there).toEqual(here);
  }
});

const STRICT = "--noEmit --strict --target es2022 --module esnext --moduleResolution bundler".split(" ");

describe("the packed package, in a project of its own", () => {
  const project = mkdtempSync(join(tmpdir(), "termconv-project-"));
  const installed = join(project, "node_modules/termconv");
  const { CI, GITHUB_ACTIONS, ...env } = { ...ENV, NO_COLOR: "1" };
  const node = (args: string[], more = {}) => {
    const { status, stdout, stderr } = spawnSync(process.execPath, args, {
      cwd: project,
      env: { ...env, ...more },
      input: "\xe9",
      encoding: "latin1",
    });
    return { status, text: Buffer.from(stdout + stderr, "latin1").toString() };
  };

  // Its dependencies are linked from this checkout, so that the test needs no network. The optional ones are left out.
  beforeAll(() => {
    const copy = join(project, "copy");
    copyPackage(copy);
    const [{ files }] = JSON.parse(String(execFileSync("npm", ["pack", "--dry-run", "--json"], { cwd: copy })));
    for (const { path } of files) cpSync(join(copy, path), join(installed, path));
    rmSync(copy, { recursive: true });
    const { dependencies, peerDependencies } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
    for (const name of Object.keys({ ...dependencies, ...peerDependencies })) {
      symlinkSync(join(ROOT, "node_modules", name), join(project, "node_modules", name));
    }
    writeFileSync(join(project, "package.json"), '{ "type": "module" }');
  });
  afterAll(() => rmSync(project, { recursive: true }));

  test("does the main job, and says what run needs", () => {
    const bin = join(installed, "bin/termconv.js");
    expect(node([bin, "-f", "amiga"])).toEqual({ status: 0, text: "é" });
    expect(node([bin, "run", "--", "true"])).toEqual({
      status: 2,
      text: expect.stringMatching(/^termconv: .*npm install @lydell\/node-pty.*\n$/),
    });
  });

  slowTest.each([[[]], [["--customConditions", "browser"]]])(
    "type-checks in a browser project with no Node types %j",
    (more) => {
      writeFileSync(
        join(project, "page.ts"),
        `import { convert, createWebStream, registerDialect } from "termconv";
      import type { Dialect } from "termconv/dialect";
      const size = { cols: 9, rows: 9 };
      const dialect: Dialect = { api: 2, name: "x", summary: "", size, device: () => ({ newline: "|", autoWrap: true }) };
      registerDialect(dialect);
      export const shown: Uint8Array = convert(new Uint8Array(), { from: "amiga" });
      export const piped = new Blob().stream().pipeThrough(createWebStream({ from: "cpc" }));
      // @ts-expect-error
      convert("text", { from: "amiga" });`,
      );
      expect(node([TSC, ...STRICT, "--lib", "es2022,dom", ...more, "page.ts"])).toEqual({ status: 0, text: "" });
    },
  );

  slowTest("the test kit passes the VT52 example, and fails a dialect that is wrong", () => {
    writeFileSync(
      join(project, "kit.js"),
      `import { registerDialect } from "termconv";
      import { checkChunking, checkRoundTrip } from "termconv/testing";
      import vt52 from "./node_modules/termconv/docs/examples/vt52.js";
      const options = { size: "10x4", pieces: ["\\x1bA", "\\x1bI", "\\x1bJ", "\\x1bY#)", "\\r\\n"] };
      const forgetful = (sink, given) => {
        const parser = vt52.createParser(sink, given);
        return { pending: false, end() {}, write(bytes) { parser.write(bytes); parser.held = []; } };
      };
      registerDialect(vt52);
      registerDialect({ ...vt52, name: "wrong", createParser: forgetful, device: () => ({ ...vt52.device(), autoWrap: true }) });
      for (const name of ["vt52", "wrong"]) for (const check of [checkChunking, checkRoundTrip]) {
        try { check(name, options); console.log("passed"); } catch { console.log("failed"); }
      }`,
    );
    expect(node(["kit.js"]).text).toBe("passed\npassed\nfailed\nfailed\n");
  });
});
