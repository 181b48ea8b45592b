// Lattices of up to three dimensions, each given by its metric: the inner products of its basis vectors.

import { inverse, Matrix } from 'ml-matrix';
import { coordinatesOf } from '../../field/indexing.ts';
import type { Cell } from '../../model/crystal.ts';
import { product } from '../../model/problem.ts';

export type Vector = readonly number[];
export type Rows = readonly Vector[];

export function inner(a: Vector, b: Vector): number {
  let sum = 0;
  for (let at = 0; at < a.length; at++) sum += a[at] * b[at];
  return sum;
}

export function transposed(rows: Rows): number[][] {
  return (rows[0] ?? []).map((_, column) => rows.map((row) => row[column]));
}

export function times(left: Rows, right: Rows): number[][] {
  const columns = transposed(right);
  return left.map((row) => columns.map((column) => inner(row, column) + 0));
}

export function inverseOf(rows: Rows): number[][] {
  return inverse(new Matrix(rows as number[][])).to2DArray();
}

export function diagonal(entries: Vector): number[][] {
  return entries.map((entry, row) => entries.map((_, column) => (row === column ? entry : 0)));
}

export function identity(size: number): number[][] {
  return diagonal(Array(size).fill(1));
}

function determinantOf(rows: Rows): number {
  const [a, b, c] = rows;
  if (rows.length < 3) return b ? a[0] * b[1] - a[1] * b[0] : a[0];
  return inner(a, [b[1] * c[2] - b[2] * c[1], b[2] * c[0] - b[0] * c[2], b[0] * c[1] - b[1] * c[0]]);
}

/** The volume that whole-numbered rows span, in cells. */
export function spanOf(rows: Rows): number {
  return Math.abs(determinantOf(rows));
}

/** In a left-handed basis, a screw would pass for its mirror image, which is another group. */
export function rightHanded(rows: number[][]): number[][] {
  return rows.length === 3 && determinantOf(rows) < 0 ? rows.map((row) => row.map((entry) => 0 - entry)) : rows;
}

export function productIn(metric: Rows, a: Vector, b: Vector = a): number {
  let sum = 0;
  for (let row = 0; row < a.length; row++) sum += a[row] * inner(metric[row], b);
  return sum;
}

/** The metric of these vectors, as a basis of their own. */
export function metricOf(vectors: Rows, metric: Rows): number[][] {
  return vectors.map((a) => vectors.map((b) => productIn(metric, a, b)));
}

/** From a lattice's metric to that of its waves, in radians, and back. */
export function dual(metric: Rows): number[][] {
  return inverseOf(metric).map((row) => row.map((entry) => 4 * Math.PI ** 2 * entry));
}

export function wavesOfBox(lengths: Vector): number[][] {
  return diagonal(lengths.map((length) => ((2 * Math.PI) / length) ** 2));
}

export function cellOf(metric: Rows): Cell {
  const lengths = metric.map((row, axis) => Math.sqrt(row[axis]));
  const angle = (i: number, j: number): number =>
    Number(((Math.acos(metric[i][j] / (lengths[i] * lengths[j])) * 180) / Math.PI).toFixed(6));
  const angles =
    lengths.length === 3 ? [angle(1, 2), angle(0, 2), angle(0, 1)] : lengths.length === 2 ? [angle(0, 1)] : [];
  return { lengths, angles };
}

/** Every vector of whole numbers from −reach to reach. The second half are those whose first entry is positive. */
export function smallVectors(size: number, reach: number): number[][] {
  const shape = Array(size).fill(2 * reach + 1);
  return Array.from({ length: product(shape) }, (_, at) => coordinatesOf(at, shape).map((index) => index - reach));
}

/** The shortest basis of the lattice that these vectors span. */
export function shortestBasis(basis: Rows, metric: Rows): number[][] {
  const vectors = basis.map((vector) => [...vector]);
  for (let next = 1; next < vectors.length; ) {
    vectors.sort((a, b) => productIn(metric, a) - productIn(metric, b));
    const [shorter, vector] = [vectors.slice(0, next), vectors[next]];
    const [shares] = times(
      [shorter.map((each) => productIn(metric, each, vector))],
      inverseOf(metricOf(shorter, metric)),
    );
    const moves = smallVectors(next, 1).map((step) => step.map((each, at) => each + Math.round(shares[at])));
    const [best] = times(moves, shorter)
      .map((move) => vector.map((entry, at) => entry - move[at]))
      .sort((a, b) => productIn(metric, a) - productIn(metric, b));
    if (!(productIn(metric, best) > 0)) throw new RangeError('A cell has collapsed.');
    const isShorter = productIn(metric, best) < (1 - 1e-9) * productIn(metric, vector);
    if (isShorter) vectors[next] = best;
    next = isShorter ? 1 : next + 1;
  }
  return vectors;
}

/** The ways to lay one shortest basis on another's lattice, with lengths and angles kept to a share `slack`. */
export function isometries(from: Rows, onto: Rows, slack: number): number[][][] {
  const fits = (a: Vector, b: Vector, i: number, j: number): boolean =>
    Math.abs(productIn(onto, a, b) - from[i][j]) <= 2 * slack * Math.sqrt(from[i][i] * from[j][j]);
  const vectors = smallVectors(from.length, 1);
  let found: number[][][] = [[]];
  for (const axis of from.keys()) {
    const images = vectors.filter((vector) => fits(vector, vector, axis, axis));
    found = found.flatMap((rows) =>
      images
        .filter((image) => rows.every((row, other) => fits(row, image, other, axis)))
        .map((image) => [...rows, image]),
    );
  }
  return found.filter((rows) => spanOf(rows) === 1);
}

export function isRectangular(metric: Rows, slack: number): boolean {
  return metric.every((row, i) =>
    row.every((entry, j) => i === j || Math.abs(entry) <= slack * Math.sqrt(row[i] * metric[j][j])),
  );
}

/** The lattice vectors at right angles that span the least volume, shortest first, if any short ones are. */
export function smallestBox(metric: Rows, slack: number): number[][] | undefined {
  const all = times(smallVectors(metric.length, 4), shortestBasis(identity(metric.length), metric));
  const vectors = all
    .slice((all.length + 1) / 2)
    .map((vector) => ({ vector, image: times([vector], metric)[0], length: Math.sqrt(productIn(metric, vector)) }))
    .sort((a, b) => a.length - b.length);
  let best: number[][] | undefined;
  const extend = (chosen: number[][], rest: typeof vectors): void => {
    if (chosen.length < metric.length) {
      for (const [at, { vector, image, length }] of rest.entries()) {
        const across = rest
          .slice(at + 1)
          .filter((each) => Math.abs(inner(image, each.vector)) <= slack * length * each.length);
        extend([...chosen, vector], across);
      }
    } else if (!best || spanOf(chosen) < spanOf(best)) best = chosen;
  };
  extend([], vectors);
  return best;
}
