import type { Grid } from '../../field/derivative.ts';
import { borrow, combine, giveBack, type Vector } from '../../native/vectors.ts';
import { Basis } from './basis.ts';

/** A periodic grid whose cell has been stretched and sheared, so that each wave vector k has become `turn`·k. */
export class StrainedBasis extends Basis {
  constructor(
    grid: Grid,
    private readonly turn: readonly (readonly number[])[],
  ) {
    super(grid);
  }

  protected override slope(axis: number, isAdjoint: boolean, values: Vector, out: Vector): void {
    const axes = [...this.turn.keys()].filter((each) => this.turn[axis][each] !== 0);
    const slopes = axes.map(() => borrow(this.size));
    for (const [place, each] of axes.entries()) super.slope(each, isAdjoint, values, slopes[place]);
    combine(
      [out],
      slopes,
      axes.map((each) => this.turn[axis][each]),
    );
    giveBack(slopes);
  }

  protected override squares(axis: number): Vector {
    const { shape, lengths } = this.grid;
    const part = (each: number, frequency: number): number =>
      (this.turn[axis][each] * 2 * Math.PI * frequency) / lengths[each];
    // A Nyquist wave has both signs, so it takes no part in a shear.
    const signed = this.waves.symbol(
      (each, frequency) => (2 * frequency === shape[each] ? 0 : part(each, frequency)),
      (sum) => sum ** 2 / this.norm,
    );
    const shortest = this.waves.symbol(
      (each, frequency) => (2 * frequency === shape[each] ? part(each, frequency) ** 2 : 0),
      (sum) => sum / this.norm,
    );
    combine([signed], [signed, shortest], [1, 1]);
    return signed;
  }
}
