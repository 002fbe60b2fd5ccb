// The attributes and colours of a terminal as a target.
import type { Device, Pen } from "../../paint/device.js";
import type { StringName } from "../kit/terminfo.js";
import { BLACK, LIGHT_GREY, XTERM_COLOURS } from "../xterm/palette.js";
import { ATTRIBUTES, attrOf, replacesOthers, sgrParameters, swapRedAndBlue } from "./attributes.js";
import { sgrCodes } from "./ecma.js";
import type { Model } from "./model.js";

/** Gives a capability's bytes, with their padding. */
export type Send = (name: StringName, ...parameters: number[]) => string;

type PenControls = Pick<Device, "attrs" | "together" | "inks" | "pen" | "erasesWith" | "movesOnlyPlain">;

const NORMAL = { ink: LIGHT_GREY, paper: BLACK };
export const PLAIN_PEN: Pen = { ...NORMAL, attrs: 0 };

/**
 * The attributes that the terminal can both start and end. None is usable if they belong to cells and not to glyphs.
 */
function usableAttributes(model: Model): typeof ATTRIBUTES {
  const { xmc, xhp } = model.caps;
  if (xmc !== undefined || xhp) return [];
  const canEnd = (name: StringName): boolean =>
    model.has("sgr0") || (name === "smso" && model.has("rmso")) || (name === "smul" && model.has("rmul"));
  const usable = ATTRIBUTES.filter(([name]) => model.hasControl(name) && canEnd(name));
  // Standout stands for reverse where there is none, whatever it looks like.
  return usable.filter(([name, , attr]) =>
    name === "smso" ? !usable.some(([other]) => other === "rev") : attrOf(model, name) === attr,
  );
}

/** Whether the string ends both the attributes and the colours. */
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

export function penControls(model: Model, send: Send): PenControls {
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
    ...(hasColours && { inks: { palette: XTERM_COLOURS.slice(0, colours), ...NORMAL } }),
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
