import { CholeskyDecomposition } from 'ml-matrix';
import { energyOn } from '../../energy/choose.ts';
import { FormulaEnergy } from '../../energy/formula/formula-energy.ts';
import { evenLayout } from '../../energy/formula/layout.ts';
import { StrainedBasis } from '../../energy/formula/strained-basis.ts';
import { fixedIn, type Problem, type ReducedField } from '../../model/problem.ts';
import { allocate, borrow, combine, giveBack, type Vector } from '../../native/vectors.ts';
import type { SymmetricOperator } from '../../optimize/minres.ts';
import { CellEnergy } from './cell-energy.ts';
import type { Rows } from './metric.ts';

/** Of a strain. It leaves a stress wrong by about its square. */
const STEP = 1e-4;
const LEAST_STIFFNESS = 1e-4;

/** For any formula that treats all directions alike. Derivatives in the few strains are central differences. */
export class FormulaCell extends CellEnergy {
  readonly magnitude?: number;

  constructor(problem: Problem, field: ReducedField, strains: readonly Rows[], leash?: number) {
    super(energyOn(fixedIn(problem, field.lengths), field), strains, leash);
    this.magnitude = this.grid.magnitude;
  }

  evaluate(x: Vector, gradient: Vector): number {
    if (!this.isWithinReach(x)) return Number.POSITIVE_INFINITY;
    const [u, force] = [this.samplesOf(x), this.samplesOf(gradient)];
    const beside = this.strains.map((strain) =>
      [1, -1].map((side) => this.energyAt(x, [side, strain]).evaluate(u, force)),
    );
    const value = this.energyAt(x).evaluate(u, force);
    const step = STEP / this.strainUnit;
    gradient.set(
      beside.map(([ahead, behind]) => (ahead - behind) / (2 * step)),
      u.length,
    );
    const bends = beside.map(([ahead, behind]) => Math.abs(ahead + behind - 2 * value) / step ** 2);
    this.strainStiffness = Math.max(LEAST_STIFFNESS, ...bends);
    return value;
  }

  hessianAt(x: Vector): SymmetricOperator {
    const u = this.samplesOf(x);
    const [step, spare] = [STEP / this.strainUnit, borrow(u.length)];
    const couplings = this.strains.map((strain) => {
      const coupling = allocate(u.length);
      this.energyAt(x, [1, strain]).evaluate(u, coupling);
      this.energyAt(x, [-1, strain]).evaluate(u, spare);
      combine([coupling], [coupling, spare], [0.5 / step, -0.5 / step]);
      return coupling;
    });
    const bend = (first: Rows, second: Rows): number => {
      const at = (a: number, b: number): number => this.energyAt(x, [a, first], [b, second]).evaluate(u, spare);
      return (at(1, 1) - at(1, -1) - at(-1, 1) + at(-1, -1)) / (2 * step) ** 2;
    };
    const lower = this.strains.map((first, i) => this.strains.slice(0, i + 1).map((second) => bend(first, second)));
    const elastic = lower.map((_, i) => lower.map((_, j) => lower[i][j] ?? lower[j][i]));
    giveBack([spare]);
    this.strainStiffness = Math.max(LEAST_STIFFNESS, ...elastic.map((row, i) => Math.abs(row[i])));
    // It finds the interfaces, for the preconditioner.
    this.grid.hessianAt(u);
    const inField = this.energyAt(x).hessianAt(u);
    return this.bordered(couplings, elastic, (change, image) => inField.apply(change, image));
  }

  /** In the cell of these unknowns, moved by so many steps along some strains. */
  private energyAt(x: Vector, ...moves: [steps: number, strain: Rows][]): FormulaEnergy {
    const stretch = this.stretchAt(x).map((row, i) =>
      row.map((entry, j) => moves.reduce((sum, [steps, strain]) => sum + steps * STEP * strain[i][j], entry)),
    );
    const turn = new CholeskyDecomposition(stretch).lowerTriangularMatrix.transpose().to2DArray();
    const { field } = this.space;
    return new FormulaEnergy(
      this.problem,
      field,
      'exact',
      evenLayout(this.problem, field, new StrainedBasis(field, turn)),
    );
  }
}
