import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type { Browser } from "playwright-core";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { hasChromium, launchChromium, pageFaults } from "../support/browser.js";
import { FIXTURES } from "../support/cases.js";
import { folderWith, isInstalled, termconv } from "../support/command.js";
import { slowTest, some } from "../support/effort.js";
import { firstDifference, readPng, tallPng } from "../support/pictures.js";

const WIDTHS = [1280, 390];
const lines = (count: number, word = "line") => Array.from({ length: count }, (_, at) => `${word} ${at}\n`).join("");

const SAMPLES = join(FIXTURES, "samples/xterm");
test
  .runIf(isInstalled("command -v aha"))
  .each(some(["plain text", ...readdirSync(SAMPLES).filter((name) => name.endsWith(".bin"))], 9))(
  "the page of %s is no larger than aha's",
  (name) => {
    const input = name === "plain text" ? lines(9) : readFileSync(join(SAMPLES, name));
    expect(termconv("-f xterm -t html", { input }).bytes.length).toBeLessThanOrEqual(
      execFileSync("aha", { input }).length,
    );
  },
);

test.each(some(["привет, мир", " ✓ a test passes", "│   ├── file ✓", "中文的日志"], 3))(
  "prose needs no markup: %s",
  (line) => {
    expect(termconv("-f xterm -t html", { input: Buffer.from(line) }).out).toContain(`<pre>\n${line}\n</pre>`);
  },
);

describe.skipIf(!hasChromium)("in Chromium", () => {
  let browser: Browser;
  beforeAll(async () => {
    browser = await launchChromium();
  });
  afterAll(() => browser?.close());

  /** Runs the command among those files, and opens the page that it writes. A narrow window is a phone's. */
  async function open(args: string, files, width: number, colorScheme = "light") {
    const cwd = folderWith(files);
    termconv(args, { cwd });
    const path = join(cwd, args.includes("--index") ? "site/index.html" : "page.html");
    // Such a page has each style in its element, on purpose.
    if (!args.includes("--line-buffered")) expect(await pageFaults(readFileSync(path, "utf8"))).toEqual([]);
    const tab = await browser.newPage({ viewport: { width, height: 700 }, isMobile: width < 500, colorScheme });
    onTestFinished(() => tab.close());
    await tab.goto(pathToFileURL(path).href);
    await tab.evaluate(() => document.fonts.ready);
    expect(await tab.evaluate(() => [innerWidth, document.documentElement.scrollWidth])).toEqual([width, width]);
    return tab;
  }

  const styleOf = (tab, selector: string, name: string) =>
    tab.$eval(selector, (element, name) => getComputedStyle(element)[name], name);

  describe("a log's page", () => {
    test.each(some(WIDTHS, 2, 1))("wraps its long lines at %d pixels, in text that can be read", async (width) => {
      const log = `\x1b[31m${"x".repeat(3000)}\x1b[44m${" ".repeat(300)}\x1b[m${"\xe2\x94\x80".repeat(310)}|\n`;
      const tab = await open("log -o page.html", { log }, width);
      expect(await styleOf(tab, "pre", "fontSize")).toBe(width === 390 ? "12px" : "16px");
      expect((await tab.locator("pre i").first().boundingBox()).width).toBeCloseTo(width === 390 ? 7.2 : 9.6, 0);
    });

    slowTest.each([
      ["", 0],
      ["", 30_000],
      ["--line-buffered", 0],
    ])("keeps the columns of a table: %s after %d lines", async (flag, count) => {
      const rows = ["中文✓  \x1b[31ma", "abcde  \x1b[31ma", "⣿😀✗ | \x1b[31ma", "┌─────┐\x1b[31ma│"].join("\x1b[m\n");
      const tab = await open(
        `-f xterm ${flag} log -o page.html`.replace("  ", " "),
        { log: Buffer.from(lines(count) + rows) },
        1280,
      );
      const places = await tab.$$eval("span", (all) => all.map((span) => Math.round(span.getBoundingClientRect().x)));
      expect(places).toEqual(Array(4).fill(places[1]));
      expect(await styleOf(tab, "pre i", "fontStyle")).toBe("normal");
    });

    slowTest("is plain text for any machine if the theme is asked for", async () => {
      const tab = await open("-f cpc --colors theme log -o page.html", { log: "wide" }, 390, "dark");
      expect(await styleOf(tab, "body", "backgroundColor")).toBe(PAPERS.dark);
    });

    slowTest("keeps faint text readable, blocks in their colours, and a paper that a program has set", async () => {
      const log = Buffer.from("\x1b[2;33mfaint\x1b[0;38;5;248m██\x1b[m\n");
      const seen = await coloursOf(await open("-f xterm log -o page.html", { log }, 390));
      expect(seen.faint.ratio).toSatisfy((ratio) => ratio >= 3 && ratio < 4);
      expect(seen["██"].ink).toBe("rgb(168, 168, 168)");
      const blue = await open("-f amiga log -o page.html", { log: "\x9b>1m\x9b32;41m\x0ctext\n" }, 390, "dark");
      expect(await styleOf(blue, "body", "backgroundColor")).toBe("rgb(0, 0, 0)");
    });

    slowTest("of a machine with pixels of its own fits a phone too", async () => {
      const tab = await open("-f cpc --border log -o page.html", { log: "wide ".repeat(30) }, 390);
      expect((await tab.locator("pre").boundingBox()).width).toBeGreaterThan(385);
      expect(readPng(await tab.screenshot()).at(200, 690)).toBe(0x000080);
    });

    /** The ink and the paper that each word is seen in, and WCAG's ratio between the two. */
    const coloursOf = (tab) =>
      tab.evaluate(() => {
        const luminance = (colour) =>
          colour
            .match(/\d+/g)
            .map((level) => (level <= 10 ? level / 3295 : ((level / 255 + 0.055) / 1.055) ** 2.4))
            .reduce((sum, level, at) => sum + level * [0.2126, 0.7152, 0.0722][at], 0.05);
        const seen = [document.body, ...document.querySelectorAll("span")].map((element) => {
          const { color: ink, backgroundColor } = getComputedStyle(element);
          const paper = backgroundColor.startsWith("rgba")
            ? getComputedStyle(document.body).backgroundColor
            : backgroundColor;
          const levels = [ink, paper].map(luminance);
          return [
            element === document.body ? "page" : element.textContent,
            { ink, paper, ratio: Math.max(...levels) / Math.min(...levels) },
          ];
        });
        return Object.fromEntries(seen);
      });
    const PAPERS = { light: "rgb(255, 255, 255)", dark: "rgb(17, 17, 17)" };
    const INKS = [30, 31, 32, 33, 34, 35, 36, 37, 90, 93, 97, 43, 47]
      .map((code) => `\x1b[${code}m${code}\x1b[m `)
      .join("");
    const LOG = `plain ${INKS}\x1b[7minverse\x1b[m \x1b[31;40mboth\x1b[m \x1b[7;34mblue\x1b[m\n`;

    test.each(some(["dark", "light"], 2))("follows a %s theme, in which each colour can be read", async (theme) => {
      const { both, ...seen } = await coloursOf(await open("-f xterm log -o page.html", { log: LOG }, 390, theme));
      expect(Object.keys(seen)).toHaveLength(16);
      expect(Object.keys(seen).filter((word) => seen[word].ratio < 4.5)).toEqual([]);
      expect([seen.page.paper, seen[31].paper, seen.inverse.ink]).toEqual(Array(3).fill(PAPERS[theme]));
      expect([seen.inverse.paper, seen.blue.paper]).toEqual([seen.page.ink, "rgb(0, 0, 238)"]);
      expect(both).toMatchObject({ ink: "rgb(205, 0, 0)", paper: "rgb(0, 0, 0)" });
      expect(seen[theme === "dark" ? 32 : 31].ink).toBe(theme === "dark" ? "rgb(0, 205, 0)" : "rgb(205, 0, 0)");
    });

    slowTest("does so for an Amiga, whose white still stands out", async () => {
      const seen = await coloursOf(
        await open("-f amiga log -o page.html", { log: "a \x9b32mwhite \x9b30;41mbar\n" }, 390, "dark"),
      );
      expect([seen.page.paper, seen["white "].ink, seen.bar.paper]).toEqual([
        PAPERS.dark,
        "rgb(255, 255, 255)",
        seen.page.ink,
      ]);
    });

    slowTest("keeps the machine's colours if it is told to", async () => {
      const seen = await coloursOf(await open("-f xterm --colors machine log -o page.html", { log: LOG }, 390));
      expect([seen.page.paper, seen[33].ink]).toEqual(["rgb(0, 0, 0)", "rgb(205, 205, 0)"]);
    });

    slowTest.each([
      ["dark", "rgb(0, 0, 64)"],
      ["light", PAPERS.light],
    ])("has a recording's own dark colours only for a reader whose theme is dark: %s", async (scheme, paper) => {
      const theme = { fg: "#ffffcc", bg: "#000040", palette: Array(8).fill("#404080").join(":") };
      const log = `${JSON.stringify({ version: 2, width: 20, height: 3, theme })}\n[0,"o","a\\u001b[31mb"]\n`;
      const seen = await coloursOf(await open("log -o page.html", { log }, 390, scheme));
      expect([seen.page.paper, seen.b.ink]).toEqual([paper, "rgb(64, 64, 128)"]);
    });
  });

  describe("the report of diff", () => {
    const long = (letter: string) => `${"a".repeat(3000)}${letter}${"b".repeat(999)}\n`;
    const files = {
      [`${"long-name-".repeat(9)}a`]:
        lines(500) + long("X") + lines(200, "middle") + lines(3, "gone") + lines(100, "end"),
      b: lines(500) + long("Y") + lines(200, "middle") + lines(100, "end"),
    };

    test.each(
      some(
        WIDTHS.flatMap((width) => [
          [width, "xterm"],
          [width, "amiga"],
        ]),
        6,
      ),
    )("opens on the first difference, with both sides in a window of %d pixels: %s", async (width, from) => {
      const tab = await open(`diff -f ${from} --html page.html ${Object.keys(files).join(" ")}`, files, width);
      const inView = () =>
        tab.$$eval("mark, h2", (all) =>
          all.flatMap((element) => {
            const { x, y, width, height } = element.getBoundingClientRect();
            return element.contains(document.elementFromPoint(x + width / 2, y + height / 2))
              ? element.textContent.slice(-1)
              : [];
          }),
        );
      await expect.poll(inView).toEqual(["a", "b", "X", "Y"]);
      const [one, other] = await tab.$$eval(".change .line", (all) =>
        all.map((line) => line.getBoundingClientRect().y),
      );
      expect(one === other).toBe(width === 1280);
      expect(Number.parseFloat(await styleOf(tab, "pre", "fontSize"))).toBeGreaterThanOrEqual(12);
      expect(await tab.locator(".skip, .a .gap").allTextContents()).toEqual([
        "440 lines with no difference",
        "… 2960 characters …",
        "… 959 characters …",
        "80 lines with no difference",
        "40 lines with no difference",
      ]);
      expect(await tab.locator(".change .number").allTextContents()).toEqual(["501", "501", "702", "703", "704"]);
    });

    slowTest("says nothing of the kind if it holds every difference", async () => {
      const tab = await open("diff --html page.html a b", { a: lines(100), b: lines(100, "new") }, 1280);
      expect([await tab.locator(".skip").count(), await tab.locator(".change .line").count()]).toEqual([0, 200]);
    });

    slowTest("has each side's own font and name, and a row of 40 columns whole on a phone", async () => {
      const row = "A".repeat(39);
      const tab = await open("diff -f cpc -f amiga --html page.html <b>&x b", { "<b>&x": row, b: row }, 390);
      expect(await tab.locator("h2").allTextContents()).toEqual(["<b>&x", "b"]);
      const boxes = await tab.$$eval("pre span", (all) => all.map((span) => span.getBoundingClientRect().toJSON()));
      expect(boxes.map(({ width, height }) => Math.round((2 * width) / 39 / height))).toEqual([2, 1]);
    });

    slowTest("says what a shortened report leaves out", async () => {
      const tab = await open(
        "diff --html page.html a b",
        { a: lines(150) + lines(9, "same") + lines(9, "end"), b: `${lines(9, "same")}new\n${lines(9, "end")}` },
        1280,
      );
      expect(await tab.locator(".skip").allTextContents()).toEqual([
        "50 lines left out",
        "The report stops here, and has left out some differences",
      ]);
    });

    test.each(
      some(
        [
          ["cpc", "\x19A\x81\x42\x24\x18\x18\x24\x42\xffA\xe0\x96 \x0f\x02B", 1],
          ["petscii", "\x05A\xa6\xa8\x12\xd3", 2],
          ["amiga", "a\x9b1ma\x9b3;4ma \xe9", 1],
          ["minitel", "\x0e\x21\x1bZ\x35\x0f\x1bNA", 1],
        ],
        4,
      ),
    )("draws the glyphs of %s as its picture does", async (from, input, scale) => {
      const tab = await open(`diff -f xterm -f ${from} --raw --html page.html a b`, { a: "", b: input }, 1600);
      const png = tallPng(input, from, { scale });
      const style = `mark{all:unset!important}.b pre{position:fixed;top:0;left:0;z-index:9;width:${png.width}px;-webkit-font-smoothing:none}header{display:none!important}`;
      const height = Number.parseFloat(await styleOf(tab, ".b pre", "fontSize"));
      const shot = readPng(await tab.locator(".b pre").last().screenshot({ style }));
      const lastRow = { ...png, size: `${png.width}x${height}`, data: png.data.subarray(-4 * png.width * height) };
      expect(firstDifference(shot, lastRow)).toBeUndefined();
    });
  });

  describe("a gallery", () => {
    const refused = {
      "a folder with a long name/and-a-file-with-a-longer-one-still.ans": "\x89PNG\r\n\x1a".padEnd(999, "\0\xff"),
    };

    test.each(some(WIDTHS, 2, 1))(
      "starts with its folders, and its refusals can be read, at %d pixels",
      async (width) => {
        const names = ["top.ans", "1996/a.ans", "1996/b.ans", "a b/c.ans", "a_b/c.ans", "é#<b>&/d.ans"];
        const files = { ...Object.fromEntries(names.map((name) => [name, "art"])), ...refused };
        const tab = await open("--index --out-dir site .", files, width);
        expect(await tab.locator("main > :is(nav, section)").first().locator("a").allTextContents()).toEqual(
          ["19962", "a_b1", "a b1", "é#<b>&1"].sort(new Intl.Collator("en").compare),
        );
        await tab.click("nav a:has-text('é#')");
        expect(await tab.textContent(":target h2")).toBe("é#<b>&");
        for (const cell of await tab.locator("td").all()) expect((await cell.boundingBox()).width).toBeGreaterThan(240);
        expect(await tab.locator("td").count()).toBe(2);
      },
    );

    slowTest("of one folder has no such list", async () => {
      const tab = await open("--index --out-dir site .", { "one/a.ans": "art" }, 390);
      expect([await tab.locator("nav").count(), await tab.locator("li").count()]).toEqual([0, 1]);
    });
  });
});
