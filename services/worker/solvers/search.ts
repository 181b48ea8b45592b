import { resample } from '../../field/series.ts';
import { toReduced } from '../../functional/reduced.ts';
import { limitsOf } from '../../landscape/descent/limits.ts';
import type { Refinement } from '../../landscape/descent/relax.ts';
import { stateBeside } from '../../landscape/saddles/beside.ts';
import { alignedEnd, saddleBetween } from '../../landscape/saddles/between.ts';
import { followSide } from '../../landscape/saddles/follow.ts';
import type { Job, Task } from '../../model/jobs.ts';
import type { Field } from '../../model/problem.ts';
import { Random } from '../../model/random.ts';
import { gridFor } from '../../regimes/choose.ts';
import { conclude } from './conclude.ts';
import { settlePoint } from './follow.ts';
import type { Work } from './solver.ts';

// The jobs that look for saddles, and follow them down.

type SearchTask = Extract<Task, { kind: 'search' }>;

function givingUp(reason: string): Work {
  return { outcome: { kind: 'unconverged', reason }, refineSteps: 0 };
}

/** More steps seldom help a climb that has lost its ridge, so it gets no such advice. */
function concludeClimb(job: Job, climbed: Refinement): Work {
  const work = conclude(job, climbed);
  if (work.outcome.kind === 'landed') return work;
  return {
    ...givingUp(`the search had reached no stationary state after ${climbed.steps} steps.`),
    refineSteps: climbed.steps,
  };
}

export async function performSearch(job: Job, { search, field, target }: SearchTask): Promise<Work> {
  const { problem, settings, seed } = job;
  const searcher = { problem, limits: limitsOf(job), random: new Random(seed, 'search') };
  if (search.kind === 'point') return concludeClimb(job, settlePoint(job, field));
  const stored = toReduced(problem, field);
  if (search.kind === 'downhill') return conclude(job, await followSide(problem, stored, search.side, searcher.limits));
  const source = resample(stored, gridFor(problem, settings));
  if (search.kind === 'beside') {
    const found = await stateBeside(searcher, source, search);
    return found ? concludeClimb(job, found) : givingUp('no droplet is stable here, to lead the way to a nucleus.');
  }
  const end = alignedEnd(problem, source, toReduced(problem, target as Field), search.alignment);
  const { tops, saddle } = await saddleBetween(searcher, [source, end], search.top, search.front);
  return {
    ...(saddle ? concludeClimb(job, saddle) : givingUp('the path has no top that can be told from its end.')),
    tops,
  };
}
