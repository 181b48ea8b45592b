import { randomBytes } from 'node:crypto';
import { hostname } from 'node:os';
import type { Job } from '../model/jobs.ts';
import { packageVersion } from '../model/package.ts';
import { runId } from '../model/run-names.ts';
import type { Pursuit, Trail } from '../model/trail.ts';
import type { Worker } from '../model/worker.ts';
import { memoryBytes as grantedBytes } from '../worker/capacity.ts';
import type { Executor } from '../worker/executor.ts';
import type { Lookups } from '../worker/known-states.ts';

const RATE_WINDOW_MS = 60_000;

type Runner = Pick<Executor, 'slots' | 'engineName' | 'hasRoomFor' | 'pursue'> &
  Partial<Pick<Executor, 'batching' | 'events'>>;

/** Runs jobs on an executor and keeps the account of it that a worker reports. */
export class Activity<Own extends Runner = Runner> {
  readonly id: string = `w-${randomBytes(5).toString('hex')}`;
  isDraining = false;
  private readonly startedAt = new Date();
  private readonly running = new Set<Worker['running'][number]>();
  /** For each recent second, the jobs that ended in it. */
  private readonly finishes = new Map<number, number>();
  private finishedJobs = 0;

  constructor(
    readonly executor: Own,
    readonly memoryBytes: number = grantedBytes(),
  ) {}

  async pursue(job: Job, pursuit: Pursuit, lookups: Lookups, signal: AbortSignal): Promise<Trail> {
    const entry = { runId: runId(job.key.campaignId, job.key.runIndex), task: job.task.kind, progress: 0 };
    this.running.add(entry);
    try {
      const result = await this.executor.pursue(job, pursuit, lookups, signal, (share) => {
        entry.progress = share;
      });
      this.finishedJobs++;
      const second = Math.floor(Date.now() / 1000);
      this.finishes.set(second, (this.finishes.get(second) ?? 0) + 1);
      this.forgetOldFinishes();
      return result;
    } finally {
      this.running.delete(entry);
    }
  }

  report(unfit: Worker['unfit'] = []): Worker {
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
      jobsPerMinute: (60_000 * [...this.finishes.values()].reduce((a, b) => a + b, 0)) / window,
      draining: this.isDraining,
      memoryBytes: this.memoryBytes,
      unfit,
      startedAt: this.startedAt.toISOString(),
    };
  }

  private forgetOldFinishes(): void {
    for (const second of this.finishes.keys()) {
      if (1000 * second >= Date.now() - RATE_WINDOW_MS) return;
      this.finishes.delete(second);
    }
  }
}
