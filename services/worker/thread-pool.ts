import { join } from 'node:path';
import { MessageChannel, receiveMessageOnPort } from 'node:worker_threads';
import { Piscina } from 'piscina';
import type { Job, JobResult } from '../model/jobs.ts';
import { packageRoot } from '../model/package.ts';
import type { ThreadTask } from './thread.ts';
import type { OnProgress, Trained } from './train-network.ts';

/** A campaign may be too small to need more, and the rest start side by side. */
const EARLY_THREADS = 4;

/** Runs jobs on threads. Aborting a job ends its thread, and a new one takes its place. */
export class ThreadPool {
  private readonly piscina: Piscina<ThreadTask | undefined, JobResult>;

  constructor(threads: number) {
    this.piscina = new Piscina({
      filename: join(packageRoot, 'dist/services/worker/thread.js'),
      minThreads: 0,
      maxThreads: threads,
      idleTimeout: 60_000,
    });
  }

  /** Has a few threads load their code. One that cannot will fail its first job, which reports it. */
  warmUp(): void {
    for (let count = Math.min(EARLY_THREADS, this.piscina.maxThreads); count > 0; count--) {
      this.piscina.run(undefined, { name: 'warmUp' }).catch(() => undefined);
    }
  }

  async run(job: Job, signal: AbortSignal, onProgress?: OnProgress): Promise<JobResult> {
    if (!onProgress) return this.piscina.run({ job }, { signal });
    const { port1: inbox, port2: progress } = new MessageChannel();
    inbox.on('message', onProgress);
    try {
      const result = await this.piscina.run({ job, progress }, { signal, transferList: [progress] });
      // The result comes by another port, and can overtake the last reports.
      for (let late = receiveMessageOnPort(inbox); late; late = receiveMessageOnPort(inbox)) onProgress(late.message);
      return result;
    } finally {
      inbox.off('message', onProgress).close();
    }
  }

  finish(job: Job, trained: Trained, signal: AbortSignal): Promise<JobResult> {
    return this.piscina.run({ job, trained }, { signal });
  }

  close(): Promise<void> {
    return this.piscina.destroy();
  }
}
