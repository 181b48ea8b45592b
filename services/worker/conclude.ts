import { limitsOf } from '../landscape/descent/limits.ts';
// From where a refinement stopped to how its job ends.

import { energyFromReduced, fromReduced, unitsOf } from '../functional/reduced.ts';
import { extruded } from '../landscape/crystal/boxes.ts';
import { summarizeCrystal } from '../landscape/crystal/summary.ts';
import type { Refinement } from '../landscape/descent/refine.ts';
import { glance, summarize } from '../landscape/shape/summary.ts';
import type { Job, JobOutcome, JobResult } from '../model/jobs.ts';
import type { Landing } from '../model/outcomes.ts';
import type { Problem } from '../model/problem.ts';

export type Work = Omit<JobResult, 'key' | 'seconds'>;

/** In the user's units. */
function figuresOf(problem: Problem, { energy, residual }: Refinement): { energy: number; residual: number } {
  return { energy: energyFromReduced(problem, energy), residual: unitsOf(problem).potential * residual };
}

/** How the job ends, if the refinement has not reached a steady state. */
function shortfallOf(job: Job, refined: Refinement): JobOutcome | undefined {
  const { tolerance } = limitsOf(job);
  if (refined.outcome === 'not-finite')
    return { kind: 'failed', reason: 'refinement diverged: the energy is not finite. Lower network.gain.' };
  if (refined.residual <= tolerance) return undefined;
  const remedy = refined.outcome === 'stalled' ? 'Raise refine.tolerance.' : 'Raise refine.maxSteps.';
  const reason = `the residual was ${refined.residual.toExponential(1)} after ${refined.steps} steps, above ${tolerance.toExponential(1)}. ${remedy}`;
  return { kind: 'unconverged', reason, ...figuresOf(job.problem, refined) };
}

function landingOf(problem: Problem, refined: Refinement): Landing {
  const field = problem.cell ? extruded(problem, refined.field) : refined.field;
  const topology = glance(field);
  const summary = problem.cell
    ? summarizeCrystal(problem, field, topology)
    : summarize(problem, field, figuresOf(problem, refined), topology);
  return { field: fromReduced(problem, field), summary };
}

export function conclude(job: Job, refined: Refinement): Work {
  return {
    outcome: shortfallOf(job, refined) ?? { kind: 'landed', landing: landingOf(job.problem, refined) },
    refineSteps: refined.steps,
  };
}
