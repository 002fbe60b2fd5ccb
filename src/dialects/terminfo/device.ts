// A terminal as a target, made from its entry.
import type { Size } from "../../ir/sink.js";
import { type Device, type LastColumn, withWrapOff } from "../../paint/device.js";
import type { TargetOptions } from "../dialect.js";
import { glyphBytes } from "../kit/charset.js";
import type { StringName } from "../kit/terminfo.js";
import { PLAIN_PEN, penControls, type Send } from "./device-pen.js";
import { glyphSets, lineGlyphs, readsUtf8 } from "./glyphs.js";
import type { Model } from "./model.js";
import { paddingAt } from "./padding.js";
import { Template } from "./parameters.js";

/** The commands whose delay is for each row of the screen. */
const ON_ALL_ROWS: readonly StringName[] = ["clear", "ed", "il", "il1", "dl", "dl1", "ind", "ri", "csr"];
const [PLAIN, LINES] = [0, 1];

function sender(model: Model, baud: number | undefined, { rows }: Size): Send {
  const [forOne, forAll] = [1, rows].map((count) =>
    baud === undefined ? undefined : paddingAt(baud, model.caps, count),
  );
  const address = model.anyAddress === undefined ? undefined : new Template(model.anyAddress);
  return (name, ...parameters) =>
    name === "cup" && address
      ? address.run(parameters, forOne)
      : model.spell(name, parameters, ON_ALL_ROWS.includes(name) ? forAll : forOne);
}

/** Whether the terminal prints on paper, or overstrikes and so cannot erase what it has drawn. */
const isTeletype = ({ caps }: Model): boolean => caps.hc === true || caps.os === true;

/** On some terminals a CR is a whole new line. */
const carriageReturnOf = (model: Model, send: Send): string | undefined =>
  send("cr") || (model.spell("nel") === "\r" ? undefined : "\r");

function newlineOf(model: Model, send: Send): string {
  const back = carriageReturnOf(model, send);
  if (back === undefined) return send("nel");
  const feed = (["ind", "cud1"] as const).find((name) => model.spell(name) === "\n");
  if (feed || model.isEcma) return back + (feed ? send(feed) : "\n");
  // A new line that is only a return and a step down would not scroll.
  const isStep = model.has("cud1") && model.spell("nel").includes(model.spell("cud1"));
  const feedsAsItSteps = model.has("ind") && model.spell("ind") === model.spell("cud1");
  return (isStep || feedsAsItSteps ? "" : send("nel")) || back + (send("ind") || "\n");
}

type Counting = (count: number) => string;

/** The shorter of one command with a count and of that many single ones. */
function counting(model: Model, send: Send, counted: StringName, single?: StringName): Counting | undefined {
  const once = single && model.hasControl(single) ? send(single) : undefined;
  if (!model.hasControl(counted)) return once === undefined ? undefined : (count) => once.repeat(count);
  return (count) => {
    const whole = send(counted, count);
    return once !== undefined && once.length * count < whole.length ? once.repeat(count) : whole;
  };
}

/** Without a way to stop the wrap, the last glyph is written one column early, and pushed into place. */
function lastColumnOf(model: Model, send: Send, always: boolean): LastColumn | undefined {
  if (model.has("rmam") && model.has("smam")) return withWrapOff(send("rmam"), send("smam"), always);
  const left = counting(model, send, "cub", "cub1")?.(1);
  const open = counting(model, send, "ich", "ich1")?.(1);
  const hasMode = model.has("smir") && model.has("rmir");
  if (left === undefined || (open === undefined && !hasMode)) return undefined;
  const [before, after] = hasMode ? [send("smir"), send("ip") + send("rmir")] : [open, send("ip")];
  // Asking for a pen again ends line drawing before the control that follows.
  return {
    width: 2,
    always,
    write: ({ pen, glyph }) => pen(1) + glyph(1) + pen(0) + left + before + glyph(0) + pen(0) + after,
  };
}

function scroller(model: Model, send: Send): Device["scroll"] {
  const { da, db, ndscr } = model.caps;
  if (!model.has("csr") || da || db || ndscr) return undefined;
  return (top, bottom, up, { rows }) => {
    const step = send(up > 0 ? "ind" : "ri");
    if (step === "" || bottom - top < 2) return undefined;
    const toEdge = send("cup", up > 0 ? bottom - 1 : top, 0);
    return send("csr", top, bottom - 1) + toEdge + step.repeat(Math.abs(up)) + send("csr", 0, rows - 1);
  };
}

type Optional<Shape> = { [Name in keyof Shape]?: Shape[Name] | undefined };

function screenControls(model: Model, send: Send): Optional<Device> {
  const { am, xenl, db } = model.caps;
  const fixed = (name: StringName): string | undefined => (model.hasControl(name) ? send(name) : undefined);
  // After the last column, such a terminal may be on either row, so only `cup` is reliable there.
  const isUnsure = am && xenl && !model.isEcma && model.has("cup");
  // Where an entry gives two commands the same bytes, only the second of each pair here is trusted.
  const isSame = (one: StringName, other: StringName): boolean => model.spell(one, [2]) === model.spell(other, [2]);
  return {
    ...(isUnsure && { carriageReturn: undefined }),
    home: fixed("home"),
    moveTo: model.has("cup") ? (row, col) => send("cup", row, col) : undefined,
    toColumn: model.hasControl("hpa") && !isUnsure ? (col) => send("hpa", col) : undefined,
    up: counting(model, send, "cuu", "cuu1"),
    down: counting(model, send, "cud", isSame("cud1", "nel") || isSame("cud1", "ri") ? undefined : "cud1"),
    left: counting(model, send, "cub", "cub1"),
    right: counting(model, send, "cuf", "cuf1"),
    clear: fixed("clear") && (isSame("clear", "ed") ? send("cup", 0, 0) : "") + send("clear"),
    eraseToRowEnd: isSame("el", "ed") ? undefined : fixed("el"),
    eraseCells: isSame("ech", "ich") || isSame("ech", "dch") ? undefined : counting(model, send, "ech"),
    insertRows: db ? undefined : counting(model, send, "il", "il1"),
    deleteRows: db ? undefined : counting(model, send, "dl", "dl1"),
    scroll: scroller(model, send),
    showCursor: model.has("civis") ? fixed("cnorm") : undefined,
    hideCursor: model.has("cnorm") ? fixed("civis") : undefined,
    lastColumn: am && (!xenl || isUnsure) ? lastColumnOf(model, send, isUnsure === true) : undefined,
  };
}

function glyphControls(model: Model, send: Send, { codePage }: TargetOptions): Optional<Device> {
  if (codePage ? !codePage.characters : model.isModern && readsUtf8(model)) return {};
  const leadIn = model.spell("cup").charCodeAt(0);
  const { ascii, lines } = glyphSets(
    model,
    codePage,
    (byte) => byte === leadIn || (model.caps.hz === true && byte === 0x7e),
  );
  const isListed = (byte: number): boolean => model.lore.lines !== undefined || lineGlyphs(model).has(byte);
  const plain = glyphBytes(ascii.map((glyph, byte) => (byte < 0x20 ? 0 : glyph)));
  const canShift =
    model.has("smacs") && model.has("rmacs") && !(model.caps.xmc && model.spell("smacs").includes(model.spell("rmso")));
  const shifted = glyphBytes(
    lines.map((glyph, byte) => (canShift && byte > 0x20 && !plain.has(glyph) && isListed(byte) ? glyph : 0)),
  );
  if (shifted.size === 0) return { glyphs: plain };
  const [start, end] = [send("enacs") + send("smacs"), send("rmacs")];
  return {
    glyphs: new Map([...plain, ...shifted]),
    encodeGlyph(codePoint, bytes, _pen, shift) {
      const wanted = shifted.has(codePoint) ? LINES : PLAIN;
      return { bytes: (wanted === shift ? "" : wanted === LINES ? start : end) + bytes, shift: wanted };
    },
    endShift: () => end,
    shiftIsFragile: true,
  };
}

export function terminfoDevice(model: Model, size: Size, options: TargetOptions): Device {
  const { am, xenl, xon } = model.caps;
  const send = sender(model, options.baud, size);
  const pens = isTeletype(model) ? {} : penControls(model, send);
  const parts: Optional<Device> = {
    carriageReturn: carriageReturnOf(model, send),
    bell: send("bel") || undefined,
    autoWrap: am === true && !xenl,
    hasFlowControl: xon,
    ...glyphControls(model, send, options),
    ...pens,
    ...(isTeletype(model) ? { hasScrollback: model.caps.hc } : screenControls(model, send)),
  };
  const plain = parts.pen?.(PLAIN_PEN, undefined) ?? "";
  const reset = parts.clear && (parts.endShift?.(LINES) ?? "") + plain + (parts.showCursor ?? "") + parts.clear;
  const given = Object.entries({ ...parts, reset }).filter(([, value]) => value !== undefined);
  return { ...Object.fromEntries(given), newline: newlineOf(model, send) };
}
