// What a faint wave on uniform fields costs: the Hessian's symbol, less the uniform energy's own curvature.

import { EigenvalueDecomposition } from 'ml-matrix';
import { changesOf, gradientOf } from '../../formula/differentiate.ts';
import type { Node } from '../../formula/node.ts';
import { multipliersAbout, type WaveMatrix, waveMatrixOf } from '../../formula/waves.ts';
import type { Source } from './source.ts';
import type { Levels } from './surface.ts';

export type Costs = (wave: readonly number[]) => WaveMatrix;

export class WaveCosts {
  /** Unit vectors: the axes, and the diagonals of each pair. */
  readonly directions: number[][];
  /** Whether the costs are the same about any levels. */
  readonly isConstant: boolean;
  private readonly products: Node[];
  private readonly known = new Map<string, Costs>();

  constructor(
    private readonly source: Source,
    bulk: Node,
    count: number,
    private readonly position: readonly number[],
  ) {
    const { graph, density } = source;
    this.products = changesOf(graph, gradientOf(graph, graph.subtract(density, bulk), count));
    this.isConstant = !this.products.some(({ roles }) => roles.has('field'));
    const axes = Array.from({ length: graph.dim }, (_, axis) => Array<number>(graph.dim).fill(0).with(axis, 1));
    const diagonals = axes.flatMap((first, at) =>
      axes
        .slice(0, at)
        .flatMap((second) => [1, -1].map((sign) => first.map((each, i) => (each + sign * second[i]) * Math.SQRT1_2))),
    );
    this.directions = [...axes, ...diagonals];
  }

  about(field: Levels): Costs {
    const { source, products, position } = this;
    const key = this.isConstant ? '' : String(field);
    const costs = this.known.get(key) ?? waveMatrixOf(multipliersAbout(source.graph, products, { field, position }));
    this.known.set(key, costs);
    return costs;
  }
}

export function along(direction: readonly number[], k: number): number[] {
  return direction.map((each) => each * k);
}

/** A real matrix with the same eigenvalues. If the wave's is complex, each field has two rows and each comes twice. */
export function realForm({ re, im }: WaveMatrix, curvature: readonly Levels[], scales: Levels): number[][] {
  const scaled = (matrix: readonly Levels[], sign: number): number[][] =>
    matrix.map((row, i) => row.map((each, j) => ((each + sign * matrix[j][i]) / 2) * (scales[i] * scales[j])));
  const real = scaled(
    re.map((row, i) => row.map((each, j) => each + curvature[i][j])),
    1,
  );
  if (im.every((row) => row.every((each) => each === 0))) return real;
  const imaginary = scaled(im, -1);
  return [
    ...real.map((row, i) => [...row, ...imaginary[i].map((each) => -each)]),
    ...real.map((row, i) => [...imaginary[i], ...row]),
  ];
}

/** Ascending. */
export function eigenvaluesOf(matrix: number[][]): number[] {
  if (matrix.length === 1) return matrix[0];
  if (!matrix.every((row) => row.every(Number.isFinite))) return matrix.map(() => Number.NaN);
  return new EigenvalueDecomposition(matrix, { assumeSymmetric: true }).realEigenvalues.toSorted((a, b) => a - b);
}

/** What is left for the other fields once the passive ones have adjusted to them: a Schur complement. */
export function withoutPassive(matrix: number[][], isPassive: readonly boolean[]): number[][] {
  const isKept = (_: unknown, at: number): boolean => !isPassive[at % isPassive.length];
  let rows = matrix;
  for (const at of matrix.keys()) {
    const pivot = rows[at];
    if (!isKept(pivot, at) && pivot[at] > 1e-12 * matrix[at][at])
      rows = rows.map((row) => row.map((each, column) => each - (row[at] * pivot[column]) / pivot[at]));
  }
  return rows.filter(isKept).map((row) => row.filter(isKept));
}
