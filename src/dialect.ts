// `termconv/dialect`: the kit that the built-in dialects are made with, for writing another.

export type {
  Clue,
  DialectOption,
  EndState,
  Parser,
  ParserOptions,
  PluginDialect as Dialect,
  Sample,
} from "./dialects/dialect.js";
export { ANSI_MOVES, sgr } from "./dialects/kit/ansi.js";
export { Carriage } from "./dialects/kit/carriage.js";
export { ASCII, charset, glyphBytes, without } from "./dialects/kit/charset.js";
export { CommandParser } from "./dialects/kit/command-parser.js";
export { ControlTable, countCommands, counted } from "./dialects/kit/controls.js";
export { CP437 } from "./dialects/kit/cp437.js";
export { Ecma48Parser } from "./dialects/kit/ecma48.js";
export { functionKeys, type Keyboard } from "./dialects/kit/keyboard.js";
export { ReadBack } from "./dialects/kit/read-back.js";
export type { Sequence } from "./dialects/kit/sequence.js";
export { TabStops } from "./dialects/kit/tab-stops.js";
export type { Display } from "./ir/display.js";
export { Attr, DEFAULT_COLOUR, paletteColour, rgbColour } from "./ir/pen.js";
export type { Setup, Sink, Size } from "./ir/sink.js";
export { type Device, type Pen, withWrapOff } from "./paint/device.js";
