// Makes a dialect from a terminal's entry.
import { MAX_SIZE, type Size } from "../../ir/sink.js";
import { LF } from "../../util/control-codes.js";
import { once } from "../../util/once.js";
import type { Dialect, Reply } from "../dialect.js";
import { CSI } from "../kit/ansi.js";
import { clamp } from "../kit/carriage.js";
import type { Charset } from "../kit/charset.js";
import type { Keyboard, KeyName } from "../kit/keyboard.js";
import type { Capabilities } from "../kit/terminfo.js";
import { KEY_CAPABILITIES } from "../kit/terminfo.js";
import { KEYBOARD as XTERM_KEYBOARD } from "../xterm/keyboard.js";
import { STANDARD_CUP } from "./capabilities.js";
import { codesOf, describeIn } from "./codes.js";
import { commandTable, namingTable } from "./commands.js";
import { ALL_COOKIES } from "./cookies.js";
import { terminfoDevice } from "./device.js";
import { isStandard } from "./ecma.js";
import { plainGlyphs, readsUtf8 } from "./glyphs.js";
import type { Model } from "./model.js";
import { lastDelay, NUL_STAND_IN } from "./parameters.js";
import { type Grammar, TerminfoParser } from "./parser.js";
import { sharedStart, VALUES } from "./table.js";

const CURSOR_KEY = /^\x1bO([A-DHF])$/;

/**
 * An entry gives the cursor keys as they are after `smkx`, which is what `isApplication` asks for. Without a `charset`
 * text is typed in UTF-8.
 */
function keyboardOf(model: Model, charset: Charset | undefined, isApplication: boolean): Keyboard {
  const hasModes = /\x1b\[\?1h/.test(model.spell("smkx"));
  const own = Object.entries(KEY_CAPABILITIES).flatMap(([key, name]): [KeyName, string[]][] => {
    const sent = name ? model.spell(name).replaceAll(NUL_STAND_IN, "\0") : "";
    const normal = hasModes ? sent.replace(CURSOR_KEY, "\x1b[$1") : sent;
    return sent === "" ? [] : [[key as KeyName, [...new Set(isApplication ? [sent, normal] : [normal, sent])]]];
  });
  const backspace = model.spell("kbs") || "\x7f";
  // If two keys send the same bytes, the later one here is the one that is recognised.
  const keys = {
    Escape: "\x1b",
    ...Object.fromEntries(own.filter(([key]) => key !== "Backspace")),
    Backspace: backspace,
    Tab: "\t",
    Return: "\r",
  };
  const hasRubOut = own.some(([, sent]) => sent.includes("\x7f"));
  const { sequences } = XTERM_KEYBOARD;
  return {
    keys: hasRubOut ? keys : { ...keys, Backspace: [...new Set([backspace, "\x7f"])] },
    ...(charset && { charset }),
    ...(model.isEcma && sequences && { sequences }),
  };
}

const USUAL_SIZE: Size = { cols: 80, rows: 24 };

const sizeOf = ({ caps: { cols, lines } }: Model): Size => ({
  cols: clamp(cols || USUAL_SIZE.cols, 1, MAX_SIZE.cols),
  rows: clamp(lines || USUAL_SIZE.rows, 1, MAX_SIZE.rows),
});

/** The largest screen on which each cell has its own address. Beyond the terminal's own size, an address must be ASCII. */
function largestSize(model: Model, own: Size): Size {
  if (!model.has("cup") || isStandard(model.example("cup"), STANDARD_CUP)) return MAX_SIZE;
  const reach = (least: number, spell: (value: number) => string): number => {
    const seen = new Set(Array.from({ length: Math.min(least, VALUES) }, (_, value) => spell(value)));
    let count = least;
    for (; count < VALUES && !seen.has(spell(count)) && !/[\x7f-\xff]/.test(spell(count)); count++)
      seen.add(spell(count));
    return count;
  };
  return {
    cols: model.lore.longAddress?.cols ?? reach(own.cols, (col) => model.spell("cup", [1, col])),
    rows: reach(own.rows, (row) => model.spell("cup", [row, 1])),
  };
}

function replier(model: Model): Reply {
  const { isEcma, lore } = model;
  return (kind, row, col) => {
    if (kind === "identity") return lore.identity ?? (isEcma ? `${CSI}?1;2c` : "");
    if (kind === "cursor") return isEcma ? `${CSI}${row + 1};${col + 1}R` : (model.report?.run([row, col]) ?? "");
    return isEcma && kind === "status" ? `${CSI}0n` : "";
  };
}

/**
 * The entry that `run` supplies. It does not say how to ask where the cursor is, unless the answer is ECMA-48's,
 * because vim takes any other answer for keys.
 */
function suppliedEntry({ caps, isEcma, anyAddress }: Model): Capabilities {
  const { u6: _answer, u7: _question, ...others } = caps;
  return isEcma ? caps : { ...others, ...(anyAddress && { cup: anyAddress }) };
}

const typedIn = (model: Model): Charset | undefined => (readsUtf8(model) ? undefined : plainGlyphs(model));

export function grammarOf(model: Model, names = once(() => namingTable(model))): Grammar {
  const table = commandTable(model);
  return {
    model,
    table,
    addressDelay: lastDelay(model.caps.cup ?? ""),
    describe: (text) => describeIn(names(), text, true) ?? describeIn(table, text, false),
    applicationKeyboard: once(() => keyboardOf(model, typedIn(model), true)),
    keyboard: once(() => keyboardOf(model, typedIn(model), false)),
    reply: replier(model),
  };
}

/** How the terminal's address starts, if a row or a column can be the byte LF. On most terminals neither can. */
function addressesWithLf(model: Model): string[] {
  const start = sharedStart([model.spell("cup", [1, 2]), model.spell("cup", [20, 13])]);
  const takesAnyBytes = model.lore.extras?.[start]?.[3] !== undefined;
  const takesLf = takesAnyBytes || [LF, LF - 1].some((place) => model.spell("cup", [place, place]).includes("\n"));
  return takesLf && start !== "" ? [start] : [];
}

/** With `suppliesEntry`, `run` gives programs this entry, which the system may lack. */
export function terminfoDialect(name: string, model: Model, suppliesEntry: boolean): Dialect {
  const { entry, caps } = model;
  const size = sizeOf(model);
  const isUtf8 = readsUtf8(model);
  const typed = typedIn(model);
  const names = once(() => namingTable(model));
  const largest = once(() => largestSize(model, size));
  const grammar = once(() => grammarOf(model, names));
  return {
    name,
    summary: entry.description,
    size,
    sizes: {
      min: { cols: 1, rows: 1 },
      get max() {
        return largest();
      },
    },
    windowed: model.isModern || (model.isEcma && caps.lines === undefined),
    ...(caps.xmc && { options: [ALL_COOKIES] }),
    unixTty: true,
    createParser: (sink, options) => new TerminfoParser(sink, options, grammar()),
    device: (options) => terminfoDevice(model, size, options),
    get codes() {
      return codesOf(model, names(), largest());
    },
    ...(typed && { charset: typed }),
    charsets: isUtf8 ? "any" : "single-byte",
    keyboard: keyboardOf(model, typed, false),
    term: entry.names[0],
    terms: entry.names,
    ...(suppliesEntry && { terminfo: suppliedEntry(model) }),
    reply: replier(model),
    capture: {
      newline: "\r\n",
      binary: true,
      addressesWithLf: addressesWithLf(model),
      drawsPadding: true,
      ...(isUtf8 && { encoding: "utf8" }),
    },
  };
}
