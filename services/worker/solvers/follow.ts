// The jobs of `follow`: a stretch of a curve, and one of its points as a state.

import { energyOn } from '../../energy/choose.ts';
import { anchored } from '../../energy/held.ts';
import { resample } from '../../field/series.ts';
import { toReduced } from '../../functional/reduced.ts';
import { followStretch } from '../../landscape/continuation/stretch.ts';
import { limitsOf } from '../../landscape/descent/limits.ts';
import { type Refinement, settle } from '../../landscape/descent/relax.ts';
import type { Job } from '../../model/jobs.ts';
import type { Field } from '../../model/problem.ts';
import type { FollowTask } from '../../model/stretch.ts';
import { gridFor } from '../../regimes/choose.ts';
import type { Work } from './solver.ts';

export function performFollow({ problem }: Job, task: FollowTask): Work {
  const points = followStretch(problem, task);
  if ('failure' in points) return { outcome: { kind: 'unconverged', reason: points.failure }, refineSteps: 0 };
  return { outcome: { kind: 'followed', points }, refineSteps: points.length };
}

/** It never goes downhill, which would give another state. */
export function settlePoint(job: Job, field: Field): Refinement {
  const shape = gridFor(job.problem, job.settings).map((side, axis) => Math.max(side, field.shape[axis]));
  const start = resample(toReduced(job.problem, field), shape);
  return settle(anchored(energyOn(job.problem, start)), limitsOf(job).tolerance);
}
