import { LRUCache } from 'lru-cache';
import { type Filter, filterOf, radialSymbol } from '../../field/filter.ts';
import { meanOf, setMean } from '../../field/statistics.ts';
import { problemKey } from '../../functional/describe.ts';
import { energyFromReduced, reduce, unitsOf } from '../../functional/reduced.ts';
import { type Well, wellCurvature } from '../../functional/well.ts';
import { type Problem, product, volumeOf, wallsOf } from '../../model/problem.ts';
import { pointwise } from '../../native/pointwise.ts';
import { allocate, combine, dot } from '../../native/vectors.ts';
import type { Objective } from '../../optimize/lbfgs.ts';
import type { SymmetricOperator } from '../../optimize/minres.ts';

type Vector = Float64Array;

/** 3π/(4√2) inverts a flat interface's stiffness exactly; a quarter of it overshoots less on curved ones. */
const SURFACE_GAIN = (3 * Math.PI) / (4 * Math.SQRT2) / 4;

/** The mean curvature that a crystal's waves meet. Like the weights for weak phases, it was fitted to counts of steps. */
const CRYSTAL_STIFFNESS = 0.7;

/** In the user's units. */
export interface EnergyReport {
  energy: number;
  /** The whole quadratic part, nonlocal and fourth-order terms included. */
  gradientEnergy: number;
  bulkEnergy: number;
  /** The mean of μ. */
  chemicalPotential: number;
  /** The root mean square of μ about its mean. */
  residual: number;
}

/**
 * F(u) = ∫ ½ u·S u + W(u) by spectral collocation, in the reduced variable and at a fixed mean of u.
 * Its gradient is the chemical potential μ = S u + W'(u), less its mean, and its Hessian is
 * S + W''(u). `precondition` and `profile` refer to the field last evaluated.
 */
export class GridEnergy implements Objective {
  readonly precision: number = 1e-13;
  readonly magnitude: number;
  /** About |∇u|·√2 widths: 1 in the middle of an interface and 0 away from it. */
  readonly profile: Vector;
  private readonly waves: Filter;
  private readonly pointwise = pointwise();
  private readonly symbol: Vector;
  private readonly bulkInverse: Vector;
  /** Only for interfaces that a gradient term holds together. */
  private readonly surfaceInverse?: Vector;
  private readonly scratch: Vector;
  private readonly sums = new Float64Array(3);

  constructor(
    private readonly problem: Problem,
    shape: number[],
    private readonly well: Well,
  ) {
    const { symbol, softness, wave = 0, isFourthOrder } = reduce(problem);
    this.waves = filterOf({ shape, walls: wallsOf(problem) });
    const multiplier = (ofSymbol: (value: number) => number, ofMean: number): Vector =>
      radialSymbol(this.waves, problem.lengths, (kSquared) => (kSquared ? ofSymbol(symbol(kSquared)) : ofMean));
    // The least cost of a pattern weakens the phases, until near 1 only the leading wave is left, and it is soft.
    const least = symbol(wave ** 2);
    const bulk = isFourthOrder ? CRYSTAL_STIFFNESS : well.stiffness * Math.max(0.1, 1 - least) ** 1.4;
    const surface = (value: number): number => ((1 + 2.5 * least) * SURFACE_GAIN) / Math.max(value, softness) ** 1.5;
    this.symbol = multiplier((value) => value, 0);
    this.bulkInverse = multiplier((value) => 1 / (Math.max(0, value - least) + bulk), 0);
    this.surfaceInverse = isFourthOrder ? undefined : multiplier(surface, surface(0));
    this.profile = allocate(product(shape));
    this.scratch = allocate(product(shape));
    this.magnitude = 0.01 * product(shape) * well.entropies.reduce((sum, { weight }) => sum + weight, 0);
  }

  /** Returns the energy density summed over the samples. */
  evaluate(u: Vector, gradient: Vector): number {
    return this.addWell(u, this.waves.filter(u, this.symbol, gradient));
  }

  /** The same, given S u in `gradient`. */
  addWell(u: Vector, gradient: Vector): number {
    this.pointwise.addWell(this.well, u, gradient, this.profile, this.sums);
    return this.sums[0];
  }

  /** The first part of `precondition`, which also suits a field with no clear interfaces. */
  preconditionBulk(vector: Vector): void {
    this.waves.filter(vector, this.bulkInverse, vector);
  }

  /**
   * Near the inverse Hessian in two parts: (S + W'')⁻¹ for the phases, and profile·S^(−3/2)·profile for
   * the soft motions of interfaces, since k⁻³ restricted to a surface is its inverse Laplacian.
   */
  precondition(vector: Vector): void {
    const { profile, scratch, surfaceInverse } = this;
    if (!surfaceInverse) {
      this.waves.filter(vector, this.bulkInverse, vector);
      return;
    }
    const { weigh } = this.pointwise;
    // Less its weighted mean, going in and coming out, a motion keeps the mass.
    const weightedMean = (each: Vector): number => dot(profile, each) / (this.sums[2] || 1);
    weigh(scratch, 0, profile, vector, weightedMean(vector));
    this.waves.filter(scratch, surfaceInverse, scratch);
    this.waves.filter(vector, this.bulkInverse, vector);
    weigh(vector, 1, profile, scratch, weightedMean(scratch));
  }

  /** With `isMassFree`, on perturbations of any mean. */
  hessianAt(u: Vector, isMassFree: boolean = false): SymmetricOperator {
    this.evaluate(u, this.scratch);
    const curvature = allocate(u.length);
    for (let at = 0; at < u.length; at++) curvature[at] = wellCurvature(this.well, u[at]);
    return {
      precondition: (vector: Vector): void =>
        isMassFree ? this.preconditionFreely(vector) : this.precondition(vector),
      apply: (vector: Vector, out: Vector): void => {
        this.waves.filter(vector, this.symbol, out);
        this.pointwise.weigh(out, 1, curvature, vector, 0);
        if (!isMassFree) setMean(out, 0);
      },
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

  report(u: Vector): EnergyReport {
    const { problem, scratch } = this;
    const { unit, base } = reduce(problem);
    const { potential } = unitsOf(problem);
    const energy = energyFromReduced(problem, this.integral(this.evaluate(u, scratch)));
    const residual = potential * Math.sqrt(dot(scratch, scratch) / u.length);
    const quadratic = Math.max(0, this.integral(dot(u, this.waves.filter(u, this.symbol, scratch)) / 2));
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

/** What the solvers need of an energy. */
export type Landscape = Pick<
  GridEnergy,
  'precision' | 'magnitude' | 'evaluate' | 'precondition' | 'hessianAt' | 'integral'
>;

const recent = new LRUCache<string, GridEnergy>({
  max: 4,
  maxSize: 2 ** 22,
  sizeCalculation: ({ profile }) => profile.length,
});

/** Runs on one thread mostly share a few grids, so their tables are kept for the next. */
export function gridEnergy(problem: Problem, shape: number[], well: Well = reduce(problem).well): GridEnergy {
  const key = `${problemKey(problem)}/${shape}/${well.entropies.map(({ floor }) => floor)}`;
  const energy = recent.get(key) ?? new GridEnergy(problem, shape, well);
  recent.set(key, energy);
  return energy;
}
