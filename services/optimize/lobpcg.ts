import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { borrow, combine, dot, dots, giveBack, type Vector } from '../native/vectors.ts';
import type { SymmetricOperator } from './minres.ts';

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
}

export interface EigenResult {
  outcome: 'converged' | 'step-limit';
  /** Ascending. Each is an upper bound on the true one, converged or not. */
  values: number[];
  vectors: Vector[];
  steps: number;
}

export function removeComponents(vector: Vector, orthonormal: readonly Vector[]): void {
  const overlaps = Array.from(dots(orthonormal, [vector]), (overlap) => -overlap);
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

/** left·rightᵀ where that is known to be symmetric, so only one triangle is summed. */
function symmetricOverlaps(left: readonly Vector[], right: readonly Vector[]): Matrix {
  const overlaps = new Matrix(left.length, left.length);
  const band = 6;
  for (let first = 0; first < left.length; first += band) {
    const rows = left.slice(first, first + band);
    const columns = right.slice(first);
    for (const [at, overlap] of dots(rows, columns).entries()) {
      const i = first + Math.floor(at / columns.length);
      const j = first + (at % columns.length);
      overlaps.set(i, j, overlap).set(j, i, overlap);
    }
  }
  return overlaps;
}

function decompose(matrix: Matrix): EigenvalueDecomposition {
  return new EigenvalueDecomposition(matrix, { assumeSymmetric: true });
}

/** The lowest `count` Ritz values in the span of `basis`, each with a row of coefficients. */
function rayleighRitz(
  basis: readonly Vector[],
  images: readonly Vector[],
  count: number,
): { values: number[]; rows: number[][] } {
  const gram = symmetricOverlaps(basis, basis);
  const unit = gram.diag().map((square) => (square > 0 ? 1 / Math.sqrt(square) : 0));
  const { realEigenvalues: weights, eigenvectorMatrix } = decompose(gram.mulRowVector(unit).mulColumnVector(unit));
  // Nearly dependent directions would turn roundoff into false eigenvalues.
  const independent = [...weights.keys()].filter((index) => weights[index] > 1e-9);
  const whitening = eigenvectorMatrix
    .subMatrixColumn(independent)
    .mulColumnVector(unit)
    .mulRowVector(independent.map((index) => 1 / Math.sqrt(weights[index])));
  const reduced = decompose(whitening.transpose().mmul(symmetricOverlaps(basis, images)).mmul(whitening));
  return {
    values: reduced.realEigenvalues.slice(0, count),
    rows: whitening
      .mmul(reduced.eigenvectorMatrix.subMatrixColumn([...independent.keys()].slice(0, count)))
      .transpose()
      .to2DArray(),
  };
}

/** Knyazev's LOBPCG: the lowest eigenpairs of a symmetric operator. It overwrites `starts`. */
export function lowestEigenpairs(problem: EigenProblem, starts: readonly Vector[], options: EigenOptions): EigenResult {
  const { excluded } = problem;
  const vectors = orthonormalize([...excluded, ...starts], 1e-6).slice(excluded.length);
  const block = (): Vector[] => vectors.map((vector) => borrow(vector.length));
  const [images, searches, searchImages, momenta, momentumImages] = [block(), block(), block(), block(), block()];
  for (const [i, vector] of vectors.entries()) problem.apply(vector, images[i]);

  let active: number[] = [];
  for (let steps = 0; ; steps++) {
    const moving = steps > 1 ? active : [];
    const basis = [...vectors, ...active.map((i) => searches[i]), ...moving.map((i) => momenta[i])];
    const basisImages = [...images, ...active.map((i) => searchImages[i]), ...moving.map((i) => momentumImages[i])];
    const { values, rows } = rayleighRitz(basis, basisImages, vectors.length);
    // Each vector's move is its part in the searches and momenta; the rest is a turn among the vectors themselves.
    const moves = rows.flatMap((row) => row.slice(vectors.length));
    const turns = rows.flatMap((row, i) => [
      ...row.slice(0, vectors.length),
      ...vectors.map((_, j) => Number(i === j)),
    ]);
    for (const [own, moved, all] of [
      [vectors, momenta, basis],
      [images, momentumImages, basisImages],
    ]) {
      combine(moved, all.slice(vectors.length), moves);
      combine(own, [...own, ...moved], turns);
    }

    active = [...vectors.keys()].filter((i) => {
      const residual = searchImages[i];
      combine([residual], [images[i], vectors[i]], [1, -values[i]]);
      removeComponents(residual, excluded);
      searches[i].set(residual);
      problem.precondition(searches[i]);
      // With a preconditioner near the inverse, this product estimates the eigenvalue's error.
      return dot(residual, searches[i]) > options.tolerance(values[i]);
    });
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
