import type { Refinement } from '../../../landscape/descent/relax.ts';
import { liftedSummary, narrowed } from '../../../landscape/gridless/lift.ts';
import type { Job } from '../../../model/jobs.ts';
import { padded, pick, sectionProblem, volumeBeside } from '../../../model/section.ts';
import { landingInBox, shortfallOf } from '../conclude.ts';
import type { Work } from '../solver.ts';
/** A job on the section alone, as the grid's own code takes it. */
export function sectionJob(job: Job, axes: readonly number[]): Job {
  const { settings } = job;
  const grid = settings.refine.grid && pick(settings.refine.grid, axes);
  return {
    ...job,
    problem: sectionProblem(job.problem, axes),
    settings: { ...settings, refine: { ...settings.refine, grid } },
  };
}

export function concludeSection(job: Job, axes: readonly number[], refined: Refinement): Work {
  const [{ problem }, refineSteps, shortfall] = [job, refined.steps, shortfallOf(sectionJob(job, axes), refined)];
  // Its figures are the section's, and would pass for the whole box's.
  if (shortfall) return { outcome: { kind: shortfall.kind, reason: shortfall.reason }, refineSteps };
  const own = refined.outcome === 'converged' ? narrowed(problem, axes, refined.field) : { axes, field: refined.field };
  const energy = (refined.energy * volumeBeside(problem, axes)) / volumeBeside(problem, own.axes);
  const { field, summary } = landingInBox(sectionProblem(problem, own.axes), { ...refined, field: own.field, energy });
  const landing = { field: padded(problem, own.axes, field), summary: liftedSummary(problem, own.axes, summary) };
  return { outcome: { kind: 'landed', landing }, refineSteps };
}
