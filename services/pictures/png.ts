import { encode } from 'fast-png';
import type { Pattern } from '../model/pattern.ts';
import type { Field } from '../model/problem.ts';
import type { ProblemJson } from '../model/problem-json.ts';
import { squeezed } from '../model/section.ts';
import { colourLimit } from './colours.ts';
import { drawCurves, drawHeatMap } from './flat.ts';
import { drawIsosurface } from './isosurface.ts';
import { type Paint, rampPaint } from './paint.ts';
import type { Raster } from './raster.ts';
import { quietestAxis, section } from './section.ts';
import { type Showing, viewOf } from './view.ts';

export interface Look extends Showing {
  /** Its defects are marked. */
  pattern?: Pattern;
}

/** A curve in 1D, a heat map in 2D, shaded isosurfaces in 3D, and in 4D those of a central section. */
export function drawField(whole: Field, size: number, paint: Paint, pattern?: Pattern): Raster {
  const field = squeezed(whole);
  const dim = field.shape.length;
  if (dim === 1) return drawCurves(field, size, colourLimit(field.values));
  if (dim === 2) return drawHeatMap(field, size, paint, pattern);
  const bodiesOf = paint.bodiesLike(field);
  if (dim === 3) return drawIsosurface(field, size, bodiesOf(field), pattern);
  // The section must keep the plane of any marks.
  const isMarked = pattern && pattern.marks.length > 0;
  const axis = isMarked ? field.shape.findLastIndex((_, each) => !pattern.axes.includes(each)) : quietestAxis(field);
  const kept = isMarked ? { ...pattern, axes: pattern.axes.map((each) => each - Number(each > axis)) } : undefined;
  const middle = section(field, axis, field.shape[axis] >> 1);
  return drawIsosurface(middle, size, bodiesOf(middle), kept);
}

export function encodePng({ width, height, data }: Raster): Uint8Array {
  return encode({ width, height, data });
}

/** Of one field whose phases lie near ±1. */
export function renderPng(field: Field, size: number, pattern?: Pattern): Uint8Array {
  return encodePng(drawField(field, size, rampPaint(colourLimit(field.values)), pattern));
}

/** Of a problem's fields, in the user's variables. */
export function renderField(problem: ProblemJson, field: Field, size: number, look: Look = {}): Uint8Array {
  const view = viewOf(problem, [field], look);
  return encodePng(drawField(view.drawn(field), size, view.paint, look.pattern));
}
