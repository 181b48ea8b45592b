import { type EngineChoice, type GpuChoice, isGpu } from '../model/choices.ts';
import { UnavailableError } from '../model/errors.ts';
import type { Job, JobResult } from '../model/jobs.ts';
import { isGridless } from '../model/section.ts';
import type { Pursuit, Trail } from '../model/trail.ts';
import { openEngine } from '../ritz/engines/select.ts';
import { Admission } from './admission.ts';
import { defaultThreads, jobBytes, memoryBytes } from './capacity.ts';
import { fastestEngine } from './fastest.ts';
import { DevicePool } from './gpu/device-pool.ts';
import { findDevices } from './gpu/find-devices.ts';
import type { Lookups } from './known-states.ts';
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
  private readonly threadPool: ThreadPool;
  private readonly devicePools = new Map<GpuChoice, Promise<DevicePool>>();
  private readonly admission: Admission;
  private readonly unfinished = new Set<AbortController>();
  private readonly closing = new AbortController();

  private constructor(
    private readonly engine: EngineChoice,
    /** What `auto` jobs get, such as "native (avx512)". */
    readonly engineName: string,
    /** How many jobs it runs at once. */
    readonly slots: number,
    threads: number,
  ) {
    this.threadPool = new ThreadPool(threads);
    this.admission = new Admission(slots, memoryBytes());
  }

  /** Throws UnavailableError, with the remedy, if the engine is missing or fails its check. */
  static async open(options: { engine: EngineChoice; threads?: number }): Promise<Executor> {
    const threads = options.threads ?? defaultThreads();
    const engine = options.engine === 'auto' ? await fastestEngine(threads) : options.engine;
    if (!isGpu(engine)) return new Executor(engine, (await openEngine(engine)).name, threads, threads);
    const pool = await DevicePool.open(await findDevices(engine));
    // While a device trains one network, a thread refines its last.
    const executor = new Executor(engine, pool.name, pool.size + Math.min(pool.size, threads), threads);
    executor.devicePools.set(engine, Promise.resolve(pool));
    return executor;
  }

  /** Throws UnavailableError, with the remedy, if this machine lacks the engine. Each is tried once. */
  async check(engine: EngineChoice): Promise<void> {
    if (engine !== 'auto') await (isGpu(engine) ? this.devicePool(engine) : openEngine(engine));
  }

  warmUp(): void {
    this.threadPool.warmUp();
  }

  /** Whether a job that holds so many bytes would start at once. */
  hasRoomFor(bytes: number): boolean {
    return this.admission.hasRoomFor(bytes);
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
      return await this.admission.admit(jobBytes(errand.job), stop.signal, () => this.perform(errand, stop.signal));
    } finally {
      this.unfinished.delete(stop);
      signal.removeEventListener('abort', onAbort);
    }
  }

  /** Rejects the jobs that are left, and ends every thread and process. */
  async close(): Promise<void> {
    this.closing.abort(new Error('the executor is closed'));
    for (const stop of this.unfinished) stop.abort(this.closing.signal.reason);
    const closeIfOpened = async (opening: Promise<DevicePool>): Promise<void> =>
      (await opening.catch(() => undefined))?.close();
    await Promise.all([this.threadPool.close(), ...[...this.devicePools.values()].map(closeIfOpened)]);
  }

  private async perform({ job, following, onProgress }: Errand, signal: AbortSignal): Promise<JobResult | Trail> {
    if (job.task.kind !== 'start' || job.settings.method !== 'ritz' || isGridless(job.problem, job.settings))
      return this.threadPool.run({ job, following }, signal);
    const engine = await unlessAborted(this.engineFor(job.settings.engine), signal);
    const onEngine = { ...job, settings: { ...job.settings, engine } };
    if (!isGpu(engine)) return this.threadPool.run({ job: onEngine, following, onProgress }, signal);
    const trained = await (await this.devicePool(engine)).train(job, signal, onProgress);
    return this.threadPool.run({ job: onEngine, trained, following }, signal);
  }

  private async engineFor(wanted: EngineChoice): Promise<EngineChoice> {
    try {
      await this.check(wanted);
      return wanted === 'auto' ? this.engine : wanted;
    } catch (error) {
      if (error instanceof UnavailableError) return this.engine;
      throw error;
    }
  }

  private devicePool(engine: GpuChoice): Promise<DevicePool> {
    const pool =
      this.devicePools.get(engine) ??
      findDevices(engine).then((devices) => DevicePool.open(devices, this.closing.signal));
    this.devicePools.set(engine, pool);
    return pool;
  }
}
