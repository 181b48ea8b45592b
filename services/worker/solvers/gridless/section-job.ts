import { limitsOf } from '../../../landscape/descent/limits.ts';
import type { Refinement } from '../../../landscape/descent/relax.ts';
import { liftedSummary, narrowed } from '../../../landscape/gridless/lift.ts';
import type { Job } from '../../../model/jobs.ts';
import { padded, pick, sectionProblem, volumeBeside } from '../../../model/section.ts';
import { conclude } from '../conclude.ts';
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
  const own =
    refined.outcome === 'converged' ? narrowed(job.problem, axes, refined.field) : { axes, field: refined.field };
  const energy = (refined.energy * volumeBeside(job.problem, axes)) / volumeBeside(job.problem, own.axes);
  const section = sectionJob(job, own.axes);
  // Its tolerance was that of the section that it was refined on.
  const refine = { ...section.settings.refine, tolerance: limitsOf(sectionJob(job, axes)).tolerance };
  const work = conclude(
    { ...section, settings: { ...section.settings, refine } },
    { ...refined, field: own.field, energy },
  );
  if (work.outcome.kind !== 'landed')
    return { ...work, outcome: { kind: work.outcome.kind, reason: work.outcome.reason } };
  const { field, summary } = work.outcome.landing;
  const landing = {
    field: padded(job.problem, own.axes, field),
    summary: liftedSummary(job.problem, own.axes, summary),
  };
  return { ...work, outcome: { kind: 'landed', landing } };
}
