// How stiff a formula's phases are: to each wave, and at each place. It suits any grid.

import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import type { Graph } from '../../formula/graph.ts';
import type { Node, Term } from '../../formula/node.ts';
import { valueAt } from '../../formula/point.ts';
import { multipliersAbout, withoutNeighbours } from '../../formula/waves.ts';
import { phasesOf } from '../../functional/mixtures.ts';
import { reduce } from '../../functional/reduced.ts';
import type { Problem } from '../../model/problem.ts';
import type { Compiled } from './compiled.ts';

/** No wave counts as softer than this, though the phases may be unstable to it. */
export const LEAST_STIFFNESS = 0.7;
/** Unless some phase is this much stiffer than the rest, all places count as alike. */
const LEAST_CONTRAST = 1.5;

export interface Stiffness {
  /** For each mixture of the fields, the Hessian's symbol in the softer phases. It hardly couples them. */
  symbols: Node[];
  /** Row by row, each mixture's share of each field. It is smaller where the fields are stiffer than that. */
  shares: Node[][];
}

function withEigenvalues(matrix: Matrix, change: (value: number) => number): Matrix {
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(matrix, { assumeSymmetric: true });
  return eigenvectorMatrix.clone().mulRowVector(realEigenvalues.map(change)).mmul(eigenvectorMatrix.transpose());
}

const inverseOf = (matrix: Matrix): Matrix => withEigenvalues(matrix, (each) => 1 / Math.max(each, LEAST_STIFFNESS));
const meanOf = (all: Matrix[]): Matrix =>
  all
    .reduce((sum, each) => Matrix.add(sum, each))
    .clone()
    .div(all.length);

/** Rows that make both matrices diagonal. The first is positive. */
function commonAxes(first: Matrix, second: Matrix): number[][] {
  const whitening = withEigenvalues(first, (each) => each ** -0.5);
  const turned = new EigenvalueDecomposition(whitening.mmul(second).mmul(whitening), { assumeSymmetric: true });
  const rows = whitening.mmul(turned.eigenvectorMatrix).transpose().to2DArray();
  return rows.map((row) => row.map((each) => each / Math.hypot(...row)));
}

function between(graph: Graph, left: number[], matrix: Node[][], right: number[]): Node {
  return graph.sum(matrix.flatMap((row, i) => row.map((each, j): Term => [left[i] * right[j], each])));
}

/** C⁻¹·rows, for the Cholesky factor C of 1 + excess. No pivot falls below 1, so no place counts as softer. */
function softened(graph: Graph, excess: Node[][], rows: Node[][]): Node[][] {
  const [left, solved] = [excess.map((row) => [...row]), [...rows]];
  for (const pivot of left.keys()) {
    const scale = graph.power(graph.scale(1, graph.max(left[pivot][pivot], graph.number(0)), 1), -0.5);
    const column = left.map((row) => graph.product(row[pivot], scale));
    solved[pivot] = solved[pivot].map((each) => graph.product(each, scale));
    for (let row = pivot + 1; row < left.length; row++) {
      const less = (from: Node[], factors: Node[]): Node[] =>
        from.map((each, at) => graph.subtract(each, graph.product(column[row], factors[at])));
      [left[row], solved[row]] = [less(left[row], column), less(solved[row], solved[pivot])];
    }
  }
  return solved;
}

export function stiffnessOf(problem: Problem, { graph, products, variables }: Compiled): Stiffness {
  const { width, wave, softness } = reduce(problem);
  const position = problem.domain.lengths.map((length) => length / 2);
  const phases = phasesOf(problem);
  const inPhases = phases.map((field) =>
    multipliersAbout(graph, products, { field, position }).map((row) =>
      row.map((cell) => cell.get(0) ?? graph.number(0)),
    ),
  );
  const matrixAt = (k: number, symbols: Node[][]): Matrix =>
    new Matrix(
      symbols.map((row) => row.map((each) => valueAt(each, { square: position.map(() => k ** 2 / graph.dim) }))),
    );
  const atSoftest = inPhases.map((each) => matrixAt(wave ?? Math.sqrt(softness) / width, each));
  // The mean of the compliances follows the softer phases.
  const soft = inverseOf(meanOf(atSoftest.map(inverseOf)));
  const shift = Matrix.sub(soft, meanOf(atSoftest));
  const symbols = products.map((_, i) =>
    products.map((_, j) =>
      graph.sum(
        inPhases.map((each) => [1 / phases.length, each[i][j]]),
        shift.get(i, j),
      ),
    ),
  );
  const mixtures = commonAxes(soft, matrixAt(3 / width, symbols));
  const mixed = {
    symbols: mixtures.map((each) => between(graph, each, symbols, each)),
    shares: mixtures.map((row) => row.map((each) => graph.number(each))),
  };

  // Places are compared by their stiffness to a wave of an interface's size, where that of the softer phases is 1.
  const typical = matrixAt(1 / width, symbols);
  const roots = mixtures.map((row) =>
    Math.sqrt(Math.max(LEAST_STIFFNESS, Matrix.rowVector(row).mmul(typical).dot(Matrix.rowVector(row)))),
  );
  const rows = mixtures.map((row, at) => row.map((each) => each / roots[at]));
  const pointwise = withoutNeighbours(graph, products);
  const local = products.map((_, column) =>
    graph.substituted(pointwise, { change: variables.change.map((_, at) => graph.number(Number(at === column))) }),
  );
  const usual = meanOf(
    phases.map((field) => new Matrix(local.map((row) => row.map((each) => valueAt(each, { field, position }))))),
  ).add(shift);
  const beyond = local.map((row, i) => row.map((each, j) => graph.scale(1, each, -usual.get(i, j))));
  const excess = rows.map((left) => rows.map((right) => between(graph, left, beyond, right)));
  const contrast =
    1 + Math.max(...phases.flatMap((field) => excess.map((row, at) => valueAt(row[at], { field, position }))));
  if (!(contrast > LEAST_CONTRAST)) return mixed;
  const shares = softened(
    graph,
    excess,
    rows.map((row) => row.map((each) => graph.number(each))),
  );
  return { ...mixed, shares: shares.map((row, at) => row.map((each) => graph.scale(roots[at], each))) };
}
