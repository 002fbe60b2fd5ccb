// OSC 8, from a stream to each output that has links.
import headless from "@xterm/headless";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Converter, compare, convert, renderScreen } from "../../src/index.js";
import { pageFaults } from "../support/browser.js";
import { numbered } from "../support/capture.js";
import { utf8 } from "../support/cases.js";
import { chunkSizes, convertInChunks, seeded } from "../support/streams.js";

const from = "xterm";
const open = (address = "", end = "\x1b\\") => `\x1b]8;;${address}${end}`;
const link = (address: string, text: string) => open(address) + text + open();
const written = (stream: string, options = {}) => utf8(convert(Buffer.from(stream), { from, ...options }));
const lossesOf = (stream: string, to: string) => convertInChunks(Buffer.from(stream), { from, to }, 7).losses;

/** Each glyph that xterm.js shows, with its address. */
function linksOnXterm(stream: Uint8Array | string, cols = 10, rows = 3) {
  const terminal = new headless.Terminal({ allowProposedApi: true, cols, rows, scrollback: 9000 });
  terminal._core.writeSync(stream);
  const { buffer, _oscLinkService: links } = terminal._core;
  const shown: string[] = [];
  for (let row = 0; row < buffer.lines.length; row++)
    for (let col = 0; col < cols; col++) {
      const cell = terminal.buffer.active.getLine(row).getCell(col);
      const address = cell.hasExtendedAttrs() ? links.getLinkData(cell.extended.urlId)?.uri : undefined;
      if (address || cell.getChars().trim()) shown.push(`${row},${col} ${cell.getChars()} ${address ?? ""}`);
    }
  return shown;
}

describe("on a terminal", () => {
  test("each cell has the link that xterm.js gives it", () => {
    const piece = fc.oneof(
      fc.constantFrom(open("http://a"), open("http://b", "\x07"), open(), "\x1b]8;id=1;http://c\x07"),
      fc.constantFrom("ab", "c d", "é", "long words wrap"),
      fc.constantFrom("\r\n", "\r", "\x1b[A", "\x1b[3C", "\x1b[31m", "\x1b[39m", "\x1b[2;2H"),
    );
    const property = fc.property(fc.array(piece, { maxLength: 30, size: "max" }), chunkSizes, (pieces, sizes) => {
      const stream = pieces.join("");
      const { output } = convertInChunks(Buffer.from(stream), { from, size: "10x3", toSize: "10x3" }, sizes);
      expect(linksOnXterm(output)).toEqual(linksOnXterm(stream));
    });
    fc.assert(property, seeded(600));
  });

  test("no cell gets another's address when the numbers of links are used again", () => {
    const stream = numbered(3000, (number) => `${link(`http://${number}`, "x")}${number % 3 ? "" : "\r\n"}`);
    for (const size of [61, 1 << 20])
      expect(linksOnXterm(convertInChunks(Buffer.from(stream), { from }, size).output)).toEqual(linksOnXterm(stream));
  });

  test("a link that is written over by another changes", () => {
    const stream = numbered(2100, (number) => `\r${link(`http://${number}`, "x")}`);
    const converter = new Converter({ from });
    const first = Buffer.from(converter.write(Buffer.from(`${link("http://first", "x")}`)));
    const output = Buffer.concat([first, converter.write(Buffer.from(stream)), converter.end()]);
    expect(linksOnXterm(output)).toEqual(["0,0 x http://2100"]);
  });

  test("a link outlasts SGR 0, and is ended with each line and with the stream", () => {
    expect(written(`${open("http://a")}a\x1b[mb\r\nc`)).toBe(`${link("http://a", "ab")}\r\n${link("http://a", "c")}`);
  });

  test("an address is sent as ASCII", () => {
    expect(written(link("http://é/\u009f", "a") + link("http://é", "b"))).toBe(`a${link("http://%C3%A9", "b")}`);
  });

  test("an address that is too long is no link", () => {
    for (const length of [2100, 5000]) expect(written(link(`http://${"a".repeat(length)}`, "a"))).toBe("a");
  });
});

describe.each([
  ["a log's page", (stream: string) => written(stream, { to: "html" })],
  ["a page of pixels", (stream: string) => utf8(renderScreen(Buffer.from(stream), { from, format: "html" }))],
  ["an SVG", (stream: string) => written(stream, { to: "svg" })],
])("%s", (_name, pageOf) => {
  const addressesIn = (stream: string) => pageOf(stream).match(/(?<=<a href=")[^"]*/g) ?? [];

  test("links to the safe kinds of address", () => {
    const safe = ["http://a/", "HTTPS://a/", "mailto:me@example.org", "file://host/a"];
    expect(addressesIn(safe.map((address) => link(address, "x")).join(""))).toEqual(safe);
  });

  test.each(["javascript:alert(1)", " javascript:a//http:", "data:text/html,https:", "//a", "httpx:a"])(
    "keeps the text of %s, and no more",
    (address) => expect(pageOf(link(address, "x"))).toBe(pageOf("x")),
  );

  test("an address cannot leave its attribute", () => {
    expect(addressesIn(link('http://a/"><b>&', "x"))).toEqual(["http://a/&quot;&gt;&lt;b&gt;&amp;"]);
    expect(pageOf(link("http://a/<b>", "x"))).not.toContain("<b>");
  });
});

test("in a page, one element holds just a link's text, through its styles and its wraps", async () => {
  const page = written(`a${link("http://a", "b\x1b[1mcdef\x1b[m")}g\r\n${open("http://b")}h`, {
    to: "html",
    size: "4x3",
  });
  expect(page.replace(/<\/?span[^>]*>| (rel|class)="\w+"/g, "")).toContain(
    'a<a href="http://a">bcdef</a>g\n<a href="http://b">h</a>\n',
  );
  expect(await pageFaults(page)).toEqual([]);
});

test("in an SVG, a link lies over its cells", () => {
  expect(written(`ab${link("http://a", "cde")}`, { to: "svg" })).toMatch(
    /<a href[^>]*>.*<rect x="16" width="24" height="16"/,
  );
});

test.each(["html", "svg"])("%s counts an address that it leaves out", (to) => {
  expect(lossesOf(link("ssh://a", "a\x1b[1mb") + link("http://a", "c"), to)).toEqual([
    { kind: "link", count: 1, example: "a page links only to http, https, mailto and file addresses" },
  ]);
});

test.each(["xterm", "html", "svg", "asciicast"])("in %s, hidden text has no link until it is revealed", (to) => {
  const stream = `a\x1b[8m${link("http://secret", "b")}\x1b[mc`;
  expect(written(stream, { to })).not.toContain("secret");
  expect(written(stream, { to, reveal: true })).toContain("http://secret");
});

test("a mask covers an address, and a comparison of text or of two machines sees none", () => {
  const [one, other] = ["one", "two"].map((host) => Buffer.from(link(`file://${host}/a`, "a")));
  expect(compare(one, other, { from }).equal).toBe(false);
  expect(compare(one, other, { from, mask: ["file://\\w+"] }).report).toBe("");
  expect(compare(one, other, { from, ignoreStyle: true }).report).toBe("");
  expect(compare(one, Buffer.from("a"), { from, second: { from: "vt100" } }).report).toBe("");
});
