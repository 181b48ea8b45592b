import { randomBytes } from 'node:crypto';
import { hostname } from 'node:os';
import type { Worker } from '../model/catalog.ts';
import { type Job, type JobResult, runId } from '../model/jobs.ts';
import { packageVersion } from '../model/package.ts';
import type { Executor } from '../worker/executor.ts';

const RATE_WINDOW_MS = 60_000;

type Runner = Pick<Executor, 'slots' | 'engineName' | 'run'>;

/** Runs jobs on an executor and keeps the account of it that a worker reports. */
export class Activity<Own extends Runner = Runner> {
  readonly id: string = `w-${randomBytes(5).toString('hex')}`;
  isDraining = false;
  private readonly startedAt = new Date();
  private readonly running = new Set<Worker['running'][number]>();
  private readonly finishTimes: number[] = [];
  private finishedJobs = 0;

  constructor(readonly executor: Own) {}

  async run(job: Job, signal: AbortSignal): Promise<JobResult> {
    const entry = { runId: runId(job.key.campaignId, job.key.runIndex), task: job.task.kind, progress: 0 };
    this.running.add(entry);
    try {
      const result = await this.executor.run(job, signal, (share) => {
        entry.progress = share;
      });
      this.finishedJobs++;
      this.finishTimes.push(Date.now());
      this.forgetOldFinishes();
      return result;
    } finally {
      this.running.delete(entry);
    }
  }

  report(): Worker {
    const { slots, engineName } = this.executor;
    this.forgetOldFinishes();
    const window = Math.max(1000, Math.min(RATE_WINDOW_MS, Date.now() - this.startedAt.getTime()));
    return {
      id: this.id,
      host: hostname(),
      version: packageVersion,
      engine: engineName,
      slots,
      running: [...this.running].slice(0, slots),
      finishedJobs: this.finishedJobs,
      jobsPerMinute: (60_000 * this.finishTimes.length) / window,
      draining: this.isDraining,
      startedAt: this.startedAt.toISOString(),
    };
  }

  private forgetOldFinishes(): void {
    while (this.finishTimes[0] < Date.now() - RATE_WINDOW_MS) this.finishTimes.shift();
  }
}
