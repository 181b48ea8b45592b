import { encode } from 'fast-png';
import type { Field } from '../model/problem.ts';
import { squeezed } from '../model/section.ts';
import { colourLimit, solidOf } from './colours.ts';
import { drawCurve, drawHeatMap } from './flat.ts';
import { drawIsosurface } from './isosurface.ts';
import type { Raster } from './raster.ts';
import { quietestAxis, section } from './section.ts';

function draw(field: Field, size: number): Raster {
  const dim = field.shape.length;
  if (dim <= 2) return (dim === 1 ? drawCurve : drawHeatMap)(field, size, colourLimit(field.values));
  const axis = dim > 3 ? quietestAxis(field) : undefined;
  return drawIsosurface(
    axis === undefined ? field : section(field, axis, field.shape[axis] >> 1),
    size,
    solidOf(field.values),
  );
}

/**
 * A curve in 1D, a heat map in 2D, a shaded isosurface in 3D, and in 4D that of a central section.
 * The field has its phases near ±1, as `toDrawn` gives it.
 */
export function renderPng(field: Field, size: number): Uint8Array {
  const { width, height, data } = draw(squeezed(field), size);
  return encode({ width, height, data });
}
