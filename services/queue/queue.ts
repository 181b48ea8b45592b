import type { Worker } from '../model/catalog.ts';
import type { Job, JobKey, JobResult } from '../model/jobs.ts';
import type { CampaignPlan } from '../model/plan.ts';

export interface QueueListener {
  /** Resolves once the result is recorded or known to be stale. It may be given one result twice. */
  onResult(result: JobResult): Promise<void>;
  /** A submitted job will bring no result, and must be submitted again. */
  onLost(key: JobKey): void;
  onCapacityChange(): void;
  /** Asked about jobs that an earlier coordinator left in the queue. */
  isOwed(key: JobKey): Promise<boolean>;
}

/** Carries jobs out and results back. The database, not the queue, is the record of what is owed. */
export interface JobQueue {
  start(listener: QueueListener): Promise<void>;
  /** Throws if this queue's workers could never run the campaign. */
  check(plan: Pick<CampaignPlan, 'problem' | 'scope' | 'settings'>): Promise<void>;
  /** How many jobs to keep submitted. It is 0 while there are no workers. */
  capacity(): number;
  workers(): Worker[];
  isConnected(): boolean;
  submit(job: Job): Promise<void>;
  /** Drops a campaign's waiting jobs and stops its running ones. */
  withdraw(campaignId: string): Promise<void>;
  close(): Promise<void>;
}
