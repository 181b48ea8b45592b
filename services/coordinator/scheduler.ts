import { EventEmitter } from 'node:events';
import type { Database } from '../../db/database.ts';
import type { Advance } from '../../db/operations/advance-run.ts';
import { readRules } from '../../db/operations/read-work.ts';
import type { JobResult } from '../model/jobs.ts';
import type { JobQueue } from '../queue/queue.ts';
import { ActiveCampaign } from './active-campaign.ts';
import { Cataloguer } from './cataloguer.ts';
import { Chore } from './chore.ts';
import { dispatch } from './dispatch.ts';
import { Matcher } from './matcher.ts';

/** Keeps active campaigns moving: jobs out, results in, landings settled. Emits 'change' and 'failure'. */
export class Scheduler extends EventEmitter {
  readonly active = new Map<string, ActiveCampaign>();
  private readonly matcher: Matcher;
  private readonly cataloguer: Cataloguer;
  private readonly dispatching = new Chore(() =>
    this.guarded(() => dispatch(this.database.queries, this.queue, this.active)),
  );
  private readonly settling = new Chore(() => this.guarded(() => this.settle()));
  private readonly recording = new Set<Promise<void>>();

  constructor(
    private readonly database: Database,
    private readonly queue: JobQueue,
  ) {
    super();
    this.setMaxListeners(0);
    this.matcher = new Matcher(database.queries);
    this.cataloguer = new Cataloguer(database, this.matcher, (id, advance) => this.noteAdvance(id, advance));
  }

  start(): Promise<void> {
    return this.queue.start({
      onResult: (result: JobResult): Promise<void> => {
        const recorded = this.guarded(() => this.record(result)).finally(() => this.recording.delete(recorded));
        this.recording.add(recorded);
        return recorded;
      },
    });
  }

  async activate(id: string): Promise<void> {
    const rules = await readRules(this.database.queries, id);
    if (!rules || this.active.has(id)) return;
    this.active.set(id, new ActiveCampaign(id, rules));
    this.settling.request();
    this.dispatching.request();
    this.emit('change', id);
  }

  async deactivate(id: string): Promise<void> {
    this.active.delete(id);
    await this.dispatching.idle();
    await this.queue.withdraw(id);
    await this.quiet();
    this.dispatching.request();
    this.emit('change', id);
  }

  /** Abandons running jobs, but records every result that has arrived. */
  async stop(): Promise<void> {
    this.active.clear();
    await this.dispatching.idle();
    await this.queue.close();
    await this.quiet();
    await this.matcher.close();
  }

  private async quiet(): Promise<void> {
    await Promise.all(this.recording);
    await this.settling.idle();
  }

  private async record(result: JobResult): Promise<void> {
    const { campaignId, runIndex, step } = result.key;
    const campaign = this.active.get(campaignId);
    if (!campaign) return;
    await this.cataloguer.record(result, campaign.rules.settings);
    if (campaign.submitted.get(runIndex) === step) campaign.submitted.delete(runIndex);
    campaign.needsSettling = true;
    this.settling.request();
    this.dispatching.request();
  }

  private async settle(): Promise<void> {
    for (const campaign of [...this.active.values()]) {
      if (!campaign.needsSettling) continue;
      campaign.needsSettling = false;
      await this.cataloguer.settle(campaign.id, campaign.rules.settings);
    }
    this.dispatching.request();
  }

  private noteAdvance(id: string, advance: Advance): void {
    if (advance === 'run-finished') this.active.get(id)?.noteFinishedRun();
    if (advance === 'campaign-finished') this.active.delete(id);
    if (advance !== 'stale') this.emit('change', id);
  }

  private async guarded(work: () => Promise<void>): Promise<void> {
    try {
      await work();
    } catch (error) {
      this.emit('failure', error);
    }
  }
}
