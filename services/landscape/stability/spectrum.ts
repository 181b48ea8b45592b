import type { Energy } from '../../energy/energy.ts';
import { waveEigenvalues } from '../../energy/uniform.ts';
import { frequencyAt } from '../../field/filter.ts';
import { stridesOf, sumOverAxes } from '../../field/indexing.ts';
import { reduce } from '../../functional/reduced.ts';
import { wellCurvature } from '../../functional/well.ts';
import { type Problem, product, wallsOf } from '../../model/problem.ts';
import type { Random } from '../../model/random.ts';
import { allocate, dot, type Vector } from '../../native/vectors.ts';
import { type EigenOptions, type EigenResult, lowestEigenpairs, removeComponents } from '../../optimize/lobpcg.ts';
import type { SymmetricOperator } from '../../optimize/minres.ts';
import { type HuntResult, huntOverlooked } from '../../optimize/overlooked.ts';
import { strengthOf } from '../descent/faint.ts';

const SPARE_VECTORS = 2;
export const MAX_EIGEN_STEPS = 200;
/**
 * It looks up to `margin` below the last eigenvalue wanted, as a share of it. After `most`, a plain solve takes over.
 * With a hunt to follow, the spare vectors need not look for further modes, and may stay rough.
 */
const HUNT = { margin: 0.1, risk: 1e-3, steps: 400, most: 4, spareSlack: 300 };

export interface HessianSpectrum extends EigenResult {
  /** The largest Rayleigh quotient of a translation. It would be zero but for the grid. */
  translationNoise: number;
}

function whiteNoise(length: number, random: Random): Vector {
  const noise = allocate(length);
  for (let at = 0; at < length; at++) noise[at] = random.bits32() * 2 ** -32 - 0.5;
  return noise;
}

/** White noise holds every mode, whatever its symmetry. The preconditioner draws out the soft ones. */
export function softNoise(
  hessian: Pick<SymmetricOperator, 'precondition'>,
  profile: Float64Array,
  random: Random,
  length: number = profile.length,
): Float64Array {
  const noise = allocate(length);
  for (let at = 0; at < profile.length; at++) noise[at] = (random.bits32() * 2 ** -32 - 0.5) * (profile[at] + 1e-3);
  for (let at = profile.length; at < length; at++) noise[at] = random.normal();
  hessian.precondition(noise);
  return noise;
}

/** An eigenvalue has settled when it is known to this share of its size, or of a size that suits the problem. */
export function settledWithin(problem: Problem, share: number, strength: number = 1): (eigenvalue: number) => number {
  return (eigenvalue) => share * Math.max(Math.abs(eigenvalue), (strength ** 4 * reduce(problem).softness) / 20);
}

/** An energy's Hessian at its origin, on changes that keep the mass and are no shifts. */
class Modes {
  readonly hessian: SymmetricOperator;
  readonly shifts: Vector[];
  private readonly held: Vector[];

  constructor(
    private readonly energy: Energy,
    private readonly options: EigenOptions,
    private readonly random: Random,
  ) {
    const { space } = energy;
    [this.hessian, this.held, this.shifts] = [energy.hessianAt(space.origin), space.heldModes(), space.nullModes()];
  }

  private noises(): Vector[] {
    const { profile, space } = this.energy;
    const length = this.options.wanted + SPARE_VECTORS;
    return Array.from({ length }, () => softNoise(this.hessian, profile, this.random, space.origin.length));
  }

  lowest(starts: Vector[] = this.noises()): EigenResult {
    const options = { ...this.options, spareSlack: this.hessian.isPartial ? HUNT.spareSlack : 1 };
    return lowestEigenpairs({ ...this.hessian, excluded: [...this.held, ...this.shifts] }, starts, options);
  }

  /** For a mode that belongs among those wanted, and that the result lacks. */
  hunt({ values, vectors }: EigenResult): HuntResult {
    const { shifts, options } = this;
    const last = values[Math.min(options.wanted, values.length) - 1];
    const noise = whiteNoise(vectors[0].length, this.random);
    removeComponents(noise, this.held);
    const clearance = HUNT.margin * Math.abs(last) + options.tolerance(last);
    let level = last - clearance;
    for (const value of values.toReversed()) if (value >= level) level = Math.min(level, value - clearance / 4);
    // Lifting a vector from above the level could hide a mode below it.
    const below = vectors.map((vector, at) => ({ vector, value: values[at] })).filter(({ value }) => value < level);
    const known = [...shifts.map((vector) => ({ vector, value: 0 })), ...below];
    return huntOverlooked(this.hessian, noise, { level, known, risk: HUNT.risk, maxSteps: HUNT.steps });
  }
}

/** A partial preconditioner's answer stands only once a hunt finds no mode that it lacks. */
function huntedSpectrum(energy: Energy, quick: Modes, options: EigenOptions, random: Random): EigenResult {
  let result = quick.lowest();
  for (let hunts = 0; hunts < HUNT.most && result.outcome === 'converged'; hunts++) {
    const hunt = quick.hunt(result);
    if (hunt.outcome === 'none') return result;
    if (hunt.outcome !== 'found') break;
    result = quick.lowest([...result.vectors, hunt.direction]);
  }
  const plain = new Modes(energy, options, random);
  const afresh = plain.lowest();
  // Neither solve's modes may be lost, and only the one from fresh starts can vouch for them.
  return { ...plain.lowest([...afresh.vectors, ...result.vectors]), outcome: afresh.outcome };
}

/** The lowest `wanted` eigenpairs of the Hessian at the energy's origin, on changes that keep the mass and are no shifts. */
export function hessianSpectrum(energy: Energy, wanted: number, random: Random): HessianSpectrum {
  const { problem, space } = energy;
  const tolerance = settledWithin(problem, 2e-4, strengthOf(space.field));
  const options = { wanted, maxSteps: MAX_EIGEN_STEPS, tolerance };
  const quick = new Modes(energy.quickened?.() ?? energy, options, random);
  const image = allocate(space.origin.length);
  const quotients = quick.shifts.map((shift) => {
    quick.hessian.apply(shift, image);
    return Math.abs(dot(shift, image));
  });
  const result = quick.hessian.isPartial ? huntedSpectrum(energy, quick, options, random) : quick.lowest();
  return { ...result, values: result.values.slice(0, wanted), translationNoise: Math.max(0, ...quotients) };
}

/** Every eigenvalue of a uniform state on a grid, wave by wave. In the standard form they are S(k) + W''(m). */
export function eigenvaluesByWave(problem: Problem, shape: number[], levels?: readonly number[]): Float64Array {
  const { general, symbol, well, mass } = reduce(problem);
  const grid = { shape, walls: wallsOf(problem) };
  const waveAt = (axis: number, index: number): number =>
    (2 * Math.PI * frequencyAt(grid, axis, index)) / problem.domain.lengths[axis];
  if (general) {
    const [onWave, strides] = [waveEigenvalues(problem, levels), stridesOf(shape)];
    const values: number[] = [];
    for (let at = 0; at < product(shape); at++)
      values.push(...onWave(shape.map((side, axis) => waveAt(axis, Math.floor(at / strides[axis]) % side))));
    return Float64Array.from(values);
  }
  const curvature = wellCurvature(well, mass);
  return sumOverAxes(shape, (axis, index) => waveAt(axis, index) ** 2)
    .subarray(1)
    .map((kSquared) => symbol(kSquared) + curvature);
}

/** The same, ascending. */
export function uniformEigenvalues(problem: Problem, shape: number[], levels?: readonly number[]): Float64Array {
  return eigenvaluesByWave(problem, shape, levels).sort();
}
