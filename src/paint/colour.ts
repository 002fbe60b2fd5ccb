import type { Rgb } from "../ir/pen.js";

type Triple = readonly [number, number, number];

const LINEAR = Float64Array.from({ length: 256 }, (_, level) => {
  const value = level / 255;
  return value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4;
});

const linear = (rgb: Rgb): Triple => [LINEAR[rgb >> 16], LINEAR[(rgb >> 8) & 0xff], LINEAR[rgb & 0xff]];

function fromLinear(channels: readonly number[]): Rgb {
  const level = (value: number): number =>
    Math.round(255 * (value <= 0.0031308 ? value * 12.92 : 1.055 * value ** (1 / 2.4) - 0.055));
  return channels.reduce((rgb, value) => (rgb << 8) | level(value), 0);
}

/** Björn Ottosson's Oklab, in which distance follows what the eye sees. */
function toOklab(rgb: Rgb): Triple {
  const [red, green, blue] = linear(rgb);
  const long = Math.cbrt(0.4122214708 * red + 0.5363325363 * green + 0.0514459929 * blue);
  const medium = Math.cbrt(0.2119034982 * red + 0.6806995451 * green + 0.1073969566 * blue);
  const short = Math.cbrt(0.0883024619 * red + 0.2817188376 * green + 0.6299787005 * blue);
  return [
    0.2104542553 * long + 0.793617785 * medium - 0.0040720468 * short,
    1.9779984951 * long - 2.428592205 * medium + 0.4505937099 * short,
    0.0259040371 * long + 0.7827717662 * medium - 0.808675766 * short,
  ];
}

const MOST_REMEMBERED = 1024;
const remembered = new Map<Rgb, Triple>();

function oklab(rgb: Rgb): Triple {
  let lab = remembered.get(rgb);
  if (lab === undefined) {
    if (remembered.size === MOST_REMEMBERED) remembered.clear();
    lab = toOklab(rgb);
    remembered.set(rgb, lab);
  }
  return lab;
}

const labDistance = (a: Triple, b: Triple): number =>
  Math.sqrt((a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2 + (a[2] - b[2]) ** 2);

/** How different two colours look: 0 if they are the same, 1 for black and white. */
export const distance = (one: Rgb, other: Rgb): number => labDistance(oklab(one), oklab(other));

type Allowed = (index: number) => boolean;

function indexOfLeast(colours: readonly Rgb[], distanceTo: (rgb: Rgb) => number, allowed?: Allowed): number {
  let [best, bestDistance] = [-1, Number.POSITIVE_INFINITY];
  for (let index = 0; index < colours.length; index++) {
    const apart = distanceTo(colours[index]);
    if (apart < bestDistance && (!allowed || allowed(index))) [best, bestDistance] = [index, apart];
  }
  return best;
}

/** The index of the colour most like `rgb` among those that `allowed` accepts, or -1 if it accepts none. */
export function nearest(rgb: Rgb, colours: readonly Rgb[], allowed?: Allowed): number {
  const lab = oklab(rgb);
  return indexOfLeast(colours, (other) => labDistance(lab, oklab(other)), allowed);
}

/** A colour with less chroma than this is a grey. */
const LEAST_CHROMA = 0.04;
/** Hues that are further apart than this, in radians, have different names. */
const WIDEST_HUE = 1;

export const isGrey = (rgb: Rgb): boolean => Math.hypot(...oklab(rgb).slice(1)) < LEAST_CHROMA;

function hueAngle(one: Rgb, other: Rgb): number {
  const [[, a, b], [, otherA, otherB]] = [oklab(one), oklab(other)];
  return Math.abs(Math.atan2(a * otherB - b * otherA, a * otherA + b * otherB));
}

function hueDistance(one: Rgb, other: Rgb): number {
  const apart = distance(one, other);
  if (isGrey(one) || isGrey(other)) return apart + (isGrey(one) === isGrey(other) ? 0 : 1);
  const angle = hueAngle(one, other);
  return angle > WIDEST_HUE ? apart + 3 : apart + angle / 2;
}

/** As `nearest`, but the hue counts most: a grey stays a grey, and a colour becomes one rather than take another hue. */
export const nearestInHue = (rgb: Rgb, colours: readonly Rgb[], allowed?: Allowed): number =>
  indexOfLeast(colours, (other) => hueDistance(rgb, other), allowed);

const READABLE_DISTANCE = 0.18;

/** Whether `ink` on `paper` is easy to read, or at least no harder than a pair that was `wasApart`. */
export function isReadable(ink: Rgb, paper: Rgb, wasApart = READABLE_DISTANCE): boolean {
  return ink !== paper && distance(ink, paper) >= Math.min(wasApart, READABLE_DISTANCE);
}

const luminanceOf = ([red, green, blue]: Triple): number => 0.2126 * red + 0.7152 * green + 0.0722 * blue;

/** WCAG's ratio, from 1 for one colour to 21 for black and white. */
export function contrast(one: Rgb, other: Rgb): number {
  const levels = [one, other].map((rgb) => luminanceOf(linear(rgb)) + 0.05);
  return Math.max(...levels) / Math.min(...levels);
}

const LEAST_TEXT_CONTRAST = 2;

/** That entry, or if it is faint on `paper`, another shade of its hue that is not. */
export function clearerShade(entry: number, colours: readonly Rgb[], paper: Rgb): number {
  const isClear = (rgb: Rgb): boolean => contrast(rgb, paper) >= LEAST_TEXT_CONTRAST;
  const ink = colours[entry];
  if (isClear(ink) || isGrey(ink)) return entry;
  const shade = colours.findIndex((rgb) => isClear(rgb) && !isGrey(rgb) && hueAngle(ink, rgb) < WIDEST_HUE / 4);
  return shade < 0 ? entry : shade;
}

/** Between these luminances a colour has a WCAG contrast of 3 or more on both near-black and white. */
const DARKEST_ON_ANY = 0.17;
const LIGHTEST_ON_ANY = 0.26;

/** The nearest colour of the same hue whose luminance is in that range. */
function withLuminance(rgb: Rgb, least: number, most: number): Rgb {
  const channels = linear(rgb);
  const luminance = luminanceOf(channels);
  if (luminance > most) return fromLinear(channels.map((value) => (value * most) / luminance));
  if (luminance >= least) return rgb;
  // Brighten as far as the strongest channel allows, and only then add white.
  const gain = luminance === 0 ? 0 : Math.min(least / luminance, 1 / Math.max(...channels));
  const white = (least - luminance * gain) / (1 - luminance * gain);
  return fromLinear(channels.map((value) => value * gain + (1 - value * gain) * white));
}

/** The colour of the same hue that can be read on a dark theme and on a light one. */
export const readableOnAnyTheme = (rgb: Rgb): Rgb => withLuminance(rgb, DARKEST_ON_ANY, LIGHTEST_ON_ANY);

/** The colour of the same hue that has at least that contrast on that paper. */
export function readableOn(rgb: Rgb, paper: Rgb, least: number): Rgb {
  const level = luminanceOf(linear(paper)) + 0.05;
  return contrast(paper, 0) > contrast(paper, 0xffffff)
    ? withLuminance(rgb, 0, Math.max(0, level / least - 0.05))
    : withLuminance(rgb, Math.min(1, level * least - 0.05), 1);
}
