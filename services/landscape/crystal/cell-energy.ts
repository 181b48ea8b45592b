import type { Energy, Space } from '../../energy/energy.ts';
import { GridEnergy, MEMORY } from '../../energy/grid-energy.ts';
import { spaceOf } from '../../energy/space.ts';
import { type Fourier, fourierOf, signedFrequency } from '../../field/fourier.ts';
import { sumOverAxes } from '../../field/indexing.ts';
import { setMean } from '../../field/statistics.ts';
import { reduce } from '../../functional/reduced.ts';
import { wellCurvature } from '../../functional/well.ts';
import type { CellFreedom } from '../../model/choices.ts';
import { fixedIn, type Problem, product, type ReducedField } from '../../model/problem.ts';
import { pointwise } from '../../native/pointwise.ts';
import { allocate, combine, copyOf, dot, dots, type Vector } from '../../native/vectors.ts';
import type { SymmetricOperator } from '../../optimize/minres.ts';
import { identity, inner, type Rows } from './metric.ts';

/** The squared wave numbers may change by this factor. Beyond it the energy counts as infinite, so that a line search turns back. */
const MOST_STRETCH = 4;
const LEAST_SPREAD = 0.02;
/** Of k², those that a cell can follow. */
const POWERS = [-1, 0, 1, 2];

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
 * they weigh as the field does. The samples move with the cell, so a strain changes only the symbol, and the stress is
 * the symbol's slope summed over the power spectrum.
 */
export class CellEnergy implements Energy {
  readonly precision: number = 1e-13;
  readonly problem: Problem;
  readonly space: Space;
  readonly stepping: Energy['stepping'];
  readonly grid: GridEnergy;
  private readonly fourier: Fourier;
  /** The symbol's coefficients, of 1/k² up to k⁴. */
  private readonly terms: number[];
  /** For each wave: its unstrained k², what each strain adds to that, and how many waves it stands for. */
  private readonly squares: Vector;
  private readonly responses: Vector[];
  private readonly copies: Vector;
  private readonly work: Vector;
  private readonly strainUnit: number;
  private strainStiffness = 1;

  /** A relaxation stops once a side has changed by the factor `leash`. */
  constructor(
    problem: Problem,
    field: ReducedField,
    private readonly strains: readonly Rows[],
    leash: number = 1.5,
  ) {
    const { shape, lengths, values } = field;
    const { symbolTerms, mass } = reduce(problem);
    if (symbolTerms.some(({ power }) => !POWERS.includes(power)))
      throw new RangeError('The symbol has a power that a cell cannot follow.');
    this.terms = POWERS.map((wanted) =>
      symbolTerms.reduce((sum, { power, coefficient }) => (power === wanted ? sum + coefficient : sum), 0),
    );
    this.problem = fixedIn(problem, lengths);
    this.grid = new GridEnergy(this.problem, field);
    this.fourier = fourierOf(shape);
    const { modeShape } = this.fourier;
    const along = (axis: number, ofIndex: (index: number) => number): Vector =>
      sumOverAxes(modeShape, (each, index) => (each === axis ? ofIndex(index) : 0));
    const numberAt = (axis: number, index: number): number =>
      (2 * Math.PI * signedFrequency(index, shape[axis])) / lengths[axis];
    const squaresAlong = shape.map((_, axis) => along(axis, (index) => numberAt(axis, index) ** 2));
    // A Nyquist wave has both signs, so it takes no part in a shear.
    const signed = (axis: number): Vector =>
      along(axis, (index) => (2 * index === shape[axis] ? 0 : numberAt(axis, index)));
    const responseTo = (strain: Rows): Vector => {
      const response = allocate(product(modeShape));
      const diagonal = strain.map((row, axis) => row[axis]);
      combine([response], squaresAlong, diagonal);
      for (const [i, row] of strain.entries())
        for (let j = 0; j < i; j++) {
          const across = row[j] && signed(j).map((k) => 2 * row[j] * k);
          if (across) pointwise().weigh(response, 1, signed(i), across, 0);
        }
      return response;
    };
    this.squares = responseTo(identity(shape.length));
    this.responses = strains.map(responseTo);
    this.copies = along(0, (index) => (index === 0 || 2 * index === shape[0] ? 1 : 2));
    this.work = allocate(this.squares.length);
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
    this.stepping = { memory: MEMORY + 2, hasStrayed };
    const samples = this.samplesOf(origin);
    const spread = Math.sqrt(Math.max(0, dot(samples, samples) / values.length - mass ** 2));
    this.strainUnit = 1 / (Math.max(LEAST_SPREAD, spread) * Math.sqrt(values.length));
  }

  get profile(): Vector {
    return this.grid.profile;
  }

  evaluate(x: Vector, gradient: Vector): number {
    const { fourier, work, copies, strainUnit } = this;
    const { re, im, size } = fourier;
    if (!this.isWithinReach(x)) return Number.POSITIVE_INFINITY;
    const [inverse, constant, linear, square] = this.terms;
    const [u, force] = [this.samplesOf(x), this.samplesOf(gradient)];
    this.writeSquares(x, work);
    fourier.forward(u);
    re[0] = im[0] = work[0] = 0;
    let bend = 0;
    for (let at = 1; at < work.length; at++) {
      const k2 = work[at];
      const longRange = inverse / k2;
      const fourth = square * k2 * k2;
      const power = (copies[at] * (re[at] * re[at] + im[at] * im[at])) / size;
      const symbol = (longRange + constant + linear * k2 + fourth) / size;
      work[at] = (power * (linear + (2 * fourth - longRange) / k2)) / 2;
      bend += power * (longRange + fourth);
      re[at] *= symbol;
      im[at] *= symbol;
    }
    fourier.inverse(force);
    gradient.set(
      dots(this.responses, [work]).map((slope) => strainUnit * slope),
      size,
    );
    this.strainStiffness = (bend * strainUnit ** 2) / Math.min(3, this.strains.length) + 1e-4;
    return this.grid.addWell(u, force);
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
    return sumOverSamples / this.fourier.size;
  }

  precondition(vector: Vector): void {
    const samples = this.samplesOf(vector);
    this.grid.precondition(samples);
    for (let at = samples.length; at < vector.length; at++) vector[at] /= this.strainStiffness;
  }

  hessianAt(x: Vector): SymmetricOperator {
    const { fourier, responses, strainUnit } = this;
    const { size } = fourier;
    const [inverse, constant, linear, square] = this.terms;
    const u = this.samplesOf(x);
    this.evaluate(x, allocate(x.length));
    const squares = this.writeSquares(x, allocate(this.work.length));
    const multiplier = (ofWave: (k2: number, at: number) => number): Vector =>
      squares.map((k2, at) => (at === 0 ? 0 : ofWave(k2, at) / size));
    const symbol = multiplier((k2) => inverse / k2 + constant + linear * k2 + square * k2 * k2);
    const couplings = responses.map((response) =>
      fourier.filter(
        u,
        multiplier((k2, at) => strainUnit * response[at] * (linear + 2 * square * k2 - inverse / (k2 * k2))),
      ),
    );
    fourier.forward(u);
    const { re, im } = fourier;
    const bends = multiplier(
      (k2, at) => strainUnit ** 2 * this.copies[at] * (re[at] ** 2 + im[at] ** 2) * (square + inverse / k2 ** 3),
    );
    const elastic = responses.map((response) =>
      Array.from(dots(responses, [response.map((each, at) => each * bends[at])])),
    );
    const { well } = reduce(this.problem);
    const curvature = u.map((value) => wellCurvature(well, value));
    return {
      precondition: (vector: Vector): void => this.precondition(vector),
      apply: (vector: Vector, out: Vector): void => {
        const [change, image] = [this.samplesOf(vector), this.samplesOf(out)];
        const strain = Array.from(vector.subarray(size));
        const stress = dots(couplings, [change]).map((overlap, j) => overlap + inner(elastic[j], strain));
        out.set(stress, size);
        fourier.filter(change, symbol, image);
        pointwise().weigh(image, 1, curvature, change, 0);
        combine([image], [image, ...couplings], [1, ...strain]);
        setMean(image, 0);
      },
    };
  }

  /** For each strain, the energy density's slope in the cell's own logarithmic strain, in the reduced variable. */
  stresses(): number[] {
    const gradient = allocate(this.space.origin.length);
    this.evaluate(this.space.origin, gradient);
    const { size } = this.fourier;
    return this.strains.map(
      (strain, j) => (-2 * gradient[size + j]) / (size * this.strainUnit * strain.flat().reduce((a, b) => a + b)),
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

  private samplesOf(x: Vector): Vector {
    return x.subarray(0, this.fourier.size);
  }

  private amountsAt(x: Vector): number[] {
    return Array.from(x.subarray(this.fourier.size), (each) => this.strainUnit * each);
  }

  private writeSquares(x: Vector, out: Vector): Vector {
    combine([out], [this.squares, ...this.responses], [1, ...this.amountsAt(x)]);
    return out;
  }

  private stretchAt(x: Vector): number[][] {
    const amounts = this.amountsAt(x);
    return identity(this.space.field.shape.length).map((row, i) =>
      row.map((entry, j) => this.strains.reduce((sum, strain, at) => sum + amounts[at] * strain[i][j], entry)),
    );
  }

  /** Gershgorin's discs, which keep every k² positive. */
  private isWithinReach(x: Vector): boolean {
    return this.stretchAt(x).every((row, i) => {
      const radius = row.reduce((sum, entry, j) => sum + (i === j ? 0 : Math.abs(entry)), 0);
      return row[i] < MOST_STRETCH && row[i] > 1 / MOST_STRETCH && row[i] - radius > 0.05;
    });
  }
}

/** The energy with the freedom that the problem gives its sides. */
export function sidesEnergy(problem: Problem, field: ReducedField, leash?: number): CellEnergy {
  return new CellEnergy(problem, field, strainsOf(problem.domain.cell as CellFreedom, field.shape.length), leash);
}
