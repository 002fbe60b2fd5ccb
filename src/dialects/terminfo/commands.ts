// Makes the tables of a terminal's commands from its entry.
import { isAsciiGlyph } from "../../util/ascii.js";
import { DEL, NUL } from "../../util/control-codes.js";
import type { StringName } from "../kit/terminfo.js";
import {
  type Capability,
  COUNTED,
  diverting,
  nothing,
  PAIRED,
  PLAIN,
  repeating,
  SETTINGS,
  toggleInserting,
  toNextRow,
  toPreviousRow,
} from "./capabilities.js";
import { PRINTER, STATUS_LINE } from "./console.js";
import { isStandard } from "./ecma.js";
import type { Lore, Model } from "./model.js";
import { Template } from "./parameters.js";
import { addPenCommands } from "./pen-commands.js";
import { type Command, Table } from "./table.js";

/** Nearly every terminal obeys these controls, even if its entry does not list them. */
const USUAL: Readonly<Partial<Record<StringName, string>>> = { cr: "\r", ind: "\n", cub1: "\b", bel: "\x07", ht: "\t" };
/**
 * These strings are often made of other commands. If so, the parts are read instead, so that no part has to wait for
 * the next.
 */
const OFTEN_COMPOUND: readonly StringName[] = ["nel", "clear", "ll", "cnorm", "cvvis"];

const DEC_WRAP_OFF = "\x1b[?7l";

const padOf = ({ caps }: Model): number => (caps.pad ? caps.pad.charCodeAt(0) : NUL);

/** A command may start with a printable byte only if the address does, as on a Hazeltine. */
function emptyTable(model: Model, accepts: (text: string) => boolean = () => true): Table {
  const [leadIn] = model.spell("cup");
  const isCommand = (text: string): boolean => !isAsciiGlyph(text.charCodeAt(0)) || text[0] === leadIn;
  return new Table(padOf(model), (text) => isCommand(text) && accepts(text));
}

/** Whether a counted move has the same bytes as a counted scroll, and so scrolls at the edge. */
const scrollsAtEdge = (model: Model, name: StringName): boolean =>
  (name === "cud" || name === "cuu") && model.spell(name, [5]) === model.spell(name === "cud" ? "indn" : "rin", [5]);

function commandFor(model: Model, [name, meaning, , run]: Capability): Command {
  const text = model.spell(name);
  if (name === "cud1" && (text === "\n" || text === model.spell("ind")))
    return { name, meaning: `${meaning}, scrolling at the bottom`, run: toNextRow };
  if (name === "cuu1" && text === model.spell("ri"))
    return { name, meaning: `${meaning}, scrolling at the top`, run: toPreviousRow };
  if (scrollsAtEdge(model, name))
    return {
      name,
      meaning: `${meaning}, scrolling at the edge`,
      run: repeating(name === "cud" ? toNextRow : toPreviousRow),
    };
  if (name === "smir" && model.togglesInsert)
    return { name, meaning: "start or stop inserting text", run: toggleInserting };
  return { name, meaning, run };
}

/**
 * Whether the terminal's table must handle a capability, instead of xterm's parser. That is so if its bytes are not
 * standard, or if they are but the terminal behaves differently at an edge.
 */
function isOwn(model: Model, [name]: Capability): boolean {
  if ((name === "cub1" && model.caps.bw) || (name === "cuu1" && model.wrapsUp)) return true;
  // Some entries have a DECSTBM in `ed`, which on an xterm would send the cursor home.
  if (scrollsAtEdge(model, name) || (name === "ed" && model.spell(name).includes("\x1b[r"))) return true;
  if (name === "nel" && model.spell("nel") === model.spell("cud1")) return false;
  // Data General's LF also returns the carriage.
  if (name === "nel" && model.spell("nel") === "\n") return true;
  // Where two capabilities have the same bytes, the standard settles which is meant.
  const text = model.example(name);
  return ![...PLAIN, ...COUNTED, ...PAIRED].some(
    ([other, , standard]) =>
      (other === name || (name !== "clear" && model.example(other) === text)) && isStandard(text, standard),
  );
}

function addMoves(table: Table, model: Model, wantsAll: boolean, keepsCompounds: boolean): void {
  const wanted = (capability: Capability): boolean =>
    model.has(capability[0]) && (wantsAll || isOwn(model, capability));
  const plain = PLAIN.filter(wanted).filter(([name]) => keepsCompounds || name !== "ll" || !model.wrapsUp);
  const isLate = ([name]: Capability): boolean => OFTEN_COMPOUND.includes(name) && model.spell(name).length > 1;
  for (const capability of plain)
    if (!isLate(capability)) table.add(model.spell(capability[0]), commandFor(model, capability));
  for (const capability of PAIRED.filter(wanted))
    table.addPairs((first, second) => model.spell(capability[0], [first, second]), commandFor(model, capability));
  for (const capability of COUNTED.filter(wanted))
    table.addEach((value) => model.spell(capability[0], [value]), commandFor(model, capability));
  for (const capability of wantsAll ? PLAIN : []) {
    const usual = USUAL[capability[0]];
    if (usual && !table.starts(usual.charCodeAt(0))) table.add(usual, commandFor(model, capability));
  }
  for (const capability of plain.filter(isLate)) {
    const text = model.spell(capability[0]);
    // `clear` must clear the screen, even if the entry gives the same bytes for `home`.
    const isWhole = table.lengthAt(text) === text.length && text !== model.spell("ed");
    if (isWhole && capability[0] === "clear") table.replace(text, commandFor(model, capability));
    else if (keepsCompounds || !table.covers(text)) table.add(text, commandFor(model, capability));
  }
}

function addDiversions(table: Table, model: Model): void {
  // Two kinds of status line are not diverted: a window's title, and the only row of a terminal that has one row.
  const start = model.spell("tsl");
  if (start !== "" && model.has("fsl") && !start.startsWith("\x1b]") && start !== model.spell("cr")) {
    const run = diverting(model.spell("fsl"), STATUS_LINE);
    table.addEach((col) => model.spell("tsl", [col]), { name: "tsl", meaning: "write on the status line", run });
  }
  const run = diverting(model.spell("mc4"), PRINTER);
  if (model.has("mc4") && model.caps.mc5i) table.add(model.spell("mc5"), { name: "mc5", meaning: "print", run });
}

/** Splits each set-up string into pieces. A piece that is no known command becomes one that does nothing. */
function addSettings(table: Table, model: Model): void {
  for (const [name, meaning] of SETTINGS) {
    const text = model.spell(name);
    for (let at = 0; at < text.length; ) {
      const [piece] = /^\x1b?.[^\0-\x1f]*/s.exec(text.slice(at)) ?? [text];
      const known = table.lengthAt(text, at);
      if (known < piece.length) table.add(piece, { name, meaning, run: nothing });
      at += Math.max(known, piece.length);
    }
  }
}

function addExtras(table: Table, extras: Lore["extras"] = {}): Table {
  for (const [text, [name, meaning, run, operands]] of Object.entries(extras))
    table.add(text, { name, meaning, run, operands });
  return table;
}

/** The commands that the parser obeys. Those that a terminal shares with ECMA-48 are not among them. */
export function commandTable(model: Model): Table {
  const extras = addExtras(emptyTable(model), model.lore.extras);
  let isReady = false;
  const table = emptyTable(model, (text) => !isReady || !model.lore.extras || extras.lengthAt(text) === 0);
  addExtras(table, model.lore.extras);
  isReady = true;
  if (model.lore.longAddress) {
    const template = new Template(model.lore.longAddress.cup);
    table.addPairs((row, col) => template.run([row, col]), commandFor(model, PAIRED[0]));
  }
  addMoves(table, model, !model.isEcma, false);
  addPenCommands(table, model, !model.isEcma);
  addDiversions(table, model);
  // The entry turns wrapping off in `smcup`, yet tells programs that it always wraps, so the code is ignored.
  if (model.caps.am && !model.has("rmam") && model.spell("smcup") === DEC_WRAP_OFF)
    table.add(DEC_WRAP_OFF, { name: "smcup", meaning: "a full-screen program starts", run: nothing });
  if (model.isEcma) return table;
  addExtras(table, model.lore.inherited);
  addSettings(table, model);
  table.addLeadIn("\x1b");
  for (const byte of [NUL, DEL, padOf(model)])
    if (!table.starts(byte)) table.add(String.fromCharCode(byte), { name: "pad", meaning: "padding", run: nothing });
  return table;
}

/** A table of all the entry's strings, which is used only to name commands. */
export function namingTable(model: Model): Table {
  const table = emptyTable(model);
  addMoves(table, model, true, true);
  addPenCommands(table, model, true);
  for (const [name, meaning] of SETTINGS) table.add(model.spell(name), { name, meaning, run: nothing });
  return table;
}
