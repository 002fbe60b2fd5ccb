// Reads an entry's attributes, colours and line drawing as commands.
import { Attr, attrNames, paletteColour, STYLE_ATTRS } from "../../ir/pen.js";
import type { StringName } from "../kit/terminfo.js";
import {
  ATTRIBUTES,
  attrOf,
  LINES_PARAMETER,
  PROTECT_PARAMETER,
  replacesOthers,
  sgrParameters,
  swapRedAndBlue,
} from "./attributes.js";
import type { Action } from "./console.js";
import { inPlainForm, isStandard, sgrCodes } from "./ecma.js";
import type { Model } from "./model.js";
import type { Command, Table } from "./table.js";

const SGR = /\^\[[\d;:]*m/;
const NO_ATTRIBUTE = 0;
/** In the ADM-3A's family, these start and end protected text. */
const [PROTECT, UNPROTECT] = ["\x1b)", "\x1b("];

/** The action of a string that changes attributes. With cookies, it takes a cell and sets all attributes from there on. */
function changing(model: Model, text: string, on: number, off: number, lines?: boolean): Action {
  const isRelative = model.lore.inherited !== undefined;
  const unprotects = isRelative && text.includes(UNPROTECT);
  // By custom, bold alone is a mode that takes no cell, and so is protected text.
  const isMode = on === Attr.bold || (isRelative && (text === UNPROTECT || text.endsWith(PROTECT)));
  const isCookie = model.usesCookies && !isMode;
  return (console) => {
    if (unprotects) console.markProtected(false);
    console.changeAttrs(isCookie ? 0 : on, off);
    if (isCookie) console.placeCookie(on);
    if (lines !== undefined) console.drawLines(lines);
  };
}

function addString(table: Table, model: Model, command: Command & { name: StringName }, isOwn: boolean): void {
  const [text, written] = [model.spell(command.name), model.spellAsWritten(command.name)];
  if (isOwn) table.add(text, command);
  if (written !== text) table.add(written, command);
}

const SGR_ORDER = [...ATTRIBUTES.flatMap(([, , , parameter]) => parameter ?? []), PROTECT_PARAMETER, LINES_PARAMETER];

/** Each choice of the parameters of `sgr`, the simplest first. */
function sgrChoices(): number[][] {
  const choices = Array.from({ length: 1 << SGR_ORDER.length }, (_, bits) =>
    SGR_ORDER.filter((_, at) => bits & (1 << at)),
  );
  return choices.sort((one, other) => one.length - other.length);
}

function addSgr(table: Table, model: Model): void {
  const spell = (set: readonly number[]): string => model.spell("sgr", sgrParameters(set));
  // If the terminal's extra codes read these strings piece by piece, there is no need to spell all 512, which is slow.
  if (!table.accepts(spell([])) && !SGR_ORDER.some((parameter) => table.accepts(spell([parameter])))) return;
  const setsLines = spell([]) !== spell([LINES_PARAMETER]);
  const standout = model.has("smso") ? attrOf(model, "smso") : undefined;
  for (const set of sgrChoices()) {
    let attrs = 0;
    for (const [name, , attr, parameter = 0] of ATTRIBUTES)
      if (set.includes(parameter)) attrs |= name === "smso" ? (standout ?? attr) : attr;
    const lines = set.includes(LINES_PARAMETER);
    const meaning = `use ${[...attrNames(attrs), ...(lines ? ["line drawing"] : [])].join(", ") || "no attribute"}`;
    table.add(spell(set), {
      name: "sgr",
      meaning,
      run: changing(model, spell(set), attrs, STYLE_ATTRS, setsLines ? lines : undefined),
    });
  }
}

/** Whether xterm would show something after this string. Data General's `ESC [ 7 ; m`, for one, ends in a reset. */
function showsOnXterm(model: Model, text: string): boolean {
  const codes = sgrCodes(text);
  const kept = codes.slice(codes.lastIndexOf(NO_ATTRIBUTE) + 1);
  return isStandard(text, SGR) && kept.some((code) => (code < 10 && code !== 6) || (code >= 30 && model.colours > 0));
}

function addAttributes(table: Table, model: Model, wantsAll: boolean): void {
  const isOwn = (text: string): boolean => wantsAll || model.usesCookies || !showsOnXterm(model, text);
  if (model.spell("smso") === model.spell("rmso")) {
    const run: Action = (console) => console.lose("an attribute that one code both starts and ends");
    table.add(model.spell("smso"), { name: "smso", meaning: "start or end standout", run });
  }
  for (const [name, words, attr] of ATTRIBUTES) {
    const run = changing(model, model.spell(name), attr, replacesOthers(model, name) ? STYLE_ATTRS : 0);
    addString(table, model, { name, meaning: `start ${words}`, run }, isOwn(model.spell(name)));
  }
  const isOwnEnd = (text: string, start: StringName): boolean =>
    wantsAll ||
    model.usesCookies ||
    !isStandard(text, SGR) ||
    (model.has(start) && isOwn(model.spell(start)) && !sgrCodes(text).includes(NO_ATTRIBUTE));
  const reset = model.spell("sgr0");
  const endsLines = model.has("rmacs") && reset.includes(model.spell("rmacs"));
  const endAll = changing(model, reset, 0, STYLE_ATTRS, endsLines ? false : undefined);
  addString(table, model, { name: "sgr0", meaning: "end all attributes", run: endAll }, isOwnEnd(reset, "sgr0"));
  const ends = [
    ["rmso", "smso", "standout"],
    ["rmul", "smul", "underline"],
    ["ritm", "sitm", "italics"],
    ["rmxx", "smxx", "strike-through"],
  ] as const;
  for (const [name, start, words] of ends) {
    const text = model.spell(name);
    const endsAll = replacesOthers(model, start) || model.spell("rmso") === model.spell("rmul");
    const run = changing(model, text, 0, endsAll ? STYLE_ATTRS : attrOf(model, start));
    addString(table, model, { name, meaning: `end ${words}`, run }, isOwnEnd(text, start));
  }
}

function addLines(table: Table, model: Model, wantsAll: boolean): void {
  const start = model.spell("smacs");
  if (wantsAll || !(isStandard(start, /\x0e|\^\([^B]|\^[no]/) || fontCodes(model))) {
    table.add(start, { name: "smacs", meaning: "start line drawing", run: (console) => console.drawLines(true) });
    const run: Action = (console) => console.drawLines(false);
    table.add(model.spell("rmacs"), { name: "rmacs", meaning: "end line drawing", run });
  }
  // Some terminals keep their lines in a set with another name than DEC's.
  for (const [text, set] of model.isEcma ? (model.spell("enacs") + start).matchAll(/\x1b([(-+])[1-AC-~]/g) : []) {
    const run: Action = ({ terminal }) => void terminal.sets.designate("()*+".indexOf(set), "0");
    table.add(text, { name: "enacs", meaning: "make line drawing ready", run });
  }
}

/** The parameters of SGR that start and end line drawing, on a terminal that has its lines in another font. */
export function fontCodes(model: Model): { start: number; end: number } | undefined {
  const [start, end] = (["smacs", "rmacs"] as const).map((name) =>
    /^\x1b\[(1\d)m$/.exec(inPlainForm(model.spell(name))),
  );
  return model.isEcma && start ? { start: Number(start[1]), end: Number(end?.[1] ?? 0) } : undefined;
}

function addColours(table: Table, model: Model, wantsAll: boolean): void {
  const colours = [
    ["setaf", "ink", false],
    ["setab", "paper", false],
    ["setf", "ink", true],
    ["setb", "paper", true],
  ] as const;
  for (const [name, part, isSwapped] of colours) {
    if (!model.has(name) || (!wantsAll && isStandard(model.spell(name, [2]), SGR))) continue;
    const run: Action = (console, index) => {
      const colour = paletteColour(isSwapped ? swapRedAndBlue(index) : index);
      console.setColours(part === "ink" ? colour : undefined, part === "paper" ? colour : undefined);
    };
    const count = Math.min(model.caps.colors ?? 0, 256);
    table.addEach((index) => model.spell(name, [index]), { name, meaning: `the ${part} is colour $n`, run }, count);
  }
  const run: Action = (console) => console.resetColours();
  const isOwn = wantsAll || !isStandard(model.spell("op"), SGR);
  addString(table, model, { name: "op", meaning: "use the normal colours", run }, isOwn);
  const lose: Action = (console, pair) => void (pair > 0 && console.lose("a pair of colours"));
  if (model.has("scp") && (wantsAll || !isStandard(model.spell("scp", [2]), SGR)))
    table.addEach((pair) => model.spell("scp", [pair]), { name: "scp", meaning: "use colour pair $n", run: lose });
}

/** Unless `wantsAll` is set, the strings that mean the same on an xterm are left out. */
export function addPenCommands(table: Table, model: Model, wantsAll: boolean): void {
  const hasOwnSgr = wantsAll || model.usesCookies || !showsOnXterm(model, model.spell("sgr", sgrParameters([1])));
  addLines(table, model, wantsAll);
  addAttributes(table, model, wantsAll);
  if (model.has("sgr") && hasOwnSgr) addSgr(table, model);
  addColours(table, model, wantsAll);
}
