import { expect, test } from "vitest";
import { convert, renderScreen, snapshot } from "../../src/index.js";
import { bytes, utf8 } from "../support/cases.js";
import { termconv } from "../support/command.js";
import { some } from "../support/effort.js";
import { onXterm } from "../support/headless.js";
import { textOf } from "../support/looks.js";

const text = (input: string, from: string, options) => utf8(convert(bytes(input), { from, ...options }));

/** A page, with each class's rule in the place of its name. */
function styledPage(input: string, options = {}) {
  const page = text(input, "amiga", { to: "html", colors: "machine", ...options });
  return page.replace(/class="(\w+)"/g, (_, name) => `style="${new RegExp(`\\.${name}{(.*?)}`).exec(page)[1]}"`);
}

test("ansi-text has SGR and no other sequence, and ends each line's styles", () => {
  expect(text("\x9b1ma\nb\x9b0m\x9b5Cc", "amiga", { to: "ansi-text" })).toBe(
    "\x1b[1ma\x1b[0m\n\x1b[1mb\x1b[0m     c\n",
  );
});

test("in a page, text stays text", () => {
  const page = styledPage("<script>&]]>\x9b32m!", { title: "</title>" });
  expect(page).toContain('&lt;script&gt;&amp;]]&gt;<span style="color:#ffffff;background:#aaaaaa">!</span>\n</pre>');
  expect(page).toContain("<title>&lt;/title&gt;</title>");
});

test.each([
  ["7", "color:#000000;background:#aaaaaa"],
  ["7;31;44", "color:#0000aa;background:#aa0000"],
  ["3;4;32", "color:#00aa00;background:#000000;font-style:italic;text-decoration:underline"],
])("a page shows SGR %s", (codes, css) => {
  expect(styledPage(`a\x9b${codes}mb \x9b0mc`, { palette: "ansi" })).toContain(`a<span style="${css}">b </span>c`);
});

test("a page shows the background of concealed text", () => {
  expect(styledPage("a\x9b7;8;31;44mb \x9b0mc", { palette: "ansi" })).toContain(
    'a<span style="color:#aa0000;background:#aa0000">  </span>c',
  );
});

test("an asciicast is paced by the baud rate, and plays the same screen", () => {
  const [header, ...events] = text("x".repeat(60), "amiga", { to: "asciicast", baud: 300 })
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
  expect(header).toMatchObject({ version: 2, width: 80, height: 25 });
  expect([events.length, events.at(-1)[0]]).toEqual([60, 2]);
  expect(
    textOf(
      onXterm(
        events.map((event) => event[2]),
        { cols: 80, rows: 25 },
      ).grid,
    )[0],
  ).toBe("x".repeat(60));
});

test.each(some(["text", "ansi", "json", "html", "svg"], 3))(
  "the library writes a screen as %s, just as the command does",
  (format) => {
    const input = "one\n\x9b1;33mcaf\xe9";
    const written = utf8(renderScreen(bytes(input), { from: "amiga", format, title: "standard input" }));
    expect(written).toContain("café");
    expect(written).toBe(termconv(`screen -f amiga --format ${format}`, { input }).out);
  },
);

test("a still holds only the last screen, and an unknown one is refused", () => {
  const [input, from] = [bytes("old\fnew"), "amiga"];
  expect(utf8(renderScreen(input, { from }))).toBe("new\n");
  expect(JSON.parse(utf8(renderScreen(input, { from, format: "json" })))).toEqual(snapshot(input, { from }));
  expect(() => renderScreen(input, { from, format: "asciicast" })).toThrow(/unknown format "asciicast"/);
});
