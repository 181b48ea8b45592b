import { EventEmitter } from 'node:events';
import { LRUCache } from 'lru-cache';
import { type EngineChoice, MAX_SLOTS } from '../model/choices.ts';
import type { Job, JobResult } from '../model/jobs.ts';
import { type Log, SILENT_LOG } from '../model/log.ts';
import type { CampaignPlan } from '../model/plan.ts';
import type { Pursuit, Trail } from '../model/trail.ts';
import { Admission } from './admission.ts';
import { type Batching, defaultThreads, jobBytes, memoryBytes } from './capacity.ts';
import { DevicePool } from './gpu/device-pool.ts';
import type { Lookups } from './known-states.ts';
import { nameOf, Routes } from './routes.ts';
import { type Errand, ThreadPool } from './thread-pool.ts';
import type { OnProgress } from './train-network.ts';

/** Settles as `promise` does, unless `signal` aborts first. */
function unlessAborted<Value>(promise: Promise<Value>, signal: AbortSignal): Promise<Value> {
  return new Promise((resolve, reject) => {
    const onAbort = (): void => reject(signal.reason);
    signal.addEventListener('abort', onAbort);
    promise.then(resolve, reject).finally(() => signal.removeEventListener('abort', onAbort));
  });
}

/** Runs jobs on this machine. A GPU only trains; refining, descending and certifying are for the threads. */
export class Executor {
  readonly events = new EventEmitter<{ batching: [] }>();
  private readonly threadPool: ThreadPool;
  /** To the threads. A job that is with a GPU holds no thread, and next to none of this machine's memory. */
  private readonly admission: Admission;
  private readonly unfinished = new Set<AbortController>();
  private readonly closing = new AbortController();
  /** Unfinished jobs that a GPU trains, or has trained. */
  private gpuJobs = 0;
  /** For each campaign that a GPU has trained lately, how many of its runs it takes at once. */
  private readonly batchSlots = new LRUCache<string, number>({ max: 64 });

  private constructor(
    private readonly routes: Routes,
    private readonly threads: number,
  ) {
    this.threadPool = new ThreadPool(threads);
    this.admission = new Admission(threads, memoryBytes());
  }

  /** Throws UnavailableError, with the remedy, if the engine is missing or fails its check. */
  static async open(options: { engine: EngineChoice; threads?: number; log?: Log }): Promise<Executor> {
    const threads = options.threads ?? defaultThreads();
    return new Executor(await Routes.open(options.engine, threads, options.log ?? SILENT_LOG), threads);
  }

  /** What `auto` jobs get, such as "native (avx512)". */
  get engineName(): string {
    return this.routes.name;
  }

  /** The most jobs that it runs at once. With a GPU, that follows the size of the networks. */
  get slots(): number {
    return Math.max(this.threads, ...this.batchSlots.values());
  }

  /** Nothing until a GPU has had a job. `events` tells when a campaign joins it. */
  get batching(): Batching | undefined {
    const { threads, batchSlots } = this;
    return batchSlots.size > 0 ? { threads, slots: Object.fromEntries(batchSlots.entries()) } : undefined;
  }

  /** Chooses the campaign's engine, and names it. Throws UnavailableError, with the remedy, if it asks for a missing one. */
  async prepare(plan: Pick<CampaignPlan, 'problem' | 'scope' | 'settings'>): Promise<string> {
    return nameOf(await this.routes.prepare(plan));
  }

  warmUp(): void {
    this.threadPool.warmUp();
  }

  /** Whether it should take on a job that holds so many bytes. On threads alone, such a job starts at once. */
  hasRoomFor(bytes: number, job?: Job): boolean {
    const pool = job && this.routes.knownPool(job);
    if (job && pool) return this.gpuJobs < pool.roomFor(job);
    // A batch of networks may be queueing for the threads, and other work must not wait for that queue to empty.
    return this.gpuJobs > 0 ? this.unfinished.size - this.gpuJobs < this.threads : this.admission.hasRoomFor(bytes);
  }

  /** Waits for a slot and for memory. Rejects if `signal` aborts, or if the job's thread or process crashes. */
  run(job: Job, signal: AbortSignal, onProgress?: OnProgress): Promise<JobResult> {
    return this.admit({ job, onProgress }, signal) as Promise<JobResult>;
  }

  /** The same, and then it follows the run as far as the pursuit allows. */
  pursue(job: Job, pursuit: Pursuit, lookups: Lookups, signal: AbortSignal, onProgress?: OnProgress): Promise<Trail> {
    return this.admit({ job, following: { pursuit, lookups }, onProgress }, signal) as Promise<Trail>;
  }

  private async admit(errand: Errand, signal: AbortSignal): Promise<JobResult | Trail> {
    signal.throwIfAborted();
    this.closing.signal.throwIfAborted();
    // Either the caller or close() can stop the job.
    const stop = new AbortController();
    const onAbort = (): void => stop.abort(signal.reason);
    signal.addEventListener('abort', onAbort);
    this.unfinished.add(stop);
    try {
      return await this.perform(errand, stop.signal);
    } finally {
      this.unfinished.delete(stop);
      signal.removeEventListener('abort', onAbort);
    }
  }

  /** Rejects the jobs that are left, and ends every thread and process. */
  async close(): Promise<void> {
    this.closing.abort(new Error('the executor is closed'));
    for (const stop of this.unfinished) stop.abort(this.closing.signal.reason);
    await Promise.all([this.threadPool.close(), this.routes.close()]);
  }

  private async perform(errand: Errand, signal: AbortSignal): Promise<JobResult | Trail> {
    const { job, following } = errand;
    const onThread = <Result>(use: () => Promise<Result>): Promise<Result> =>
      this.admission.admit(jobBytes(job), signal, use);
    const pool = this.routes.knownPool(job);
    if (job.task.kind !== 'start' || job.settings.method === 'grid')
      return onThread(() => this.threadPool.run({ job, following }, signal));
    // Until its route is known, a job counts against the threads, so that no more are taken than they could do.
    const reached = pool ?? (await onThread(() => this.startOnThread(errand, signal)));
    if (!(reached instanceof DevicePool)) return reached;
    this.gpuJobs++;
    try {
      this.noteRoom(job, reached);
      const learned = await reached.train(job, signal, errand.onProgress);
      return await onThread(() => {
        reached.release(job);
        return this.threadPool.run({ job, learned, following }, signal);
      });
    } finally {
      reached.release(job);
      this.gpuJobs--;
    }
  }

  private noteRoom(job: Job, pool: DevicePool): void {
    const { campaignId } = job.key;
    const isNews = !this.batchSlots.has(campaignId);
    this.batchSlots.set(campaignId, Math.min(MAX_SLOTS, this.threads + pool.roomFor(job)));
    if (isNews) this.events.emit('batching');
  }

  /** Does the whole job, unless it turns out to be for a GPU. */
  private async startOnThread(errand: Errand, signal: AbortSignal): Promise<JobResult | Trail | DevicePool> {
    const { job, following } = errand;
    // A job that is followed is a campaign's, and has companions.
    const route = await unlessAborted(this.routes.find(job, following ? Number.POSITIVE_INFINITY : 1), signal);
    if (route instanceof DevicePool) return route;
    return this.threadPool.run({ ...errand, job: { ...job, settings: { ...job.settings, engine: route } } }, signal);
  }
}
