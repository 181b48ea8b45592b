import type { Job, JobResult } from '../model/jobs.ts';
import { executeJob } from './execute.ts';

export default function runOnThread(job: Job): Promise<JobResult> {
  return executeJob(job);
}
