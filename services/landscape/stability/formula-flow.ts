import { Basis } from '../../energy/formula/basis.ts';
import { FormulaEnergy } from '../../energy/formula/formula-energy.ts';
import { evenLayout } from '../../energy/formula/layout.ts';
import type { Problem, ReducedField } from '../../model/problem.ts';
import { allocate, combine, dot, type Vector } from '../../native/vectors.ts';
import { type StencilFlow, stencilOn } from './stencil.ts';

class StencilBasis extends Basis {
  protected override squares(axis: number): Vector {
    const stencil = stencilOn(this.grid, true);
    return this.waves.symbol(
      (each, frequency) => (each === axis ? stencil(axis, frequency) : 0),
      (square) => square / this.norm,
    );
  }
}

/**
 * Steepest descent of any formula, with its stiff waves slowed, and with each step halved until the energy falls. Its
 * Laplacians are central differences; a first derivative that does not fold into one stays spectral.
 */
export class FormulaFlow implements StencilFlow {
  timeStep = 1;
  readonly drag = 3;
  private readonly scheme: FormulaEnergy;
  private readonly change: Vector;
  private readonly gradient: Vector;
  private value?: number;

  constructor(problem: Problem, field: ReducedField) {
    this.scheme = new FormulaEnergy(problem, field, 'exact', evenLayout(problem, field, new StencilBasis(field)));
    [this.change, this.gradient] = [allocate(field.values.length), allocate(field.values.length)];
  }

  step(u: Vector): number {
    const { scheme, change, gradient } = this;
    const before = this.value ?? scheme.evaluate(u, gradient);
    change.set(gradient);
    scheme.preconditionBulk(change);
    const size = Math.sqrt(dot(change, change) / u.length);
    const highest = before + scheme.precision * (Math.abs(before) + scheme.magnitude);
    this.timeStep = Math.min(1, 1.05 * this.timeStep);
    combine([u], [u, change], [1, -this.timeStep]);
    for (this.value = scheme.evaluate(u, gradient); this.value > highest; this.value = scheme.evaluate(u, gradient)) {
      this.timeStep /= 2;
      combine([u], [u, change], [1, this.timeStep]);
    }
    return size;
  }

  energy(u: Vector): number {
    return this.scheme.integral(this.scheme.evaluate(u, this.change));
  }
}
