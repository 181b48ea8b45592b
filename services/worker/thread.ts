import type { MessagePort } from 'node:worker_threads';
import type { Job, JobResult } from '../model/jobs.ts';
import type { Pursuit, Trail } from '../model/trail.ts';
import { executeJob, finishJob } from './execute.ts';
import { lookupsOver } from './lookup-port.ts';
import { pursue } from './pursue.ts';
import type { Trained } from './train-network.ts';

export interface ThreadTask {
  job: Job;
  trained?: Trained;
  progress?: MessagePort;
  /** With this, the run is followed beyond its job. */
  following?: { pursuit: Pursuit; lookups: MessagePort };
}

export default async function runOnThread({
  job,
  trained,
  progress,
  following,
}: ThreadTask): Promise<JobResult | Trail> {
  const result = await (trained
    ? finishJob(job, trained)
    : executeJob(job, progress && ((share) => progress.postMessage(share))));
  return following ? pursue(job, result, following.pursuit, lookupsOver(following.lookups)) : result;
}

/** Importing this file is the work. */
export function warmUp(): void {}
