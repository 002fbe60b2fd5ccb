import type { Dialect } from "../dialects/dialect.js";
import { addDialect, findDialect } from "../dialects/registry.js";
import { adaptDialect, type ReleasedDialect } from "../dialects/released.js";
import { STREAM_FORMATS } from "../formats/registry.js";
import { Screen } from "../screen/screen.js";
import { messageOf, quote, TermconvError } from "../util/errors.js";
import { checkedSize } from "./source.js";

function fault(dialect: Dialect): string | undefined {
  const { name, summary, size, createParser, device } = dialect;
  if (name === "auto" || findDialect(name) || STREAM_FORMATS.some((format) => format.name === name)) {
    return "has a name that is taken: choose another";
  }
  if (typeof summary !== "string") return 'needs a "summary": one line for `termconv list`';
  if (typeof size !== "object" || size === null) return 'needs a "size", such as { cols: 80, rows: 24 }';
  checkedSize(dialect, size);
  if (createParser === undefined && device === undefined) return 'needs "createParser", "device" or both';
  if (createParser !== undefined) {
    const screen = new Screen();
    const parser = dialect.createParser?.(screen, { size });
    if (typeof parser?.write !== "function" || typeof parser.end !== "function") {
      return 'needs a "createParser" that returns an object with "write" and "end"';
    }
  }
  const controls = dialect.device?.({});
  if (device !== undefined && typeof controls?.newline !== "string") {
    return 'needs a "device" with a "newline"';
  }
  if (controls && !controls.moveTo && controls.carriageReturn === undefined && !controls.toColumn && !controls.left) {
    return 'needs a "device" that can go left: give it "carriageReturn", "left" or "moveTo"';
  }
  return undefined;
}

/** Adds a dialect to those that every function and command knows. */
export function registerDialect(plugin: ReleasedDialect): void {
  if (typeof plugin?.name !== "string" || !/^[a-z0-9][a-z0-9._-]*$/.test(plugin.name)) {
    throw new TermconvError('a dialect needs a "name" of lower-case letters, digits and dashes');
  }
  const dialect = adaptDialect(plugin);
  let problem: string | undefined;
  try {
    problem = fault(dialect);
  } catch (error) {
    problem = `failed when it was tried: ${messageOf(error)}`;
  }
  if (problem !== undefined) throw new TermconvError(`the dialect ${quote(dialect.name)} ${problem}`);
  addDialect(dialect);
}
