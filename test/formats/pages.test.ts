import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { Browser, Page } from "playwright-core";
import { rolldown } from "rolldown";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { Converter, convert, renderScreen, snapshot } from "../../src/index.js";
import { hasChromium, launchChromium, pageFaults } from "../support/browser.js";
import { bytes, utf8 } from "../support/cases.js";
import { folderWith, ROOT, termconv } from "../support/command.js";
import { slowTest, some } from "../support/effort.js";
import { firstDifference, readPng, screenPng, tallPng } from "../support/pictures.js";

const demo = (file: string) => readFileSync(join(ROOT, "fixtures/demo", file));
const SCREENS = [
  ["cpc", demo("cpc.bin"), 1],
  ["cpc", bytes("\x04\0A\x19A12345678A\x19\x80\x01\x02\x03\x04\x05\x06\x07\x08\x80"), 1],
  ["amiga", demo("amiga.bin"), 1],
  ["ansi-bbs", demo("ansi-bbs.ans"), 1],
  ["petscii", demo("petscii.seq"), 2],
  ["portfolio-calls", demo("portfolio.jsonl"), 2],
  ["xterm", Buffer.from("a\x1b[1ma\x1b[3ma\x1b[0;4m a \x1b[0;7m<&>\x1b[0m x\u0301x ⣿─🬔 ffi שלום"), 1],
];

const page = (input, from: string, options = {}) =>
  utf8(convert(typeof input === "string" ? Buffer.from(input) : input, { from, to: "html", ...options }));
const LONG_LOG = `${"a line of the log\r\n".repeat(20_000)}\x1b[38;2;1;2;3mlate 🬔`;

test("a log is plain, small text", () => {
  const html = page("one \x1b[31mtwo\x1b[m ─\r\n".repeat(100), "xterm");
  expect(html).not.toContain("@font-face");
  expect(html.length).toBeLessThan(5500);
});

test("a page is sent as it grows, and with lineBuffered each line comes at once in its colours", () => {
  expect(new Converter({ from: "xterm", to: "html" }).write(Buffer.from(LONG_LOG)).length).toBeGreaterThan(300_000);
  const converter = new Converter({ from: "amiga", to: "html", lineBuffered: true, colors: "machine" });
  expect(utf8(converter.write(bytes("\x9b32mone\n")))).toMatch(/<span style="color:#ffffff;[^"]*">one<\/span>\n$/);
});

test("pages pass html-validate", async () => {
  const cwd = folderWith({ a: "one\n\x9b32mtwo\n", b: "one\ntoo\n" });
  termconv("diff -f amiga a b --html diff.html", { cwd });
  const pages = [
    ...some(SCREENS, 3).flatMap(([from, input]) => [
      page(input, from),
      utf8(renderScreen(input, { from, format: "html", border: true })),
    ]),
    page(LONG_LOG, "xterm", { title: "<&>".repeat(40) }),
    page("", "xterm", { title: " " }),
    readFileSync(join(cwd, "diff.html"), "utf8"),
  ];
  for (const html of pages) expect(await pageFaults(html)).toEqual([]);
});

if (!hasChromium) console.warn("Chromium is not installed, so the pages are not tried in a browser");

describe.skipIf(!hasChromium)("in Chromium", () => {
  let browser: Browser;
  let tab: Page;
  beforeAll(async () => {
    browser = await launchChromium();
    tab = await browser.newPage({ viewport: { width: 1400, height: 1000 } });
  });
  afterAll(() => browser?.close());

  async function open(html: string) {
    await tab.setContent(html);
    await tab.evaluate(() => document.fonts.ready);
  }
  /** Stops all that blinks at that time. */
  const shotOf = async (selector: string, ms = 0) => {
    await tab.evaluate((time) => {
      for (const animation of document.getAnimations()) {
        animation.pause();
        animation.currentTime = time;
      }
    }, ms);
    return readPng(await tab.locator(selector).first().screenshot());
  };
  const openSvg = (svg: Uint8Array) => open(`<!DOCTYPE html><body style="margin:0">${utf8(svg)}`);

  test.each(some(SCREENS, 4))(
    "SVG and HTML have the pixels of the PNG, and its text: %s %#",
    async (from, input, zoom) => {
      const { lines } = snapshot(input, { from });
      await openSvg(renderScreen(input, { from, format: "svg", border: true, scale: 2 }));
      expect(firstDifference(await shotOf("svg"), screenPng(input, from, { border: true, scale: 2 }))).toBeUndefined();
      expect(await tab.locator("text").allTextContents()).toEqual(
        lines.map((line) => line.replace(/[─-▟🬀-🮯]/gu, " ").trimEnd()).filter(Boolean),
      );

      await open(utf8(renderScreen(input, { from, format: "html", border: true })));
      expect(
        firstDifference(await shotOf("pre"), screenPng(input, from, { border: true, scale: zoom })),
      ).toBeUndefined();
      const text = await tab.locator("pre").textContent();
      expect(
        text
          .trimEnd()
          .split("\n")
          .map((line) => line.trimEnd()),
      ).toEqual(lines);
    },
  );

  test("art and a CPC's stream are pictures too, however long", async () => {
    for (const [from, input] of [
      ["cpc", "\x0f\x02a\xe0\r\n\r\n\x8f"],
      ["cpc", "wrapped ".repeat(15)],
      ["cpc", `\x1a\x02\x09\0\x05${"in a window ".repeat(3)}\x1a\0\x27\0\x18\x1f\x14\x02beside`],
      ["cpc", `${"hello\r\n".repeat(30)}\x1c\0\x06\x06${"red\r\n\r\n".repeat(3)}end`],
      ["amiga-ansi", "_/\\_\n\x1b[33m\xaf|"],
    ]) {
      await open(page(bytes(input), from));
      expect(firstDifference(await shotOf("pre"), tallPng(input, from))).toBeUndefined();
    }
    await open(page(bytes(`${"\x1b[31m\xdb\x1b[32m\xb1\r\n".repeat(6000)}`), "ansi-bbs"));
    const top = readPng(await tab.screenshot({ clip: { x: 0, y: 0, width: 640, height: 16 } }));
    expect(firstDifference(top, tallPng("\x1b[31m\xdb\x1b[32m\xb1", "ansi-bbs"))).toBeUndefined();
  });

  test("a page has its scale, and a soft hyphen its cell", async () => {
    const input = Buffer.from("a\xadb\r\n\x1b[41mc");
    await open(page(input, "xterm", { scale: 2 }));
    expect(firstDifference(await shotOf("pre"), tallPng(input, "xterm", { scale: 2 }))).toBeUndefined();
  });

  slowTest("paper has no seams at a zoom of 110%", async () => {
    const zoomed = await launchChromium("--force-device-scale-factor=1.1");
    try {
      const other = await (await zoomed.newContext({ viewport: null })).newPage();
      await other.setContent(page(bytes(`\x1b[47m${" ".repeat(9)}\r\n`.repeat(20)), "ansi-bbs"));
      await other.evaluate(() => document.fonts.ready);
      const shot = readPng(await other.screenshot({ clip: { x: 2, y: 2, width: 1, height: 300 } }));
      expect(shot.shape(0xaaaaaa, 0, 0, 1, 300).join("")).toBe("#".repeat(300));
    } finally {
      await zoomed.close();
    }
  });

  test("a title stays text in an SVG", async () => {
    const title = "</title><script>&";
    await openSvg(convert(bytes("a"), { from: "amiga", to: "svg", title }));
    expect(await tab.locator("svg title").textContent()).toBe(title);
  });

  test("a word is found across its colours", async () => {
    const input = bytes("ne\x1b[31med\x1b[32mle");
    const isFound = () => tab.evaluate(() => window.find("needle"));
    await open(page(input, "ansi-bbs"));
    expect(await isFound()).toBe(true);
    await openSvg(convert(input, { from: "ansi-bbs", to: "svg" }));
    expect(await isFound()).toBe(true);
  });

  test.each([
    ["ansi-bbs", "\x1b[5m\xdf", 230, [0xaaaaaa, 0]],
    ["cpc", "\x1c\x01\x06\x1a\x83", 200, [0xff0000, 0xffffff]],
  ])("%s blinks", async (from, input, ms, colours) => {
    const halves = async (selector: string) => [
      (await shotOf(selector, ms - 9)).at(1, 1),
      (await shotOf(selector, ms + 9)).at(1, 1),
    ];
    await open(page(bytes(input), from));
    expect(await halves("pre")).toEqual(colours);
    await openSvg(convert(bytes(input), { from, to: "svg" }));
    expect(await halves("svg")).toEqual(colours);
  });

  test("a long log gets the styles and the rare glyphs that come late", async () => {
    await open(page(LONG_LOG, "xterm"));
    const late = tab.locator("pre > span").last();
    expect(await late.evaluate((span) => getComputedStyle(span).color)).toBe("rgb(1, 2, 3)");
    expect(await tab.evaluate(() => [...document.fonts].map(({ status }) => status))).toEqual(["loaded"]);
  });

  test("a glyph with no bitmap keeps to its cells", async () => {
    await open(utf8(renderScreen(Buffer.from("中中\x1b[41mx"), { from: "xterm", format: "html" })));
    expect((await tab.locator("span").last().boundingBox()).x).toBe(32);
  });

  test("the library makes each format there, as it does in Node", async () => {
    const bundle = await rolldown({ input: join(ROOT, "dist/lib/core.js"), platform: "browser", logLevel: "silent" });
    await open("");
    await tab.addScriptTag({ content: (await bundle.generate({ format: "iife", name: "termconv" })).output[0].code });
    const input = demo("cpc.bin");
    for (const to of ["png", "gif", "svg", "html"]) {
      const made = await tab.evaluate(
        ([given, to]) => [...window.termconv.convert(Uint8Array.from(given), { from: "cpc", to })],
        [[...input], to],
      );
      expect(Buffer.from(made).equals(convert(input, { from: "cpc", to })), to).toBe(true);
    }
  });
});

test("a log's page follows a change of the palette, for the lines that leave the screen after it", () => {
  const line = (text: string) => `\x0f\x02${text}${"\r\n".repeat(30)}`;
  const input = Buffer.from(`\x04\x01\x1c\x02\x06\x06${line("red")}\x1c\x02\x12\x12${line("green")}`, "latin1");
  const page = Buffer.from(convert(input, { from: "cpc", to: "html", colors: "theme" })).toString();
  const [red, green] = ["red", "green"].map((text) => page.match(new RegExp(`<span ([^>]+)>${text}<`))?.[1]);
  expect(red).toBeDefined();
  expect(green).toBeDefined();
  expect(green).not.toBe(red);
});
