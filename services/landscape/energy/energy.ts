import { LRUCache } from 'lru-cache';
import { type Fourier, fourierOf } from '../../field/fourier.ts';
import { setMean } from '../../field/statistics.ts';
import { type Problem, softness, volumeOf } from '../../model/problem.ts';
import { pointwise } from '../../native/pointwise.ts';
import { allocate, dot } from '../../native/vectors.ts';
import type { Objective } from '../../optimize/lbfgs.ts';
import type { SymmetricOperator } from '../../optimize/minres.ts';

type Vector = Float64Array;

/** 3π/(4√2) inverts a flat interface's stiffness exactly; a quarter of it overshoots less on curved ones. */
const SURFACE_GAIN = (3 * Math.PI) / (4 * Math.SQRT2) / 4;
/** 3u² − 1 inside either phase. */
const BULK_STIFFNESS = 2;

export interface EnergyReport {
  energy: number;
  gradientEnergy: number;
  bulkEnergy: number;
  /** The mean of μ. */
  chemicalPotential: number;
  /** The root mean square of μ about its mean. */
  residual: number;
}

/**
 * F(u) = ∫ ε²/2 |∇u|² + ¼(u² − 1)² by Fourier collocation, at a fixed mean of u.
 * Its gradient is the chemical potential μ = −ε²Δu + u³ − u, less its mean, and its Hessian is
 * −ε²Δ + 3u² − 1. `precondition` and `profile` refer to the field last evaluated.
 */
export class GridEnergy implements Objective {
  readonly precision: number = 1e-13;
  readonly fourier: Fourier;
  /** About |∇u|·√2ε: 1 in the middle of an interface and 0 away from it. */
  readonly profile: Vector;
  private readonly stiffness: Vector;
  private readonly bulkInverse: Vector;
  private readonly surfaceInverse: Vector;
  private readonly scratch: Vector;
  private readonly sums = new Float64Array(3);

  constructor(
    private readonly problem: Problem,
    shape: number[],
  ) {
    const fourier = fourierOf(shape);
    const symbol = (ofStiffness: (stiffness: number) => number): Vector =>
      fourier.radialSymbol(problem.lengths, (kSquared) => ofStiffness(problem.epsilon ** 2 * kSquared));
    const softest = softness(problem);
    this.fourier = fourier;
    this.stiffness = symbol((stiffness) => stiffness);
    this.bulkInverse = symbol((stiffness) => stiffness && 1 / (stiffness + BULK_STIFFNESS));
    this.surfaceInverse = symbol((stiffness) => {
      const held = Math.max(stiffness, softest);
      return SURFACE_GAIN / (held * Math.sqrt(held));
    });
    this.profile = allocate(fourier.size);
    this.scratch = allocate(fourier.size);
  }

  /** Returns the energy density summed over the samples. */
  evaluate(u: Vector, gradient: Vector): number {
    this.fourier.filter(u, this.stiffness, gradient);
    pointwise().addWell(u, gradient, this.profile, this.sums);
    return this.sums[0];
  }

  /**
   * Near the inverse Hessian in two parts: (ε²k² + 2)⁻¹ for the phases, and profile·(εk)⁻³·profile for
   * the soft motions of interfaces, since k⁻³ restricted to a surface is its inverse Laplacian.
   */
  precondition(vector: Vector): void {
    const { profile, scratch } = this;
    const { weigh } = pointwise();
    // Less its weighted mean, going in and coming out, a motion keeps the mass.
    const weightedMean = (each: Vector): number => dot(profile, each) / (this.sums[2] || 1);
    weigh(scratch, 0, profile, vector, weightedMean(vector));
    this.fourier.filter(scratch, this.surfaceInverse, scratch);
    this.fourier.filter(vector, this.bulkInverse, vector);
    weigh(vector, 1, profile, scratch, weightedMean(scratch));
  }

  hessianAt(u: Vector): SymmetricOperator {
    this.evaluate(u, this.scratch);
    const curvature = allocate(u.length);
    for (let at = 0; at < u.length; at++) curvature[at] = 3 * u[at] * u[at] - 1;
    return {
      precondition: (vector: Vector): void => this.precondition(vector),
      apply: (vector: Vector, out: Vector): void => {
        this.fourier.filter(vector, this.stiffness, out);
        pointwise().weigh(out, 1, curvature, vector, 0);
        setMean(out, 0);
      },
    };
  }

  integral(sumOverSamples: number): number {
    return (volumeOf(this.problem) * sumOverSamples) / this.fourier.size;
  }

  report(u: Vector): EnergyReport {
    const { scratch } = this;
    const energy = this.integral(this.evaluate(u, scratch));
    const residual = Math.sqrt(dot(scratch, scratch) / u.length);
    const gradientEnergy = Math.max(0, this.integral(dot(u, this.fourier.filter(u, this.stiffness, scratch)) / 2));
    return {
      energy,
      gradientEnergy,
      bulkEnergy: energy - gradientEnergy,
      chemicalPotential: this.sums[1],
      residual,
    };
  }
}

const recent = new LRUCache<string, GridEnergy>({
  max: 4,
  maxSize: 2 ** 22,
  sizeCalculation: ({ fourier }) => fourier.size,
});

/** Runs on one thread mostly share a few grids, so their tables are kept for the next. */
export function gridEnergy(problem: Problem, shape: number[]): GridEnergy {
  const key = `${problem.epsilon}/${problem.lengths}/${shape}`;
  const energy = recent.get(key) ?? new GridEnergy(problem, shape);
  recent.set(key, energy);
  return energy;
}
