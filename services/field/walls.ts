// Fields between no-flux walls. A wall is a mirror, so along such an axis a field is a sum of cos(πkx/L).

import { hasOnlySmallFactors } from '../model/grid.ts';
import { product, type Samples } from '../model/problem.ts';
import { addon } from '../native/addon.ts';
import { allocate } from '../native/vectors.ts';
import { rearranged, stridesOf } from './indexing.ts';
import { portableTransformAxis } from './portable-cosine.ts';

/** To or from one axis's cosine coefficients, or on a periodic axis its Hartley coefficients. `out` may be `values`. */
export type AxisTransform = (
  grid: Pick<Samples, 'shape' | 'walls'>,
  axis: number,
  direction: 'forward' | 'inverse',
  values: Float64Array,
  out?: Float64Array,
) => Float64Array;

function transformBy(kernel: 'transformAxis' | 'transformAxisRoughly'): AxisTransform {
  return ({ shape, walls }, axis, direction, values, out = allocate(values.length)) => {
    const native = hasOnlySmallFactors(shape[axis]) ? addon().kernels?.[kernel] : undefined;
    const flags = [Number(Boolean(walls?.[axis])), Number(direction === 'inverse')] as const;
    (native ?? portableTransformAxis)(values, out, shape[axis], product(shape.slice(axis + 1)), ...flags);
    return out;
  };
}

export const transformAxis: AxisTransform = transformBy('transformAxis');
export const transformAxisRoughly: AxisTransform = transformBy('transformAxisRoughly');

type Term = [from: number, weight: number];

/** Gives an axis `side` entries, each a weighted sum of the old ones. */
function mixAlong(
  { shape, values }: Samples,
  axis: number,
  side: number,
  termsOf: (index: number) => Term[],
): Float64Array {
  const stride = product(shape.slice(axis + 1));
  const blocks = product(shape.slice(0, axis));
  const out = allocate(blocks * side * stride);
  const terms = Array.from({ length: side }, (_, index) =>
    termsOf(index).map(([from, weight]) => ({ index, from, weight })),
  ).flat();
  for (let block = 0; block < blocks; block++) {
    for (const { index, from, weight } of terms) {
      const [target, source] = [(block * side + index) * stride, (block * shape[axis] + from) * stride];
      for (let at = 0; at < stride; at++) out[target + at] += weight * values[source + at];
    }
  }
  return out;
}

function wallAxes({ walls = [] }: Samples): number[] {
  return [...walls.keys()].filter((axis) => walls[axis]);
}

function cosinesAlong(field: Samples, axis: number): Samples {
  return { ...field, values: transformAxis(field, axis, 'forward', field.values) };
}

/** Interpolates the axes that have walls to their sides in `shape`, and leaves the others. */
export function resampleBetweenWalls(start: Samples, shape: readonly number[]): Samples {
  let field = start;
  for (const axis of wallAxes(start)) {
    const [before, after] = [field.shape[axis], shape[axis]];
    if (before === after) continue;
    const values = mixAlong(cosinesAlong(field, axis), axis, after, (k) =>
      k < before ? [[k, Math.sqrt(after / before)]] : [],
    );
    field = { ...field, shape: field.shape.with(axis, after), values };
    transformAxis(field, axis, 'inverse', values, values);
  }
  return field;
}

/** The periodic field that is this one and its reflections. Its samples lie half a cell early on the doubled axes. */
export function mirrored({ shape, lengths, values, walls }: Samples): Samples {
  const doubled = (list: number[]): number[] => list.map((each, axis) => (walls?.[axis] ? 2 * each : each));
  const strides = stridesOf(shape);
  const source = (axis: number, index: number): number => Math.min(index, 2 * shape[axis] - 1 - index) * strides[axis];
  return { shape: doubled(shape), lengths: doubled(lengths), values: rearranged(values, doubled(shape), source) };
}

/**
 * A periodic field of the same size, for measuring distances: cosine 2m becomes the cosine of m periods, and cosine
 * 2m − 1 the sine. That keeps every distance, and makes the end-for-end flip the periodic one. An even side loses its
 * last cosine, which has no place.
 */
export function periodicStandIn(start: Samples): Samples {
  const { shape, lengths } = start;
  let { values } = start;
  for (const axis of wallAxes(start)) {
    const side = shape[axis];
    const hartley = mixAlong(cosinesAlong({ ...start, values }, axis), axis, side, (index): Term[] => {
      const periods = Math.min(index, side - index);
      if (periods === 0) return [[0, 1]];
      if (2 * periods === side) return [];
      return [
        [2 * periods, Math.SQRT1_2],
        [2 * periods - 1, index === periods ? Math.SQRT1_2 : -Math.SQRT1_2],
      ];
    });
    values = transformAxis({ shape }, axis, 'inverse', hartley, hartley);
  }
  return { shape, lengths, values };
}
