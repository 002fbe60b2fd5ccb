// `termconv/dialect`: the kit that the built-in dialects are made with, for writing another.

export type {
  Clue,
  Code,
  CodePage,
  DialectOption,
  DialectOptions,
  EndState,
  FileHints,
  Parser,
  ParserOptions,
  PluginDialect as Dialect,
  Sample,
  TargetOptions,
} from "./dialects/dialect.js";
export * from "./dialects/kit/ansi.js";
export * from "./dialects/kit/attribute-cells.js";
export * from "./dialects/kit/carriage.js";
export * from "./dialects/kit/charset.js";
export * from "./dialects/kit/clues.js";
export * from "./dialects/kit/code-page.js";
export * from "./dialects/kit/command-parser.js";
export * from "./dialects/kit/controls.js";
export * from "./dialects/kit/cp437.js";
export * from "./dialects/kit/dos-console.js";
export * from "./dialects/kit/ecma48.js";
export * from "./dialects/kit/end-of-file.js";
export * from "./dialects/kit/end-state.js";
export * from "./dialects/kit/extended-colour.js";
export * from "./dialects/kit/growing-carriage.js";
export * from "./dialects/kit/keyboard.js";
export * from "./dialects/kit/logical-lines.js";
export * from "./dialects/kit/odds.js";
export * from "./dialects/kit/read-back.js";
export * from "./dialects/kit/sequence.js";
export * from "./dialects/kit/tab-stops.js";
export * from "./dialects/kit/terminfo.js";
export type { Display } from "./ir/display.js";
export { Attr, DEFAULT_COLOUR, paletteColour, rgbColour } from "./ir/pen.js";
export type { Setup, Sink, Size } from "./ir/sink.js";
export { type Device, type Pen, withWrapOff } from "./paint/device.js";
