// A terminal's commands in words, for `explain` and `list`.
import type { Size } from "../../ir/sink.js";
import { bytesOf } from "../../util/bytes.js";
import { hexByte, hexBytes } from "../../util/errors.js";
import type { Code, CodeForm, Description } from "../dialect.js";
import type { StringName } from "../kit/terminfo.js";
import { ATTRIBUTES } from "./attributes.js";
import { COUNTED, PAIRED, PLAIN } from "./capabilities.js";
import type { Model } from "./model.js";
import { sharedStart, type Table, VALUES } from "./table.js";

/** Describes the command at the start of `text`. With `isWhole`, the command must be all of `text`. */
export function describeIn(table: Table, text: string, isWhole: boolean): Description | undefined {
  const command = table.match(bytesOf(text), 0);
  if (!command || (isWhole && table.end < text.length)) return undefined;
  const { first, second } = table;
  const isPaired = command.meaning.includes("$row");
  const values: Record<string, number | string> = {
    n: first,
    row: first + 1,
    col: (isPaired ? second : first) + 1,
    1: hexByte(first),
    2: hexByte(second),
  };
  return { name: command.name, meaning: command.meaning.replace(/\$(\w+)/g, (_, which) => String(values[which])) };
}

const inWords = (meaning: string): string =>
  meaning.replace(/\$(\w+)/g, (_, which) => `<${Number(which) ? "n" : which}>`);

const ENDS: readonly StringName[] = ["rmso", "rmul", "sgr0", "smacs", "rmacs", "op"];

/** The codes that the terminal's `Lore` adds. Consecutive bytes with the same command are listed as a range. */
function extraCodes({ lore }: Model): Code[] {
  const extras = { ...lore.inherited, ...lore.extras };
  return Object.entries(extras).flatMap(([text, extra]) => {
    const [name, meaning, , operands = 0] = extra;
    const isSame = (byte: number): boolean => text.length === 1 && extras[String.fromCharCode(byte)] === extra;
    const first = text.charCodeAt(0);
    if (isSame(first - 1)) return [];
    let last = first;
    while (isSame(last + 1)) last++;
    const bytes = hexBytes(text) + (last > first ? `-${hexByte(last)}` : "") + " n".repeat(operands);
    return [{ bytes, name, meaning: inWords(meaning) }];
  });
}

/** How a listing spells and reads a command. Rows and columns count from 1, as `explain` shows them. */
function formOf(model: Model, table: Table, name: StringName, meaning: string, count: number, largest: Size): CodeForm {
  const named = [...meaning.matchAll(/\$(\w+)/g)].map(([, which]) => which);
  const parameters = (named.length === count ? named : ["glyph", "n"]).map((which) => {
    const places = { row: largest.rows, col: largest.cols }[which];
    return { name: which, least: places ? 1 : 0, most: places ? Math.min(places, VALUES) : VALUES - 1 };
  });
  return {
    parameters,
    spell: (values) =>
      model.spell(
        name,
        values.map((value, at) => value - parameters[at].least),
      ),
    read: (text) =>
      table.match(bytesOf(text), 0) && table.end === text.length
        ? parameters.map(({ least }, at) => least + (at === 0 ? table.first : table.second))
        : undefined,
  };
}

/** The terminal's table of codes. `names` is the result of `namingTable`. */
export function codesOf(model: Model, names: Table, largest: Size): Code[] {
  const fixed = [...PLAIN.map(([name]) => name), ...ATTRIBUTES.map(([name]) => name), ...ENDS].flatMap((name) => {
    const text = model.spell(name);
    const described = text === "" ? undefined : describeIn(names, text, true);
    const form = formOf(model, names, name, "", 0, largest);
    return described?.name === name ? [{ bytes: hexBytes(text), ...described, form }] : [];
  });
  const counted = [...PAIRED, ...COUNTED].flatMap(([name, meaning]) => {
    const start = sharedStart([model.spell(name, [1, 2]), model.spell(name, [20, 13])]);
    const form = formOf(model, names, name, meaning, PAIRED.some(([paired]) => paired === name) ? 2 : 1, largest);
    return model.has(name) ? [{ bytes: `${hexBytes(start)} ...`.trim(), name, meaning: inWords(meaning), form }] : [];
  });
  const own = [...fixed, ...counted];
  const extras = extraCodes(model).filter(({ bytes }) => !own.some((code) => code.bytes === bytes));
  return [...own, ...extras].sort((one, other) => (one.bytes < other.bytes ? -1 : 1));
}
