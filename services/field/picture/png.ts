import { encode } from 'fast-png';
import type { Field } from '../../model/problem.ts';
import { colourLimit } from './colours.ts';
import { drawCurve, drawHeatMap } from './flat.ts';
import { drawIsosurface } from './isosurface.ts';
import type { Raster } from './raster.ts';
import { quietestAxis, section } from './section.ts';

export interface PictureStyle {
  /** The longer side, in pixels. */
  size: number;
}

function draw(field: Field, size: number): Raster {
  const dim = field.shape.length;
  if (dim <= 2) return (dim === 1 ? drawCurve : drawHeatMap)(field, size, colourLimit(field.values));
  if (dim === 3) return drawIsosurface(field, size);
  const axis = quietestAxis(field);
  return draw(section(field, axis, field.shape[axis] >> 1), size);
}

/** A curve in 1D, a heat map in 2D, a shaded isosurface in 3D, and beyond that of a central section. */
export function renderPng(field: Field, { size }: PictureStyle): Uint8Array {
  const { width, height, data } = draw(field, size);
  return encode({ width, height, data });
}
