// An eigensolver can settle before a mode that its preconditioner is slow to reach has come out. This looks for one.

import { borrow, combine, dot, dots, giveBack, type Vector } from '../native/vectors.ts';
import type { SymmetricOperator } from './minres.ts';

export interface Hunt {
  /** The eigenvalues below this are to be accounted for. */
  level: number;
  /** The unit vectors that should account for them, each with its Rayleigh quotient. */
  known: readonly { vector: Vector; value: number }[];
  /** About the chance, at most, that a mode escapes. */
  risk: number;
  maxSteps: number;
}

export type HuntResult = { steps: number } & (
  | { outcome: 'none' | 'step-limit' }
  | { outcome: 'found'; direction: Vector }
);

/**
 * Conjugate gradients on A − level, with the known vectors lifted out of the way, and white `noise` on the right. A
 * direction without positive curvature shows a further mode. Until one is met, the residual's part along such a mode
 * cannot shrink, whatever the preconditioner. So once the residual is `risk` times a typical mode's part of the noise,
 * there is none. It overwrites `noise`.
 */
export function huntOverlooked(operator: SymmetricOperator, noise: Vector, hunt: Hunt): HuntResult {
  const { level, known, risk, maxSteps } = hunt;
  const apply = operator.applyRoughly ?? operator.apply;
  const [residual, direction, image] = [noise, borrow(noise.length), borrow(noise.length)];
  const weigh = (vector: Vector, out: Vector): number => {
    out.set(vector);
    operator.precondition(out);
    return dot(vector, out);
  };
  const lifted = known.map(({ vector }) => vector);
  // Each goes above the level by about what the preconditioner expects of it.
  const lifts = known.map(({ vector, value }) => Math.max(0, level - value) + Math.max(0, 1 / weigh(vector, image)));
  let size = weigh(residual, direction);
  const target = (risk ** 2 * size) / noise.length;
  for (let steps = 0; ; steps++) {
    if (size <= target || steps >= maxSteps) {
      giveBack([direction, image]);
      return { outcome: size <= target ? 'none' : 'step-limit', steps };
    }
    apply(direction, image);
    const overlaps = dots([...lifted, image, direction], [direction]);
    const raised = lifts.map((lift, i) => lift * overlaps[i]);
    const [bend, square] = overlaps.slice(-2);
    const curvature = raised.reduce((sum, each, i) => sum + each * overlaps[i], bend - level * square);
    if (!(curvature > 0)) {
      giveBack([image]);
      return { outcome: 'found', direction, steps };
    }
    const step = size / curvature;
    combine(
      [residual],
      [residual, image, direction, ...lifted],
      [1, -step, step * level, ...raised.map((each) => -step * each)],
    );
    const next = weigh(residual, image);
    combine([direction], [image, direction], [1, next / size]);
    size = next;
  }
}
