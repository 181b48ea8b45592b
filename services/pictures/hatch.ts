// Walls are hatched, as in a drawing. The dashboard imports this too, so it must not need Node.
import type { Rgb } from './colours.ts';
import type { Raster } from './raster.ts';

/** One is seen on a light page, and the other on a dark one. */
export const HATCH_COLOURS: readonly Rgb[] = [
  [62, 69, 84],
  [186, 192, 203],
];

/** In pixels, for a picture whose longer side is `size`. */
export function wallThickness(size: number): number {
  return Math.max(1, Math.round(size / 32));
}

/** Fills both ends of the picture: its left and right for axis 0, its top and bottom for axis 1. */
export function hatchEnds(raster: Raster, axis: number, thickness: number): void {
  const sides = [raster.width, raster.height];
  const stripe = Math.max(1, 0.6 * thickness);
  for (let depth = 0; depth < thickness; depth++) {
    const isFace = depth >= 0.75 * thickness - 0.5;
    for (const across of [depth, sides[axis] - 1 - depth]) {
      for (let along = 0; along < sides[1 - axis]; along++) {
        const [x, y] = axis === 0 ? [across, along] : [along, across];
        raster.paint(x, y, HATCH_COLOURS[isFace ? 0 : Math.floor((x + y) / stripe) % 2]);
      }
    }
  }
}

/** Stripes on a wall of a 3D box, which show through what lies on either side. `offset` is in stripes. */
export function hatchOpacity(offset: number): number {
  return offset - Math.floor(offset) < 0.25 ? 0.5 : 0.18;
}

/** How many stripes cross the box's longest side. */
export const STRIPES_ON_A_SIDE = 12;
