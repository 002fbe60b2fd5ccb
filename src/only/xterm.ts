// `termconv/only/xterm`: conversion with no formats, tables or other machines. Each entry beside it adds one machine.
import { supplyDialects } from "../dialects/registry.js";
import { xterm } from "../dialects/xterm/index.js";

supplyDialects([xterm]);

export type { ConvertOptions } from "../convert/conversion.js";
export { Converter, convert, createWebStream, snapshot } from "../convert/converter.js";
export { TermconvError } from "../util/errors.js";
export type { Snapshot } from "../views/snapshot.js";
