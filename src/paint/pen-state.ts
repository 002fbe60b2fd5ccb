import { isBlankGlyph } from "../screen/glyphs.js";
import { LINK_BITS, type Links } from "../screen/links.js";
import { PenRun } from "../screen/pen-runs.js";
import type { Row } from "../screen/row.js";
import { isAsciiGlyph } from "../util/ascii.js";
import { codePointName } from "../util/errors.js";
import { PreparedBytes } from "../util/output.js";
import { type Device, freshPen, type Pen } from "./device.js";
import type { GlyphEncoder } from "./glyph-encoder.js";
import type { Losses } from "./losses.js";
import { blankColourOf, NOT_BLANK, PenChanges, samePen, type TargetPen, targetPen } from "./target-pen.js";

const NO_CHANGE = new PreparedBytes("");
const run = new PenRun();

const unlinked = ({ ink, paper, attrs }: Pen): Pen => ({ ink, paper, attrs: attrs & ~LINK_BITS });

/** Whether a glyph that is shown in the pen `old` looks the same when it is written again in `pen`. */
const keepsLook = (glyph: number, old: PenRun, pen: TargetPen): boolean =>
  (isBlankGlyph(glyph) && pen.blankColour !== NOT_BLANK && blankColourOf(old) === pen.blankColour) ||
  (isAsciiGlyph(glyph) && samePen(old, pen));

/** The target's pen and shift state. It is a part of `TargetWriter`, which must send all bytes that it returns. */
export class PenState {
  readonly fresh: TargetPen;
  /** Not known after a control that may have changed it. */
  current: TargetPen | undefined;
  /** The bits of the link that is open. */
  link = 0;
  shift = 0;
  readonly #changes = new PenChanges((to, from) =>
    from && samePen(unlinked(to), unlinked(from))
      ? ""
      : (this.device.pen?.(unlinked(to), from && unlinked(from)) ?? ""),
  );

  constructor(
    private readonly device: Device,
    private readonly encoder: GlyphEncoder,
    private readonly losses: Losses,
    private readonly links: Links,
  ) {
    this.fresh = targetPen(freshPen(device));
    this.current = this.fresh;
  }

  is(pen: Pen): boolean {
    return this.current !== undefined && samePen(this.current, pen);
  }

  changeTo(pen: TargetPen): PreparedBytes {
    const bytes = this.is(pen) ? NO_CHANGE : this.#changes.between(this.current, pen);
    this.current = pen;
    return (pen.attrs & LINK_BITS) === this.link ? bytes : this.#withLink(bytes, pen.attrs & LINK_BITS);
  }

  /** These bytes are not remembered, since the same bits will later stand for another address. */
  #withLink({ text }: PreparedBytes, link: number): PreparedBytes {
    this.link = link;
    return new PreparedBytes((this.device.link?.(this.links.addressOf(link)) ?? "") + text);
  }

  /** The present pen if a space in it looks as one in `pen` does, and else `pen`. */
  forSpaces(pen: TargetPen): TargetPen {
    return this.current?.blankColour === pen.blankColour ? this.current : pen;
  }

  get survivesNewline(): boolean {
    const { current, device } = this;
    return !device.penAfterNewline || (current !== undefined && samePen(device.penAfterNewline(current), current));
  }

  noteNewline(): void {
    const pen = this.current && this.device.penAfterNewline?.(this.current);
    if (pen && !this.is(pen)) this.current = targetPen(pen);
  }

  endShift(): string {
    const bytes = this.shift === 0 ? "" : (this.device.endShift?.(this.shift) ?? "");
    this.shift = 0;
    return bytes;
  }

  /** What has to come before a control. */
  beforeControl(): string {
    return this.device.shiftIsFragile ? this.endShift() : "";
  }

  /** The bytes of a control now. */
  control(bytes: string, scrolls = false): string {
    const encoded = this.device.encodeControl?.(bytes, this.shift, scrolls);
    if (encoded) this.shift = encoded.shift;
    return encoded?.bytes ?? bytes;
  }

  /** The bytes that draw a glyph now. It counts one that does not come through. */
  encode(glyph: number): string {
    const { shapes } = this.encoder;
    if (!shapes) return this.#encodePlain(glyph);
    const { before, plain, isLost } = shapes.prepare(glyph);
    if (isLost) this.losses.add("glyph", `${codePointName(plain)} had to be drawn again after it was redefined`);
    return before + this.#encodePlain(plain);
  }

  #encodePlain(glyph: number): string {
    const found = this.encoder.lookUp(glyph);
    const encoded = this.encoder.encode(found, this.current ?? this.fresh, this.shift);
    const loss = found.loss ?? encoded?.loss;
    if (loss !== undefined) this.losses.add("glyph", loss);
    if (encoded) this.shift = encoded.shift;
    return (encoded ?? found).bytes;
  }

  /** Counts what `count` cells in this pen do not keep of the source's. */
  countLosses({ lostColour, lostStyle }: Pick<TargetPen, "lostColour" | "lostStyle">, count: number): void {
    if (lostColour !== undefined) this.losses.add("colour", lostColour, count);
    if (lostStyle !== undefined) this.losses.add("style", lostStyle, count);
  }

  /**
   * The bytes that write these cells again, and so move the cursor over them, unless that would change the shift state.
   * With no limit in `most` it is the only way, so it is taken even though it changes the pen of those cells.
   */
  reprint(shown: Row, from: number, to: number, most: number): string | undefined {
    const { current: pen, encoder, shift } = this;
    if (to - from > most || pen === undefined || encoder.shapes || this.device.paintRows) return undefined;
    let bytes = "";
    for (let col = from; col < to; col++) {
      if (most !== Number.POSITIVE_INFINITY && !keepsLook(shown.glyph(col), shown.linkedRunAt(col, run), pen))
        return undefined;
      const glyph = encoder.lookUp(shown.glyph(col));
      const encoded = encoder.encode(glyph, pen, shift);
      if (glyph.disturbing || (encoded && encoded.shift !== shift)) return undefined;
      bytes += (encoded ?? glyph).bytes;
    }
    return bytes;
  }
}
