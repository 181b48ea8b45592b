import { stridesOf } from '../../../field/indexing.ts';
import { setMean, spreadOf } from '../../../field/statistics.ts';
import { reduce } from '../../../functional/reduced.ts';
import { firstSample, type Problem, product, wallsOf } from '../../../model/problem.ts';
import { allocate } from '../../../native/vectors.ts';
import type { Painter } from '../painting.ts';
import { FURTHEST_MEAN, separated } from '../phases.ts';
import type { Placement } from './fit.ts';
import type { Prototype } from './prototypes.ts';
import type { Segregation } from './segregation.ts';

/** In widths. A weak pattern's interfaces are as wide as its domains, which would leave it too faint to survive. */
const LEAST_DEPTH = 1.5;

function heightsOf(
  problem: Problem,
  { heightAt }: Prototype,
  { edges, corner }: Placement,
  shape: number[],
): Float64Array {
  const heights = allocate(product(shape));
  const strides = stridesOf(shape);
  const firsts = shape.map((_, axis) => firstSample({ walls: wallsOf(problem) }, axis));
  const point = [...corner];
  for (let at = 0; at < heights.length; at++) {
    for (let own = 0; own < point.length; own++) point[own] = corner[own];
    for (let axis = 0; axis < shape.length; axis++) {
      const share = ((Math.floor(at / strides[axis]) % shape[axis]) + firsts[axis]) / shape[axis];
      for (let own = 0; own < point.length; own++) point[own] += share * edges[axis][own];
    }
    heights[at] = heightAt(point);
  }
  return heights;
}

/** Reduced samples of the crystal, with domains as large as the lever rule makes them. */
export function drawCrystal(
  problem: Problem,
  { wavelength, lesser, strength }: Segregation,
  prototype: Prototype,
  placement: Placement,
  shape: number[],
  paint?: Painter,
): Float64Array {
  const { mass, width } = reduce(problem);
  const heights = heightsOf(problem, prototype, placement, shape);
  // With this spread, a leading wave has a slope of about 1, like a distance.
  const scale = (lesser * Math.max(wavelength / (2 * Math.PI), LEAST_DEPTH * width)) / spreadOf(heights);
  const depth = heights.map((height) => scale * height);
  if (paint) return paint(depth);
  const mean = -lesser * Math.min(FURTHEST_MEAN, Math.abs(mass) / strength);
  const values = separated(problem, depth, mean).map((value) => strength * value);
  setMean(values, mass);
  return values;
}
