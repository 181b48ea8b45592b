import { energyOn } from '../../energy/choose.ts';
import { hasTanhInterfaces, interfaceError, measuredGridError } from '../../energy/grid-error.ts';
import { anchored } from '../../energy/held.ts';
import { uniformStateNear } from '../../energy/uniform.ts';
import { resample } from '../../field/series.ts';
import { samplesPerWidth, wantedAccuracy } from '../../functional/grid.ts';
import {
  defaultTolerance,
  energyFromReduced,
  energyToReduced,
  reduce,
  sizeOfEnergy,
} from '../../functional/reduced.ts';
import { MAX_GRID_POINTS } from '../../model/choices.ts';
import type { Certificate, Summary } from '../../model/outcomes.ts';
import type { Problem, ReducedField } from '../../model/problem.ts';
import { hasShape, mayConvergeSlowly } from '../../model/walls.ts';
import { summarize } from '../shape/summary.ts';
import { flatAxesOf, flatten } from './flatten.ts';
import { type GridRules, POLISH_TOLERANCE, resolve } from './resolve.ts';
import { type Evidence, gatherEvidence, uniformEvidence, verdictOf } from './verdict.ts';

const POLISH_STEPS = 2000;
/** An error that outlasts this many is not the grid's. */
const MOST_GROWTHS = 6;
/** A close call refines the grid up to this many points, or to twice those it started with. */
const REFINED_POINTS = 2 ** 22;
/** A coarse grid's pull can pass its estimate, so an eigenvalue there must clear the noise by this factor. */
const COARSE_MARGIN = 1.5;

/**
 * Held values with kinks converge only as a power of the grid. That shows as a finer grid's gaining less than
 * `leastGain`, and then the error is some times the change between two grids.
 */
const KINKED = { leastGain: 4, margin: 3, mostError: 1e-2 };

/** Inside a formula the error is judged by the change between two grids, which may be small by chance. */
const LEAST_CUT_ERROR = 3e-4;
/** Cut cells make a rim slightly bumpy, which moves the eigenvalue of a slide along it by up to so many times the error. */
const RIM_PULL = 2;

const BEYOND_WELL =
  'the field reaches the end of the range where the well is computed exactly. Try a finer refine.grid, or weaker segregation.';
const BEYOND_DOMAIN =
  'the argument of a log, a root or a divisor comes too near 0 for this grid. Try a finer refine.grid, or weaker segregation.';

/** The summary and the certificate are in the user's units. */
export type Certification =
  { landing: { field: ReducedField; summary: Summary; certificate: Certificate } } | { failure: string };

/** The energy must be accurate as a share of itself, but is not held to more for happening to lie near zero. */
function isAccurate(problem: Problem, gridError: number, energy: number): boolean {
  const size = Math.abs(energyFromReduced(problem, energy)) / reduce(problem).unit;
  // A formula's base may lie far under its states.
  const least = reduce(problem).general ? 0.01 : 0.1;
  return gridError <= wantedAccuracy(problem) * Math.max(least, Math.min(1, size / sizeOfEnergy(problem, energy)));
}

function certified(
  problem: Problem,
  field: ReducedField,
  evidence: Evidence,
  gridError?: number,
  isKinked?: boolean,
): Certification {
  const { energy, residual, ...parts } = energyOn(problem, field).report();
  const certificate = { ...verdictOf(problem, evidence), ...parts };
  const summary = summarize(problem, field, { energy, residual, gridError });
  const energyBound = summary.gridError * reduce(problem).unit * energyToReduced(problem, energy);
  const isStated = isKinked || hasShape(problem);
  return { landing: { field, summary: { ...summary, ...(isStated && { energyBound }) }, certificate } };
}

function rulesFor(problem: Problem, start: ReducedField, flat: readonly boolean[], isGridFixed: boolean): GridRules {
  const isExact = hasTanhInterfaces(problem);
  let earlier = Number.POSITIVE_INFINITY;
  return {
    energyOf: (field) => (isExact ? energyOn(problem, field) : anchored(energyOn(problem, field))),
    limits: { tolerance: POLISH_TOLERANCE, maxSteps: POLISH_STEPS },
    ...{ tolerance: defaultTolerance(problem), flat, mostGrowths: MOST_GROWTHS },
    mostPoints: Math.min(MAX_GRID_POINTS, Math.max(REFINED_POINTS, 2 * start.values.length)),
    isFlat: (field) => uniformStateNear(problem, field) !== undefined,
    errorOf({ field, energy }) {
      if (problem.domain.inside !== undefined && !isGridFixed) {
        const change = Math.abs(energy - earlier) / sizeOfEnergy(problem, energy);
        earlier = energy;
        const gridError = Math.max(KINKED.margin * change, LEAST_CUT_ERROR);
        return { gridError, isAccurate: gridError < KINKED.mostError, isKinked: true };
      }
      const gridError = isExact ? 0 : measuredGridError(problem, field, energy, flat);
      if (isAccurate(problem, gridError, energy)) return { gridError, isAccurate: true };
      const before = earlier;
      earlier = gridError;
      if (!mayConvergeSlowly(problem) || !(gridError > before / KINKED.leastGain))
        return { gridError, isAccurate: isGridFixed };
      const bound = KINKED.margin * Math.max(gridError, before);
      return { gridError: bound, isAccurate: isGridFixed || bound < KINKED.mostError, isKinked: true };
    },
  };
}

/** Polishes a converged field, and judges its stability by the lowest eigenvalues of the Hessian. A fixed grid grows only to settle a verdict. */
export async function certify(
  problem: Problem,
  start: ReducedField,
  isGridFixed: boolean = false,
): Promise<Certification> {
  const asUniform = (field: ReducedField): Certification | undefined => {
    const uniform = uniformStateNear(problem, field, start.shape);
    return uniform && certified(problem, uniform, uniformEvidence(problem, uniform));
  };
  const atOnce = asUniform(start);
  if (atOnce) return atOnce;
  const { flat, field: flattened } = flatten(problem, start);
  const rules = rulesFor(problem, start, flat, isGridFixed);
  for (let resolved = await resolve(flattened, rules); ; ) {
    const { field, energy, residual, gridError, finer, growths, isKinked } = resolved;
    if (!(residual <= rules.tolerance))
      return { failure: `polishing stopped at a residual of ${residual.toExponential(1)}. Try a finer refine.grid.` };
    if (gridError === undefined) return asUniform(field) as Certification;
    // A polish that slid off a saddle may have left it along a flat axis, whose few samples cannot hold a pattern.
    if (flat.includes(true) && flatAxesOf(field).some((isFlat, axis) => flat[axis] && !isFlat))
      return certify(problem, resample(field, start.shape), isGridFixed);
    if (!resolved.isAccurate) {
      const uncertainty = `a grid of ${field.shape.join('×')} leaves its energy uncertain by ${gridError.toExponential(0)}`;
      return { failure: `${uncertainty}. Give a refine.grid, to go finer or to accept that.` };
    }
    const judged = energyOn(problem, field);
    if (!judged.isTrue()) return { failure: problem.energy.formula ? BEYOND_DOMAIN : BEYOND_WELL };
    const samples = samplesPerWidth(problem, field.shape, flat);
    // A kink's error lies at the wall, and pulls on no interface.
    const worstError = Math.max(isKinked ? wantedAccuracy(problem) : gridError, interfaceError(samples));
    const rimNoise = problem.domain.inside === undefined ? 0 : RIM_PULL * gridError;
    const evidence = gatherEvidence(judged, energy, worstError, samples, rimNoise);
    const isNearNoise = Array.from(evidence.eigenvalues).some(
      (value) => Math.abs(value) <= COARSE_MARGIN * evidence.noise,
    );
    if ((evidence.isCloseCall || (isNearNoise && worstError > wantedAccuracy(problem))) && finer) {
      resolved = await resolve(resample(field, finer), rules, growths + 1);
      continue;
    }
    if (evidence.doubt) return { failure: `${evidence.doubt} Try a finer refine.grid.` };
    const shape = field.shape.map((side, axis) => (flat[axis] ? start.shape[axis] : side));
    return certified(problem, resample(field, shape), evidence, gridError, isKinked);
  }
}
