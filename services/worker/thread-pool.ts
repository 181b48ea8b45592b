import { join } from 'node:path';
import { Piscina } from 'piscina';
import type { Job, JobResult } from '../model/jobs.ts';
import { packageRoot } from '../model/package.ts';

/** Runs jobs on threads. Aborting a job ends its thread, and a new one takes its place. */
export class ThreadPool {
  private readonly piscina: Piscina;

  constructor(readonly slots: number) {
    this.piscina = new Piscina({
      filename: join(packageRoot, 'dist/services/worker/thread.js'),
      minThreads: 0,
      maxThreads: slots,
      idleTimeout: 60_000,
    });
  }

  run(job: Job, signal: AbortSignal): Promise<JobResult> {
    return this.piscina.run(job, { signal });
  }

  close(): Promise<void> {
    return this.piscina.destroy();
  }
}
