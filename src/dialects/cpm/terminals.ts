// The terminals that a CP/M program may have been installed for. Each stands for its relatives too.
import { Attr } from "../../ir/pen.js";
import { once } from "../../util/once.js";
import { ANSI_COLOUR_CAPABILITIES, type Capabilities } from "../kit/terminfo.js";
import { vt52, vt220 } from "../terminfo/built-in/dec.js";
import { hazeltineCommands, hz1500 } from "../terminfo/built-in/hazeltine.js";
import { h19 } from "../terminfo/built-in/heath.js";
import type { BuiltIn } from "../terminfo/built-in/index.js";
import { kaypro } from "../terminfo/built-in/kaypro.js";
import { ESC, type Extras, each, losing, ROW_AND_COLUMN, SCREEN, setting } from "../terminfo/built-in/shared.js";
import { tvi950 } from "../terminfo/built-in/televideo.js";
import { WYSE_EXTRAS, wy60 } from "../terminfo/built-in/wyse.js";
import { showingCursor } from "../terminfo/capabilities.js";
import type { Action } from "../terminfo/console.js";
import { grammarOf } from "../terminfo/dialect.js";
import { glyphSets } from "../terminfo/glyphs.js";
import { Model } from "../terminfo/model.js";
import type { Grammar } from "../terminfo/parser.js";
import { attributeCodes } from "../terminfo/relatives.js";

export type TerminalName = "televideo" | "wyse" | "kaypro" | "h19" | "vt52" | "hazeltine" | "adds" | "ansi";

/** A program for one of two relatives may use the codes of both. */
export const FAMILIES: Readonly<Record<TerminalName, string>> = {
  televideo: "ADM-3A",
  wyse: "ADM-3A",
  kaypro: "ADM-3A",
  h19: "VT52",
  vt52: "VT52",
  hazeltine: "Hazeltine",
  adds: "ADDS",
  ansi: "ANSI",
};

function varied({ entry, lore }: BuiltIn, capabilities: Capabilities, extras: Extras): Model {
  const own = { capabilities: { ...lore.capabilities, ...capabilities }, extras: { ...lore.extras, ...extras } };
  return new Model(entry, { ...lore, ...own, isSevenBit: true, readsBack: true });
}

/** One parser reads all the terminals, so the code that starts line drawing must also load that terminal's glyphs. */
function ownGraphics({ entry, lore }: BuiltIn): Extras {
  const model = new Model(entry, lore);
  const { lines } = glyphSets(model, undefined, () => false);
  return { [model.spell("smacs")]: ["smacs", "start line drawing", (console) => console.useGlyphs(lines)] };
}

/** On the real terminal, attributes are cells, so a clear ends them too. */
const clearing =
  (unprotects: boolean): Action =>
  (console) => {
    if (unprotects) console.markProtected(false);
    console.endAttrs();
    console.clear();
  };

const CLEARS: Extras = {
  "\x1a": ["clear", "clear the screen and go home", clearing(false)],
  ...each(":;,", ["clear", "clear the screen and go home", clearing(false)]),
  ...each("*+", ["clear", "clear the screen, stop marking text as protected and go home", clearing(true)]),
};

const underlining =
  (on: boolean): Action =>
  (console) =>
    console.changeAttrs(on ? Attr.underline : 0, Attr.underline);

const KEYPAD: Extras = each("=>", setting("choose how the keypad works"));

/** What the H19 of an Amstrad's CP/M Plus adds. */
const AMSTRAD: Extras = {
  ...each("c", ["paper", "use the paper $1", losing("a colour of the paper"), 1]),
  ...each("d", ["ed1", "erase from the start of the screen", (console) => console.edit().eraseAbove()]),
  ...each("e", ["cnorm", "show the cursor", showingCursor(true)]),
  ...each("f", ["civis", "hide the cursor", showingCursor(false)]),
};

/** The TeleVideos, with what the Wyses, the Osborne, the Soroc and the Qume add. No attribute takes a cell. */
function televideo(): Model {
  const { [`${ESC}G`]: _cookie, [`${ESC}0`]: _sendKey, ...own } = tvi950.lore.extras ?? {};
  const extras: Extras = {
    ...WYSE_EXTRAS,
    ...own,
    ...ownGraphics(tvi950),
    ...attributeCodes(false),
    ...each("G", setting("end the graphics, on an Osborne")),
    ...CLEARS,
    ...each("l", ["smul", "start underline", underlining(true)]),
    ...each("m", ["rmul", "end underline", underlining(false)]),
    [`${ESC}l${ESC}"`]: setting("unlock the keyboard"),
    ...each("0", ["tbc", "clear all tab stops", ({ cursor }) => cursor.tabs.clear()]),
    ...Object.fromEntries([..."@P"].map((look) => [`${ESC}0${look}`, setting("choose how a Qume marks text")])),
    ...each("BNknouv<>", setting("choose how the terminal works")),
  };
  const lore = { ...tvi950.lore, longAddress: wy60.lore.longAddress, hasStatusLine: false, extras: {} };
  return varied({ ...tvi950, lore }, { xmc: 0, xenl: false, bw: true, kcud1: "\n" }, extras);
}

/** The Viewpoint and the Regents. */
function adds(): Model {
  const capabilities: Capabilities = {
    ...SCREEN,
    am: true,
    cup: `${ESC}Y${ROW_AND_COLUMN}`,
    clear: "\f",
    home: "\x01",
    cuu1: "\x1a",
    cuf1: "\x06",
    cub1: "\x15",
    el: `${ESC}K`,
    ed: `${ESC}k`,
    il1: `${ESC}M`,
    dl1: `${ESC}l`,
    smso: "\x0e",
    rmso: "\x0f",
    kcuu1: "\x1a",
    kcud1: "\n",
    kcub1: "\x15",
    kcuf1: "\x06",
  };
  const entry = { names: ["viewpoint"], description: "ADDS Viewpoint", capabilities };
  return varied({ entry, lore: {} }, {}, each("0", setting("show marked text in the way $1", 1)));
}

const MODELS: Readonly<Record<TerminalName, () => Model>> = {
  televideo,
  wyse: () => varied(wy60, {}, { ...ownGraphics(wy60), ...CLEARS }),
  kaypro: () => varied(kaypro, {}, {}),
  h19: () => varied(h19, {}, { ...ownGraphics(h19), ...AMSTRAD }),
  // A real VT52 does not wrap, and loses text past the edge. Here the wrap waits until such text comes.
  vt52: () =>
    varied(
      vt52,
      { am: true, xenl: true },
      { ...ownGraphics(vt52), ...KEYPAD, ...AMSTRAD, [`${ESC}[?2l`]: setting("read the codes of the VT52") },
    ),
  hazeltine: () =>
    varied(hz1500, {}, { ...hazeltineCommands(ESC), "~": ["tilde", "draw ~", (console) => console.print(0x7e)] }),
  adds,
  ansi: () =>
    varied(
      vt220,
      { ...ANSI_COLOUR_CAPABILITIES, op: "\x1b[39;49m", bce: true },
      each("<", setting("read ANSI sequences")),
    ),
};

/** Each grammar is made when a stream first needs it. */
export const GRAMMARS = Object.fromEntries(
  Object.entries(MODELS).map(([name, model]) => [name, once(() => grammarOf(model()))]),
) as Readonly<Record<TerminalName, () => Grammar>>;
