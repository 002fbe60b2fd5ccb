// What each entry in `src/only` has beside its machine: conversion to xterm, with no formats and no large tables.
import { xtermTarget } from "../dialects/xterm/target.js";
import { addToCatalogue } from "./catalogue.js";

addToCatalogue({ dialects: [xtermTarget] });

export { TermconvError } from "../util/errors.js";
export type { Snapshot } from "../views/snapshot.js";
export { Converter, convert, createWebStream, snapshot } from "./converter.js";
export type { ConvertOptions } from "./option-types.js";
