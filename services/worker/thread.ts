import type { MessagePort } from 'node:worker_threads';
import type { Job, JobResult } from '../model/jobs.ts';
import type { Pursuit, Trail } from '../model/trail.ts';
import { openEngine } from '../ritz/engines/select.ts';
import { executeJob } from './execute.ts';
import { lookupsOver } from './lookup-port.ts';
import { pursue } from './pursue.ts';
import { type Learned, readOut } from './train-network.ts';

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
  const trained = learned && (await readOut(await openEngine('auto'), job, learned));
  const result = await executeJob(job, progress && ((share) => progress.postMessage(share)), trained);
  return following ? pursue(job, result, following.pursuit, lookupsOver(following.lookups)) : result;
}

/** Importing this file is the work. */
export function warmUp(): void {}
