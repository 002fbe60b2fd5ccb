// What only the whole library and the command can write. A small entry point supplies none of it.
import type { FontFile } from "../formats/pictures/glyphs/font.js";
import type { StreamFormat } from "../formats/registry.js";

interface Formats {
  readonly streams: readonly StreamFormat[];
  readonly readFontFile?: (file: Uint8Array) => FontFile;
}

let formats: Formats = { streams: [] };

export function supplyFormats(all: Required<Formats>): void {
  formats = all;
}

export const formatsInUse = (): Formats => formats;

export const isSmallEntry = (): boolean => formats.streams.length === 0;
