import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { cellFile } from "../support/art-files.js";
import { hasChromium, launchChromium, pageFaults } from "../support/browser.js";
import { bytes, FIXTURES } from "../support/cases.js";
import { folderWith, ROOT, termconv } from "../support/command.js";
import { slowTest, some } from "../support/effort.js";
import { firstDifference, readPng } from "../support/pictures.js";
import { zipOf } from "../support/zip.js";

const FOLDER = join(ROOT, "docs/examples/web");
const MENU = bytes("\x04\x01\x1f\x05\x02Menu \xa3\x0f\x02\x1f\x05\x03<b>\x96\x9a\x9c");
const TALL = bytes(Array.from({ length: 300 }, (_, row) => `\x1b[3${1 + (row % 7)}m\xdb\xdb row ${row}`).join("\r\n"));

test("the example is valid HTML, and imports only the public library", async () => {
  expect(await pageFaults(readFileSync(join(FOLDER, "index.html"), "utf8"))).toEqual([]);
  const code = ["page.js", "worker.js"].map((name) => readFileSync(join(FOLDER, name), "utf8")).join("");
  expect([...code.matchAll(/ from "(.*)";/g)].map(([, name]) => name)).toEqual(["termconv"]);
});

if (!hasChromium) process.stderr.write("The example page is not tested, since chromium is not installed.\n");

describe.skipIf(!hasChromium)("the example page", () => {
  let [server, browser, page, address] = [];
  const troubles = [];

  beforeAll(async () => {
    server = spawn(process.execPath, [join(FOLDER, "serve.mjs"), "0"], { stdio: ["ignore", "pipe", "inherit"] });
    [address] = String(await once(server.stdout, "data")).match(/http:\/\/127\.0\.0\.1:\d+\//);
    browser = await launchChromium();
    page = await browser.newPage();
    page.on("pageerror", (error) => troubles.push(error));
    page.on(
      "request",
      (request) => request.url().replace("blob:", "").startsWith(address) || troubles.push(request.url()),
    );
    await page.goto(address);
    await page.waitForSelector("#to option", { state: "attached" });
  });

  afterAll(async () => {
    await browser?.close();
    server.kill();
    expect(troubles).toEqual([]);
  });

  async function drop(name: string, content: Uint8Array) {
    const dataTransfer = await page.evaluateHandle(
      ([name, values]) => {
        const transfer = new DataTransfer();
        transfer.items.add(new File([Uint8Array.from(values)], name));
        return transfer;
      },
      [name, [...content]],
    );
    await page.dispatchEvent("body", "drop", { dataTransfer });
  }

  const screen = () => page.getAttribute("main:not([hidden]) img", "alt");
  const choose = (name: string, content) => page.setInputFiles("#file", join(folderWith({ [name]: content }), name));
  const opened = (name: string) => page.waitForSelector(`main:not([hidden]) #title:has-text("${name}")`);
  async function stepTo(step: number) {
    await page.fill("#step", String(step));
    await page.waitForSelector(`#position:has-text("Command ${step} of")`);
  }
  /** Whether the middle of it is in the window, with nothing but its own parts or the screen there. */
  const isInView = (selector: string) =>
    page.$eval(selector, (element) => {
      const { x, y, width, height } = element.getBoundingClientRect();
      return document.elementFromPoint(x + width / 2, y + height / 2) === element;
    });
  const soon = (read) => expect.poll(read, { timeout: 30_000 });

  async function downloaded(button: string) {
    const [download] = await Promise.all([page.waitForEvent("download"), page.click(button)]);
    return { name: download.suggestedFilename(), content: readFileSync(await download.path()) };
  }

  test("shows a capture that is dropped on it, and steps through its commands", async () => {
    await drop("menu.gz", gzipSync(MENU));
    await soon(screen).toBe("\n    Menu £\n    <b>┌─┐");
    expect(await page.textContent("#title")).toBe("menu.gz, read as cpc");
    expect(await page.textContent("#notes")).toContain("gzip");
    await page.click("#back");
    await soon(screen).toBe("\n    Menu £");
    expect(await page.textContent("tr[aria-current]")).toContain("LOCATEto column 5, row 3");
    await page.click("tbody tr >> nth=1");
    await soon(screen).toBe("A screen with no text");
    await page.click("#next");
    await soon(screen).toBe("\n    Menu £");
    expect(await page.textContent("#position")).toBe("Command 3 of 6");
    const picture = termconv("screen -f cpc --format png", { input: MENU.subarray(0, 11) }).bytes;
    expect(await downloaded("#picture")).toEqual({ name: "menu.gz.3.png", content: picture });
  });

  test.each(some(["amiga", "text", "gif", "png", "html", "sixel"], 3))(
    "downloads what the command writes for %s",
    async (to) => {
      await page.selectOption("#to", to);
      const { content } = await downloaded("#download");
      expect(content).toEqual(termconv(`-t ${to} menu.gz`, { cwd: folderWith({ "menu.gz": gzipSync(MENU) }) }).bytes);
      expect(await page.textContent("#losses")).toContain(to === "amiga" ? "3 glyphs replaced" : "nothing");
    },
  );

  test("reads it as another machine's if it is told to", async () => {
    await page.selectOption("#from", "symshell");
    await soon(screen).toContain("Menu ú");
  });

  test.each(
    some(
      [
        ["petscii.seq", readFileSync(join(FIXTURES, "demo/petscii.seq")), "amiga"],
        ["tall.ans", TALL, "png"],
        ["a.cast", Buffer.from('{"version":2,"width":20,"height":3}\n[0.1,"o","a"]\n[2.1,"o","b"]\n'), "asciicast"],
      ],
      3,
    ),
  )("downloads %s with the command's colours and timing", async (name, file, to) => {
    await drop(name, file);
    await opened(name);
    await page.selectOption("#to", to);
    const { content } = await downloaded("#download");
    expect(content).toEqual(termconv(`-t ${to} ${name}`, { cwd: folderWith({ [name]: file }) }).bytes);
  });

  test("shows an XBin, which is one command", async () => {
    const file = cellFile("xbin");
    await drop("a.xb", file);
    await soon(screen).toBe(termconv("-t text", { input: file }).out.trimEnd());
    await page.click("#back");
    expect([await page.textContent("#position"), await page.textContent("#fault")]).toEqual(["Command 1 of 1", ""]);
  });

  test("says why a file is refused, and goes on to the next", async () => {
    await drop("cpc.png", readFileSync(join(ROOT, "docs/images/amiga.png")));
    await soon(() => page.textContent("#fault")).toMatch(/^cpc.png: .*PNG/);
    expect(await page.isVisible("main")).toBe(false);
    await page.setInputFiles("#file", join(FIXTURES, "demo/amiga.bin"));
    await soon(screen).toContain("Größe.info");
    expect(await page.textContent("#fault")).toBe("");
    await page.click("text=Commodore 64");
    await soon(screen).toContain("COMMODORE 64");
  });

  test("shows the machine's own pixels, with the cursor in its cell", async () => {
    await choose("map.seq", bytes("\x93\x05AB\xa6\xa8\r C"));
    await opened("map.seq");
    const [glass, cursor] = [await page.locator("#glass").boundingBox(), await page.locator("#cursor").boundingBox()];
    expect([cursor.x - glass.x, cursor.y - glass.y, cursor.width, cursor.height]).toEqual([32, 16, 16, 16]);
    const png = readPng(
      termconv("screen --format png --scale 2 map.seq", { cwd: folderWith({ "map.seq": "\x93\x05AB\xa6\xa8\r C" }) })
        .bytes,
    );
    const shot = readPng(
      await page
        .locator("#glass")
        .screenshot({ style: "#glass{position:fixed!important;top:0;left:0;width:640px!important;z-index:9}" }),
    );
    expect(firstDifference(shot, png)).toMatch(/^at 32,16: ffffff/);
    expect(await page.evaluate(async () => (await document.fonts.load("9px graphics", "\u{1fb8f}")).length)).toBe(1);
  });

  test.each([1280, 390])(
    "follows the cursor through a tall picture, with the controls in view, at %d pixels",
    async (width) => {
      await page.setViewportSize({ width, height: 700 });
      await choose(`tall-${width}.ans`, TALL);
      await opened(`tall-${width}.ans`);
      expect(await page.$eval("#screen", ({ scrollTop, scrollHeight }) => [scrollTop, scrollHeight > 2000])).toEqual([
        0,
        true,
      ]);
      const last = Number(await page.getAttribute("#step", "max"));
      for (const step of [last - 1, last >> 1, 3, (last * 3) >> 2]) {
        await stepTo(step);
        for (const part of ["#cursor", "#back", "#step", "#next"])
          expect(await isInView(part), `${part} at ${step}`).toBe(true);
      }
      await page.click("tbody tr >> nth=0");
      await soon(() => isInView("#cursor")).toBe(true);
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(width);
    },
  );

  test("takes the same file twice, and calls an empty one empty", async () => {
    const path = join(folderWith({ "again.log": "first" }), "again.log");
    await page.setInputFiles("#file", path);
    await soon(screen).toBe("first");
    // With a value left, a browser would not tell of the same choice again.
    expect(await page.inputValue("#file")).toBe("");
    for (const [name, content] of [
      ["none.log", ""],
      ["none.gz", gzipSync("")],
    ]) {
      await choose(name, content);
      await soon(() => page.textContent("#fault")).toMatch(new RegExp(`^${name}: this \\w+ is empty`));
    }
  });

  slowTest("names its own controls in place of flags, and they work", async () => {
    await choose(
      "words.log",
      bytes("Gr\xfc\xdfe aus K\xf6ln, sch\xf6ne \xc4pfel \x1b[8msecret\x1b[m\r\n\x1b[38;5;9m\x1b[?25h"),
    );
    await opened("words.log");
    expect(await page.textContent("#notes")).toContain("“Character set” overrides that");
    await page.selectOption("#to", "text");
    await downloaded("#download");
    expect(await page.textContent("#losses")).toContain("6 hidden characters, which “Reveal” shows");
    await page.check("#reveal");
    await soon(screen).toContain("Äpfel secret");
    await page.fill("#charset", "koi8-r");
    await page.press("#charset", "Enter");
    await soon(screen).toContain("GrЭъe");
    const flags = "-t text --reveal --charset koi8-r";
    const input = bytes("Gr\xfc\xdfe aus K\xf6ln, sch\xf6ne \xc4pfel \x1b[8msecret\x1b[m\r\n\x1b[38;5;9m\x1b[?25h");
    expect((await downloaded("#download")).content).toEqual(termconv(flags, { input }).bytes);
    await choose("pack.zip", zipOf(["a.ans", "a"]));
    await soon(() => page.textContent("#fault")).toMatch(/^pack.zip: [^-]*ZIP[^-]*$/);
  });

  slowTest("says that it is working on a long log, and can leave it for another file", async () => {
    const line = "\x1b[32mok\x1b[m a line of a long log\r\n";
    await page.evaluate(() => {
      window.said = [];
      const working = document.getElementById("working");
      new MutationObserver(() => window.said.push(working.textContent)).observe(working, { childList: true });
    });
    await choose("long.log", `${line.repeat(20_000_000 / line.length)}the end`);
    await soon(screen).toMatch(/the end$/);
    expect(await page.evaluate(() => window.said)).toEqual(expect.arrayContaining(["Reading long.log…", "Drawing…"]));
    expect(await page.textContent("#working")).toBe("");
    const path = join(folderWith({ "short.log": "short" }), "short.log");
    await page.evaluate(() => {
      // This reading is still under way when the next file comes.
      Worker.prototype.postMessage = new Proxy(Worker.prototype.postMessage, {
        apply: (post, worker, given) => given[0][2]?.from === "amiga" || Reflect.apply(post, worker, given),
      });
    });
    const busy = page.workers();
    await page.selectOption("#from", "amiga");
    await page.setInputFiles("#file", path);
    await soon(() => busy.filter((worker) => !page.workers().includes(worker)).length).toBe(1);
    await soon(screen).toBe("short");
    expect(await page.textContent("#title")).toBe("short.log, read as xterm");
  });

  slowTest("its server has nothing else, and says when its port is taken", async () => {
    expect((await fetch(`${address}serve.mjs`)).status).toBe(404);
    const { status, stderr } = spawnSync(process.execPath, [join(FOLDER, "serve.mjs"), new URL(address).port]);
    expect([status, String(stderr)]).toEqual([2, expect.stringContaining("name another")]);
  });
});
