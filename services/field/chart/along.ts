import { product } from '../../model/problem.ts';
import { multiplyAlong } from '../../native/dense.ts';
import { allocate, borrow, giveBack, type Vector } from '../../native/vectors.ts';

type Rows = readonly (readonly number[])[];

/** Matrices of one size that act along an axis of a grid. */
export class Along {
  readonly rows: number;
  private readonly columns: number;
  private readonly packed: Vector;

  /** With several, `picks` names one for each point of the axes before that axis. */
  constructor(
    matrices: readonly Rows[],
    private readonly picks?: Vector,
  ) {
    [this.rows, this.columns] = [matrices[0].length, matrices[0][0].length];
    this.packed = allocate(matrices.length * this.rows * this.columns);
    for (const [place, matrix] of matrices.entries())
      for (let row = 0; row < this.rows; row++)
        for (let column = 0; column < this.columns; column++)
          this.packed[(place * this.columns + column) * this.rows + row] = matrix[row][column];
  }

  /** `out` may be `values`. */
  apply(shape: readonly number[], axis: number, values: Vector, out?: Vector): Vector {
    const result = out && out !== values ? out : borrow((values.length / this.columns) * this.rows);
    const picks = this.picks ?? new Float64Array(product(shape.slice(0, axis)));
    multiplyAlong(this.packed, picks, this.columns, this.rows, product(shape.slice(axis + 1)), values, result);
    if (out !== values) return result;
    values.set(result);
    giveBack([result]);
    return values;
  }
}
