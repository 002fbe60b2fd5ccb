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

const FOLDER = join(ROOT, "docs/examples/web");
const MENU = bytes("\x04\x01\x1f\x05\x02Menu \xa3\x0f\x02\x1f\x05\x03<b>\x96\x9a\x9c");

test("the example is valid HTML, and imports only the public library", async () => {
  expect(await pageFaults(readFileSync(join(FOLDER, "index.html"), "utf8"))).toEqual([]);
  const imports = [...readFileSync(join(FOLDER, "page.js"), "utf8").matchAll(/ from "(.*)";/g)];
  expect(imports.map(([, name]) => name)).toEqual(["@xterm/xterm", "termconv"]);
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

  const screen = async () =>
    (await page.locator(".xterm-rows > div").allTextContents())
      .map((row) => row.replaceAll("\u00a0", " ").trimEnd())
      .join("\n")
      .trimEnd();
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
    await soon(screen).toBe("");
    await page.click("#next");
    await soon(screen).toBe("\n    Menu £");
    expect(await page.textContent("#position")).toBe("Command 3 of 6");
    const picture = termconv("screen -f cpc --format png", { input: MENU.subarray(0, 11) }).bytes;
    expect(await downloaded("#picture")).toEqual({ name: "menu.gz.3.png", content: picture });
  });

  test.each(["amiga", "text", "gif"])("downloads what the command writes for %s", async (to) => {
    await page.selectOption("#to", to);
    const { content } = await downloaded("#download");
    expect(content).toEqual(termconv(`-f cpc -t ${to}`, { input: MENU }).bytes);
    expect(await page.textContent("#losses")).toContain(to === "amiga" ? "glyph: 3" : "nothing");
  });

  test("reads it as another machine's if it is told to", async () => {
    await page.selectOption("#from", "symshell");
    await soon(screen).toContain("Menu ú");
  });

  test.each([
    ["petscii.seq", readFileSync(join(FIXTURES, "demo/petscii.seq")), "amiga"],
    ["a.cast", Buffer.from('{"version":2,"width":20,"height":3}\n[0.1,"o","a"]\n[2.1,"o","b"]\n'), "asciicast"],
  ])("downloads %s with the command's colours and timing", async (name, file, to) => {
    await drop(name, file);
    await soon(() => page.textContent("#title")).toContain(name);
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

  test("its server has nothing else, and says when its port is taken", async () => {
    expect((await fetch(`${address}serve.mjs`)).status).toBe(404);
    const { status, stderr } = spawnSync(process.execPath, [join(FOLDER, "serve.mjs"), new URL(address).port]);
    expect([status, String(stderr)]).toEqual([2, expect.stringContaining("name another")]);
  });
});
