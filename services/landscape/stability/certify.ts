import type { Series } from '../../field/series.ts';
import { powerProfiles, resample, seriesOf, synthesize, truncate } from '../../field/series.ts';
import { rangeOf } from '../../field/statistics.ts';
import { samplesPerWidth } from '../../functional/grid.ts';
import { defaultTolerance, energyFromReduced, reduce } from '../../functional/reduced.ts';
import { trueRange } from '../../functional/well.ts';
import { MAX_GRID_POINTS } from '../../model/choices.ts';
import { fastSize } from '../../model/grid.ts';
import type { Landing } from '../../model/outcomes.ts';
import { type Field, type Problem, product } from '../../model/problem.ts';
import { Random } from '../../model/random.ts';
import { type Refinement, refine, settle } from '../descent/refine.ts';
import { gridEnergy } from '../energy/energy.ts';
import { hasTanhInterfaces, interfaceError, measuredGridError, wantedAccuracy } from '../energy/grid-error.ts';
import { anchored } from '../energy/translations.ts';
import { isNearlyUniform, uniformField } from '../energy/uniform.ts';
import { summarize } from '../shape/summary.ts';
import { hessianSpectrum, uniformEigenvalues } from './spectrum.ts';
import { FEW_MODES, gridNoiseOf, isInconclusive, MANY_MODES, softLimit, verdictOf } from './verdict.ts';

export const POLISH_TOLERANCE = 1e-8;
const POLISH_STEPS = 2000;
/** Along an axis where the state is constant, this many samples, and those of the leading wave, hold the lowest modes. */
const FLAT_AXIS_SAMPLES = 16;
const GRID_GROWTH = 1.25;
/** An error that outlasts this many is not the grid's. */
const MOST_GROWTHS = 6;
/** A close call refines the grid up to this many points, or to twice those it started with. */
const REFINED_POINTS = 2 ** 22;

/** The landing's field is in the reduced variable, like the start. The rest is in the user's units. */
export type Certification = { landing: Required<Landing> } | { failure: string };

interface Evidence {
  field: Field;
  eigenvalues: ArrayLike<number>;
  noise: number;
  gridError?: number;
}

export function flatAxesOf(series: Series): boolean[] {
  const variances = powerProfiles(series).map((profile) => profile.subarray(1).reduce((sum, each) => sum + each, 0));
  return variances.map((variance) => variance < 1e-5 * Math.max(...variances));
}

/** Makes the field exactly constant along axes where it nearly is, on few samples. */
function flatten(problem: Problem, field: Field): { flat: boolean[]; field: Field } {
  const series = seriesOf(field);
  const flat = flatAxesOf(series);
  if (!flat.includes(true)) return { flat, field };
  const { wave = 0 } = reduce(problem);
  const few = field.lengths.map((length) =>
    fastSize(Math.max(FLAT_AXIS_SAMPLES, FLAT_AXIS_SAMPLES / 2 + (1.5 * wave * length) / Math.PI)),
  );
  const shape = field.shape.map((side, axis) => (flat[axis] ? Math.min(side, few[axis]) : side));
  const reach = series.reach.map((each, axis) => (flat[axis] ? 0 : each));
  return { flat, field: { ...field, shape, values: synthesize(truncate(series, reach), shape) } };
}

/** Prefers the stationary point nearby; where there is none, goes downhill to one. */
async function polish(problem: Problem, field: Field): Promise<Refinement> {
  const free = gridEnergy(problem, field.shape);
  const energy = hasTanhInterfaces(problem) ? free : anchored(free, field);
  const nearby = settle(problem, field, POLISH_TOLERANCE, energy);
  if (nearby.outcome === 'converged') return nearby;
  const downhill = await refine(problem, field, { tolerance: POLISH_TOLERANCE, maxSteps: POLISH_STEPS }, energy);
  return downhill.residual < nearby.residual ? downhill : nearby;
}

function uniformEvidence(problem: Problem, shape: number[]): Evidence {
  return { field: uniformField(problem, shape), eigenvalues: uniformEigenvalues(problem, shape), noise: 1e-12 };
}

/** The energy must be accurate as a share of itself, but is not held to more for happening to lie near zero. */
function isAccurate(problem: Problem, gridError: number, energy: number): boolean {
  const size = Math.abs(energyFromReduced(problem, energy)) / reduce(problem).unit;
  return gridError <= wantedAccuracy(problem) * Math.max(0.1, Math.min(1, size / energy));
}

function isWithinWell(problem: Problem, { values }: Field): boolean {
  const [range, allowed] = [rangeOf(values), trueRange(reduce(problem).well)];
  return range.min > allowed.min && range.max < allowed.max;
}

async function gatherEvidence(problem: Problem, start: Field, isGridFixed: boolean): Promise<Evidence | string> {
  if (isNearlyUniform(start)) return uniformEvidence(problem, start.shape);
  let { flat, field } = flatten(problem, start);
  for (let growths = 0; ; growths++) {
    const polished = await polish(problem, field);
    if (!(polished.residual <= defaultTolerance(problem))) {
      return `polishing stopped at a residual of ${polished.residual.toExponential(1)}. Try a finer refine.grid.`;
    }
    field = polished.field;
    if (isNearlyUniform(field)) return uniformEvidence(problem, start.shape);

    const finer = field.shape.map((side, axis) => (flat[axis] ? side : fastSize(GRID_GROWTH * side)));
    const canGrow = product(finer) <= Math.min(MAX_GRID_POINTS, Math.max(REFINED_POINTS, 2 * start.values.length));
    const gridError = hasTanhInterfaces(problem) ? 0 : measuredGridError(problem, field, polished.energy, flat);
    const isResolved = isGridFixed || isAccurate(problem, gridError, polished.energy);
    if (canGrow && !isResolved && growths < MOST_GROWTHS) {
      field = resample(field, finer);
      continue;
    }
    if (!isResolved) {
      return `a grid of ${field.shape.join('×')} leaves its energy uncertain by ${gridError.toExponential(0)}. Give a refine.grid, to go finer or to accept that.`;
    }
    if (!isWithinWell(problem, field))
      return 'the field reaches the end of the range where the well is computed exactly. Try a finer refine.grid, or weaker segregation.';
    const soft = softLimit(problem, polished.energy);
    const coarsest = Math.min(...samplesPerWidth(problem, field.shape).filter((_, axis) => !flat[axis]));
    const random = new Random(0, 'certify');
    let spectrum = hessianSpectrum(problem, field, FEW_MODES, random);
    const gridNoise = gridNoiseOf(Math.max(gridError, interfaceError(coarsest)), coarsest, spectrum);
    const noise = Math.max(soft, gridNoise);
    if (spectrum.values[FEW_MODES - 1] <= noise) spectrum = hessianSpectrum(problem, field, MANY_MODES, random);

    const isCloseCall = gridNoise > soft && spectrum.values.some((value) => Math.abs(value) <= noise);
    if (isCloseCall && canGrow) {
      field = resample(field, finer);
      continue;
    }
    if (isInconclusive(spectrum, noise)) {
      return `the lowest eigenvalues did not settle in ${spectrum.steps} steps. Try a finer refine.grid.`;
    }
    const shape = field.shape.map((side, axis) => (flat[axis] ? start.shape[axis] : side));
    return { field: resample(field, shape), eigenvalues: spectrum.values, noise, gridError };
  }
}

/** Polishes a converged field, and judges its stability by the lowest eigenvalues of the Hessian. A fixed grid grows only to settle a verdict. */
export async function certify(problem: Problem, start: Field, isGridFixed: boolean = false): Promise<Certification> {
  const evidence = await gatherEvidence(problem, start, isGridFixed);
  if (typeof evidence === 'string') return { failure: evidence };
  const { field, eigenvalues, noise, gridError } = evidence;
  const { energy, residual, ...parts } = gridEnergy(problem, field.shape).report(field.values);
  const certificate = { ...verdictOf(problem, eigenvalues, noise), ...parts };
  return { landing: { field, summary: summarize(problem, field, { energy, residual, gridError }), certificate } };
}
