import { type CampaignPlan, checkGridFits } from '../model/campaign.ts';
import { messageOf } from '../model/errors.ts';
import { failedResult, type Job } from '../model/jobs.ts';
import { checkEngine } from '../ritz/engines/select.ts';
import { memoryBytes } from '../worker/capacity.ts';
import { ThreadPool } from '../worker/thread-pool.ts';
import type { JobQueue, QueueListener } from './queue.ts';

/** Throws if this machine could never run the campaign. */
export function checkLocally({ problem, settings }: Pick<CampaignPlan, 'problem' | 'settings'>): void {
  checkGridFits(problem, settings, memoryBytes());
  checkEngine(settings.engine);
}

/** Runs jobs on this process's own threads. */
export class LocalQueue implements JobQueue {
  private readonly pool: ThreadPool;
  private readonly submitted = new Map<AbortController, string>();
  private listener?: QueueListener;

  constructor(threads: number) {
    this.pool = new ThreadPool(threads);
  }

  async start(listener: QueueListener): Promise<void> {
    this.listener = listener;
  }

  async check(plan: Pick<CampaignPlan, 'problem' | 'settings'>): Promise<void> {
    checkLocally(plan);
  }

  /** A second job for each thread keeps it busy while its last result is recorded. */
  capacity(): number {
    return 2 * this.pool.slots;
  }

  async submit(job: Job): Promise<void> {
    const abort = new AbortController();
    this.submitted.set(abort, job.key.campaignId);
    void this.pool
      .run(job, abort.signal)
      .catch((error) => failedResult(job.key, `the run crashed: ${messageOf(error)}`))
      .then((result) => (this.submitted.delete(abort) ? this.listener?.onResult(result) : undefined));
  }

  async withdraw(campaignId: string): Promise<void> {
    // Last first, so that no waiting job starts on a thread that an earlier one has just freed.
    for (const [abort, owner] of [...this.submitted].reverse()) {
      if (owner === campaignId && this.submitted.delete(abort)) abort.abort();
    }
  }

  async close(): Promise<void> {
    this.submitted.clear();
    await this.pool.close();
  }
}
