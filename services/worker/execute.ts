import type { Job, JobResult } from '../model/jobs.ts';
import { performFollow } from './solvers/follow.ts';
import { performSearch } from './solvers/search.ts';
import type { Work } from './solvers/solver.ts';
import { solverOf } from './solvers/solvers.ts';
import type { OnProgress, Trained } from './train-network.ts';

function unsupported({ task }: Job): Work {
  return { outcome: { kind: 'failed', reason: `This kind of box has no ${task.kind}.` }, refineSteps: 0 };
}

async function work(job: Job, onProgress?: OnProgress, trained?: Trained): Promise<Work> {
  const { task } = job;
  const solver = await solverOf(job);
  switch (task.kind) {
    case 'start':
      return solver.start(job, onProgress, trained);
    case 'guess':
      return solver.guess?.(job, task.guess) ?? unsupported(job);
    case 'hop':
      return solver.hop?.(job, task.field) ?? unsupported(job);
    case 'relax':
      return task.staysIfStationary ? solver.import(job, task.field) : solver.relax(job, task.field);
    case 'search':
      return performSearch(job, task);
    case 'follow':
      return performFollow(job, task);
    case 'descend':
      return solver.descend(job, task.field, task.descents);
    case 'certify':
      return { outcome: await solver.certify(job, task.field), refineSteps: 0 };
  }
}

/** Does a job on this thread, or the rest of one that a GPU has `trained`. A pure function of the job, but for `seconds`. */
export async function executeJob(job: Job, onProgress?: OnProgress, trained?: Trained): Promise<JobResult> {
  const started = performance.now() - 1000 * (trained?.seconds ?? 0);
  return { ...(await work(job, onProgress, trained)), key: job.key, seconds: (performance.now() - started) / 1000 };
}
