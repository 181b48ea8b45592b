import { componentCount, type Field } from '../../../services/model/problem.ts';
import type { Outlined } from '../../../services/pictures/outline.ts';
import type { Paint } from '../../../services/pictures/paint.ts';

/** One pixel for each sample of a 2D field: axis 0 along a row, axis 1 from the first row to the last. */
export function pixelsOf(
  field: Field,
  rgbaOf: (point: Float64Array, at: number) => number[],
): Uint8ClampedArray<ArrayBuffer> {
  const [width, height] = field.shape;
  const size = width * height;
  const pixels = new Uint8ClampedArray(4 * size);
  const point = new Float64Array(componentCount(field));
  for (let at = 0; at < size; at++) {
    for (const index of point.keys()) point[index] = field.values[index * size + at];
    pixels.set(rgbaOf(point, at), 4 * ((at % height) * width + Math.floor(at / height)));
  }
  return pixels;
}

export function colouredPixels(field: Outlined, paint: Paint): Uint8ClampedArray<ArrayBuffer> {
  return pixelsOf(field, (point, at) => [...paint.colourAt(point), field.depths && field.depths[at] < 0 ? 0 : 255]);
}
