import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { addToCatalogue, findDialect } from "../../src/convert/catalogue.js";
import { terminfoResolver } from "../../src/dialects/terminfo/catalogue.js";
import { TerminfoDatabase } from "../../src/host/terminfo-database.js";
import { snapshot } from "../../src/index.js";
import { bytes } from "./cases.js";
import { folderWith, isInstalled } from "./command.js";

export const BUILT_IN_TERMINALS = "adm3a adm31 kaypro tvi925 tvi950 h19 hz1500 vt52 vt100 vt220 wy50 wy60".split(" ");

export const HAS_TIC = isInstalled("tic -V && tput -V && infocmp -V");
export const HAS_ALL_ENTRIES = isInstalled("infocmp adm3a && infocmp viewpoint");
if (!HAS_ALL_ENTRIES) console.warn("the tests that need the whole terminfo database are skipped: install ncurses-term");

/** A terminfo folder with these entries, compiled by ncurses. */
export function compiled(source: string) {
  const folder = folderWith({ source: `${source}\n` });
  execFileSync("tic", ["-x", "-o", folder, join(folder, "source")], { stdio: "ignore" });
  return folder;
}

const made = new Map();

/** The name of a terminal of 10 by 4 that has `ESC =` and these capabilities. */
export function terminalWith(capabilities) {
  const name = `made${made.size}`;
  const basics = { cols: 10, lines: 4, cr: "\r", cud1: "\n", clear: "\x1a", cup: "\x1b=%p1%{32}%+%c%p2%{32}%+%c" };
  const entry = { names: [name], description: name, capabilities: { ...basics, ...capabilities } };
  made.set(name, entry);
  const system = new TerminfoDatabase(process.env);
  const database = { find: (wanted: string) => made.get(wanted) ?? system.find(wanted), list: () => system.list() };
  addToCatalogue({ resolvers: [terminfoResolver(database)] });
  return findDialect(name).name;
}

/** `ESC =` for a row and a column that count from 0. */
export const at = (row: number, col: number) => `\x1b=${String.fromCharCode(32 + row, 32 + col)}`;

/** The rows with a bar between them, and a list such as "0:2+3 underline" of the runs that are not plain. */
export function drawn(input: string | Uint8Array, from: string, size?: string) {
  const screen = snapshot(typeof input === "string" ? bytes(input) : input, { from, size });
  const styles = screen.runs.map(({ row, col, len, fg = screen.fg, bg = screen.bg, attrs = [] }) => {
    const colours = fg === screen.fg && bg === screen.bg ? [] : [`${fg} on ${bg}`];
    return [`${row}:${col}+${len}`, ...colours, ...[...attrs].sort()].join(" ");
  });
  return { text: screen.lines.join("|"), styles, cursor: screen.cursor };
}
