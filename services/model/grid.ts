import { type Problem, product } from './problem.ts';

/** Float64 copies of the grid that a stability check holds at its peak. */
const PEAK_COPIES = 64;

/** Below this many samples for each ε, interfaces stick to the grid and invent states. */
export const LEAST_SAMPLES_PER_EPSILON = 0.9;

export const MAX_GRID_POINTS = 2 ** 24;

export function hasOnlySmallFactors(size: number, factors: readonly number[] = [2, 3, 5, 7]): boolean {
  let rest = size;
  for (const factor of factors) {
    while (rest % factor === 0) rest /= factor;
  }
  return rest === 1;
}

/** The first size from `least` up that transforms quickly and fills whole vectors. */
export function fastSize(least: number): number {
  if (least > MAX_GRID_POINTS) return Math.ceil(least);
  let size = Math.max(1, Math.ceil(least / 8 - 1e-9)) * 8;
  while (!hasOnlySmallFactors(size)) size += 8;
  return size;
}

export function defaultGrid(problem: Problem): number[] {
  const samplesPerEpsilon = problem.dim <= 2 ? 1.92 : 1.28;
  const least = problem.dim === 1 ? 128 : 16;
  return problem.lengths.map((length) => fastSize(Math.max(least, (samplesPerEpsilon * length) / problem.epsilon)));
}

export function samplesPerEpsilon(problem: Problem, shape: readonly number[]): number[] {
  return shape.map((size, axis) => (problem.epsilon * size) / problem.lengths[axis]);
}

/**
 * The worst relative error in a flat interface's energy at r samples for each ε. The exponent is
 * set by the poles of tanh; the factor is fitted to measurements from r = 0.64 to 1.92.
 */
export function gridEnergyError(r: number): number {
  return 190 * r ** 3 * Math.exp(-Math.SQRT2 * Math.PI ** 2 * r);
}

export function peakBytes(shape: readonly number[]): number {
  return PEAK_COPIES * Float64Array.BYTES_PER_ELEMENT * product(shape);
}
