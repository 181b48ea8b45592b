// From where a refinement stopped to how its job ends.
import { energyOn } from '../../energy/choose.ts';
import { componentsOf } from '../../field/components.ts';
import { differenceNorms, meanOf } from '../../field/statistics.ts';
import { defaultTolerance, energyFromReduced, fromReduced, reduce, unitsOf } from '../../functional/reduced.ts';
import { volumeOf } from '../../functional/volume.ts';
import { fallOf } from '../../landscape/descent/falling.ts';
import { limitsOf } from '../../landscape/descent/limits.ts';
import type { Refinement } from '../../landscape/descent/relax.ts';
import { glance } from '../../landscape/shape/classify.ts';
import { summarize } from '../../landscape/shape/summary.ts';
import type { Certification } from '../../landscape/stability/certify.ts';
import type { Job, JobOutcome } from '../../model/jobs.ts';
import type { Landing, NetworkReport } from '../../model/outcomes.ts';
import type { Problem, ReducedField } from '../../model/problem.ts';
import { massErrorOf } from '../../ritz/lagrangian.ts';
import type { Work } from './solver.ts';

/** In the user's units. */
function figuresOf(problem: Problem, { energy, residual }: Refinement): { energy: number; residual: number } {
  return { energy: energyFromReduced(problem, energy), residual: unitsOf(problem).potential * residual };
}

/** A looser tolerance than the default is no remedy, since a state is certified only within that. */
function remedyFor(problem: Problem, { outcome, residual }: Refinement): string {
  const isStalled = outcome === 'stalled';
  if (!(residual <= defaultTolerance(problem)))
    return isStalled
      ? 'More steps or a looser tolerance would not help. Try another refine.grid.'
      : 'Raise refine.maxSteps.';
  const enough = (10 ** Math.ceil(Math.log10(residual))).toExponential(0);
  return `Raise refine.tolerance to ${enough}${isStalled ? '' : ', or raise refine.maxSteps'}.`;
}

/** How the job ends, if the refinement has not reached a steady state. */
export function shortfallOf(job: Job, refined: Refinement): Extract<JobOutcome, { reason: string }> | undefined {
  const { tolerance } = limitsOf(job);
  const fall = fallOf(job.problem, refined.field, refined.energy);
  if (fall) return { kind: 'failed', reason: fall };
  if (refined.outcome === 'not-finite') {
    const remedy = job.problem.energy.formula
      ? 'See that the formula is finite at every place in the box, and for every wave number.'
      : 'Lower network.gain.';
    return { kind: 'failed', reason: `refinement diverged: the energy is not finite. ${remedy}` };
  }
  if (refined.residual <= tolerance) return undefined;
  const reason = `the residual was ${refined.residual.toExponential(1)} after ${refined.steps} steps, above ${tolerance.toExponential(1)}. ${remedyFor(job.problem, refined)}`;
  return { kind: 'unconverged', reason, ...figuresOf(job.problem, refined) };
}

export function landingInBox(problem: Problem, refined: Refinement): Landing {
  const { field } = refined;
  return {
    field: fromReduced(problem, field),
    summary: summarize(problem, field, figuresOf(problem, refined), glance(field)),
  };
}

export function conclude(job: Job, refined: Refinement, landingOf: typeof landingInBox = landingInBox): Work {
  return {
    outcome: shortfallOf(job, refined) ?? { kind: 'landed', landing: landingOf(job.problem, refined) },
    refineSteps: refined.steps,
  };
}

export function outcomeOf(problem: Problem, certified: Certification): JobOutcome {
  if ('failure' in certified) return { kind: 'unconverged', reason: certified.failure };
  return { kind: 'landed', landing: { ...certified.landing, field: fromReduced(problem, certified.landing.field) } };
}

/** From an energy in this box to the problem's own. A problem with no sides counts it for each unit of volume. */
export function inOwnVolume(problem: Problem, box: Problem, energy: number): number {
  return energy / (volumeOf(box) / volumeOf(problem));
}

/** How a network's samples stand against the field that they were refined into. */
export function networkReportOf(
  box: Problem,
  sampled: ReducedField,
  refined: ReducedField,
  seamJump: number = 0,
): NetworkReport {
  const { l2, max } = differenceNorms(sampled.values, refined.values);
  const { half } = reduce(box);
  return {
    ...{
      energy: energyOn(box, sampled).report().energy,
      massError: massErrorOf(
        box,
        componentsOf(sampled).map(({ values }) => meanOf(values)),
      ),
    },
    ...{ seamJump: half * seamJump, distance: half * l2, maxDistance: half * max },
  };
}
