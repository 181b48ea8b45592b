import type { Pattern } from '../model/pattern.ts';
import { componentCount, type Field } from '../model/problem.ts';
import { divergingColour, type Rgb } from './colours.ts';
import { hatchEnds, wallThickness } from './hatch.ts';
import { drawMarks } from './marks.ts';
import { type Outlined, wallsShown } from './outline.ts';
import type { Paint } from './paint.ts';
import { GUIDE_COLOUR, Raster } from './raster.ts';
import { type Bracket, between, bracket, inPlane } from './samples.ts';
import { FIELD_COLOURS } from './together/swatches.ts';

const CURVE_COLOUR: Rgb = [108, 116, 134];
const RIM_COLOUR: Rgb = [62, 69, 84];

/** For the centre of each of `count` pixels along an axis. */
function pixelBrackets(field: Field, axis: number, count: number): Bracket[] {
  return Array.from({ length: count }, (_, pixel) => bracket(field, axis, (pixel + 0.5) / count));
}

/** Walls stand outside the box, so that they hide none of the field. */
function marginsOf(field: Field, size: number): number[] {
  return field.shape.map((_, axis) => (wallsShown(field)?.[axis] ? wallThickness(size) : 0));
}

export function curveColour(index: number, count: number): Rgb {
  return count === 1 ? CURVE_COLOUR : FIELD_COLOURS[index];
}

/** One field is filled to its middle. Several are lines, each in its own colour. */
export function drawCurves(field: Field, size: number, limit: number): Raster {
  const raster = new Raster(size, Math.round(0.7 * size));
  const [margin] = marginsOf(field, size);
  const rowOf = (value: number): number => (raster.height / 2) * (1 - (0.85 * value) / limit);
  const pixels = pixelBrackets(field, 0, size - 2 * margin);
  const curves = Array.from({ length: componentCount(field) }, (_, index) =>
    pixels.map((pixel) => between(field.values, index * field.shape[0], pixel)),
  );
  const isAlone = curves.length === 1;
  for (const [x, value] of isAlone ? curves[0].entries() : []) {
    const [top, bottom] = [rowOf(0), rowOf(value)].sort((a, b) => a - b);
    const colour = divergingColour(0.8 * Math.sign(value));
    for (let y = Math.round(top); y < bottom; y++) raster.paint(margin + x, y, colour, 0.75);
  }
  for (const level of [-limit, 0, limit]) {
    raster.stroke(
      [0, size].map((x) => [x, rowOf(level)]),
      size / 320,
      GUIDE_COLOUR,
      0.45,
    );
  }
  for (const [index, samples] of curves.entries()) {
    const points = samples.map((value, x) => [margin + x, rowOf(value)]);
    raster.stroke(points, size / (isAlone ? 110 : 70), curveColour(index, curves.length));
  }
  hatchEnds(raster, 0, margin);
  return raster;
}

/** Axis 0 runs to the right and axis 1 upwards. The `margins` are left clear. */
export function drawPlane(field: Outlined, size: number, paint: Paint, margins: number[] = [0, 0]): Raster {
  const scale = Math.min(...field.lengths.map((length, axis) => (size - 2 * margins[axis]) / length));
  const [width, height] = field.lengths.map((length) => Math.max(1, Math.round(scale * length)));
  const raster = new Raster(width + 2 * margins[0], height + 2 * margins[1]);
  const columns = pixelBrackets(field, 0, width);
  const rows = pixelBrackets(field, 1, height).reverse();
  const point = new Float64Array(componentCount(field));
  const [rim, thickness] = [field.depths && { ...field, values: field.depths }, wallThickness(size) / 4];
  // Between the last sample and the box, the depth goes on falling.
  const pastSamples = (axis: number, pixel: number, count: number): number =>
    field.walls?.[axis] ? Math.max(0, count / (2 * field.shape[axis]) - Math.min(pixel + 0.5, count - pixel - 0.5)) : 0;
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      for (let index = 0; index < point.length; index++) point[index] = inPlane(field, columns[x], rows[y], index);
      const depth = rim
        ? scale * inPlane(rim, columns[x], rows[y]) - Math.max(pastSamples(0, x, width), pastSamples(1, y, height))
        : 1;
      if (rim) raster.paint(margins[0] + x, margins[1] + y, RIM_COLOUR, Math.min(1, depth + 0.5));
      raster.paint(
        margins[0] + x,
        margins[1] + y,
        paint.colourAt(point),
        rim ? Math.min(1, depth + 0.5 - thickness) : 1,
      );
    }
  }
  return raster;
}

/** On what `drawPlane` has drawn. */
export function markPlane(raster: Raster, { lengths }: Field, pattern: Pattern, margins: number[] = [0, 0]): void {
  const [across, up] = [raster.width, raster.height].map((side, axis) => (side - 2 * margins[axis]) / lengths[axis]);
  // A pixel's index is that of its centre.
  drawMarks(raster, pattern, across, ([x, y]) => [
    margins[0] + across * x - 0.5,
    raster.height - margins[1] - up * y - 0.5,
  ]);
}

export function drawHeatMap(field: Field, size: number, paint: Paint, pattern?: Pattern): Raster {
  const margins = marginsOf(field, size);
  const raster = drawPlane(field, size, paint, margins);
  for (const [axis, margin] of margins.entries()) hatchEnds(raster, axis, margin);
  if (pattern) markPlane(raster, field, pattern, margins);
  return raster;
}
