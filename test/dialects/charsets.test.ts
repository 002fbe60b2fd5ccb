import iconv from "iconv-lite";
import handWritten from "iconv-lite/encodings/sbcs-data.js";
import generated from "iconv-lite/encodings/sbcs-data-generated.js";
import { expect, test } from "vitest";
import { convert, snapshot } from "../../src/index.js";
import { bytes, latin1, utf8 } from "../support/cases.js";
import { folderWith, termconv } from "../support/command.js";
import { convertInChunks } from "../support/streams.js";

const DIALECTS = ["xterm", "ansi-bbs", "portfolio", "symshell", "amiga", "amiga-os4", "amiga-ansi"];

test("xterm reads every name of iconv-lite's single-byte sets as iconv-lite does", () => {
  const upper = Buffer.from(Array.from({ length: 0x60 }, (_, at) => [0x61, 0xa0 + at]).flat());
  for (const charset of Object.keys({ ...handWritten, ...generated })) {
    const expected = iconv.decode(upper, charset);
    if (/\p{Cc}/u.test(expected)) continue;
    expect(utf8(convert(Buffer.concat([upper, bytes(".")]), { from: "xterm", charset, to: "text" })), charset).toBe(
      `${expected}.\n`,
    );
  }
});

test.each(DIALECTS)("%s reads and writes another code page", (dialect) => {
  const encoded = iconv.encode("Привет", "koi8-r");
  expect(snapshot(encoded, { from: dialect, charset: "KOI8_R" }).lines).toEqual(["Привет"]);
  const { output, losses } = convertInChunks(
    Buffer.from("Привет é"),
    { from: "xterm", to: dialect, toCharset: "koi8-r" },
    1,
  );
  expect(latin1(output)).toContain(latin1(encoded));
  expect(losses).toEqual([{ kind: "glyph", count: 1, example: 'é U+00E9 became "e"' }]);
});

test.each([
  ["xterm", "latin1", "\x9b2Ca\x9d0;t\x9cb", "  ab"],
  ["xterm", "windows-1252", "\x9b\x81", "›\ufffd"],
  ["xterm", "iso646-jp", "\\", "¥"],
  ["ansi-bbs", "latin1", "\x03\x9b\xad", "♥\ufffd‐"],
  ["ansi-bbs", "windows-1258", "a\xecb", "a\u00a0\u0301b"],
  ["amiga", "windows-1252", "\x85\x9b2Ca", "…  a"],
])("in %s under %s, %j is %j", (from, charset, stream, line) => {
  expect(snapshot(bytes(stream), { from, charset }).lines).toEqual([line]);
});

test("an Amiga is never sent one of its controls for a glyph", () => {
  expect(latin1(convert(Buffer.from("›…"), { from: "xterm", to: "amiga", toCharset: "cp1252" }))).not.toMatch(
    /[\x80-\x9f]/,
  );
});

test.each([
  [{ from: "xterm", charset: "shift_jis" }, /unknown character set "shift_jis": name a single-byte/],
  [{ from: "xterm", charset: "constructor" }, /unknown character set/],
  [{ from: "cpc", charset: "cp437" }, /cpc are no code page/],
  [{ from: "amiga", charset: "utf8" }, /a byte for each glyph/],
  [{ from: "xterm", to: "conio", toCharset: "cp437" }, /conio cannot be written in "cp437"/],
  [{ from: "xterm", to: "text", toCharset: "cp437" }, /text is always UTF-8/],
])("%j is refused", (options, message) => {
  expect(() => convert(bytes(""), options)).toThrow(message);
});

test("the command takes both flags, and a golden file keeps --charset", () => {
  expect(latin1(termconv("--charset koi8-r --to-charset cp866", { input: "\xf0" }).bytes)).toBe("\x8f");
  const cwd = folderWith({ a: "\xf0" });
  termconv("golden -u --charset koi8-r a", { cwd });
  expect(termconv("golden a", { cwd }).out).toBe("1 passed, 0 failed\n");
  expect(termconv("golden --charset cp866 a", { cwd }).out).toMatch(/-П\n/);
});

test("in a session, keys and the program's own text are in the source's character set", () => {
  const program = 'read -r word; printf "%s" "$word" | od -An -tx1; echo "$PYTHONIOENCODING"';
  const { out } = termconv(["run", "-f", "xterm", "--charset", "koi8-r", "-t", "text", "--", "sh", "-c", program], {
    input: Buffer.from("Пр\r"),
  });
  expect(out).toBe("Пр\n f0 d2\nkoi8_r:replace\n");
});
