import { FILTER_LIST } from "../../capture/filters.js";
import { findDialect, isPlugin, listDialects, listResolvers, streamFormats } from "../../convert/catalogue.js";
import { WORDSTAR_KEYS } from "../../convert/key-translator.js";
import { sizesInWords } from "../../convert/source.js";
import { wrongName } from "../../convert/wrong-name.js";
import type { Dialect, DialectOption, DialectResolver } from "../../dialects/dialect.js";
import { sizeName } from "../../ir/sink.js";
import { hexByte, printable, TermconvError } from "../../util/errors.js";
import type { Command } from "../args/flags.js";
import { standardOutput } from "../io/output.js";
import { loadDialects, loadFormats } from "../loading.js";

function table(heading: string, rows: readonly (readonly string[])[]): string {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  const line = (row: readonly string[]): string =>
    `  ${row.map((cell, column) => cell.padEnd(widths[column])).join("  ")}`;
  return [heading, ...rows.map(line)].map((text) => `${printable(text).trimEnd()}\n`).join("");
}

function overview(): string[] {
  const isFormat = ({ name }: Dialect): boolean => streamFormats().some((format) => format.name === name);
  const use = (dialect: Dialect): string =>
    `${dialect.createParser ? "-f" : "  "} ${dialect.device || isFormat(dialect) ? "-t" : "  "}`;
  const dialects = listDialects().filter((dialect) => !isFormat(dialect));
  const readable = (name: string): boolean => listDialects().some((dialect) => dialect.name === name);
  return [
    table(
      "Dialects",
      dialects.map((dialect) => [dialect.name, use(dialect), sizeName(dialect.size), dialect.summary]),
    ),
    ...listResolvers().flatMap(({ prefix, summary }) =>
      summary
        ? [table(`More dialects (\`termconv list ${prefix}\` names them all)`, [[`${prefix}:NAME`, "-f -t", summary]])]
        : [],
    ),
    table(
      "Formats",
      streamFormats().map(({ name, summary }) => [name, readable(name) ? "-f -t" : "   -t", summary]),
    ),
    table(
      "Capture filters (--keep stops an automatic one)",
      FILTER_LIST.map(({ name, automatic, summary }) => [name, automatic ? "auto" : "--undo", summary]),
    ),
    "`termconv list DIALECT` shows a machine's other names, such as c64, and its codes and glyphs.\n",
  ];
}

function glyphRows(charset: ArrayLike<number>): string[][] {
  const digits = Array.from({ length: 16 }, (_, digit) => digit);
  const glyph = (byte: number): string => String.fromCodePoint(charset[byte] || 0x20);
  const rows = digits.map((high) => [hexByte(high << 4), digits.map((low) => glyph((high << 4) | low)).join(" ")]);
  return [["", digits.map((low) => hexByte(low)[1]).join(" ")], ...rows.filter(([, glyphs]) => glyphs.trim() !== "")];
}

const CHOICES_PER_ROW = 8;

function optionRows({ name, choices, summary }: DialectOption): string[][] {
  if (!choices || choices.length <= CHOICES_PER_ROW)
    return [[`option ${name}${choices ? `=${choices.join("|")}` : ""}`, summary]];
  const rows = [[`option ${name}=NAME`, `${summary}:`]];
  for (let at = 0; at < choices.length; at += CHOICES_PER_ROW)
    rows.push(["", choices.slice(at, at + CHOICES_PER_ROW).join(" ")]);
  return rows;
}

function details(dialect: Dialect): string[] {
  const {
    name,
    summary,
    aliases,
    size,
    palettes,
    devicePalettes,
    options = [],
    codes = [],
    charset,
    keyboard,
  } = dialect;
  const facts = [
    ...(aliases ? [["also called", aliases.join(", ")]] : []),
    ["size", `${sizeName(size)}; --size takes ${sizesInWords(dialect)}`],
    ...(palettes ? [["palettes", palettes.join(", ")]] : []),
    ...(devicePalettes && String(devicePalettes) !== String(palettes)
      ? [["--to-palette", devicePalettes.join(", ")]]
      : []),
    ...options.flatMap(optionRows),
  ];
  const keys = Object.entries({ ...keyboard?.keys, ...(dialect.usesWordStarKeys && WORDSTAR_KEYS.keys) }).map(
    ([key, sent = ""]) => [key, [...[sent].flat()[0]].map((char) => hexByte(char.charCodeAt(0))).join(" ")],
  );
  return [
    table(`${name}: ${summary}`, facts),
    ...(codes.length > 0
      ? [
          table(
            "Codes (bytes in hex)",
            codes.map((code) => [code.bytes, code.name, code.meaning]),
          ),
        ]
      : []),
    ...(charset ? [table("Glyphs", glyphRows(charset))] : []),
    ...(keys.length > 0 ? [table("Keys", keys)] : []),
  ];
}

function dialectNamed(given: string): Dialect {
  const found = findDialect(given);
  if (found) return found;
  throw wrongName(
    given,
    listDialects().map(({ name }) => name),
    "dialect",
  );
}

function members({ prefix, members }: DialectResolver): string[] {
  const rows = (members?.() ?? []).map(({ name, summary }) => [name, summary]);
  return [table(`${rows.length} dialects, each for -f and -t, as NAME or ${prefix}:NAME`, rows)];
}

function page(name: string | undefined): string[] {
  if (name === undefined) return overview();
  const resolver = listResolvers().find(({ prefix, members }) => members && prefix === name.toLowerCase());
  return resolver && !isPlugin(resolver.prefix) ? members(resolver) : details(dialectNamed(name));
}

export const list: Command = async ([name], flags) => {
  if (flags.list && (flags.output ?? flags.outDir) !== undefined)
    throw new TermconvError("--list writes no file: redirect its output with >");
  await loadDialects();
  await loadFormats();
  await standardOutput.write(page(name).join("\n"));
};
