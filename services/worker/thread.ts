import type { MessagePort } from 'node:worker_threads';
import type { Job, JobResult } from '../model/jobs.ts';
import type { Pursuit, Trail } from '../model/trail.ts';
import { openEngine } from '../ritz/engines/select.ts';
import { executeJob } from './execute.ts';
import { trainsInPassing } from './kept-training.ts';
import { lookupsOver } from './lookup-port.ts';
import { pursue } from './pursue.ts';
import { type Learned, readOut, trainNetwork } from './train-network.ts';

export interface ThreadTask {
  job: Job;
  learned?: Learned;
  progress?: MessagePort;
  /** With this, the run is followed beyond its job. */
  following?: { pursuit: Pursuit; lookups: MessagePort };
}

export default async function runOnThread({
  job,
  learned,
  progress,
  following,
}: ThreadTask): Promise<JobResult | Trail> {
  const onProgress = progress && ((share: number): void => progress.postMessage(share));
  let trained = learned && (await readOut(await openEngine('auto'), job, learned));
  if (following && trainsInPassing(job)) trained ??= await trainNetwork(job, onProgress, false);
  const result = await executeJob(job, onProgress, trained);
  return following ? pursue(job, result, following.pursuit, lookupsOver(following.lookups)) : result;
}

/** Importing this file is the work. */
export function warmUp(): void {}
