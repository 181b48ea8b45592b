import { borrow, combine, dot, giveBack, type Vector } from '../native/vectors.ts';

export interface SymmetricOperator {
  apply(vector: Vector, out: Vector): void;
  /** The same to about seven digits, where that is faster and enough for a solve to a few. */
  applyRoughly?(vector: Vector, out: Vector): void;
  /** In place; symmetric and positive. */
  precondition(vector: Vector): void;
  /** Set if the preconditioner brings out some soft modes much sooner than others. */
  isPartial?: boolean;
}

export interface MinresResult {
  outcome: 'converged' | 'step-limit';
  solution: Vector;
  steps: number;
}

/** Paige and Saunders's MINRES: solves A x = b for a symmetric A of any signature. */
export function solveSymmetric(
  operator: SymmetricOperator,
  b: Vector,
  options: { relativeTolerance: number; maxSteps: number },
): MinresResult {
  const fresh = (): Vector => borrow(b.length).fill(0);
  const [solution, image] = [fresh(), fresh()];
  let [older, lanczos] = [fresh(), fresh()];
  let [olderDirection, direction] = [fresh(), fresh()];
  const preconditioned = fresh();
  lanczos.set(b);
  preconditioned.set(b);
  operator.precondition(preconditioned);
  let norm = Math.sqrt(dot(lanczos, preconditioned));
  let [olderNorm, remainder] = [1, norm];
  let [olderCos, cos, olderSin, sin] = [1, 1, 0, 0];
  const target = options.relativeTolerance * norm;

  for (let steps = 0; ; steps++) {
    const isConverged = !(Math.abs(remainder) > target && norm > 0);
    if (isConverged || steps >= options.maxSteps) {
      giveBack([image, older, lanczos, olderDirection, direction, preconditioned]);
      return { outcome: isConverged ? 'converged' : 'step-limit', solution, steps };
    }
    operator.apply(preconditioned, image);
    const diagonal = dot(image, preconditioned) / norm ** 2;
    combine([older], [image, lanczos, older], [1 / norm, -diagonal / norm, -norm / olderNorm]);
    [older, lanczos] = [lanczos, older];
    image.set(lanczos);
    operator.precondition(image);
    const nextNorm = Math.sqrt(Math.max(0, dot(lanczos, image)));

    const turned = cos * diagonal - olderCos * sin * norm;
    const pivot = Math.hypot(turned, nextNorm);
    const above = sin * diagonal + olderCos * cos * norm;
    combine(
      [olderDirection],
      [preconditioned, olderDirection, direction],
      [1 / (norm * pivot), (-olderSin * norm) / pivot, -above / pivot],
    );
    [olderDirection, direction] = [direction, olderDirection];
    [olderCos, olderSin, cos, sin] = [cos, sin, turned / pivot, nextNorm / pivot];
    combine([solution], [solution, direction], [1, cos * remainder]);
    remainder *= -sin;
    [olderNorm, norm] = [norm, nextNorm];
    preconditioned.set(image);
  }
}
