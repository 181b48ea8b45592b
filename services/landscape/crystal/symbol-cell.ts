import { GridEnergy } from '../../energy/grid-energy.ts';
import { type Fourier, fourierOf, signedFrequency } from '../../field/fourier.ts';
import { sumOverAxes } from '../../field/indexing.ts';
import { setMean } from '../../field/statistics.ts';
import { reduce } from '../../functional/reduced.ts';
import { wellCurvature } from '../../functional/well.ts';
import { fixedIn, type Problem, product, type ReducedField } from '../../model/problem.ts';
import { pointwise } from '../../native/pointwise.ts';
import { allocate, combine, dots, type Vector } from '../../native/vectors.ts';
import type { SymmetricOperator } from '../../optimize/minres.ts';
import { CellEnergy } from './cell-energy.ts';
import { identity, type Rows } from './metric.ts';

/** Of k², those that a cell can follow. */
const POWERS = [-1, 0, 1, 2];

export function hasPowerSymbol(problem: Problem): boolean {
  const { general, symbolTerms } = reduce(problem);
  return !general && symbolTerms.length > 0 && symbolTerms.every(({ power }) => POWERS.includes(power));
}

/** For a symbol that is a sum of powers. The stress is its slope, summed over the power spectrum. */
export class SymbolCell extends CellEnergy<GridEnergy> {
  private readonly fourier: Fourier;
  /** The symbol's coefficients, of 1/k² up to k⁴. */
  private readonly terms: number[];
  /** For each wave: its unstrained k², what each strain adds to that, and how many waves it stands for. */
  private readonly squares: Vector;
  private readonly responses: Vector[];
  private readonly copies: Vector;
  private readonly work: Vector;

  constructor(problem: Problem, field: ReducedField, strains: readonly Rows[], leash?: number) {
    super(new GridEnergy(fixedIn(problem, field.lengths), field), strains, leash);
    const { shape, lengths } = field;
    const { symbolTerms } = reduce(problem);
    this.terms = POWERS.map((wanted) =>
      symbolTerms.reduce((sum, { power, coefficient }) => (power === wanted ? sum + coefficient : sum), 0),
    );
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
    const hessian = this.bordered(couplings, elastic, (change, image) => {
      fourier.filter(change, symbol, image);
      pointwise().weigh(image, 1, curvature, change, 0);
    });
    return {
      ...hessian,
      apply: (vector: Vector, out: Vector): void => {
        hessian.apply(vector, out);
        setMean(this.samplesOf(out), 0);
      },
    };
  }

  private writeSquares(x: Vector, out: Vector): Vector {
    combine([out], [this.squares, ...this.responses], [1, ...this.amountsAt(x)]);
    return out;
  }
}
