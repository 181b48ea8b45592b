// A run that begins at a field of the user's own.

import { energyOn } from '../../energy/choose.ts';
import { componentsOf } from '../../field/components.ts';
import { resample } from '../../field/series.ts';
import { differenceNorms, meanOf } from '../../field/statistics.ts';
import { reduce, toReduced } from '../../functional/reduced.ts';
import { atMass } from '../../functional/registry.ts';
import { crystalIn } from '../../landscape/crystal/describe.ts';
import { OF_FILES } from '../../landscape/crystal/operations.ts';
import { relaxFromGiven } from '../../landscape/descent/from-given.ts';
import { limitsOf } from '../../landscape/descent/limits.ts';
import { isAllBut, type Refinement } from '../../landscape/descent/relax.ts';
import type { Crystal } from '../../model/crystal.ts';
import { cellsIn } from '../../model/describe-crystal.ts';
import type { Job } from '../../model/jobs.ts';
import type { Landing } from '../../model/outcomes.ts';
import { type Field, type Problem, type ReducedField, withValues } from '../../model/problem.ts';
import { gridFor } from '../../regimes/choose.ts';
import { conclude, inOwnVolume } from './conclude.ts';
import type { Work } from './solver.ts';

/** What differs between a fixed box and a relaxed cell. */
export interface FileSteps {
  /** The fixed box in which a file's field is judged, and what follows once it is at rest there. */
  boxOf(problem: Problem, given: Field): Problem;
  fromSteady(job: Job, steady: Refinement): Promise<Refinement>;
  landingOf(problem: Problem, refined: Refinement): Landing;
}

function isOneDroplet({ phase, cell }: Crystal, box: Problem): boolean {
  return phase === 'simple cubic' && cellsIn(box.domain.lengths, cell) <= 1;
}

/** The standard form counts its energy from the mean, which the one that was given may have overruled. */
function atOwnMean(box: Problem, given: Field): Problem {
  const [{ name }, mean] = [box.fields[0], meanOf(given.values)];
  return name === undefined ? atMass(box, mean) : withValues(box, { [name]: mean });
}

/** The root mean square over every field, in the user's variables. */
function distanceBetween(box: Problem, one: ReducedField, other: ReducedField): number {
  const [first, second] = [componentsOf(one), componentsOf(other)];
  const gaps = reduce(box).fields.map(({ half }, at) => half * differenceNorms(first[at].values, second[at].values).l2);
  return Math.hypot(...gaps) / Math.sqrt(gaps.length);
}

/** `given` is on its own grid. */
export async function fromFile(steps: FileSteps, job: Job, given: Field): Promise<Work> {
  const [box, limits] = [steps.boxOf(job.problem, given), limitsOf(job)];
  const start = resample(toReduced(box, given), gridFor(box, job.settings));
  const refined = await relaxFromGiven(box, start, limits);
  const judged = reduce(box).general ? box : atOwnMean(box, given);
  const { energy: total, residual } = energyOn(judged, toReduced(judged, given)).report();
  const energy = inOwnVolume(job.problem, box, total);
  const distance = distanceBetween(box, start, refined.field);
  const wasSteady = refined.residual <= limits.tolerance && isAllBut(start.values, refined.field);
  const own = crystalIn(toReduced(box, given), OF_FILES);
  // Without a length of its own, a droplet repeats only because its box does.
  const isKnown = own?.phase && own.spaceGroup && !isOneDroplet(own, box);
  const crystal = reduce(box).wave || isKnown ? own : undefined;
  const input = { energy, residual, distance, wasSteady, ...(crystal && { crystal }) };
  const work = conclude(job, await steps.fromSteady(job, refined), steps.landingOf);
  return { ...work, ...(Number.isFinite(energy + residual + distance) && { input }) };
}
