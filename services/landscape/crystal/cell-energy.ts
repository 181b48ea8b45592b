import type { BoxEnergy, Energy, Space } from '../../energy/energy.ts';
import { MEMORY } from '../../energy/grid-energy.ts';
import { spaceOf } from '../../energy/space.ts';
import { largestSpread } from '../../field/components.ts';
import type { CellFreedom } from '../../model/choices.ts';
import { type Problem, product, type ReducedField } from '../../model/problem.ts';
import { allocate, combine, copyOf, dots, type Vector } from '../../native/vectors.ts';
import type { SymmetricOperator } from '../../optimize/minres.ts';
import { identity, inner, type Rows } from './metric.ts';

/** The squared wave numbers may change by this factor. Beyond it the energy counts as infinite, so that a line search turns back. */
const MOST_STRETCH = 4;
const LEAST_SPREAD = 0.02;

/** What a cell may do: change all its sides by one factor, change each, or shear as well. */
export type Motion = CellFreedom | 'shear';

/** The symmetric matrices D that the motion spans, on the first `moving` axes. A strain adds kᵀDk to each k². */
export function strainsOf(motion: Motion, dim: number, moving: number = dim): Rows[] {
  if (motion === 'scale') return [identity(dim)];
  const axes = [...Array(moving).keys()];
  const pairs = axes.flatMap((i) => axes.filter((j) => (motion === 'shear' ? j >= i : j === i)).map((j) => [i, j]));
  return pairs.map(([i, j]) =>
    identity(dim).map((row, a) => row.map((_, b) => Number((a === i && b === j) || (a === j && b === i)))),
  );
}

/**
 * The energy of a field and its cell together. The unknowns are the samples, and after them the strains, scaled so that
 * they weigh as the field does. The samples move with the cell, so a strain changes only the wave numbers.
 */
export abstract class CellEnergy<Grid extends BoxEnergy = BoxEnergy> implements Energy {
  readonly precision: number = 1e-13;
  readonly problem: Problem;
  readonly space: Space;
  readonly stepping: Energy['stepping'];
  protected readonly strainUnit: number;
  protected strainStiffness = 1;

  /** `grid` is the energy in the unstrained box. A relaxation stops once a side has changed by the factor `leash`. */
  constructor(
    readonly grid: Grid,
    protected readonly strains: readonly Rows[],
    leash: number = 1.5,
  ) {
    const {
      problem,
      space: { field },
    } = grid;
    const { shape, lengths, values } = field;
    this.problem = problem;
    const space = spaceOf(problem, field, strains.length);
    const origin = space.start();
    const fieldAt = (x: Vector): ReducedField => ({
      shape,
      lengths: this.stretchAt(x).map((row, axis) => lengths[axis] / Math.sqrt(row[axis])),
      values: copyOf(this.samplesOf(x)),
    });
    this.space = { ...space, origin, fieldAt };
    const isBeyond = (growth: number): boolean => growth > leash || growth < 1 / leash;
    const hasStrayed = (x: Vector): boolean => this.stretchAt(x).some((row, axis) => isBeyond(row[axis] ** -0.5));
    this.stepping = { reach: grid.stepping.reach, memory: MEMORY + 2, hasStrayed };
    this.strainUnit = 1 / (Math.max(LEAST_SPREAD, largestSpread(field)) * Math.sqrt(values.length));
  }

  abstract evaluate(x: Vector, gradient: Vector): number;
  abstract hessianAt(x: Vector): SymmetricOperator;

  get profile(): Vector {
    return this.grid.profile;
  }

  discounted(gradient: Vector): Vector {
    const force = this.samplesOf(gradient);
    const counted = this.grid.discounted(force);
    if (counted === force) return gradient;
    const whole = copyOf(gradient);
    whole.set(counted);
    return whole;
  }

  integral(sumOverSamples: number): number {
    return sumOverSamples / product(this.space.field.shape);
  }

  precondition(vector: Vector): void {
    const samples = this.samplesOf(vector);
    this.grid.precondition(samples);
    for (let at = samples.length; at < vector.length; at++) vector[at] /= this.strainStiffness;
  }

  /** For each strain, the energy density's slope in the cell's own logarithmic strain, in the reduced variable. */
  stresses(): number[] {
    const gradient = allocate(this.space.origin.length);
    this.evaluate(this.space.origin, gradient);
    const slopes = gradient.subarray(this.grid.space.origin.length);
    return this.strains.map(
      (strain, j) => this.integral(-2 * slopes[j]) / (this.strainUnit * strain.flat().reduce((a, b) => a + b)),
    );
  }

  /** The metric of the box's waves, which alone shows a shear. */
  boxWavesAt(x: Vector): number[][] {
    const { lengths } = this.space.field;
    return this.stretchAt(x).map((row, i) =>
      row.map((entry, j) => (4 * Math.PI ** 2 * entry) / (lengths[i] * lengths[j])),
    );
  }

  largestStrainAt(x: Vector): number {
    return Math.max(0, ...this.amountsAt(x).map(Math.abs));
  }

  /** The Hessian in the field, bordered by its `couplings` to the strains and by their `elastic` constants. */
  protected bordered(couplings: Vector[], elastic: Rows, inField: SymmetricOperator['apply']): SymmetricOperator {
    return {
      precondition: (vector) => this.precondition(vector),
      apply: (vector, out) => {
        const [change, image] = [this.samplesOf(vector), this.samplesOf(out)];
        const strain = Array.from(vector.subarray(change.length));
        const stress = dots(couplings, [change]).map((overlap, j) => overlap + inner(elastic[j], strain));
        out.set(stress, change.length);
        inField(change, image);
        combine([image], [image, ...couplings], [1, ...strain]);
      },
    };
  }

  protected samplesOf(x: Vector): Vector {
    return x.subarray(0, this.grid.space.origin.length);
  }

  protected amountsAt(x: Vector): number[] {
    return Array.from(x.subarray(this.grid.space.origin.length), (each) => this.strainUnit * each);
  }

  protected stretchAt(x: Vector): number[][] {
    const amounts = this.amountsAt(x);
    return identity(this.space.field.shape.length).map((row, i) =>
      row.map((entry, j) => this.strains.reduce((sum, strain, at) => sum + amounts[at] * strain[i][j], entry)),
    );
  }

  /** Gershgorin's discs, which keep every k² positive. */
  protected isWithinReach(x: Vector): boolean {
    return this.stretchAt(x).every((row, i) => {
      const radius = row.reduce((sum, entry, j) => sum + (i === j ? 0 : Math.abs(entry)), 0);
      return row[i] < MOST_STRETCH && row[i] > 1 / MOST_STRETCH && row[i] - radius > 0.05;
    });
  }
}
