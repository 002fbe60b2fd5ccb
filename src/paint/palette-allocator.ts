import { Attr, attrNames, colourValue, DEFAULT_COLOUR, hexColour, isPaletteColour, type Rgb } from "../ir/pen.js";
import type { Size } from "../ir/sink.js";
import type { Screen } from "../screen/screen.js";
import { isBrightened } from "../views/seen.js";
import { clearerShade, distance, isGrey, isReadable, nearest, nearestInHue } from "./colour.js";
import {
  type Device,
  freshPen,
  type Inks,
  type Pen,
  type SettableInks,
  type SourceColour,
  type SourcePen,
} from "./device.js";
import type { ColourMode } from "./pen-mapper.js";
import type { PenChoice } from "./target-pen.js";
import type { TargetWriter } from "./target-writer.js";

/** The attributes for a target with no colours. */
export const monochromeAttrs = ({ attrs, standsOut }: SourcePen): number =>
  standsOut ? attrs | Attr.inverse : attrs & ~Attr.inverse;

/** Chooses among the few colours of a legacy target, and shares them out where its entries can be set. */
export class PaletteAllocator {
  /** What each entry holds now. */
  readonly #colours: Rgb[];
  readonly #flashes: Rgb[];
  #border: readonly Rgb[];
  readonly #taken = new Set<number>();
  #count = 0;
  /** The entry behind the whole screen, on a machine that has only one paper. */
  #screenPaper: number;
  /** The source has the same palette. Where entries can be set, each can then keep its number. */
  readonly samePalette: boolean;
  /** The target shows a cell only as normal or inverse. */
  isMonochrome: boolean;
  readonly #match: typeof nearest;

  constructor(
    private readonly device: Device,
    private readonly source: Screen,
    private readonly mode: ColourMode,
    private readonly writer: Pick<TargetWriter, "sendSetting" | "forgetPen">,
  ) {
    this.#colours = [...(device.inks?.palette ?? [])];
    const { flashes = this.#colours, border } = device.inks?.settable ?? {};
    this.#flashes = [...flashes];
    this.#border = border ? [border.fresh, border.fresh] : [];
    this.#screenPaper = device.inks?.paper ?? 0;
    this.#match = device.inks?.matchesHue ? nearestInHue : nearest;
    this.isMonochrome = !device.inks && !device.choosePen;
    this.samePalette = String(source.setup.palette) === String(this.#colours);
  }

  /** The target is blank, so every entry is free again. */
  release(size: Size): void {
    const { inks } = this.device;
    if (!inks) return;
    this.#count = inks.settable?.count(size) ?? inks.palette.length;
    this.isMonochrome = this.#count === 2 && (inks.settable !== undefined || !this.samePalette);
    this.#taken.clear();
    this.#taken.add(inks.ink).add(inks.paper);
    this.followSource();
  }

  /** Gives the entries that stand for the source's own their present colours. */
  followSource(): void {
    const { inks } = this.device;
    if (inks?.screenPaper?.set) this.#setScreenPaper(inks);
    if (!inks?.settable) return;
    if (this.samePalette) {
      this.followOwnKind();
    } else if (this.mode === "machine") {
      this.#setEntry(inks, inks.paper, this.source.paperRgb(DEFAULT_COLOUR));
      this.#setEntry(inks, inks.ink, this.source.inkRgb(DEFAULT_COLOUR), this.#colours[inks.paper]);
    }
  }

  /** A source of the target's own kind also keeps its border and the flashing of its inks, which change no cell. */
  followOwnKind(): void {
    const { source } = this;
    const settable = this.device.inks?.settable;
    if (!settable || !this.samePalette) return;
    for (let entry = 0; entry < (settable.flashes?.length ?? this.#count); entry++) {
      const rgb = source.colours[entry];
      this.#send(settable, entry, rgb, settable.flashes ? (source.flashes[entry] ?? rgb) : rgb);
    }
    const wanted = source.borderColours;
    if (!settable.border || !wanted || (wanted[0] === this.#border[0] && wanted[1] === this.#border[1])) return;
    this.writer.sendSetting(
      settable.border.set(nearest(wanted[0], settable.colours), nearest(wanted[1], settable.colours)),
    );
    this.#border = wanted;
  }

  /** The target has gone back to its normal paper by itself. */
  noteNormalPaper(): void {
    this.#screenPaper = this.device.inks?.paper ?? 0;
  }

  choose(pen: SourcePen): PenChoice {
    const { inks, attrs = 0, together } = this.device;
    const shown = together?.((inks ? pen.attrs : monochromeAttrs(pen)) & attrs) ?? attrs;
    const lost = pen.attrs & ~shown & ~(inks || !pen.standsOut ? Attr.inverse : 0);
    const lostStyle = lost === 0 ? undefined : attrNames(lost)[0];
    if (inks) return { ...this.#chooseInks(inks, pen, shown), lostStyle };
    return {
      ...freshPen(this.device),
      attrs: monochromeAttrs(pen) & shown,
      lostStyle,
      lostColour: this.#droppedColour(pen),
    };
  }

  /** Whether the target keeps text in this pen without showing it. */
  hides({ ink, paper, attrs }: Pen): boolean {
    const { inks, choosePen } = this.device;
    if (attrs & Attr.conceal) return true;
    if (choosePen) return ink === paper && ink !== freshPen(this.device).ink;
    // A screen that holds only pixels keeps nothing of a glyph in its paper's own entry.
    if (!inks || (ink === paper && (inks.storesPixels || inks.settable))) return false;
    return this.#colours[ink] === this.#colours[inks.screenPaper ? this.#screenPaper : paper];
  }

  #droppedColour({ ink, paper, highlighted }: SourcePen): string | undefined {
    if (highlighted) return `${hexColour(paper.rgb)} dropped`;
    return ink.rgb === this.source.inkRgb(DEFAULT_COLOUR) ? undefined : `${hexColour(ink.rgb)} dropped`;
  }

  #chooseInks(inks: Inks, pen: SourcePen, shown: number): PenChoice {
    const attrs = pen.attrs & shown;
    const swap = (pen.attrs & ~shown & Attr.inverse) !== 0;
    const [front, back] = swap ? [pen.paper, pen.ink] : [pen.ink, pen.paper];
    const [normalFront, normalBack] = swap ? [inks.paper, inks.ink] : [inks.ink, inks.paper];
    if (inks.screenPaper) return this.#chooseOnOnePaper(inks, pen, shown);
    if (this.#keepsNumber(front) && this.#keepsNumber(back)) {
      return { ink: colourValue(front.colour), paper: colourValue(back.colour), attrs };
    }
    if (this.isMonochrome) {
      const [ink, paper] =
        pen.standsOut !== ((attrs & Attr.inverse) !== 0) ? [inks.paper, inks.ink] : [inks.ink, inks.paper];
      return { ink, paper, attrs, lostColour: this.#droppedColour(pen) };
    }
    const paper = back.normal ? normalBack : this.#paperFor(inks, back.rgb, pen.highlighted);
    const isUnseen = pen.hidden && front.rgb === back.rgb;
    const own = front.normal ? normalFront : this.#entryOfNumber(inks, pen, front);
    // The target brightens a bold ink, so that can be read even on its own colour.
    const isBright = own !== undefined && !front.normal && isBrightened(this.source, front.colour, attrs);
    const best = isUnseen ? paper : isBright ? own : this.#readableEntry(inks, front, back, paper, own);
    const ink = inks.inkOn?.(paper, best) ?? best;
    return { ink, paper, attrs, lostColour: this.#change(front, ink) ?? this.#change(back, paper) };
  }

  #entryOfNumber({ isInAnsiOrder }: Inks, { themed }: SourcePen, { colour }: SourceColour): number | undefined {
    const hasEntry = isPaletteColour(colour) && colourValue(colour) < this.#count;
    return isInAnsiOrder && themed && hasEntry ? colourValue(colour) : undefined;
  }

  #paperFor(inks: Inks, rgb: Rgb, highlighted: boolean): number {
    const count = Math.min(this.#count, inks.papers ?? this.#count);
    const entry = this.#entryFor(inks, rgb, count);
    const wouldVanish = highlighted && this.mode === "theme" && entry === inks.paper && this.#colours[entry] !== rgb;
    if (!wouldVanish || !inks.keepsHighlights) return entry;
    return this.#match(rgb, this.#colours.slice(0, count), (other) => other !== entry);
  }

  /** The target's own paper stands for the source's only until a program changes that. */
  #setScreenPaper({ screenPaper, paper }: Inks): void {
    const { source } = this;
    const rgb = source.paperRgb(DEFAULT_COLOUR);
    const isNormal = this.mode === "theme" && rgb === source.startRgb(source.setup.paper);
    const entry = isNormal ? paper : this.#match(rgb, this.#colours);
    if (entry === this.#screenPaper) return;
    this.writer.sendSetting(screenPaper?.set?.(entry) ?? "");
    // A terminal that lacks this control may take its colour for the ink.
    this.writer.forgetPen();
    this.#screenPaper = entry;
  }

  /** A cell is an ink on the screen's paper, or in inverse that paper on an ink. */
  #chooseOnOnePaper(inks: Inks, pen: SourcePen, shown: number): PenChoice {
    const inverse = (pen.attrs & Attr.inverse) !== 0;
    const [front, back] = inverse ? [pen.paper, pen.ink] : [pen.ink, pen.paper];
    const onInk = (inverse || pen.highlighted) && (shown & Attr.inverse) !== 0;
    const [coloured, other] = onInk ? [back, front] : [front, back];
    const isNormalInk = coloured.normal && coloured === pen.ink;
    let ink =
      pen.hidden && !pen.highlighted && front.rgb === back.rgb
        ? this.#screenPaper
        : this.#readableEntry(inks, coloured, other, this.#screenPaper, isNormalInk ? inks.ink : undefined);
    // A modern terminal's colours only name a hue, so its text may take the shade that is easier to read.
    if (inks.matchesHue && pen.themed && !pen.picture && !onInk && ink !== this.#screenPaper)
      ink = clearerShade(ink, this.#colours, this.#colours[this.#screenPaper]);
    const attrs = (pen.attrs & shown & ~Attr.inverse) | (onInk ? Attr.inverse : 0);
    const lostColour = this.#change(coloured, ink) ?? this.#change(other, this.#screenPaper);
    return { ink, paper: inks.paper, attrs, lostColour };
  }

  #keepsNumber({ colour }: SourceColour): boolean {
    const isSettable = this.device.inks?.settable !== undefined;
    return this.samePalette && isSettable && isPaletteColour(colour) && colourValue(colour) < this.#count;
  }

  #change({ rgb, normal }: SourceColour, entry: number): string | undefined {
    const became = this.#colours[entry];
    return normal || became === rgb ? undefined : `${hexColour(rgb)} became ${hexColour(became)}`;
  }

  #readableEntry(
    inks: Inks,
    front: SourceColour,
    back: SourceColour,
    paper: number,
    normal: number | undefined,
  ): number {
    const wasApart = distance(front.rgb, back.rgb) || undefined;
    const readable = (rgb: Rgb): boolean => isReadable(rgb, this.#colours[paper], wasApart);
    const entry = normal ?? this.#entryFor(inks, front.rgb, this.#count, readable);
    if (readable(this.#colours[entry])) return entry;
    // White text for a dark theme is black text on a white paper, and the other way round.
    if (inks.matchesHue && back.normal && isGrey(front.rgb) && readable(this.#colours[inks.ink])) return inks.ink;
    const usable = this.#colours.slice(0, this.#count);
    const better = this.#match(front.rgb, usable, (other) => readable(usable[other]));
    const best = better >= 0 ? better : nearest(front.rgb, usable, (other) => usable[other] !== usable[paper]);
    this.#taken.add(best);
    return best >= 0 ? best : entry;
  }

  #entryFor(inks: Inks, rgb: Rgb, count: number, suits: (rgb: Rgb) => boolean = () => true): number {
    const usable = this.#colours.slice(0, count);
    let entry = this.#match(rgb, usable);
    if (inks.settable && !this.samePalette) {
      const { colours } = inks.settable;
      const wanted = colours[nearest(rgb, colours, (index) => suits(colours[index]))];
      const free = usable.findIndex((_, other) => !this.#taken.has(other));
      if (usable.includes(wanted)) entry = this.#setEntry(inks, usable.indexOf(wanted), wanted);
      else if (free >= 0) entry = this.#setEntry(inks, free, wanted);
    }
    this.#taken.add(entry);
    return entry;
  }

  #setEntry({ settable }: Inks, entry: number, rgb: Rgb, unlike?: Rgb): number {
    if (!settable) return entry;
    const index = nearest(rgb, settable.colours, (other) => settable.colours[other] !== unlike);
    this.#send(settable, entry, settable.colours[index], settable.colours[index]);
    return entry;
  }

  #send(settable: SettableInks, entry: number, rgb: Rgb, flash: Rgb): void {
    if (this.#colours[entry] === rgb && this.#flashes[entry] === flash) return;
    const [first, second] = [rgb, flash].map((wanted) => nearest(wanted, settable.colours));
    if (this.#colours[entry] === settable.colours[first] && this.#flashes[entry] === settable.colours[second]) return;
    this.writer.sendSetting(settable.set(entry, first, second));
    this.#colours[entry] = settable.colours[first];
    this.#flashes[entry] = settable.colours[second];
  }
}
