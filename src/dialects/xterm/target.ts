import type { Dialect } from "../dialect.js";
import { xtermDevice } from "./device.js";
import { KEYBOARD } from "./keyboard.js";

/** xterm without its parser, which a small bundle that only writes for it can do without. */
export const xtermTarget: Dialect = {
  name: "xterm",
  summary: "a modern terminal: UTF-8, and up to 24-bit colour",
  size: { cols: 80, rows: 25 },
  device: xtermDevice,
  charsets: "any",
  keyboard: KEYBOARD,
  capture: { encoding: "utf8" },
};
