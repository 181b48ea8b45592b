import { setTimeout as sleep } from 'node:timers/promises';
import type { Database } from '../../db/database.ts';
import { cancelCampaign, reopenCampaign } from '../../db/operations/change-campaign.ts';
import { createCampaign } from '../../db/operations/create-campaign.ts';
import { type CampaignFilter, readCampaigns, type StoredCampaign } from '../../db/operations/read-campaigns.ts';
import { type RunFilter, readRuns, readTrace } from '../../db/operations/read-runs.ts';
import { readStateField, readStates, type StateFilter } from '../../db/operations/read-states.ts';
import { planCampaign } from '../model/campaign.ts';
import { type Campaign, finishedRuns, type Run, type State } from '../model/catalog.ts';
import { NotFoundError } from '../model/errors.ts';
import { parseRunId } from '../model/jobs.ts';
import type { HistoryPoint } from '../model/outcomes.ts';
import { collect, type Page } from '../model/pages.ts';
import type { Field } from '../model/problem.ts';
import type { JobQueue } from '../queue/queue.ts';
import { Scheduler } from './scheduler.ts';

const WATCH_INTERVAL_MS = 100;

export interface CampaignUpdate {
  campaign: Campaign;
  /** States that earlier updates did not carry. */
  newStates: State[];
}

/** Campaigns and their catalog. It is the only writer of the database. */
export class Coordinator {
  private failure?: unknown;

  private constructor(
    private readonly database: Database,
    private readonly queue: JobQueue,
    private readonly scheduler: Scheduler,
  ) {
    scheduler.on('failure', (error) => {
      this.failure ??= error;
    });
  }

  /** Takes over the database and the queue, and closes them with itself. */
  static async start(database: Database, queue: JobQueue): Promise<Coordinator> {
    const coordinator = new Coordinator(database, queue, new Scheduler(database, queue));
    await coordinator.scheduler.start();
    return coordinator;
  }

  async launch(input: unknown): Promise<Campaign> {
    const plan = planCampaign(input);
    await this.queue.check(plan);
    const id = await this.database.write((queries) => createCampaign(queries, plan));
    await this.scheduler.activate(id);
    return this.campaign(id);
  }

  async cancel(id: string): Promise<Campaign> {
    await this.campaign(id);
    await this.database.write((queries) => cancelCampaign(queries, id));
    await this.scheduler.deactivate(id);
    return this.campaign(id);
  }

  /** Stops working on a campaign, which stays `running` until it is resumed. */
  pause(id: string): Promise<void> {
    return this.scheduler.deactivate(id);
  }

  /** Takes up a cancelled or interrupted campaign. A finished one is left as it is. */
  async resume(id: string): Promise<Campaign> {
    const campaign = await this.campaign(id);
    if (finishedRuns(campaign.runs) === campaign.runs.total) return campaign;
    await this.queue.check(campaign);
    await this.database.write((queries) => reopenCampaign(queries, id));
    await this.scheduler.activate(id);
    return this.campaign(id);
  }

  /** Reports the campaign now and on each change, until nothing works on it any more. */
  async *watch(id: string, signal?: AbortSignal): AsyncGenerator<CampaignUpdate> {
    const reported = new Set<string>();
    let hasChanged = true;
    const onChange = (changed: string): void => {
      hasChanged ||= changed === id;
    };
    this.scheduler.on('change', onChange);
    try {
      for (; !signal?.aborted; await sleep(WATCH_INTERVAL_MS)) {
        if (this.failure) throw this.failure;
        if (!hasChanged) continue;
        hasChanged = false;
        const campaign = await this.campaign(id);
        const states =
          campaign.stateCount > reported.size ? await collect((page) => this.states({ ...page, campaignId: id })) : [];
        const newStates = states.filter((state) => !reported.has(state.id));
        for (const state of newStates) reported.add(state.id);
        yield { campaign, newStates };
        if (!campaign.active) return;
      }
    } finally {
      this.scheduler.off('change', onChange);
    }
  }

  async campaigns(filter: CampaignFilter): Promise<Page<Campaign>> {
    // Taken first, so that a campaign which ends during the read is never seen as interrupted.
    const wasActive = new Map(this.scheduler.active);
    const page = await readCampaigns(this.database.queries, filter);
    const withProgress = (campaign: StoredCampaign): Campaign => {
      const active = campaign.status === 'running' ? wasActive.get(campaign.id) : undefined;
      const secondsLeft = active?.secondsFor(campaign.runs.total - finishedRuns(campaign.runs));
      return { ...campaign, active: active !== undefined, secondsLeft };
    };
    return { ...page, items: page.items.map(withProgress) };
  }

  async campaign(id: string): Promise<Campaign> {
    const [campaign] = (await this.campaigns({ id })).items;
    if (!campaign)
      throw new NotFoundError(`There is no campaign ${JSON.stringify(id)}. "ritzscape campaigns" lists them.`);
    return campaign;
  }

  async runs(filter: RunFilter): Promise<Page<Run>> {
    if (filter.campaignId) await this.campaign(filter.campaignId);
    return readRuns(this.database.queries, filter);
  }

  async run(id: string): Promise<Run & { history: HistoryPoint[] }> {
    const key = parseRunId(id);
    const [run] = key ? (await this.runs(key)).items : [];
    if (!run) throw new NotFoundError(`There is no run ${JSON.stringify(id)}. "ritzscape runs CAMPAIGN" lists them.`);
    const trace = await readTrace(this.database.queries, run.campaignId, run.index);
    return { ...run, history: trace?.history ?? [] };
  }

  async states(filter: StateFilter): Promise<Page<State>> {
    if (filter.campaignId) await this.campaign(filter.campaignId);
    return readStates(this.database.queries, filter);
  }

  async state(id: string): Promise<State> {
    const [state] = (await this.states({ id })).items;
    if (!state) throw new NotFoundError(`There is no state ${JSON.stringify(id)}. "ritzscape list" lists them.`);
    return state;
  }

  async field(stateId: string): Promise<Field> {
    await this.state(stateId);
    return (await readStateField(this.database.queries, stateId)) as Field;
  }

  async close(): Promise<void> {
    await this.scheduler.stop();
    await this.database.tidy();
    await this.database.close();
  }
}
