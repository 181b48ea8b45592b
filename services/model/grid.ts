import { MAX_GRID_POINTS } from './choices.ts';
import { product } from './problem.ts';

/** Float64 copies of the grid that a stability check holds at its peak. */
const PEAK_COPIES = 64;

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

export function peakBytes(shape: readonly number[]): number {
  return PEAK_COPIES * Float64Array.BYTES_PER_ELEMENT * product(shape);
}
