declare module "gifenc" {
  export type Palette = number[][];

  export interface Encoder {
    writeHeader(): void;
    writeFrame(
      indexes: Uint8Array,
      width: number,
      height: number,
      options: {
        first: boolean;
        palette: Palette;
        colorDepth: number;
        /** In milliseconds. */
        delay: number;
        dispose: number;
        transparent: boolean;
        transparentIndex: number;
      },
    ): void;
    finish(): void;
    bytesView(): Uint8Array;
    reset(): void;
  }

  export function GIFEncoder(options: { auto: boolean }): Encoder;
  export function quantize(rgba: Uint8Array, most: number): Palette;
  export function nearestColorIndex(palette: Palette, colour: number[]): number;
}
