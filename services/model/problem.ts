/**
 * Minimize F(u) = ∫ ε²/2 |∇u|² + ¼(u² − 1)² over a periodic box with sides `lengths`,
 * with the mean of u held at `mass`.
 */
export interface Problem {
  functional: 'ginzburg-landau';
  dim: number;
  epsilon: number;
  mass: number;
  lengths: number[];
}

/** Samples of a periodic function, last axis fastest. Sample j of axis i lies at j·lengths[i]/shape[i]. */
export interface Field {
  shape: number[];
  lengths: number[];
  values: Float64Array;
}

export const MAX_DIM = 4;

export function product(numbers: readonly number[]): number {
  return numbers.reduce((total, factor) => total * factor, 1);
}

export function volumeOf(problem: Problem): number {
  return product(problem.lengths);
}

/** (2πε/L)², the stiffness of the longest wave on a flat interface: the scale of the low eigenvalues. */
export function softness(problem: Problem): number {
  return ((2 * Math.PI * problem.epsilon) / Math.max(...problem.lengths)) ** 2;
}

/** A residual that leaves a run about equally close to its state whatever ε is. */
export function defaultTolerance(problem: Problem): number {
  return Math.max(1e-8, Math.min(1e-5, 6.4e-4 * softness(problem)));
}
