// The standing waves of one polynomial axis: the eigenvectors of its Laplacian, in the weak form.

import { CholeskyDecomposition, EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { type Rule, slopeMatrix } from './quadrature.ts';

export interface Modes {
  /** Ascending, and then a 0 for each node that is held. */
  squares: number[];
  /** From the nodes' values to the modes' amplitudes, and back. */
  forward: number[][];
  inverse: number[][];
}

/** ∫ w u′ v′, between the unit vectors of a rule whose weights are w. */
export function stiffnessOf({ nodes, weights }: Rule): Matrix {
  const roots = weights.map(Math.sqrt);
  const slopes = new Matrix(slopeMatrix(nodes)).mulColumnVector(roots).divRowVector(roots);
  return slopes.transpose().mmul(slopes);
}

/** Of the stiffness plus a `potential` at each node. Every mode is 0 at the `held` nodes. */
export function modesOf(
  rule: Rule,
  stiffness: Matrix,
  potential?: readonly number[],
  held: readonly number[] = [],
): Modes {
  const { nodes, weights } = rule;
  const free = [...nodes.keys()].filter((index) => !held.includes(index));
  // The operator's largest eigenvalues are so large that its inverse gives the long waves many more digits.
  const shift = (Math.PI / (nodes[nodes.length - 1] - nodes[0])) ** 2;
  const diagonal = Matrix.diag(free.map((index) => shift + (potential?.[index] ?? 0)));
  const operator = stiffness.selection(free, free).add(diagonal);
  const inverse = new CholeskyDecomposition(operator.add(operator.transpose()).div(2)).solve(Matrix.eye(free.length));
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(inverse, { assumeSymmetric: true });
  const placeOf = (mode: number): number => free.length - 1 - mode;
  const rows = nodes.map((_, node) => free.indexOf(node));
  const entry = (node: number, mode: number): number =>
    rows[node] < 0 || placeOf(mode) < 0 ? 0 : eigenvectorMatrix.get(rows[node], placeOf(mode));
  const hasMean = held.length === 0 && !potential?.some(Boolean);
  const squareOf = (mode: number): number =>
    placeOf(mode) < 0 || (mode === 0 && hasMean)
      ? 0
      : 1 / Math.max(realEigenvalues[placeOf(mode)], Number.EPSILON / shift) - shift;
  return {
    squares: nodes.map((_, mode) => squareOf(mode)),
    forward: nodes.map((_, mode) => weights.map((weight, node) => entry(node, mode) * Math.sqrt(weight))),
    inverse: weights.map((weight, node) => nodes.map((_, mode) => entry(node, mode) / Math.sqrt(weight))),
  };
}
