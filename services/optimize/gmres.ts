import { allocate, borrow, combine, dot, dots, giveBack, type Vector } from '../native/vectors.ts';

export interface GmresOptions {
  relativeTolerance: number;
  /** A residual this small is enough, whatever the right side's size. */
  floor?: number;
  maxSteps: number;
}

/** Saad and Schultz's GMRES, without restarts: the x of least residual in A x = b, for any square A. */
export function solveGeneral(apply: (vector: Vector, out: Vector) => void, b: Vector, options: GmresOptions): Vector {
  const [solution, size] = [allocate(b.length), Math.sqrt(dot(b, b))];
  const target = Math.max(options.relativeTolerance * size, options.floor ?? 0);
  if (!(size > target)) return solution;
  const basis = [borrow(b.length)];
  combine(basis, [b], [1 / size]);
  // The Hessenberg matrix is made triangular as it grows, by rotations that also act on the right side.
  const [columns, rotations, right]: [number[][], number[][], number[]] = [[], [], [size]];
  for (let step = 0; step < options.maxSteps && Math.abs(right[step]) > target; step++) {
    const next = borrow(b.length);
    apply(basis[step], next);
    const column = dots(basis, [next]);
    combine([next], [next, ...basis], [1, ...column.map((overlap) => -overlap)]);
    const rest = Math.sqrt(dot(next, next));
    combine([next], [next], [rest && 1 / rest]);
    basis.push(next);
    for (const [row, [cos, sin]] of rotations.entries())
      [column[row], column[row + 1]] = [
        cos * column[row] + sin * column[row + 1],
        cos * column[row + 1] - sin * column[row],
      ];
    const pivot = Math.hypot(column[step], rest);
    if (!(pivot > 0)) break;
    const [cos, sin] = [column[step] / pivot, rest / pivot];
    rotations.push([cos, sin]);
    columns.push(column.with(step, pivot));
    right.splice(step, 1, cos * right[step], -sin * right[step]);
  }
  const weights = right.slice(0, columns.length);
  for (let at = weights.length - 1; at >= 0; at--) {
    weights[at] /= columns[at][at];
    for (let row = 0; row < at; row++) weights[row] -= weights[at] * columns[at][row];
  }
  if (weights.length > 0) combine([solution], basis.slice(0, weights.length), weights);
  giveBack(basis);
  return solution;
}
