// Pictures as pixels, by decoders that share no code with the encoders.
import { execFileSync } from "node:child_process";
import { GifReader } from "omggif";
import { PNG } from "pngjs";
import { convert, renderScreen } from "../../src/index.js";
import { bytes, latin1 } from "./cases.js";

function image(width: number, height: number, data: Uint8Array) {
  const at = (x: number, y: number) => {
    const start = 4 * (y * width + x);
    return (data[start] << 16) | (data[start + 1] << 8) | data[start + 2];
  };
  /** A part of it as rows of text, with # for that colour. */
  const shape = (ink: number, left: number, top: number, across: number, down: number) =>
    Array.from({ length: down }, (_, y) =>
      Array.from({ length: across }, (_, x) => (at(left + x, top + y) === ink ? "#" : ".")).join(""),
    );
  return { width, height, data, at, shape, size: `${width}x${height}` };
}

export type Image = ReturnType<typeof image>;

export function readPng(file: Uint8Array) {
  const { width, height, data } = PNG.sync.read(Buffer.from(file));
  return image(width, height, data);
}

/** Each frame as a viewer shows it, with its own rectangle and its hundredths of a second. */
export function readGif(file: Uint8Array) {
  const reader = new GifReader(file);
  const canvas = new Uint8Array(4 * reader.width * reader.height);
  return Array.from({ length: reader.numFrames() }, (_, index) => {
    reader.decodeAndBlitFrameRGBA(index, canvas);
    const { x, y, width, height, delay, disposal } = reader.frameInfo(index);
    if (disposal > 1) throw new Error("a frame is not left in place");
    return { ...image(reader.width, reader.height, canvas.slice()), part: [x, y, width, height], delay };
  });
}

/** Where two pictures first differ, or nothing. */
export function firstDifference(one: Image, other: Image) {
  if (one.size !== other.size) return `${one.size} against ${other.size}`;
  if (Buffer.compare(one.data, other.data) === 0) return undefined;
  const at = one.data.findIndex((byte, index) => byte !== other.data[index]) >> 2;
  const [x, y] = [at % one.width, Math.floor(at / one.width)];
  return `at ${x},${y}: ${one.at(x, y).toString(16)} against ${other.at(x, y).toString(16)}`;
}

const asBytes = (input: string | Uint8Array) => (typeof input === "string" ? bytes(input) : input);

export const tallPng = (input, from: string, options = {}) =>
  readPng(convert(asBytes(input), { from, to: "png", ...options }));
export const screenPng = (input, from: string, options = {}) =>
  readPng(renderScreen(asBytes(input), { from, format: "png", ...options }));
export const gifOf = (input, from: string, options = {}) =>
  readGif(convert(asBytes(input), { from, to: "gif", ...options }));

/** Rows of bytes as `shape` gives them, with each pixel repeated. */
export const shapeOf = (rows: number[], across = 1, down = 1) =>
  rows.flatMap((row) =>
    Array(down).fill([...row.toString(2).padStart(8, "0")].map((bit) => ".#"[bit].repeat(across)).join("")),
  );

/** The end of a file of art. */
export function sauce({ title = "", author = "", group = "", flags = 0, font = "IBM VGA", cols = 80 }) {
  const names = title.padEnd(35) + author.padEnd(20) + group.padEnd(20);
  const type = `\x01\x01${String.fromCharCode(cols & 0xff, cols >> 8)}${"\0".repeat(7)}`;
  return `\x1aSAUCE00${names}19960101\0\0\0\0${type}${String.fromCharCode(flags)}${font.padEnd(22, "\0")}`;
}

/** The images in what was written for a terminal, in any of the three protocols. Sixels need Debian's sixel2png. */
export function imagesIn(written: Uint8Array | string) {
  const text = typeof written === "string" ? written : latin1(written);
  const found = text.matchAll(/(\x1bP[\d;]*q.*?\x1b\\)|(\x1b_Ga=T.*?m=0;.*?\x1b\\)|\x1b\]1337;File=.*?:(.*?)\x07/gs);
  return [...found].map(([, sixel, kitty, iterm2]) =>
    readPng(
      sixel
        ? execFileSync("sixel2png", { input: sixel, maxBuffer: 1 << 28 })
        : Buffer.from(iterm2 ?? kitty.replace(/\x1b_G.*?;|\x1b\\/g, ""), "base64"),
    ),
  );
}

export const stacked = (images: Image[]) =>
  image(
    images[0].width,
    images.reduce((sum, { height }) => sum + height, 0),
    Buffer.concat(images.map(({ data }) => data)),
  );
