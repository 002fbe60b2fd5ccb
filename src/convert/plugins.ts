import type { Dialect, PluginDialect } from "../dialects/dialect.js";
import { Screen } from "../screen/screen.js";
import { messageOf, quote, TermconvError } from "../util/errors.js";
import { addToCatalogue, isPlugin } from "./catalogue.js";
import { parseSize } from "./options.js";
import { checkedSize } from "./source.js";

const NAME = /^[a-z0-9][a-z0-9._-]*$/;
const API = 2;

export const UPGRADE_STEP = `upgrade it to \`api: ${API}\`, as "Plug-ins" in termconv's CHANGELOG.md describes`;

const isName = (name: unknown): boolean => typeof name === "string" && NAME.test(name);

function deviceFault(dialect: Dialect): string | undefined {
  const device = dialect.device?.({});
  if (typeof device?.newline !== "string") return 'needs a "device" with a "newline"';
  if (device.moveTo || device.toColumn || device.left || device.carriageReturn !== undefined) return undefined;
  return 'needs a "device" that can go left: give it "carriageReturn", "left" or "moveTo"';
}

function fault(dialect: Dialect): string | undefined {
  const { name, summary, size, aliases = [], options = [], createParser, device } = dialect;
  if (isPlugin(name)) return "has a name that is taken by another plug-in: choose another";
  if (typeof summary !== "string") return 'needs a "summary": one line for `termconv list`';
  if (!Array.isArray(aliases) || !aliases.every((alias) => typeof alias === "string"))
    return 'needs its "aliases" in a list of names';
  if (typeof size !== "object" || size === null) return 'needs a "size", such as { cols: 80, rows: 24 }';
  checkedSize(dialect, parseSize(size));
  if (!Array.isArray(options) || !options.every((option) => isName(option?.name) && typeof option.summary === "string"))
    return 'needs "options" that each have a lower-case "name" and a "summary"';
  const {
    magic = /./,
    suffixes = [],
    programs = [],
    diskImages = [],
    tapes = [],
    snapshots = [],
  } = dialect.files ?? {};
  if (typeof magic?.test !== "function") return 'needs a "magic" that is a RegExp, such as /^TIK1/';
  if (
    ![suffixes, programs, diskImages, tapes, snapshots].every(
      (list) => Array.isArray(list) && list.every((one) => /^[a-z\d_]+$/.test(one)),
    )
  )
    return 'needs its suffixes in lists, in lower case and with no dot, such as ["tik"]';
  if (createParser === undefined && device === undefined) return 'needs "createParser", "device" or both';
  if (createParser !== undefined) {
    const parser = dialect.createParser?.(new Screen(), { size, dialectOptions: {} });
    if (typeof parser?.write !== "function" || typeof parser.end !== "function")
      return 'needs a "createParser" that returns an object with "write" and "end"';
  }
  return device === undefined ? undefined : deviceFault(dialect);
}

/** Adds a dialect to those that every function and command knows. It hides any built-in one of the same name. */
export function registerDialect(plugin: PluginDialect): void {
  if (!isName(plugin?.name))
    throw new TermconvError('a dialect needs a "name" of lower-case letters, digits and dashes');
  const refusal = (problem: string): TermconvError => new TermconvError(`the dialect ${quote(plugin.name)} ${problem}`);
  if (typeof plugin.api === "number" && plugin.api > API) throw refusal("is for a newer termconv: upgrade termconv");
  if (plugin.api !== API) throw refusal(`is for an older termconv: ${UPGRADE_STEP}`);
  let problem: string | undefined;
  try {
    problem = fault(plugin);
  } catch (error) {
    problem = `failed when it was tried: ${messageOf(error)}`;
  }
  if (problem !== undefined) throw refusal(problem);
  addToCatalogue({ plugins: [plugin] });
}
