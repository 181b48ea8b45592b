import { powerProfiles, resample, seriesOf, synthesize, truncate } from '../../field/series.ts';
import { fastSize, gridEnergyError, MAX_GRID_POINTS, samplesPerEpsilon } from '../../model/grid.ts';
import type { Certificate, Landing } from '../../model/outcomes.ts';
import { defaultTolerance, type Field, type Problem, product, volumeOf } from '../../model/problem.ts';
import { Random } from '../../model/random.ts';
import { type Refinement, refine, settle } from '../descent/refine.ts';
import { gridEnergy } from '../energy/energy.ts';
import { isNearlyUniform, uniformField } from '../energy/uniform.ts';
import { summarize } from '../shape/summary.ts';
import { hessianSpectrum, uniformEigenvalues } from './spectrum.ts';

const POLISH_TOLERANCE = 1e-8;
const POLISH_STEPS = 2000;
const FEW_MODES = 4;
const MANY_MODES = 12;
/** Along an axis where the state is constant, this many samples hold the lowest MANY_MODES modes. */
const FLAT_AXIS_SAMPLES = 16;
const GRID_GROWTH = 1.25;
/** A close call refines the grid up to this many points, or to twice those it started with. */
const REFINED_POINTS = 2 ** 22;

export type Certification = { landing: Required<Landing> } | { failure: string };

interface Evidence {
  field: Field;
  eigenvalues: ArrayLike<number>;
  noise: number;
}

/** Makes the field exactly constant along axes where it nearly is, on few samples. */
function flatten(field: Field): { flat: boolean[]; field: Field } {
  const series = seriesOf(field);
  const variances = powerProfiles(series).map((profile) => profile.subarray(1).reduce((sum, each) => sum + each, 0));
  const flat = variances.map((variance) => variance < 1e-5 * Math.max(...variances));
  if (!flat.includes(true)) return { flat, field };
  const shape = field.shape.map((side, axis) => (flat[axis] ? Math.min(side, FLAT_AXIS_SAMPLES) : side));
  const reach = series.reach.map((each, axis) => (flat[axis] ? 0 : each));
  return { flat, field: { ...field, shape, values: synthesize(truncate(series, reach), shape) } };
}

/** Prefers the stationary point nearby; where there is none, goes downhill to one. */
async function polish(problem: Problem, field: Field): Promise<Refinement> {
  const nearby = settle(problem, field, POLISH_TOLERANCE);
  if (nearby.outcome === 'converged') return nearby;
  const downhill = await refine(problem, field, { tolerance: POLISH_TOLERANCE, maxSteps: POLISH_STEPS });
  return downhill.residual < nearby.residual ? downhill : nearby;
}

/** Below this eigenvalue, an interface can move by its own width within the tolerance of a run. */
function softLimit(problem: Problem, energy: number): number {
  return (4 * defaultTolerance(problem)) / Math.sqrt(energy / volumeOf(problem));
}

/** The largest eigenvalue that a flat interface's sticking to the grid can add or take away. */
function pinning(samples: number): number {
  return gridEnergyError(samples) * (2 * Math.PI * samples) ** 2;
}

function uniformEvidence(problem: Problem, shape: number[]): Evidence {
  return { field: uniformField(problem, shape), eigenvalues: uniformEigenvalues(problem, shape), noise: 1e-12 };
}

async function gatherEvidence(problem: Problem, start: Field): Promise<Evidence | string> {
  if (isNearlyUniform(start)) return uniformEvidence(problem, start.shape);
  let { flat, field } = flatten(start);
  for (;;) {
    const polished = await polish(problem, field);
    if (!(polished.residual <= defaultTolerance(problem))) {
      return `polishing stopped at a residual of ${polished.residual.toExponential(1)}. Try a finer refine.grid.`;
    }
    field = polished.field;
    if (isNearlyUniform(field)) return uniformEvidence(problem, start.shape);

    const soft = softLimit(problem, polished.energy);
    const coarsest = Math.min(...samplesPerEpsilon(problem, field.shape).filter((_, axis) => !flat[axis]));
    const random = new Random(0, 'certify');
    let spectrum = hessianSpectrum(problem, field, FEW_MODES, random);
    const gridNoise = Math.max(1.5 * pinning(coarsest), 2 * spectrum.translationNoise);
    const noise = Math.max(soft, gridNoise);
    if (spectrum.values[FEW_MODES - 1] <= noise) spectrum = hessianSpectrum(problem, field, MANY_MODES, random);

    const finer = field.shape.map((side, axis) => (flat[axis] ? side : fastSize(GRID_GROWTH * side)));
    const isCloseCall = gridNoise > soft && spectrum.values.some((value) => Math.abs(value) <= noise);
    if (isCloseCall && product(finer) <= Math.min(MAX_GRID_POINTS, Math.max(REFINED_POINTS, 2 * start.values.length))) {
      field = resample(field, finer);
      continue;
    }
    // Ritz values only bound eigenvalues from above, so an unfinished solve cannot vouch for a minimizer.
    if (spectrum.outcome !== 'converged' && spectrum.values[0] >= -noise) {
      return `the lowest eigenvalues did not settle in ${spectrum.steps} steps. Try a finer refine.grid.`;
    }
    const shape = field.shape.map((side, axis) => (flat[axis] ? start.shape[axis] : side));
    return { field: resample(field, shape), eigenvalues: spectrum.values, noise };
  }
}

/** Polishes a converged field, and judges its stability by the lowest eigenvalues of the Hessian. */
export async function certify(problem: Problem, start: Field): Promise<Certification> {
  const evidence = await gatherEvidence(problem, start);
  if (typeof evidence === 'string') return { failure: evidence };
  const { field, noise } = evidence;
  const eigenvalues = Array.from(evidence.eigenvalues);
  const { energy, residual, ...parts } = gridEnergy(problem, field.shape).report(field.values);
  const morseIndex = eigenvalues.filter((value) => value < -noise).length;
  const softModes = eigenvalues.filter((value) => Math.abs(value) <= noise).length;
  const certificate: Certificate = {
    stability: morseIndex > 0 ? 'saddle' : softModes > 0 ? 'marginal' : 'minimizer',
    morseIndex,
    morseIndexIsLowerBound: morseIndex === eigenvalues.length,
    softModes,
    eigenvalues: eigenvalues.slice(0, MANY_MODES),
    noise,
    ...parts,
  };
  return { landing: { field, summary: summarize(problem, field, { energy, residual }), certificate } };
}
