import type { MessagePort } from 'node:worker_threads';
import type { Job, JobResult } from '../model/jobs.ts';
import { executeJob, finishJob } from './execute.ts';
import type { Trained } from './train-network.ts';

export interface ThreadTask {
  job: Job;
  trained?: Trained;
  progress?: MessagePort;
}

export default function runOnThread({ job, trained, progress }: ThreadTask): Promise<JobResult> {
  return trained ? finishJob(job, trained) : executeJob(job, progress && ((share) => progress.postMessage(share)));
}

/** Importing this file is the work. */
export function warmUp(): void {}
