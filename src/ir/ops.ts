import type { Display } from "./display.js";
import {
  type AttrName,
  attrNames,
  type Colour,
  colourValue,
  DEFAULT_COLOUR,
  hexColour,
  isPaletteColour,
  type Rgb,
} from "./pen.js";
import { type QueryKind, type Setup, type Sink, type UnsupportedKind, WIDE_TAIL } from "./sink.js";

export const IR_VERSION = 2;

/** `"default"`, a palette index, or `"#rrggbb"`. */
export type OpColour = number | string;

interface Rectangle {
  top: number;
  left: number;
  bottom: number;
  right: number;
}

type OpDisplay = Omit<Display, "border" | "flashes"> & { border?: string; flashes?: string[] };

/** The IR as values: what `parse` returns, and one line of the JSON Lines form. `Sink` explains each op. */
export type Op =
  | {
      op: "start";
      version: number;
      cols: number;
      rows: number;
      ink: OpColour;
      paper: OpColour;
      palette: string[];
      themed: boolean;
      art?: boolean;
      leftMargin?: number;
      topMargin?: number;
      hidesCursor?: boolean;
      display?: OpDisplay;
    }
  | { op: "text"; text: string; codes?: number[] }
  | { op: "move"; row: number; col: number }
  | { op: "newline"; soft: boolean }
  | ({ op: "erase" } & Rectangle)
  // A `feed` is a `scroll` with `fed` set, so that a reader that only draws need not know the difference.
  | ({ op: "scroll"; up: number; back: number; fed?: boolean; soft?: boolean } & Rectangle)
  | { op: "join"; row: number; left: number; right: number; joined: boolean }
  // A link is a field and no op of its own, since a reader passes over only the fields that it does not know.
  | { op: "pen"; ink: OpColour; paper: OpColour; attrs: AttrName[]; fill: OpColour; link?: string }
  | { op: "enlarge"; row: number; attrs: AttrName[] }
  | { op: "palette"; index: number; rgb: string; flash?: string }
  | { op: "border"; rgb: string; flash?: string }
  | { op: "reverse"; on: boolean }
  | { op: "charset"; glyphs: string }
  | { op: "shape"; code: number; rows: number[] }
  | { op: "cursor"; visible: boolean }
  | { op: "bell" }
  | { op: "resize"; cols: number; rows: number }
  | { op: "buffer"; alternate: boolean }
  | { op: "title"; text: string }
  | { op: "query"; kind: QueryKind | "key"; row: number; col: number }
  | { op: "unsupported"; kind: UnsupportedKind; reason: string; offset: number; detail?: string; drawing?: true };

function opColour(colour: Colour): OpColour {
  if (colour === DEFAULT_COLOUR) return "default";
  return isPaletteColour(colour) ? colourValue(colour) : hexColour(colourValue(colour));
}

const opDisplay = ({ border, flashes, ...rest }: Display): OpDisplay => ({
  ...rest,
  ...(border !== undefined && { border: hexColour(border) }),
  ...(flashes && { flashes: flashes.map(hexColour) }),
});

const flashingColour = (rgb: Rgb, flash = rgb): { rgb: string; flash?: string } => ({
  rgb: hexColour(rgb),
  ...(flash !== rgb && { flash: hexColour(flash) }),
});

/** A run of text is cut at this length. Only a flood of combining marks can make a run longer than a row. */
const LONGEST_RUN = 4096;

/** Turns calls into `Op` values. Adjacent runs of text are joined, so the ops do not depend on how input is cut. */
export class OpRecorder implements Sink {
  private run = "";
  private codes: number[] | undefined;

  constructor(private readonly onOp: (op: Op) => void) {}

  /** Hands over the run of text that is being gathered. */
  flush(): void {
    if (this.run !== "") this.onOp({ op: "text", text: this.run, ...(this.codes && { codes: this.codes }) });
    this.run = "";
    this.codes = undefined;
  }

  private record(op: Op): void {
    this.flush();
    this.onOp(op);
  }

  start(setup: Setup): void {
    const { cols, rows, ink, paper, palette, themed = false, art = false, leftMargin, topMargin, display } = setup;
    const colours = { ink: opColour(ink), paper: opColour(paper), palette: palette.map(hexColour), themed };
    const extras = {
      ...(leftMargin && { leftMargin }),
      ...(topMargin && { topMargin }),
      ...(setup.hidesCursor && { hidesCursor: true }),
      ...(display && { display: opDisplay(display) }),
    };
    this.record({ op: "start", version: IR_VERSION, cols, rows, ...colours, art, ...extras });
  }

  text(glyphs: Int32Array, count: number, codes?: Uint8Array): void {
    if ((codes === undefined) !== (this.codes === undefined)) this.flush();
    if (codes) this.codes = [...(this.codes ?? []), ...codes.subarray(0, count)];
    for (let at = 0; at < count; at++) if (glyphs[at] !== WIDE_TAIL) this.run += String.fromCodePoint(glyphs[at]);
  }

  ascii(bytes: DataView, from: number, count: number): void {
    if (this.codes) this.flush();
    for (let at = from; at < from + count; at++) this.run += String.fromCharCode(bytes.getUint8(at));
  }

  combine(mark: number): void {
    if (this.codes || this.run.length >= LONGEST_RUN) this.flush();
    this.run += String.fromCodePoint(mark);
  }

  move(row: number, col: number): void {
    this.record({ op: "move", row, col });
  }

  newline(soft: boolean): void {
    this.record({ op: "newline", soft });
  }

  erase(top: number, left: number, bottom: number, right: number): void {
    this.record({ op: "erase", top, left, bottom, right });
  }

  scroll(top: number, left: number, bottom: number, right: number, up: number, back: number): void {
    this.record({ op: "scroll", top, left, bottom, right, up, back });
  }

  feed(top: number, left: number, bottom: number, right: number, up: number, soft?: boolean): void {
    const wrap = soft !== undefined && { soft };
    this.record({ op: "scroll", top, left, bottom, right, up, back: 0, fed: true, ...wrap });
  }

  join(row: number, left: number, right: number, joined: boolean): void {
    this.record({ op: "join", row, left, right, joined });
  }

  pen(ink: Colour, paper: Colour, attrs: number, fill: Colour, link?: string): void {
    const colours = { ink: opColour(ink), paper: opColour(paper), fill: opColour(fill) };
    this.record({ op: "pen", ...colours, attrs: attrNames(attrs), ...(link !== undefined && { link }) });
  }

  enlarge(row: number, parts: number): void {
    this.record({ op: "enlarge", row, attrs: attrNames(parts) });
  }

  palette(index: number, rgb: Rgb, flash?: Rgb): void {
    this.record({ op: "palette", index, ...flashingColour(rgb, flash) });
  }

  border(rgb: Rgb, flash?: Rgb): void {
    this.record({ op: "border", ...flashingColour(rgb, flash) });
  }

  reverse(on: boolean): void {
    this.record({ op: "reverse", on });
  }

  charset(glyphs: ArrayLike<number>): void {
    this.record({ op: "charset", glyphs: String.fromCodePoint(...Array.from(glyphs)) });
  }

  shape(code: number, rows: Uint8Array): void {
    this.record({ op: "shape", code, rows: [...rows] });
  }

  cursor(visible: boolean): void {
    this.record({ op: "cursor", visible });
  }

  bell(): void {
    this.record({ op: "bell" });
  }

  resize(cols: number, rows: number): void {
    this.record({ op: "resize", cols, rows });
  }

  buffer(alternate: boolean): void {
    this.record({ op: "buffer", alternate });
  }

  title(text: string): void {
    this.record({ op: "title", text });
  }

  query(kind: QueryKind | "key", row: number, col: number): void {
    this.record({ op: "query", kind, row, col });
  }

  unsupported(kind: UnsupportedKind, reason: string, offset: number, detail?: string, isDrawing?: boolean): void {
    this.record({
      op: "unsupported",
      kind,
      reason,
      offset,
      ...(detail && { detail }),
      ...(isDrawing && { drawing: true }),
    });
  }
}
