import type { Field } from '../../model/problem.ts';
import { divergingColour, type Rgb } from './colours.ts';
import { GUIDE_COLOUR, Raster } from './raster.ts';

const CURVE_COLOUR: Rgb = [108, 116, 134];

/** Linear between samples, around the box. `position` is in samples. */
function between(values: Float64Array, start: number, count: number, position: number): number {
  const below = Math.floor(position);
  const low = values[start + (below % count)];
  return low + (position - below) * (values[start + ((below + 1) % count)] - low);
}

export function drawCurve({ values }: Field, size: number, limit: number): Raster {
  const raster = new Raster(size, Math.round(0.7 * size));
  const rowOf = (value: number): number => (raster.height / 2) * (1 - (0.85 * value) / limit);
  const samples = Array.from({ length: size }, (_, x) => between(values, 0, values.length, (x * values.length) / size));
  for (const [x, value] of samples.entries()) {
    const [top, bottom] = [rowOf(0), rowOf(value)].sort((a, b) => a - b);
    const colour = divergingColour(0.8 * Math.sign(value));
    for (let y = Math.round(top); y < bottom; y++) raster.paint(x, y, colour, 0.75);
  }
  for (const level of [-limit, 0, limit]) {
    raster.stroke(
      [0, size].map((x) => [x, rowOf(level)]),
      size / 320,
      GUIDE_COLOUR,
      0.45,
    );
  }
  raster.stroke(
    samples.map((value, x) => [x, rowOf(value)]),
    size / 110,
    CURVE_COLOUR,
  );
  return raster;
}

/** Axis 0 runs to the right and axis 1 upwards. */
export function drawHeatMap({ shape: [columns, rows], lengths, values }: Field, size: number, limit: number): Raster {
  const [width, height] = lengths.map((length) => Math.max(1, Math.round((size * length) / Math.max(...lengths))));
  const raster = new Raster(width, height);
  const palette = Array.from({ length: 511 }, (_, index) => divergingColour(index / 255 - 1));
  for (let x = 0; x < width; x++) {
    const across = (x * columns) / width;
    const left = Math.floor(across);
    for (let y = 0; y < height; y++) {
      const up = ((height - 1 - y) * rows) / height;
      const near = between(values, left * rows, rows, up);
      const value = near + (across - left) * (between(values, ((left + 1) % columns) * rows, rows, up) - near);
      raster.paint(x, y, palette[Math.round(255 * (1 + Math.max(-1, Math.min(1, value / limit))))]);
    }
  }
  return raster;
}
