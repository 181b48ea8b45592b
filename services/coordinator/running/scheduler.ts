import { EventEmitter } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { type Database, isPassingFailure } from '../../../db/database.ts';
import type { Advance } from '../../../db/operations/advance-run.ts';
import { readPendingRun, readRules } from '../../../db/operations/read-work.ts';
import { InputError, messageOf, UnavailableError } from '../../model/errors.ts';
import { failedResult, type JobKey, type JobResult } from '../../model/jobs.ts';
import type { Log } from '../../model/log.ts';
import type { JobQueue } from '../../queue/queue.ts';
import { ActiveCampaign } from './active-campaign.ts';
import { Cataloguer } from './cataloguer.ts';
import { Chore } from './chore.ts';
import { dispatch } from './dispatch.ts';
import { LandingFields } from './landing-fields.ts';
import { Matcher } from './matcher.ts';
import { planNextRuns } from './planner.ts';

const RETRY_MS = 500;
const WARNING_INTERVAL_MS = 10_000;

interface SchedulerEvents {
  change: [campaignId: string];
  recorded: [result: JobResult, seconds: number];
}

/** Keeps active campaigns moving: jobs out, results in, landings settled. It waits out outages. */
export class Scheduler extends EventEmitter<SchedulerEvents> {
  readonly active = new Map<string, ActiveCampaign>();
  readonly matcher: Matcher;
  private readonly cataloguer: Cataloguer;
  private readonly landings: LandingFields;
  private readonly dispatching = new Chore(() => this.dispatch());
  private readonly settling = new Chore(() => this.settle());
  private readonly recording = new Set<Promise<unknown>>();
  private isStarted = false;
  private isStopping = false;
  private warnedAt = Number.NEGATIVE_INFINITY;

  constructor(
    private readonly database: Database,
    private readonly queue: JobQueue,
    private readonly log: Log,
  ) {
    super();
    this.setMaxListeners(0);
    this.matcher = new Matcher(database.queries);
    this.landings = new LandingFields(database.queries);
    this.cataloguer = new Cataloguer(database, this.matcher, this.landings, (id, advance) =>
      this.noteAdvance(id, advance),
    );
  }

  /** Campaigns that are active by now take over the jobs that an earlier coordinator left. */
  async start(): Promise<void> {
    await this.queue.start({
      onResult: (result: JobResult): Promise<void> => {
        const recorded = this.record(result);
        const ended: Promise<unknown> = recorded.catch(() => {}).then(() => this.recording.delete(ended));
        this.recording.add(ended);
        return recorded;
      },
      onLost: (key: JobKey): void => this.release(key),
      onCapacityChange: (): void => this.dispatching.request(),
      isOwed: async (key: JobKey): Promise<boolean> =>
        this.active.has(key.campaignId) && (await readPendingRun(this.database.queries, key)) !== undefined,
    });
    this.isStarted = true;
    this.dispatching.request();
  }

  async activate(id: string): Promise<void> {
    const rules = await this.persist(() => readRules(this.database.queries, id));
    if (!rules) return;
    if (!this.active.has(id)) this.log.info({ campaign: id }, 'campaign started');
    const campaign = this.active.get(id) ?? new ActiveCampaign(id, rules);
    campaign.needsSettling = true;
    this.active.set(id, campaign);
    this.settling.request();
    this.dispatching.request();
    this.emit('change', id);
  }

  async deactivate(id: string): Promise<void> {
    this.active.delete(id);
    await this.dispatching.current();
    await this.queue.withdraw(id);
    await this.quiet();
    this.dispatching.request();
    this.emit('change', id);
  }

  /** Leaves running jobs, but records every result that has arrived. */
  async stop(): Promise<void> {
    this.isStopping = true;
    await this.dispatching.current();
    await this.quiet();
    await this.queue.close();
    await this.quiet();
    this.active.clear();
    await this.matcher.close();
  }

  /** Tries again for as long as the database is away. */
  async persist<Result>(work: () => Promise<Result>): Promise<Result> {
    for (;;) {
      try {
        return await work();
      } catch (error) {
        if (this.isStopping || !isPassingFailure(error)) throw error;
        this.warn(error);
        await sleep(RETRY_MS);
      }
    }
  }

  private async quiet(): Promise<void> {
    await Promise.all(this.recording);
    await this.settling.current();
  }

  private async dispatch(): Promise<void> {
    if (!this.isStarted || this.isStopping) return;
    try {
      await dispatch(this.database.queries, this.landings, this.queue, this.active);
    } catch (error) {
      this.warn(error);
      setTimeout(() => this.dispatching.request(), RETRY_MS).unref();
    }
  }

  private async record(result: JobResult): Promise<void> {
    if (this.isStopping) throw new UnavailableError('The coordinator is stopping.');
    const campaign = this.active.get(result.key.campaignId);
    if (!campaign) return;
    const started = performance.now();
    const write = (each: JobResult): Promise<void> =>
      this.persist(() =>
        this.cataloguer.record(each, campaign.rules.settings, campaign.submitted.get(each.key.runIndex)),
      );
    try {
      await write(result);
    } catch (error) {
      if (this.isStopping || error instanceof InputError || error instanceof UnavailableError) throw error;
      await write(failedResult(result.key, `its result could not be recorded: ${messageOf(error)}`));
    }
    this.emit('recorded', result, (performance.now() - started) / 1000);
    campaign.needsSettling = true;
    this.settling.request();
    this.release(result.key);
  }

  private release({ campaignId, runIndex, step }: JobKey): void {
    const submitted = this.active.get(campaignId)?.submitted;
    if (submitted?.get(runIndex)?.key.step === step) submitted.delete(runIndex);
    this.dispatching.request();
  }

  private async settle(): Promise<void> {
    for (const campaign of [...this.active.values()].filter(({ needsSettling }) => needsSettling)) {
      const { id, rules } = campaign;
      if (this.isStopping || this.active.get(id) !== campaign) continue;
      campaign.needsSettling = false;
      try {
        if (await this.persist(() => this.cataloguer.settle(id, rules.settings))) continue;
        if (await this.persist(() => this.database.write((queries) => planNextRuns(queries, id)))) continue;
        // It may have been extended since that was decided.
        if (campaign.needsSettling) continue;
        this.log.info({ campaign: id }, 'campaign finished');
      } catch (error) {
        if (this.isStopping) return;
        this.log.error({ campaign: id, reason: messageOf(error) }, 'campaign interrupted; resume it to try again');
      }
      this.active.delete(id);
      await this.queue.withdraw(id);
      this.emit('change', id);
    }
    this.dispatching.request();
  }

  private noteAdvance(id: string, advance: Advance): void {
    if (advance === 'run-finished') this.active.get(id)?.noteFinishedRun();
    if (advance !== 'stale') this.emit('change', id);
  }

  private warn(error: unknown): void {
    if (performance.now() - this.warnedAt < WARNING_INTERVAL_MS) return;
    this.warnedAt = performance.now();
    this.log.warn({ reason: messageOf(error) }, 'cannot go on just now; retrying');
  }
}
