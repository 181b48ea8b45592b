import { setMaxListeners } from 'node:events';
import { finestProblem } from '../functional/grid.ts';
import { checkRunFits } from '../input/limits.ts';
import type { EngineChoice } from '../model/choices.ts';
import type { Log } from '../model/log.ts';
import type { CampaignPlan } from '../model/plan.ts';
import type { Bundle } from '../model/trail.ts';
import type { Worker } from '../model/worker.ts';
import { defaultThreads, memoryBytes, slotsOf } from '../worker/capacity.ts';
import { Executor } from '../worker/executor.ts';
import { KnownStates } from '../worker/known-states.ts';
import { Activity } from './activity.ts';
import { Crew } from './crew.ts';
import type { Demand, JobQueue, QueueListener } from './queue.ts';

/** Throws if this machine could never run the campaign. Returns the name of the engine that would train it. */
export async function checkLocally(
  plan: Pick<CampaignPlan, 'problem' | 'scope' | 'settings' | 'threads'>,
): Promise<string> {
  checkRunFits(finestProblem(plan), plan.settings, memoryBytes());
  const executor = await Executor.open({ engine: plan.settings.engine, threads: plan.threads ?? defaultThreads(plan) });
  return executor.prepare(plan).finally(() => executor.close());
}

/** Runs bundles on this process's own threads and GPUs. */
export class LocalQueue implements JobQueue {
  /** Short at first, since someone is watching for the first states. */
  readonly bundleSeconds: number = 0.2;
  private readonly submitted = new Map<AbortController, string>();
  private listener!: QueueListener;
  private crew?: Crew;
  private opening?: Promise<Activity<Executor>>;
  private activity?: Activity<Executor>;

  /** `engine` trains the campaigns that leave theirs at `auto`. */
  constructor(
    private readonly threads: number,
    private readonly engine: EngineChoice = 'auto',
    private readonly log?: Log,
  ) {}

  async start(listener: QueueListener): Promise<void> {
    this.listener = listener;
  }

  async check({ problem, scope, settings }: Pick<CampaignPlan, 'problem' | 'scope' | 'settings'>): Promise<void> {
    checkRunFits(finestProblem({ problem, scope }), settings, memoryBytes());
    await (await this.open()).executor.prepare({ problem, scope, settings });
  }

  slotsFor({ campaignId }: Demand): number[] {
    const batching = this.activity?.executor.batching;
    return [batching ? slotsOf(batching, campaignId) : this.threads];
  }

  workers(): Worker[] {
    return this.activity ? [this.activity.report()] : [];
  }

  isConnected(): boolean {
    return true;
  }

  async submit(bundle: Bundle): Promise<void> {
    const abort = new AbortController();
    setMaxListeners(0, abort.signal);
    this.submitted.set(abort, bundle.key.campaignId);
    const activity = await this.open().catch((error) => {
      this.submitted.delete(abort);
      throw error;
    });
    this.crew ??= new Crew(activity, new KnownStates(this.listener.states));
    this.crew
      .run(bundle, abort.signal)
      .then((report) => this.listener.onReport(report))
      // A report that could not be recorded leaves its runs owed.
      .catch(() => abort.signal.aborted || this.listener.onLost(bundle))
      .finally(() => this.submitted.delete(abort));
  }

  async withdraw(campaignId: string): Promise<void> {
    for (const [abort, owner] of this.submitted) if (owner === campaignId) abort.abort();
  }

  async close(): Promise<void> {
    for (const abort of this.submitted.keys()) abort.abort();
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
    this.opening ??= Executor.open({ engine: this.engine, threads: this.threads, log: this.log }).then((executor) => {
      executor.events.on('batching', () => this.listener.onCapacityChange());
      this.activity = new Activity(executor);
      return this.activity;
    });
    return this.opening;
  }
}
