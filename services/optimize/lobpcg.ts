import { borrow, combine, dot, dots, giveBack, type Vector } from '../native/vectors.ts';
import type { SymmetricOperator } from './minres.ts';
import { rayleighRitz } from './rayleigh-ritz.ts';

export interface EigenProblem extends SymmetricOperator {
  /** Orthonormal directions to leave out. */
  excluded: readonly Vector[];
}

export interface EigenOptions {
  /** How many of the lowest pairs must converge. The other vectors speed them up. */
  wanted: number;
  maxSteps: number;
  /** The error allowed in an eigenvalue of this size. */
  tolerance(eigenvalue: number): number;
  /** Above 1, the other vectors rest for good once they are within this many tolerances. */
  spareSlack?: number;
}

export interface EigenResult {
  outcome: 'converged' | 'step-limit';
  /** Ascending. Each is an upper bound on the true one, converged or not. */
  values: number[];
  vectors: Vector[];
  steps: number;
}

export function removeComponents(vector: Vector, orthonormal: readonly Vector[]): void {
  const overlaps = dots(orthonormal, [vector]).map((overlap) => -overlap);
  combine([vector], [vector, ...orthonormal], [1, ...overlaps]);
}

/** In place, by Gram–Schmidt. Drops vectors that keep less than `least` of their norm. */
export function orthonormalize(vectors: readonly Vector[], least: number): Vector[] {
  const kept: Vector[] = [];
  for (const vector of vectors) {
    const before = dot(vector, vector);
    removeComponents(vector, kept);
    const after = dot(vector, vector);
    if (!(after > least * least * before)) continue;
    combine([vector], [vector], [1 / Math.sqrt(after)]);
    kept.push(vector);
  }
  return kept;
}

/** Knyazev's LOBPCG: the lowest eigenpairs of a symmetric operator. It overwrites `starts`. */
export function lowestEigenpairs(problem: EigenProblem, starts: readonly Vector[], options: EigenOptions): EigenResult {
  const { excluded } = problem;
  const { spareSlack = 1 } = options;
  const vectors = orthonormalize([...excluded, ...starts], 1e-6).slice(excluded.length);
  const block = (): Vector[] => vectors.map((vector) => borrow(vector.length));
  const [images, searches, searchImages, momenta, momentumImages] = [block(), block(), block(), block(), block()];
  for (const [i, vector] of vectors.entries()) problem.apply(vector, images[i]);

  let [active, moved]: number[][] = [[], []];
  for (let steps = 0; ; steps++) {
    const moving = active.filter((i) => moved.includes(i));
    const basis = [...vectors, ...active.map((i) => searches[i]), ...moving.map((i) => momenta[i])];
    const basisImages = [...images, ...active.map((i) => searchImages[i]), ...moving.map((i) => momentumImages[i])];
    const { values, vectors: rows } = rayleighRitz(basis, basisImages, vectors.length);
    // The new vectors, and then the momenta: each active vector's part in the searches and the old momenta.
    const coefficients: number[] = [];
    for (const row of rows) coefficients.push(...row);
    for (const i of active) coefficients.push(...rows[i].fill(0, 0, vectors.length));
    combine([...vectors, ...active.map((i) => momenta[i])], basis, coefficients);
    combine([...images, ...active.map((i) => momentumImages[i])], basisImages, coefficients);
    moved = active;

    const leaks = dots(images, excluded).map((leak) => -leak);
    const isUnsettled = (i: number): boolean => {
      const [residual, search] = [searchImages[i], searches[i]];
      const own = leaks.slice(i * excluded.length, (i + 1) * excluded.length);
      combine([residual], [images[i], vectors[i], ...excluded], [1, -values[i], ...own]);
      search.set(residual);
      problem.precondition(search);
      // With a preconditioner near the inverse, this product estimates the eigenvalue's error.
      return dot(residual, search) > (i < options.wanted ? 1 : spareSlack) * options.tolerance(values[i]);
    };
    const hasRetired = (i: number): boolean => spareSlack > 1 && i >= options.wanted && steps > 0 && !moved.includes(i);
    active = [...vectors.keys()].filter((i) => !hasRetired(i) && isUnsettled(i));
    const isConverged = active.every((i) => i >= options.wanted);
    if (isConverged || steps >= options.maxSteps) {
      giveBack([...images, ...searches, ...searchImages, ...momenta, ...momentumImages]);
      return { outcome: isConverged ? 'converged' : 'step-limit', values, vectors, steps };
    }
    for (const i of active) {
      removeComponents(searches[i], excluded);
      problem.apply(searches[i], searchImages[i]);
    }
  }
}
