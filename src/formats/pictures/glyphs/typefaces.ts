// The default fonts. Each takes a glyph from the first place that has one.

import type { TypefaceName } from "../../../ir/display.js";
import { codePointOf, codePoints } from "../../../screen/glyphs.js";
import { bytesOf, bytesOfHex } from "../../../util/bytes.js";
import { once } from "../../../util/once.js";
import { cellWidth } from "../../../util/width.js";
import { type Bitmap, cropped, drawBitmap, emboldened, inkAt, inkBounds, resized, unpackBitmap } from "./bitmap.js";
import type { Grid } from "./boxes.js";
import { SIXTYFOUR, UNIFONTEX, WORKBENCH } from "./sampled.js";
import { narrowed, shortened } from "./squeeze.js";

/** Reads termconv's own glyphs, which stand in where no font has one that suits. Each is a character and its rows. */
function readGlyphs(list: string, width: number, rowsOf: (digits: string) => number[]): Map<number, Bitmap> {
  const entries = [...list.matchAll(/(\S)(\w+)/gu)];
  return new Map(entries.map(([, char, digits]) => [codePointOf(char), unpackBitmap(rowsOf(digits), width, 8)]));
}

const hexRows = (digits: string): number[] => [...bytesOfHex(digits)];

/** 8 by 8, with two hex digits for a row. */
const squareGlyphs = once(() =>
  readGlyphs(
    `
    ☺3c42a581a599423c ☻3c7edbffdbe77e3c ☹3c42a58199a5423c ♂0f03357dccccc878 ♀3c66663c187e1818 ☼185a246666245a18
    ♩0606060636767630 ♪181c1e1a1878f870 ♫1f1b1b1b1b7bf766 ✶18db7e3c7edb1800 ★1818ff7e3c7e6600 ◆183c7eff7e3c1800
    ▲18183c3c7e7eff00 ▼ff7e7e3c3c181800 ▶c0f0fcfffcf0c000 ◀030f3fff3f0f0300 ►0060787e7e786000 ◄00061e7e7e1e0600
    ■007e7e7e7e7e7e00 □007e424242427e00 ▣fe82bababa82fe00 ▯7e66666666667e00 ▬00000000007e7e00 🢰00787078580c0600
    ⭡183c7eff18181818 ⭣18181818ff7e3c18 ⭠103070ffff703010 ⭢080c0effff0e0c08 ⭥183c7e18187e3c18 ⭤002466ffff662400
    ⇧183c7eff3c3c3c00 ⇩3c3c3cff7e3c1800 ⇦10307efe7e301000 ⇨1018fcfefc181000 ⬉f8f0f0f89c0e0400 ⏎02022262fe602000
    🯅1818007e18182424 🯆9999423c18182424 🯇3030007c9a182844 🯈0c0c003e59181422 ⍙10383838387cd682 ⍢6c28387c7c7c3810
    ⏻1054929292827c00 ⍾1038383838fe1000 ⎘f88c8e828282fe00 ✏060f1e3c7870c000 ⌫1f356bd56b351f00 ⌧fed6aa92aad6fe00
    ␛f0c0e0cff80c0c0f ⍻0313366cfe381000 ⎍003c242424e70000 ⏊181818181818ff00 ⧖fe4428102844fe00 ☃3854387c82827c00
    ♣183c18dbffdb183c ◘ffffe7c3c3e7ffff ◙ffc399bdbd99c3ff α000076ccccdc7600 β786c786c6c786060 λ603018386cc6c600
    `,
    8,
    hexRows,
  ),
);

/** 5 by 7 in a cell of 6 by 8, with one digit of base 32 for a row. */
const smallGlyphs = once(() =>
  readGlyphs(
    `
    !4444404 "aaa #aavavaa $4fke5u4 %op248j3 &cik8lid '448 (2488842 )8422248 *04lel4 +044v44 ,00000c48 -000v .00000cc
    /11248gg 0ehjlphe 14c4444e 2eh168gv 3u11e11u 426aiv22 5vgu11he 668guhhe 7v124444 8ehhehhe 9ehhf12c :0cc0cc ;00cc0c48
    <248g842 =00v0v >8421248 ?eh12404 @ehnlngf A4ahhvhh Buhhuhhu Cehggghe Duhhhhhu Evgguggv Fvgguggg Gehgnhhf Hhhhvhhh
    Ie44444e J11111he Khikokih Lggggggv Mhrllhhh Nhhpljhh Oehhhhhe Puhhuggg Qehhhlid Ruhhukih Sehge1he Tv444444 Uhhhhhhe
    Vhhhhaa4 Whhhllrh Xhha4ahh Yhha4444 Zv1248gv [e88888e \\gg84211 ]e22222e ^4ah _0000000v \`842 a00e1fhf bgguhhhu
    c00fgggf d11fhhhf e00ehvge f698s888 g00fhhf1e hgguhhhh i40c444e j206222ic kggikoki lc44444e m00qllll n00uhhhh
    o00ehhhe p00uhhugg q00fhhf11 r00mpggg s00fge1u t88s8896 u00hhhhf v00hhha4 w00hhlla x00ha4ah y00hhhf1e z00v248v
    {3448443 |4444444 }o44244o ~008l2
    Çehgghe4c üa0hhhhf é24ehvge â4ae1fhf äa0e1fhf à84e1fhf å40e1fhf ç00fggf4c ê4aehvge ëa0ehvge è84ehvge ïa0c444e
    î4a0c44e ì840c44e Äh4ahvhh Å4a4ahvh É24vgugv æ00q5fkb Æfkkvkkn ô4a0ehhe öa0ehhhe ò840ehhe û4a0hhhf ù84hhhhf
    ÿa0hhhf1e Öhehhhhe Üh0hhhhe ¢4fkkkf4 £698s88v ¥ha4v4v4 á24e1fhf í240c44e ó240ehhe ú24hhhhf ñdm0uhhh Ñdm0pljh
    ¿4048ghe ¡4044444 ßciikihm ½gh2mp27 ¼gh2lr71 «05aka5 »0ka5ak °ciic ☺ehrhvle ☻evlvhre ♥0avve4 ♦04eve4 ♣eelvl4e ♠4evvl4e
    •00eee ○0ehhhe ■0eeeee ►gouvuog ◄13fvf31 ▲044eevv ▼0vvee44 ↑4el4444 ↓4444le4 →042v24 ←048v84 ±44v440v
    ↔00ava ≤248420v ≥842480v ≡0v0v0v ≈08l28l2 ª6aa60e º4aa40e ²ci48u
    `,
    6,
    (digits) => [...digits].map((digit) => Number.parseInt(digit, 32) << 3),
  ),
);

type Lookup = (code: number) => Bitmap | undefined;

export interface Typeface extends Grid {
  /** A wide glyph's bitmap is two cells wide. Boxes and blocks are not here, since they are computed. */
  readonly glyph: Lookup;
}

/** Reads the records that scripts/make-fonts.mjs writes. */
function sampled(base64: string, height: number): Lookup {
  const records = once(() => {
    const bytes = bytesOf(atob(base64));
    const starts = new Map<number, number>();
    for (let at = 0; at < bytes.length; at += 4 + bytes[at + 3] * height)
      starts.set((bytes[at] << 16) | (bytes[at + 1] << 8) | bytes[at + 2], at);
    return { bytes, starts };
  });
  return (code) => {
    const { bytes, starts } = records();
    const at = starts.get(code);
    return at === undefined ? undefined : unpackBitmap(bytes.subarray(at + 4), 8 * bytes[at + 3], height);
  };
}

const [unifont, sixtyfour, workbench] = [sampled(UNIFONTEX, 16), sampled(SIXTYFOUR, 8), sampled(WORKBENCH, 8)];

const cellsOf = (code: number): number => Math.max(1, cellWidth(code));

const HYPHEN = 0x2010;
const MINUS = 0x2d;

/** Heavy signs that Unifont draws two cells wide, and which would be a blob in one. */
const LIGHTER = new Map([..."➜➔❤"].map((char, at) => [char.charCodeAt(0), "→→♥".charCodeAt(at)]));

/** Emoji that are newer than the font, and that differ only in colour from one that it has. */
const SAME_IN_ONE_COLOUR = new Map(
  Object.entries({ "⚫": "🟠🟡🟢🟣🟤", "⬛": "🟥🟦🟧🟨🟩🟪🟫", "🖤": "🤍🤎🩵🩶🩷" }).flatMap(([old, newer]) =>
    codePoints(newer).map((code) => [code, codePointOf(old)]),
  ),
);

function thin(code: number): Bitmap | undefined {
  const width = 8 * cellsOf(code);
  const found = unifont(LIGHTER.get(code) ?? SAME_IN_ONE_COLOUR.get(code) ?? code);
  if (found && found.width <= width) return cropped(found, (found.width - width) / 2, 0, width, 16);
  const own = width === 8 ? squareGlyphs().get(code) : undefined;
  return own ? cropped(own, 0, -5, 8, 16) : found && narrowed(found, width);
}

/** Unifont leaves its first column blank, so a glyph moves there to make room for thicker strokes. */
function thickened(bitmap: Bitmap | undefined): Bitmap | undefined {
  return bitmap && emboldened(cropped(bitmap, Math.min(1, inkBounds(bitmap)[0]), 0, bitmap.width, bitmap.height));
}

function fromUnifont(code: number, width: number, inkWidth: number): Bitmap | undefined {
  const found = thin(code);
  const [cells, isLetter] = [cellsOf(code), /[\p{L}\p{M}\p{N}]/u.test(String.fromCodePoint(code))];
  return found && shortened(found, width * cells, inkWidth + width * (cells - 1), isLetter);
}

function square(code: number): Bitmap | undefined {
  const found = squareGlyphs().get(code) ?? sixtyfour(code === HYPHEN ? MINUS : code);
  if (found) return resized(found, 8 * cellsOf(code), 8);
  const squeezed = fromUnifont(code, 8, 7);
  return squeezed && emboldened(squeezed);
}

/** The underscore and the overline. Line art needs them to fill the cell's width, so that they join. */
const JOINED = [0x5f, 0xaf];

function joined(code: number, bitmap: Bitmap | undefined): Bitmap | undefined {
  if (!bitmap || !JOINED.includes(code)) return bitmap;
  return drawBitmap(bitmap.width, bitmap.height, (_, y) => inkAt(bitmap, bitmap.width >> 1, y));
}

function typeface(grid: Grid, find: Lookup): Typeface {
  const known = new Map<number, Bitmap>();
  const glyph: Lookup = (code) => {
    const bitmap = known.get(code) ?? joined(code, find(code));
    if (bitmap) known.set(code, bitmap);
    return bitmap;
  };
  return { ...grid, glyph };
}

const SQUARE: Grid = { width: 8, height: 8, stem: 2, bar: 2 };

export const TYPEFACES: Readonly<Record<TypefaceName, Typeface>> = {
  thin: typeface({ width: 8, height: 16, stem: 1, bar: 1 }, thin),
  thick: typeface({ width: 8, height: 16, stem: 2, bar: 1 }, (code) => thickened(thin(code))),
  workbench: typeface({ ...SQUARE, bar: 1 }, (code) => workbench(code === HYPHEN ? MINUS : code) ?? square(code)),
  square: typeface(SQUARE, square),
  small: typeface(
    { width: 6, height: 8, stem: 1, bar: 1 },
    (code) => smallGlyphs().get(code) ?? fromUnifont(code, 6, 5),
  ),
};
