import { Fourier } from '../field/fourier.ts';
import { meanOf, setMean } from '../field/statistics.ts';
import { type Problem, softness, volumeOf } from '../model/problem.ts';
import { allocate, dot } from '../native/vectors.ts';
import type { Objective } from '../optimize/lbfgs.ts';
import type { SymmetricOperator } from '../optimize/minres.ts';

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
  private profileSum = 0;
  private potential = 0;

  constructor(
    private readonly problem: Problem,
    shape: number[],
  ) {
    const fourier = new Fourier(shape);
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
    let total = 0;
    let sum = 0;
    let min = u[0];
    let max = u[0];
    for (let at = 0; at < u.length; at++) {
      const value = u[at];
      const well = value * value - 1;
      total += 0.5 * value * gradient[at] + 0.25 * well * well;
      gradient[at] += value * well;
      sum += gradient[at];
      if (value < min) min = value;
      if (value > max) max = value;
    }
    const potential = sum / u.length;
    // Both phases lie μ/2 above ±1. A field that has not separated has no interface.
    const separation = Math.min(1, (max - min) / 2) ** 2;
    const { profile } = this;
    let profileSum = Number.MIN_VALUE;
    for (let at = 0; at < u.length; at++) {
      gradient[at] -= potential;
      const centred = u[at] - potential / 2;
      profile[at] = separation * Math.max(0, 1 - centred * centred);
      profileSum += profile[at];
    }
    this.potential = potential;
    this.profileSum = profileSum;
    return total;
  }

  /**
   * Near the inverse Hessian in two parts: (ε²k² + 2)⁻¹ for the phases, and profile·(εk)⁻³·profile for
   * the soft motions of interfaces, since k⁻³ restricted to a surface is its inverse Laplacian.
   */
  precondition(vector: Vector): void {
    const { profile, scratch, profileSum } = this;
    const push = dot(profile, vector) / profileSum;
    for (let at = 0; at < vector.length; at++) scratch[at] = profile[at] * (vector[at] - push);
    this.fourier.filter(scratch, this.surfaceInverse, scratch);
    this.fourier.filter(vector, this.bulkInverse, vector);
    const drift = dot(profile, scratch) / profileSum;
    for (let at = 0; at < vector.length; at++) vector[at] += profile[at] * (scratch[at] - drift);
  }

  hessianAt(u: Vector): SymmetricOperator {
    this.evaluate(u, this.scratch);
    return {
      precondition: (vector: Vector): void => this.precondition(vector),
      apply: (vector: Vector, out: Vector): void => {
        this.fourier.filter(vector, this.stiffness, out);
        for (let at = 0; at < u.length; at++) out[at] += (3 * u[at] * u[at] - 1) * vector[at];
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
    for (let at = 0; at < u.length; at++) scratch[at] = (u[at] * u[at] - 1) ** 2 / 4;
    const bulkEnergy = volumeOf(this.problem) * meanOf(scratch);
    return {
      energy,
      gradientEnergy: Math.max(0, energy - bulkEnergy),
      bulkEnergy,
      chemicalPotential: this.potential,
      residual,
    };
  }
}

let latest: { key: string; energy: GridEnergy } | undefined;

/** Runs on one thread mostly share a grid, so its tables are kept for the next. */
export function gridEnergy(problem: Problem, shape: number[]): GridEnergy {
  const key = `${problem.epsilon}/${problem.lengths}/${shape}`;
  if (latest?.key !== key) latest = { key, energy: new GridEnergy(problem, shape) };
  return latest.energy;
}
