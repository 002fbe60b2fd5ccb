import { Attr, attrNames, colourValue, DEFAULT_COLOUR, hexColour, isPaletteColour, type Rgb } from "../ir/pen.js";
import type { Size } from "../ir/sink.js";
import type { Screen } from "../screen/screen.js";
import { distance, isReadable, nearest } from "./colour.js";
import type { Device, Inks, Look, Pen, Tint } from "./device.js";
import type { Choice, ColourMode } from "./pens.js";

const MONOCHROME: Pen = { ink: 1, paper: 0, attrs: 0 };

/** The pen of a machine that has just started. */
export function freshPen({ inks, choosePen }: Device): Pen {
  if (inks) return { ink: inks.ink, paper: inks.paper, attrs: 0 };
  return choosePen ? { ink: DEFAULT_COLOUR, paper: DEFAULT_COLOUR, attrs: 0 } : MONOCHROME;
}

/** The attributes for a target with no colours, where a highlight becomes inverse. */
export const monochromeAttrs = (look: Look): number => (look.highlighted ? look.attrs | Attr.inverse : look.attrs);

/** Chooses among the few colours of a legacy target, and shares them out where they can be mixed. */
export class InkPots {
  /** What each entry holds now. */
  private readonly colours: Rgb[];
  private readonly taken = new Set<number>();
  private count = 0;
  /** The source has the same palette, so each of its entries can keep its number. */
  private readonly mirrors: boolean;

  constructor(
    private readonly device: Device,
    private readonly source: Screen,
    private readonly mode: ColourMode,
    private readonly send: (bytes: string) => void,
  ) {
    this.colours = [...(device.inks?.palette ?? [])];
    this.mirrors = device.inks?.mixer !== undefined && String(source.setup.palette) === String(this.colours);
  }

  /** The target is blank, so every entry is free again. */
  release(size: Size): void {
    const { inks } = this.device;
    if (!inks) return;
    this.count = inks.mixer?.count(size) ?? inks.palette.length;
    this.taken.clear();
    this.taken.add(inks.ink).add(inks.paper);
    this.followSource();
  }

  /** Gives the entries that stand for the source's own their present colours. */
  followSource(): void {
    const { inks } = this.device;
    if (!inks?.mixer) return;
    if (this.mirrors) {
      for (let entry = 0; entry < this.count; entry++) this.pour(inks, entry, this.source.colours[entry]);
    } else if (this.mode === "machine") {
      this.pour(inks, inks.paper, this.source.paperRgb(DEFAULT_COLOUR));
      this.pour(inks, inks.ink, this.source.inkRgb(DEFAULT_COLOUR), this.colours[inks.paper]);
    }
  }

  choose(look: Look): Choice {
    const { inks, attrs: shown = 0 } = this.device;
    const lost = look.attrs & ~shown & ~(inks ? Attr.inverse : 0);
    const lostStyle = lost === 0 ? undefined : attrNames(lost)[0];
    if (inks) return { ...this.chooseInks(inks, look, shown), lostStyle };
    return { ...MONOCHROME, attrs: monochromeAttrs(look) & shown, lostStyle, lostColour: this.droppedColour(look) };
  }

  private droppedColour({ ink, paper, highlighted }: Look): string | undefined {
    if (highlighted) return `${hexColour(paper.rgb)} dropped`;
    return ink.rgb === this.source.inkRgb(DEFAULT_COLOUR) ? undefined : `${hexColour(ink.rgb)} dropped`;
  }

  private chooseInks(inks: Inks, look: Look, shown: number): Choice {
    const attrs = look.attrs & shown;
    const swap = (look.attrs & ~shown & Attr.inverse) !== 0;
    const [front, back] = swap ? [look.paper, look.ink] : [look.ink, look.paper];
    const [normalFront, normalBack] = swap ? [inks.paper, inks.ink] : [inks.ink, inks.paper];
    if (this.mirrored(front) && this.mirrored(back)) {
      return { ink: colourValue(front.colour), paper: colourValue(back.colour), attrs };
    }
    if (this.count === 2) {
      const [ink, paper] = swap || look.highlighted ? [inks.paper, inks.ink] : [inks.ink, inks.paper];
      return { ink, paper, attrs, lostColour: this.droppedColour(look) };
    }
    const paper = back.normal
      ? normalBack
      : this.entryFor(inks, back.rgb, Math.min(this.count, inks.papers ?? this.count));
    const ink = this.readableEntry(inks, front, back, paper, front.normal ? normalFront : undefined);
    return { ink, paper, attrs, lostColour: this.change(front, ink) ?? this.change(back, paper) };
  }

  private mirrored({ colour }: Tint): boolean {
    return this.mirrors && isPaletteColour(colour) && colourValue(colour) < this.count;
  }

  private change({ rgb, normal }: Tint, entry: number): string | undefined {
    const became = this.colours[entry];
    return normal || became === rgb ? undefined : `${hexColour(rgb)} became ${hexColour(became)}`;
  }

  private readableEntry(inks: Inks, front: Tint, back: Tint, paper: number, normal: number | undefined): number {
    const hidden = front.rgb === back.rgb && !(this.source.setup.themed && front.normal !== back.normal);
    // A machine that mixes its inks stores pixels, and would lose a glyph written in its paper's ink.
    if (hidden && !inks.mixer) return paper;
    const wasApart = distance(front.rgb, back.rgb) || undefined;
    const readable = (rgb: Rgb): boolean => isReadable(rgb, this.colours[paper], wasApart);
    const entry = normal ?? this.entryFor(inks, front.rgb, this.count, readable);
    if (readable(this.colours[entry])) return entry;
    const usable = this.colours.slice(0, this.count);
    const better = nearest(front.rgb, usable, (other) => readable(usable[other]));
    const best = better >= 0 ? better : nearest(front.rgb, usable, (other) => usable[other] !== usable[paper]);
    this.taken.add(best);
    return best >= 0 ? best : entry;
  }

  private entryFor(inks: Inks, rgb: Rgb, count: number, suits: (rgb: Rgb) => boolean = () => true): number {
    const usable = this.colours.slice(0, count);
    let entry = nearest(rgb, usable);
    if (inks.mixer && !this.mirrors) {
      const { colours } = inks.mixer;
      const wanted = colours[nearest(rgb, colours, (index) => suits(colours[index]))];
      const free = usable.findIndex((_, other) => !this.taken.has(other));
      if (usable.includes(wanted)) entry = usable.indexOf(wanted);
      else if (free >= 0) entry = this.pour(inks, free, wanted);
    }
    this.taken.add(entry);
    return entry;
  }

  private pour({ mixer }: Inks, entry: number, rgb: Rgb, unlike?: Rgb): number {
    if (!mixer) return entry;
    const index = nearest(rgb, mixer.colours, (other) => mixer.colours[other] !== unlike);
    if (this.colours[entry] !== mixer.colours[index]) this.send(mixer.set(entry, index));
    this.colours[entry] = mixer.colours[index];
    return entry;
  }
}
