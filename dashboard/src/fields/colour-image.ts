import type { Field } from '../../../services/model/problem.ts';
import { divergingColour } from '../../../services/pictures/colours.ts';

/** One pixel for each sample of a 2D field: axis 0 along a row, axis 1 from the first row to the last. */
export function pixelsOf(
  { shape: [width, height], values }: Field,
  rgbaOf: (value: number) => number[],
): Uint8ClampedArray<ArrayBuffer> {
  const pixels = new Uint8ClampedArray(4 * values.length);
  for (let at = 0; at < values.length; at++)
    pixels.set(rgbaOf(values[at]), 4 * ((at % height) * width + Math.floor(at / height)));
  return pixels;
}

export function colouredPixels(field: Field, limit: number): Uint8ClampedArray<ArrayBuffer> {
  return pixelsOf(field, (value) => [...divergingColour(value / limit), 255]);
}
