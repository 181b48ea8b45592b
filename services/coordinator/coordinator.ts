import { setTimeout as sleep } from 'node:timers/promises';
import { sql } from 'drizzle-orm';
import { dumpArchive, restoreArchive } from '../../db/archive.ts';
import type { Database, Queries } from '../../db/database.ts';
import { addImportedRun } from '../../db/operations/add-runs.ts';
import { cancelCampaign, reopenCampaign } from '../../db/operations/change-campaign.ts';
import { createCampaign } from '../../db/operations/create-campaign.ts';
import { deleteCampaign } from '../../db/operations/delete-campaign.ts';
import { readGallery } from '../../db/operations/read-overviews.ts';
import type { CampaignInput, Extension } from '../input/campaign-schema.ts';
import { planCampaign } from '../input/plan-campaign.ts';
import { phaseDiagrams } from '../landscape/survey/phase-diagram.ts';
import type { Campaign, Comparison } from '../model/catalog.ts';
import { ConflictError } from '../model/errors.ts';
import type { Coverage, PhaseDiagram, Verification } from '../model/findings.ts';
import { type Log, SILENT_LOG } from '../model/log.ts';
import type { Field } from '../model/problem.ts';
import type { JobQueue } from '../queue/queue.ts';
import { collect, MAX_PAGE_SIZE } from '../wire/pages.ts';
import type { CampaignUpdate, Catalog, ImportOptions, Restored } from '../wire/service.ts';
import { FieldReader } from './field-reader.ts';
import { planImport } from './import-plan.ts';
import { coverageOf, extendCampaign, planNextRuns } from './planner.ts';
import { Scheduler } from './scheduler.ts';
import { Views } from './views.ts';

export { isPassingFailure } from '../../db/database.ts';

const WATCH_INTERVAL_MS = 100;
/** Even with no change, since the time left and the workers move on. */
const WATCH_REFRESH_MS = 1000;

export interface CoordinatorOptions {
  log?: Log;
  /** Take up every campaign that is still running, as a server does. */
  resumesAll?: boolean;
}

/** Campaigns and their catalog. It is the only writer of the database. */
export class Coordinator extends FieldReader implements Catalog {
  readonly views: Views = new Views(this);
  private hasWorked = false;

  private constructor(
    private readonly database: Database,
    queue: JobQueue,
    readonly scheduler: Scheduler,
  ) {
    super(database.queries, queue, scheduler.active);
  }

  /** Takes over the database and the queue, and closes them with itself. */
  static async start(database: Database, queue: JobQueue, options: CoordinatorOptions = {}): Promise<Coordinator> {
    const scheduler = new Scheduler(database, queue, options.log ?? SILENT_LOG);
    const coordinator = new Coordinator(database, queue, scheduler);
    try {
      const running = options.resumesAll
        ? await collect((page) => coordinator.campaigns({ ...page, status: 'running' }))
        : [];
      for (const { id } of running.reverse()) await coordinator.activate(id);
      await scheduler.start();
    } catch (error) {
      await coordinator.close();
      throw error;
    }
    return coordinator;
  }

  async launch(input: CampaignInput): Promise<Campaign> {
    const plan = planCampaign(input);
    await this.queue.check(plan);
    const create = async (queries: Queries): Promise<string> => {
      const id = await createCampaign(queries, plan);
      await planNextRuns(queries, id);
      return id;
    };
    return this.activate(await this.database.write(create));
  }

  async import(given: Field, options: ImportOptions): Promise<Campaign> {
    const { plan, field } = planImport(given, options);
    await this.queue.check(plan);
    const create = async (queries: Queries): Promise<string> => {
      const id = await createCampaign(queries, plan);
      await addImportedRun(queries, id, field);
      return id;
    };
    return this.activate(await this.database.write(create));
  }

  async extend(id: string, extension: Extension = {}): Promise<Campaign> {
    const campaign = await this.campaign(id);
    if (campaign.scope.runsEach === 0)
      throw new ConflictError(`Campaign ${id} is an import, and has no random starts to add to. Use explore.`);
    await this.queue.check(campaign);
    await this.database.write((queries) => extendCampaign(queries, campaign, extension));
    return this.activate(id);
  }

  async cancel(id: string): Promise<Campaign> {
    await this.campaign(id);
    await this.database.write((queries) => cancelCampaign(queries, id));
    await this.scheduler.deactivate(id);
    return this.campaign(id);
  }

  /** A finished campaign is left as it is. */
  async resume(id: string): Promise<Campaign> {
    const campaign = await this.campaign(id);
    if (campaign.status === 'completed' || campaign.status === 'failed') return campaign;
    await this.queue.check(campaign);
    await this.database.write((queries) => reopenCampaign(queries, id));
    return this.activate(id);
  }

  async delete(id: string): Promise<{ deletedStates: number }> {
    if ((await this.campaign(id)).active) throw new ConflictError(`Campaign ${id} is running. Cancel it first.`);
    await this.scheduler.deactivate(id);
    const deleted = this.database.write((queries) => deleteCampaign(queries, id));
    return { deletedStates: await deleted.finally(() => this.scheduler.matcher.forget()) };
  }

  async *watch(id: string, signal?: AbortSignal): AsyncGenerator<CampaignUpdate> {
    const reported = new Set<string>();
    let dueAt = 0;
    const onChange = (changed: string): void => {
      if (changed === id) dueAt = 0;
    };
    const read = async (): Promise<CampaignUpdate> => {
      const campaign = await this.campaign(id);
      const states =
        campaign.stateCount > reported.size ? await collect((page) => this.states({ ...page, campaignId: id })) : [];
      return { campaign, newStates: states.filter((state) => !reported.has(state.id)) };
    };
    this.scheduler.on('change', onChange);
    try {
      for (; !signal?.aborted; await sleep(WATCH_INTERVAL_MS)) {
        if (performance.now() < dueAt) continue;
        dueAt = performance.now() + WATCH_REFRESH_MS;
        const { campaign, newStates } = await this.scheduler.persist(read);
        for (const state of newStates) reported.add(state.id);
        do yield { campaign, newStates: newStates.splice(0, MAX_PAGE_SIZE) };
        while (newStates.length > 0);
        if (!campaign.active) return;
      }
    } finally {
      this.scheduler.off('change', onChange);
    }
  }

  async coverage(campaignId: string): Promise<Coverage[]> {
    return coverageOf(this.queries, await this.campaign(campaignId));
  }

  async phaseDiagrams(campaignId: string): Promise<PhaseDiagram[]> {
    const { scope } = await this.campaign(campaignId);
    return phaseDiagrams(scope, await readGallery(this.queries, campaignId));
  }

  async compare(firstId: string, secondId: string): Promise<Comparison> {
    const { l2, lInfinity, relativeEnergy, alignment } = await this.views.compare(firstId, secondId);
    return { l2, lInfinity, relativeEnergy, alignment };
  }

  async verify(stateId: string, signal?: AbortSignal): Promise<Verification> {
    return this.analyst.run(
      'verifyState',
      { state: await this.state(stateId), field: await this.field(stateId) },
      signal,
    );
  }

  dump(): AsyncIterable<Uint8Array> {
    return dumpArchive(this.queries);
  }

  async restore(archive: AsyncIterable<Uint8Array>): Promise<Restored> {
    this.hasWorked = true;
    return this.database
      .write((queries) => restoreArchive(queries, archive))
      .finally(() => this.scheduler.matcher.forget());
  }

  /** Whether the database and the queue both answer. */
  async isReady(): Promise<boolean> {
    const answers = await this.queries.execute(sql`select 1`).then(
      () => true,
      () => false,
    );
    return answers && this.queue.isConnected();
  }

  async close(): Promise<void> {
    await Promise.all([this.scheduler.stop(), this.analyst.close()]);
    if (this.hasWorked) await this.database.tidy();
    await this.database.close();
  }

  private async activate(id: string): Promise<Campaign> {
    this.hasWorked = true;
    await this.scheduler.activate(id);
    return this.campaign(id);
  }
}
