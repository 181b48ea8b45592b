// Names a group of operations, and gives its conventional cell.

import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { analyze_cell, initSync, type MoyoDataset } from '@spglib/moyo-wasm';
import { CholeskyDecomposition } from 'ml-matrix';
import type { SymmetryGroup } from '../../model/crystal.ts';
import { messageOf } from '../../model/errors.ts';
import { identity, inner, productIn, type Rows, shortestBasis, smallVectors, times } from './metric.ts';
import type { Operation } from './operations.ts';

/** In their order, each with the space group that it makes when the two sides of its plane differ. */
const PLANE_GROUPS = Object.entries({
  ...{ p1: 1, p2: 3, pm: 6, pg: 7, cm: 8, p2mm: 25, p2mg: 28, p2gg: 32, c2mm: 35 },
  ...{ p4: 75, p4mm: 99, p4gm: 100, p3: 143, p3m1: 156, p31m: 157, p6: 168, p6mm: 183 },
});
/** Atoms of two kinds on the orbits of these have the group's symmetry, and no more. */
const GENERAL_POINTS = [
  [0.1137, 0.2791, 0.4073],
  [0.3319, 0.0587, 0.1753],
];

/** The orthorhombic groups whose symbol holds for any order of the axes, and for either order of the first two. */
const ANY_ORDER = [16, 19, 22, 23, 24, 47, 48, 69, 70, 71, 73];
const EITHER_OF_TWO = [
  17, 18, 20, 21, 25, 27, 32, 34, 35, 37, 42, 43, 44, 45, 49, 50, 55, 56, 58, 59, 65, 66, 67, 68, 72, 74,
];

const CENTRED_MONOCLINIC = [5, 8, 9, 12, 15];
/** Primitive, with a glide along c. */
const GLIDING_MONOCLINIC = [7, 13, 14];

export interface NamedGroup {
  group: SymmetryGroup;
  /** Those of the conventional cell, as vectors of the primitive lattice. */
  edges: number[][];
}

let isLoaded = false;

/** The library takes atoms. Its matrices go column by column, and it throws plain text. */
function analyze(operations: readonly Operation[], metric: Rows): MoyoDataset {
  if (!isLoaded)
    initSync({ module: readFileSync(createRequire(import.meta.url).resolve('@spglib/moyo-wasm/moyo_wasm_bg.wasm')) });
  isLoaded = true;
  const unit = Math.min(...metric.map((row, axis) => row[axis]));
  const solid = identity(3).map((row, i) =>
    row.map((entry, j) => (metric[i]?.[j] === undefined ? 1.37 * entry : metric[i][j] / unit)),
  );
  const symmetric = solid.map((row, i) => row.map((_, j) => solid[Math.min(i, j)][Math.max(i, j)]));
  const cell = {
    lattice: { basis: new CholeskyDecomposition(symmetric).lowerTriangularMatrix.to1DArray() },
    positions: GENERAL_POINTS.flatMap((point) =>
      operations.map(({ rotation, shift }) =>
        point.map((own, axis) => (rotation[axis] ? inner(rotation[axis], point) + shift[axis] : own)),
      ),
    ),
    numbers: GENERAL_POINTS.flatMap((_, kind) => operations.map(() => kind + 1)),
  };
  try {
    const dataset = analyze_cell(JSON.stringify(cell), 1e-6, 'Standard');
    if (dataset.operations.length === operations.length) return dataset;
    throw new Error(`they came out as ${dataset.operations.length}`);
  } catch (error) {
    throw new Error(`The ${operations.length} symmetries of a crystal could not be named: ${messageOf(error)}.`);
  }
}

/** The library's monoclinic cells can be needlessly long and flat. A centring or a glide allows only every other shortening. */
function shortMonoclinic(number: number, edges: number[][], metric: Rows): number[][] {
  const shortened = (vector: number[], by: number[], step: number): number[] => {
    const count = step * Math.round((0.999999 * productIn(metric, vector, by)) / productIn(metric, by) / step);
    return vector.map((entry, axis) => entry - count * by[axis]);
  };
  let [a, b, c] = edges;
  for (let before = ''; before !== String([a, c]); ) {
    before = String([a, c]);
    a = shortened(a, c, CENTRED_MONOCLINIC.includes(number) ? 2 : 1);
    c = shortened(c, a, GLIDING_MONOCLINIC.includes(number) ? 2 : 1);
  }
  return [a, b, productIn(metric, a, c) > 0 ? c.map((entry) => 0 - entry) : c];
}

/** Of the cells that suit a group's symbol, the shortest, with its sides ascending where the symbol allows. */
function tidied(number: number, edges: number[][], metric: Rows): number[][] {
  if (number >= 3 && number <= 15) return shortMonoclinic(number, edges, metric);
  const free = ANY_ORDER.includes(number) ? 3 : EITHER_OF_TWO.includes(number) ? 2 : 0;
  return [...edges.slice(0, free).sort((a, b) => productIn(metric, a) - productIn(metric, b)), ...edges.slice(free)];
}

export function spaceGroupOf(operations: readonly Operation[], metric: Rows): NamedGroup {
  if (operations.length === 1) return { group: { number: 1, symbol: 'P1' }, edges: shortestBasis(identity(3), metric) };
  const { number, hm_symbol, std_linear } = analyze(operations, metric);
  const edges = [0, 3, 6].map((at) => std_linear.slice(at, at + 3).map((entry) => Math.round(entry) + 0));
  return { group: { number, symbol: hm_symbol.replaceAll(' ', '') }, edges: tidied(number, edges, metric) };
}

function planeEdges(number: number, operations: readonly Operation[], metric: Rows): number[][] {
  const [a, b] = shortestBasis(identity(2), metric);
  const isRectangularGroup = number >= 3 && number <= 9;
  if (!isRectangularGroup) return [a, productIn(metric, a, b) > 0 ? b.map((entry) => 0 - entry) : b];
  const { rotation: mirror } = operations.find(({ rotation: [[p, q], [r, s]] }) => p * s - q * r < 0) as Operation;
  const vectors = times(smallVectors(2, 2).slice(13), [a, b]).sort(
    (p, q) => productIn(metric, p) - productIn(metric, q),
  );
  const along = (sign: number): number[] =>
    vectors.find((vector) => mirror.every((row, axis) => inner(row, vector) === sign * vector[axis])) as number[];
  return [along(1), along(-1)].sort((p, q) => productIn(metric, p) - productIn(metric, q));
}

export function planeGroupOf(operations: readonly Operation[], metric: Rows): NamedGroup {
  const spaceGroup = operations.length === 1 ? 1 : analyze(operations, metric).number;
  const number = PLANE_GROUPS.findIndex(([, each]) => each === spaceGroup) + 1;
  return { group: { number, symbol: PLANE_GROUPS[number - 1][0] }, edges: planeEdges(number, operations, metric) };
}
