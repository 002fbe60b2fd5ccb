import { HiddenText } from "../../views/hidden-text.js";
import type { Emitter, PictureContext, Strips } from "../format.js";
import { Animation } from "./animation.js";
import { writeGif } from "./gif.js";
import { Tiles } from "./glyphs/tiles.js";
import type { Layout, Picture } from "./picture.js";
import { writePng } from "./png.js";
import { writeSvg } from "./svg.js";
import { TallPicture } from "./tall-picture.js";

type PictureWriter = (context: PictureContext, picture: Picture, layout: Layout, tiles: Tiles) => Strips;

export interface PictureRequest {
  /** A kind of file, or what writes the pixels in place of a PNG. */
  readonly kind: "png" | "svg" | "gif" | PictureWriter;
  /** The picture includes the blank rows at the bottom of the last screen. */
  readonly isWhole?: boolean;
  /** Only this many rows from the top are wanted. */
  readonly cutAt?: number;
}

type PictureEmitter = Emitter & Required<Pick<Emitter, "strips">>;

/**
 * Only an SVG holds characters, so only an SVG counts the hidden ones. The other kinds blank them all the same, since a
 * note about a missing glyph could give one away.
 */
function hiddenTextIn({ screen, reveal, losses }: PictureContext, kind: PictureRequest["kind"]): HiddenText {
  const hidden = new HiddenText({ screen, reveal, ...(kind === "svg" && { losses }) });
  hidden.keepsParts = true;
  return hidden;
}

function openTall(context: PictureContext, { kind, isWhole = false, cutAt }: PictureRequest): PictureEmitter {
  const { screen, out, losses, picture: options } = context;
  const isSvg = kind === "svg";
  const tiles = new Tiles(screen, options, losses);
  const hidden = hiddenTextIn(context, kind);
  // The scale adds no pixels to an SVG, so it must not count against the limit on those.
  const scale = isSvg ? 1 : options.scale;
  const tall = new TallPicture(screen, tiles, { ...options, scale, withText: isSvg, cutAt, hidden });
  screen.listen(tall);
  // This is no generator, since V8 keeps what a nested one can reach until its next full collection. In a batch that would
  // be every picture.
  function strips(): Strips {
    if (tall.isRefused) return [];
    const { picture, layout } = tall.finish(isWhole);
    if (tall.unseenCells > 0)
      losses.add(
        "cell",
        "the picture is blank, as its screen was cleared; a GIF shows what was there",
        tall.unseenCells,
      );
    if (isSvg) return writeSvg(context, picture, { ...layout, scale: options.scale }, tiles);
    return typeof kind === "function" ? kind(context, picture, layout, tiles) : writePng(out, picture, layout, tiles);
  }
  return { end() {}, strips };
}

function openAnimation(context: PictureContext): PictureEmitter {
  const { screen, out, losses, picture: options } = context;
  const tiles = new Tiles(screen, options, losses, "each glyph");
  const animation = new Animation(screen, tiles, options, hiddenTextIn(context, "gif"));
  function strips(): Strips {
    if (animation.isRefused) return [];
    const { frames, layout } = animation.finish();
    return writeGif(out, frames, layout, tiles, losses);
  }
  return { flush: (until = 0) => animation.stayUntil(until), end() {}, strips };
}

/** The only entry to the picture code, so that the command loads its fonts and encoders only when they are needed. */
export function openPicture(context: PictureContext, request: PictureRequest): PictureEmitter {
  let opened: PictureEmitter | undefined;
  // The size of a cell is known only once the parser has started the screen.
  context.screen.whenStarted(() => {
    opened = request.kind === "gif" ? openAnimation(context) : openTall(context, request);
  });
  function strips(): Strips {
    context.losses.addLinks(context.screen.links, request.kind === "svg");
    return opened?.strips() ?? [];
  }
  return { flush: (until) => opened?.flush?.(until), end() {}, strips };
}
