// Reading code is most of a short run's time, so the command fills the catalogue with only what its flags name.
import { createRequire } from "node:module";
import {
  addToCatalogue,
  everydayDialect,
  findDialect,
  formatForName,
  type Parts,
  streamFormats,
} from "../convert/catalogue.js";
import { isAuto, isSource } from "../convert/source.js";
import { wrongName } from "../convert/wrong-name.js";
import { xtermTarget } from "../dialects/xterm/target.js";
import { RECORDINGS, TEXTS } from "../formats/plain.js";
import type { Flags } from "./args/flags.js";

type Loader = () => Promise<Parts>;

const allDialects: Loader = () => import("../dialects/built-in.js");
const terminfo: Loader = () => import("../host/terminfo-database.js");
const allFormats: Loader = async () => {
  const { formats, tables } = await import("../formats/all.js");
  // `image` exists only in the command. It is a placeholder, which `suitTerminal` replaces with the terminal's own
  // protocol.
  const last = formats.findLastIndex(({ isForTerminal }) => isForTerminal);
  const { suffix: _, ...picture } = formats[last];
  const image = { ...picture, name: "image", summary: "the picture in whichever of those this terminal has" };
  return { formats: [...formats.slice(0, last + 1), image, ...formats.slice(last + 1)], tables };
};

const at = (home: Loader, ...names: string[]): Record<string, Loader> =>
  Object.fromEntries(names.map((name) => [name, home]));

/** The module for each name that starts with one of these keys. Any other name is looked for in terminfo. */
const HOMES: Readonly<Record<string, Loader>> = {
  amiga: () => import("../dialects/amiga/index.js"),
  "ansi-bbs": () => import("../dialects/ansi-bbs/index.js"),
  "atari-st": () => import("../dialects/atari-st/index.js"),
  atascii: () => import("../dialects/atascii/index.js"),
  bbc: () => import("../dialects/bbc/index.js"),
  spectrum: () => import("../dialects/spectrum/index.js"),
  minitel: () => import("../dialects/minitel/index.js"),
  viewdata: () => import("../dialects/viewdata/index.js"),
  teletext: () => import("../dialects/teletext/index.js"),
  conio: () => import("../dialects/conio/index.js"),
  cpc: () => import("../dialects/cpc/index.js"),
  cpm: () => import("../dialects/cpm/index.js"),
  petscii: () => import("../dialects/petscii/index.js"),
  portfolio: () => import("../dialects/portfolio/index.js"),
  symshell: () => import("../dialects/symshell/index.js"),
  xterm: () => import("../dialects/xterm/index.js"),
  ...at(() => import("../dialects/boards/index.js"), "pcboard", "pipe", "synchronet", "wwiv", "avatar"),
  ...at(() => import("../dialects/art-files/index.js"), "xbin", "bintext", "artworx", "icedraw", "tundra"),
  ir: allDialects,
  ...at(allFormats, "html", "png", "svg", "gif", "sixel", "kitty", "iterm2", "image"),
};

/** Adds the parts of the catalogue that every run needs. */
export function loadBasics(): void {
  // The core is synchronous and finds out late that it needs one of these, so they are loaded with `require`.
  const require = createRequire(import.meta.url);
  const tables = {
    codePages: () => require("./code-pages.json"),
    chardet: () => require("chardet"),
    pako: () => require("pako"),
    wrongName,
  };
  addToCatalogue({ dialects: [xtermTarget], formats: [...TEXTS, ...RECORDINGS], tables });
}

async function load(...loaders: Loader[]): Promise<void> {
  for (const loader of loaders) addToCatalogue(await loader());
}

export const loadDialects = (): Promise<void> => load(allDialects, terminfo);
export const loadFormats = (): Promise<void> => load(allFormats);
export const loadTransliteration = (): Promise<void> =>
  load(async () => ({ tables: { transliterate: (await import("any-ascii")).default } }));

/** Loads what is needed to resolve the names. A built-in dialect is tried first, since terminfo also has an `amiga`. */
async function loadNames(names: readonly (readonly [string, (name: string) => boolean])[]): Promise<void> {
  const missing = (): string[] => names.filter(([name, isRight]) => !isRight(name)).map(([name]) => name.toLowerCase());
  for (const [start, home] of Object.entries(HOMES))
    if (missing().some((name) => name.startsWith(start))) await load(home);
  // A terminfo entry wins over an everyday name, so the database is needed to resolve one.
  const isEveryday = (name: string): boolean => (everydayDialect(name)?.name ?? name) !== name;
  if (missing().length > 0 || names.some(([name]) => isEveryday(name))) await load(terminfo);
  // All dialects are needed to find an everyday name, to suggest one, or to note that terminfo has taken one.
  const isFromDatabase = (name: string): boolean => findDialect(name)?.name === `terminfo:${name}`;
  if (missing().length > 0 || names.some(([name]) => isFromDatabase(name))) await load(allDialects, allFormats);
}

const isReadable = (name: string): boolean => isAuto(name) || isSource(findDialect(name));
const isTarget = (name: string): boolean =>
  streamFormats().some((format) => format.name === name.toLowerCase()) || findDialect(name)?.device !== undefined;

export async function loadWhatIsNamed(flags: Flags): Promise<void> {
  const { from, to, format, option, plugin, output, outDir, font } = flags;
  // Detection weighs every dialect, and any may own an option or be hidden by a plug-in.
  if (!from || from.some(isAuto) || option || plugin) await loadDialects();
  if ((outDir ?? font ?? format) !== undefined) await loadFormats();
  if (plugin) await (await import("./args/plugins.js")).loadPlugins(plugin);
  const sources = (from ?? []).map((name) => [name, isReadable] as const);
  await loadNames(to === undefined ? sources : [...sources, [to, isTarget]]);
  // The output's name may choose a format.
  if (to === undefined && output !== undefined && !formatForName(output)) await loadFormats();
}
