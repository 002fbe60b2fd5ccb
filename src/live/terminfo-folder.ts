import { chmodSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import type { Source } from "../convert/source.js";
import { type KeyName, keyEncoder } from "../dialects/kit/keyboard.js";
import { type Capabilities, KEY_CAPABILITIES } from "../dialects/kit/terminfo.js";
import { FLAG_NAMES, NUMBER_NAMES, STRING_NAMES } from "../dialects/kit/terminfo-names.js";
import { LEGACY_MAGIC, subfoldersFor } from "../dialects/terminfo/compiled.js";
import { termOf } from "./environment.js";

const ABSENT = -1;

/** The keys come from the dialect's keyboard, so the entry matches the bytes that termconv sends. */
function entryOf({ dialect, options }: Source): Capabilities {
  const { keyboard = { keys: {} }, size } = dialect;
  const terminfo = { ...dialect.terminfo, ...dialect.terminfoFor?.(options.dialectOptions ?? {}) };
  const encode = keyEncoder(keyboard);
  const keys = Object.entries(KEY_CAPABILITIES).map(([name, key]) => [key, encode({ name: name as KeyName })]);
  return { cols: size.cols, lines: size.rows, ...Object.fromEntries(keys.filter(([, sent]) => sent)), ...terminfo };
}

/** The values of one section, with `undefined` for each capability that is absent. */
function section(entry: Readonly<Record<string, unknown>>, names: readonly string[]): unknown[] {
  const values: unknown[] = [];
  for (const [slot, name] of names.entries()) if (entry[name]) values[slot] = entry[name];
  return [...values];
}

const shorts = (values: readonly number[]): string =>
  values.map((value) => String.fromCharCode(value & 0xff, (value >> 8) & 0xff)).join("");

/** An entry in the legacy format of term(5), which every curses reads. */
function compile(names: string, entry: Capabilities): Buffer {
  const flags = section(entry, FLAG_NAMES).map((flag) => (flag ? "\x01" : "\0"));
  const numbers = section(entry, NUMBER_NAMES).map((value) => Number(value ?? ABSENT));
  let table = "";
  const offsets = section(entry, STRING_NAMES).map((text) => {
    if (text === undefined) return ABSENT;
    const offset = table.length;
    // A NUL would end the string, so terminfo writes it as 80.
    table += `${String(text).replaceAll("\0", "\x80")}\0`;
    return offset;
  });
  const header = shorts([LEGACY_MAGIC, names.length + 1, flags.length, numbers.length, offsets.length, table.length]);
  const start = `${header}${names}\0${flags.join("")}`;
  return Buffer.from(start + "\0".repeat(start.length % 2) + shorts([...numbers, ...offsets]) + table, "latin1");
}

/** A temporary terminfo database, with one dialect's own entry. */
export class TerminfoFolder {
  private path: string | undefined;

  /** Writes the source's entry to a new folder, and returns the folder's path. */
  write(source: Source): string {
    const { dialect } = source;
    const term = termOf(dialect);
    const entry = compile(`${term}|${dialect.name} as termconv reads it`, entryOf(source));
    this.path = resolve(mkdtempSync(join(tmpdir(), "termconv-terminfo-")));
    // The program may switch to another user, who must still be able to read the entry.
    chmodSync(this.path, 0o755);
    for (const folder of subfoldersFor(term)) {
      mkdirSync(join(this.path, folder));
      writeFileSync(join(this.path, folder, term), entry);
    }
    return this.path;
  }

  remove(): void {
    if (this.path !== undefined) rmSync(this.path, { recursive: true, force: true });
  }
}
