// A terminal as a target, made from its entry.

import type { Size } from "../../ir/sink.js";
import { type Device, type LastColumn, type Pen, withWrapOff } from "../../paint/device.js";
import type { TargetOptions } from "../dialect.js";
import { glyphBytes } from "../kit/charset.js";
import type { StringName } from "../kit/terminfo.js";
import { BLACK, LIGHT_GREY, XTERM_COLOURS } from "../xterm/pens.js";
import { ATTRIBUTES, attrOf, replacesOthers, sgrParameters, swapRedAndBlue } from "./attributes.js";
import { sgrCodes } from "./ecma.js";
import { glyphSets, lineGlyphs, readsUtf8 } from "./glyphs.js";
import type { Model } from "./model.js";
import { paddingAt, Template } from "./parameters.js";

/** Gives a capability's bytes, with their padding. */
type Send = (name: StringName, ...parameters: number[]) => string;

type PenControls = Pick<Device, "attrs" | "together" | "inks" | "pen" | "erasesWith" | "movesOnlyPlain">;

const NORMAL = { ink: LIGHT_GREY, paper: BLACK };
const PLAIN_PEN: Pen = { ...NORMAL, attrs: 0 };

/** The attributes that the terminal can both start and end. None is usable if they belong to cells and not to glyphs. */
function usableAttributes(model: Model): typeof ATTRIBUTES {
  const { xmc, xhp } = model.caps;
  if (xmc !== undefined || xhp) return [];
  const canEnd = (name: StringName): boolean =>
    model.has("sgr0") || (name === "smso" && model.has("rmso")) || (name === "smul" && model.has("rmul"));
  const usable = ATTRIBUTES.filter(([name]) => model.hasControl(name) && canEnd(name));
  // On a terminal with no reverse video, standout takes its place, whatever it looks like.
  return usable.filter(([name, , attr]) =>
    name === "smso" ? !usable.some(([other]) => other === "rev") : attrOf(model, name) === attr,
  );
}

/** Whether the capability ends both the attributes and the colours. */
const endsAll = (model: Model, name: StringName): boolean => model.isEcma && sgrCodes(model.spell(name)).includes(0);

const needsNormal = (to: Pen, from: Pen | undefined): boolean =>
  (["ink", "paper"] as const).some((part) => to[part] === NORMAL[part] && from?.[part] !== to[part]);

function colourChanger(model: Model, send: Send): (to: Pen, from: Pen | undefined) => string {
  const set = (direct: StringName, swapped: StringName, index: number): string =>
    model.has(direct) ? send(direct, index) : send(swapped, swapRedAndBlue(index));
  const canReset = model.has("op") && !endsAll(model, "op");
  return (to, from) => {
    const resets = canReset && needsNormal(to, from);
    const start = resets ? NORMAL : from;
    const ink = to.ink === start?.ink ? "" : set("setaf", "setf", to.ink);
    return (resets ? send("op") : "") + ink + (to.paper === start?.paper ? "" : set("setab", "setb", to.paper));
  };
}

function resetOf(model: Model, send: Send): string {
  if (!model.has("sgr0")) return [...new Set([send("rmso"), send("rmul")])].join("");
  const startsLines = model.has("smacs") && model.spell("sgr0").endsWith(model.spell("smacs"));
  return send("sgr0") + (startsLines ? send("rmacs") : "");
}

function penControls(model: Model, send: Send): PenControls {
  const { caps, colours } = model;
  const usable = usableAttributes(model);
  const hasColours = colours > 0 && caps.xmc === undefined && (model.hasControl("setab") || model.hasControl("setb"));
  const changeColours = hasColours ? colourChanger(model, send) : () => "";
  const usesSgr = !model.isEcma && model.has("sgr");
  const showsOne = caps.ma === 1 || (!usesSgr && usable.some(([name]) => replacesOthers(model, name)));
  const reset = resetOf(model, send);
  const starts = (attrs: number): typeof ATTRIBUTES => usable.filter(([, , attr]) => attrs & attr);
  const start = (attrs: number): string => [...new Set(starts(attrs).map(([name]) => send(name)))].join("");
  const setAll = (attrs: number): string =>
    usesSgr && attrs !== 0
      ? send("sgr", ...sgrParameters(starts(attrs).map(([, , , parameter]) => parameter)))
      : reset + start(attrs);
  // Some strings that start an attribute first end all others.
  const canAdd = !usesSgr && !showsOne && !usable.some(([name]) => sgrCodes(model.spell(name)).includes(0));
  const opEndsAll = hasColours && endsAll(model, "op");
  const resetsColours = model.isEcma && sgrCodes(reset).includes(0);
  return {
    attrs: usable.reduce((attrs, [, , attr]) => attrs | attr, 0),
    ...(showsOne && { together: (attrs) => starts(attrs)[0]?.[2] ?? 0 }),
    ...(hasColours && { inks: { palette: XTERM_COLOURS.slice(0, colours), ...NORMAL, isInAnsiOrder: true } }),
    erasesWith: hasColours && caps.bce ? "pen" : "unknown",
    movesOnlyPlain: !caps.msgr && usable.length > 0,
    pen(to, from) {
      if (opEndsAll && needsNormal(to, from)) return send("op") + start(to.attrs) + changeColours(to, PLAIN_PEN);
      if (usable.length === 0 || to.attrs === from?.attrs) return changeColours(to, from);
      if (from && canAdd && (from.attrs & ~to.attrs) === 0)
        return start(to.attrs & ~from.attrs) + changeColours(to, from);
      return setAll(to.attrs) + changeColours(to, resetsColours ? PLAIN_PEN : undefined);
    },
  };
}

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
  // A `nel` that is only a return and a step down would not scroll.
  const isStep = model.has("cud1") && model.spell("nel").includes(model.spell("cud1"));
  const feedsAsItSteps = model.has("ind") && model.spell("ind") === model.spell("cud1");
  return (isStep || feedsAsItSteps ? "" : send("nel")) || back + (send("ind") || "\n");
}

type Counting = (count: number) => string;

/** Sends one command with a count, or that many single ones, whichever is shorter. */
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
  // If an entry gives two commands the same bytes, the first that is passed to `isSame` is not trusted.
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

/**
 * An HP, among others, moves its own cursor at an arrow key and sends nothing until it has had `smkx`. DEC's kind need
 * no such code, and theirs would stop the keypad from typing digits.
 */
const arrowKeysOn = (model: Model, send: Send): string =>
  model.isEcma || !model.has("kcuu1") || model.spell("smkx") === "\x1b=" ? "" : send("smkx");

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
  const settings = arrowKeysOn(model, send) + (parts.endShift?.(LINES) ?? "") + plain + (parts.showCursor ?? "");
  const reset = parts.clear && settings + parts.clear;
  const given = Object.entries({ ...parts, reset }).filter(([, value]) => value !== undefined);
  return { ...Object.fromEntries(given), newline: newlineOf(model, send) };
}
