import { encode } from 'fast-png';
import type { Pattern } from '../model/pattern.ts';
import type { Field } from '../model/problem.ts';
import { squeezed } from '../model/section.ts';
import { colourLimit, solidOf } from './colours.ts';
import { drawCurve, drawHeatMap } from './flat.ts';
import { drawIsosurface } from './isosurface.ts';
import type { Raster } from './raster.ts';
import { quietestAxis, section } from './section.ts';

function draw(field: Field, size: number, pattern?: Pattern): Raster {
  const dim = field.shape.length;
  if (dim === 1) return drawCurve(field, size, colourLimit(field.values));
  if (dim === 2) return drawHeatMap(field, size, colourLimit(field.values), pattern);
  if (dim === 3) return drawIsosurface(field, size, solidOf(field.values), pattern);
  // The section must keep the plane of any marks.
  const isMarked = pattern && pattern.marks.length > 0;
  const axis = isMarked ? field.shape.findLastIndex((_, each) => !pattern.axes.includes(each)) : quietestAxis(field);
  const kept = isMarked ? { ...pattern, axes: pattern.axes.map((each) => each - Number(each > axis)) } : undefined;
  return drawIsosurface(section(field, axis, field.shape[axis] >> 1), size, solidOf(field.values), kept);
}

/**
 * A curve in 1D, a heat map in 2D, a shaded isosurface in 3D, and in 4D that of a central section.
 * The field has its phases near ±1, as `toDrawn` gives it. The defects of its `pattern` are marked.
 */
export function renderPng(field: Field, size: number, pattern?: Pattern): Uint8Array {
  const { width, height, data } = draw(squeezed(field), size, pattern);
  return encode({ width, height, data });
}
