import { FILTERS, type Precision, radialSymbol } from '../field/filter.ts';
import { meanOf, rangeOf, setMean } from '../field/statistics.ts';
import { energyFromReduced, reduce, unitsOf } from '../functional/reduced.ts';
import { volumeOf } from '../functional/volume.ts';
import { trueRange, type Well, wellCurvature } from '../functional/well.ts';
import type { Problem, ReducedField } from '../model/problem.ts';
import { pointwise } from '../native/pointwise.ts';
import { allocate, combine, dot, type Vector } from '../native/vectors.ts';
import type { SymmetricOperator } from '../optimize/minres.ts';
import { squaredSize } from '../optimize/residual.ts';
import type { BoxEnergy, Energy, EnergyReport, Space } from './energy.ts';
import { type GridTables, gridTables } from './grid-tables.ts';
import { type Parts, quicken } from './quickened.ts';
import { spaceOf } from './space.ts';

/** The preconditioner follows the interfaces as they move, so older curvature pairs only mislead. */
export const MEMORY = 4;

/**
 * F(u) = ∫ ½ u·S u + W(u) by spectral collocation, in the reduced variable and at a fixed mean of u.
 * Its gradient is the chemical potential μ = S u + W'(u), less its mean, and its Hessian is
 * S + W''(u).
 */
export class GridEnergy implements BoxEnergy {
  readonly precision: number = 1e-13;
  readonly stepping: Energy['stepping'] = { memory: MEMORY };
  readonly magnitude: number;
  readonly space: Space;
  readonly profile: Vector;
  private readonly tables: GridTables;
  private readonly pointwise = pointwise();
  private readonly scratch: Vector;
  private readonly sums = new Float64Array(3);

  constructor(
    readonly problem: Problem,
    field: ReducedField,
    private readonly well: Well = reduce(problem).well,
  ) {
    const { length } = field.values;
    this.space = spaceOf(problem, field);
    this.tables = gridTables(problem, field.shape, well);
    [this.profile, this.scratch] = [allocate(length), allocate(length)];
    this.magnitude = 0.01 * length * well.entropies.reduce((sum, { weight }) => sum + weight, 0);
  }

  get meanPotentials(): number[] {
    return [this.sums[1]];
  }

  evaluate(u: Vector, gradient: Vector): number {
    return this.addWell(u, this.quadratic(u, gradient));
  }

  discounted(gradient: Vector): Vector {
    const { waves, weights } = this.tables;
    return weights ? waves.filter(gradient, weights) : gradient;
  }

  /** S u. */
  private quadratic(u: Vector, out: Vector): Vector {
    return this.tables.waves.filter(u, this.tables.symbol, out);
  }

  /** The same, given S u in `gradient`. */
  addWell(u: Vector, gradient: Vector): number {
    this.pointwise.addWell(this.well, u, gradient, this.profile, this.sums);
    return this.sums[0];
  }

  preconditionBulk(vector: Vector): void {
    this.tables.waves.filter(vector, this.tables.inverses().bulk, vector);
  }

  /**
   * Near the inverse Hessian in two parts: (S + W'')⁻¹ for the phases, and profile·S^(−3/2)·profile for
   * the soft motions of interfaces, since k⁻³ restricted to a surface is its inverse Laplacian.
   */
  precondition(vector: Vector): void {
    this.preconditionBy('full', vector);
  }

  private preconditionBy(precision: Precision, vector: Vector): void {
    const filter = FILTERS[precision];
    const { profile, scratch, tables } = this;
    const { bulk, surface } = tables.inverses();
    if (!surface) return void tables.waves[filter](vector, bulk, vector);
    const { weigh } = this.pointwise;
    // Less its weighted mean, going in and coming out, a motion keeps the mass.
    const weightedMean = (each: Vector): number => dot(profile, each) / (this.sums[2] || 1);
    weigh(scratch, 0, profile, vector, weightedMean(vector));
    tables.waves[filter](scratch, surface, scratch);
    tables.waves[filter](vector, bulk, vector);
    weigh(vector, 1, profile, scratch, weightedMean(scratch));
  }

  quickened(slack: number = 0): Energy {
    const { waves, symbol, roughError, elastic, inverses } = this.tables;
    const parts: Parts = {
      ...{ roughError, elastic, keepMasses: this.pointwise.centre },
      evaluate: (u, gradient, precision) => this.addWell(u, waves[FILTERS[precision]](u, symbol, gradient)),
      productsAt: (u) => this.productsAt(u, false),
      preconditionRoughly: (vector, hasSurface) =>
        hasSurface ? this.preconditionBy('rough', vector) : waves.filterRoughly(vector, inverses().bulk, vector),
    };
    return quicken(this, parts, slack);
  }

  /** With `isMassFree`, on perturbations of any mean. */
  hessianAt(u: Vector, isMassFree: boolean = false): SymmetricOperator {
    return {
      apply: this.productsAt(u, isMassFree)('full'),
      precondition: (vector: Vector): void =>
        isMassFree ? this.preconditionFreely(vector) : this.precondition(vector),
    };
  }

  private productsAt(u: Vector, isMassFree: boolean): (precision: Precision) => SymmetricOperator['apply'] {
    const { waves, symbol } = this.tables;
    this.evaluate(u, this.scratch);
    const curvature = allocate(u.length);
    for (let at = 0; at < u.length; at++) curvature[at] = wellCurvature(this.well, u[at]);
    return (precision) => (vector, out) => {
      waves[FILTERS[precision]](vector, symbol, out);
      this.pointwise.weigh(out, 1, curvature, vector, 0);
      if (!isMassFree) this.pointwise.centre(out);
    };
  }

  /** Adds the two changes of mass: of the phases, and by the interfaces' all moving one way. */
  private preconditionFreely(vector: Vector): void {
    const { profile } = this;
    const [mean, along] = [meanOf(vector), dot(profile, vector) / (this.sums[2] || 1)];
    this.precondition(vector);
    combine([vector], [vector, profile], [1, along / reduce(this.problem).softness]);
    setMean(vector, meanOf(vector) + mean / this.well.stiffness);
  }

  integral(sumOverSamples: number): number {
    return (volumeOf(this.problem) * sumOverSamples) / this.scratch.length;
  }

  gainFrom(residual: Vector): number {
    const [{ waves }, { symbol }] = [this.tables, reduce(this.problem)];
    const stiffness = Math.min(2, this.well.stiffness);
    const compliance = radialSymbol(waves, this.problem.domain.lengths, (k2) => 1 / (symbol(k2) + stiffness));
    return this.integral(dot(residual, waves.filter(residual, compliance))) / 2;
  }

  isTrue(): boolean {
    const [range, allowed] = [rangeOf(this.space.origin), trueRange(this.well)];
    return range.min > allowed.min && range.max < allowed.max;
  }

  total(): number {
    return this.integral(this.evaluate(this.space.origin, this.scratch));
  }

  report(): EnergyReport {
    const { problem, scratch } = this;
    const u = this.space.origin;
    const { unit, base } = reduce(problem);
    const { potential } = unitsOf(problem);
    const energy = energyFromReduced(problem, this.total());
    const residual = potential * Math.sqrt(squaredSize(this, scratch) / u.length);
    const quadratic = Math.max(0, this.integral(dot(u, this.quadratic(u, scratch)) / 2));
    const gradientEnergy = unit * quadratic + base.quadratic;
    return {
      energy,
      gradientEnergy,
      bulkEnergy: energy - gradientEnergy,
      chemicalPotential: potential * this.sums[1] + base.potential,
      residual,
    };
  }
}
