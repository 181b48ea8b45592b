import { join } from 'node:path';
import { MessageChannel, receiveMessageOnPort } from 'node:worker_threads';
import { Piscina } from 'piscina';
import type { Job, JobResult } from '../model/jobs.ts';
import { packageRoot } from '../model/package.ts';
import type { Pursuit, Trail } from '../model/trail.ts';
import type { Lookups } from './known-states.ts';
import { answerLookups } from './lookup-port.ts';
import type { ThreadTask } from './thread.ts';
import type { Learned, OnProgress } from './train-network.ts';

/** A campaign may be too small to need more, and the rest start side by side. */
const EARLY_THREADS = 4;
const LATE_REPLY = /^Unexpected message from Worker/;

export interface Errand {
  job: Job;
  /** Its network, if a GPU has trained it. */
  learned?: Learned;
  following?: { pursuit: Pursuit; lookups: Lookups };
  onProgress?: OnProgress;
}

/** Runs jobs on threads. A job that is aborted or crashes ends its thread, and a new one takes its place. */
export class ThreadPool {
  private readonly piscina: Piscina<ThreadTask | undefined, JobResult | Trail>;

  constructor(threads: number) {
    this.piscina = new Piscina({
      filename: join(packageRoot, 'dist/services/worker/thread-entry.js'),
      minThreads: 0,
      maxThreads: threads,
      idleTimeout: 60_000,
    });
    // A thread that crashes or replies just as it is ended has no job to settle, and would end the process.
    this.piscina.on('error', (error: Error & { isOfJob?: boolean }) => {
      if (!error.isOfJob && !LATE_REPLY.test(error.message)) throw error;
    });
    // Piscina starts a thread only when it is given a task, so those that wait would wait for ever.
    this.piscina.on('workerDestroy', () => queueMicrotask(() => this.piscina.queueSize > 0 && this.warmUp()));
  }

  /** Has a few threads load their code. One that cannot will fail its first job, which reports it. */
  warmUp(): void {
    for (let count = Math.min(EARLY_THREADS, this.piscina.maxThreads); count > 0; count--) {
      this.piscina.run(undefined, { name: 'warmUp' }).catch(() => undefined);
    }
  }

  /** Gives a trail if the run is followed, and otherwise the job's own result. */
  async run({ job, learned, following, onProgress }: Errand, signal: AbortSignal): Promise<JobResult | Trail> {
    const [progress, questions] = [onProgress, following].map((wanted) => wanted && new MessageChannel());
    if (onProgress) progress?.port1.on('message', onProgress);
    if (following && questions) answerLookups(questions.port1, following.lookups);
    const task = {
      job,
      learned,
      progress: progress?.port2,
      following: following && questions && { pursuit: following.pursuit, lookups: questions.port2 },
    };
    try {
      const result = await this.piscina.run(task, {
        signal,
        transferList: [progress, questions].flatMap((each) => each?.port2 ?? []),
      });
      // The result comes by another port, and can overtake the last reports.
      for (
        let late = progress && receiveMessageOnPort(progress.port1);
        progress && late;
        late = receiveMessageOnPort(progress.port1)
      )
        onProgress?.(late.message);
      return result;
    } finally {
      for (const channel of [progress, questions]) channel?.port1.removeAllListeners('message').close();
    }
  }

  close(): Promise<void> {
    return this.piscina.destroy();
  }
}
