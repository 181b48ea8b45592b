import { finestProblem } from '../functional/grid.ts';
import { checkGridFits } from '../input/limits.ts';
import type { Worker } from '../model/catalog.ts';
import type { EngineChoice } from '../model/choices.ts';
import { messageOf } from '../model/errors.ts';
import { failedResult, type Job, type JobResult } from '../model/jobs.ts';
import type { CampaignPlan } from '../model/plan.ts';
import { defaultThreads, memoryBytes } from '../worker/capacity.ts';
import { Executor } from '../worker/executor.ts';
import { Activity } from './activity.ts';
import type { JobQueue, QueueListener } from './queue.ts';

/** Throws if this machine could never run the campaign. Returns the name of the engine that would train it. */
export async function checkLocally(
  plan: Pick<CampaignPlan, 'problem' | 'scope' | 'settings' | 'threads'>,
): Promise<string> {
  checkGridFits(finestProblem(plan), plan.settings, memoryBytes());
  const executor = await Executor.open({ engine: plan.settings.engine, threads: plan.threads ?? defaultThreads(plan) });
  await executor.close();
  return executor.engineName;
}

/** The embedded database costs as much as a short job, and far less for each of several results that come together. */
const BURST_SECONDS = 0.3;
const SHORT_SECONDS = 0.045;
const USUAL_SECONDS = 0.1;
const SHORT_JOBS_A_SLOT = 24;

/** Runs jobs on this process's own threads and GPUs. */
export class LocalQueue implements JobQueue {
  private readonly submitted = new Map<AbortController, string>();
  private readonly finished: JobResult[] = [];
  private burstTimer?: NodeJS.Timeout;
  /** A running mean of what a run's first job takes. */
  private startSeconds = USUAL_SECONDS;
  private listener?: QueueListener;
  private opening?: Promise<Activity<Executor>>;
  private activity?: Activity<Executor>;

  /** `engine` trains the campaigns that leave theirs at `auto`. */
  constructor(
    private readonly threads: number,
    private readonly engine: EngineChoice = 'auto',
  ) {}

  async start(listener: QueueListener): Promise<void> {
    this.listener = listener;
  }

  async check({ problem, scope, settings }: Pick<CampaignPlan, 'problem' | 'scope' | 'settings'>): Promise<void> {
    checkGridFits(finestProblem({ problem, scope }), settings, memoryBytes());
    await (await this.open()).executor.check(settings.engine);
  }

  /** A second job for each slot keeps it busy while its last result is recorded. Short jobs go two bursts at a time. */
  capacity(): number {
    return (
      (this.startSeconds < SHORT_SECONDS ? SHORT_JOBS_A_SLOT : 2) * (this.activity?.executor.slots ?? this.threads)
    );
  }

  workers(): Worker[] {
    return this.activity ? [this.activity.report()] : [];
  }

  isConnected(): boolean {
    return true;
  }

  async submit(job: Job): Promise<void> {
    const abort = new AbortController();
    this.submitted.set(abort, job.key.campaignId);
    void this.open()
      .then((activity) => activity.run(job, abort.signal))
      .catch((error) => failedResult(job.key, `the run crashed: ${messageOf(error)}`))
      .then((result) => this.submitted.delete(abort) && this.hold(result));
  }

  /** Keeps a result back for a moment, while the slots have plenty to do. */
  private hold(result: JobResult): void {
    this.finished.push(result);
    if (result.key.step === 0) this.startSeconds += (result.seconds - this.startSeconds) / 8;
    if (this.startSeconds >= SHORT_SECONDS || 2 * this.submitted.size <= this.capacity()) this.deliver();
    else this.burstTimer ??= setTimeout(() => this.deliver(), 1000 * BURST_SECONDS);
  }

  private deliver(): void {
    clearTimeout(this.burstTimer);
    this.burstTimer = undefined;
    for (const result of this.finished.splice(0)) {
      // A result that could not be recorded leaves its run owed.
      this.listener?.onResult(result).catch(() => this.listener?.onLost(result.key));
    }
  }

  async withdraw(campaignId: string): Promise<void> {
    this.startSeconds = USUAL_SECONDS;
    // Last first, so that no waiting job starts in a slot that an earlier one has just freed.
    for (const [abort, owner] of [...this.submitted].reverse()) {
      if (owner === campaignId && this.submitted.delete(abort)) abort.abort();
    }
  }

  async close(): Promise<void> {
    this.submitted.clear();
    clearTimeout(this.burstTimer);
    await (await this.opening?.catch(() => undefined))?.executor.close();
  }

  /** Starts threads ahead of the first job. If the engine fails, `check` says so. */
  warmUp(): void {
    this.open().then(
      ({ executor }) => executor.warmUp(),
      () => undefined,
    );
  }

  /** Commands that only read the catalog never start an engine. */
  open(): Promise<Activity<Executor>> {
    this.opening ??= Executor.open({ engine: this.engine, threads: this.threads }).then((executor) => {
      this.activity = new Activity(executor);
      return this.activity;
    });
    return this.opening;
  }
}
