import { z } from 'zod';
import { restoreArchive } from '../../../db/archive-restore.ts';
import type { Database, Queries } from '../../../db/database.ts';
import { addImportedRun } from '../../../db/operations/add-runs.ts';
import { cancelCampaign, reopenCampaign } from '../../../db/operations/change-campaign.ts';
import { campaignIdOf, createCampaign } from '../../../db/operations/create-campaign.ts';
import { deleteCampaign } from '../../../db/operations/delete-campaign.ts';
import { takeOverStates } from '../../../db/operations/keep-searches.ts';
import { readCampaigns } from '../../../db/operations/read-campaigns.ts';
import { readKindredProblems } from '../../../db/operations/read-problems.ts';
import { retryFailedRuns } from '../../../db/operations/retry-runs.ts';
import type { CampaignInput, Extension } from '../../input/campaign-schema.ts';
import { tidyCampaign } from '../../input/campaign-schema.ts';
import { planCampaign } from '../../input/plan-campaign.ts';
import { planSearch } from '../../input/plan-search.ts';
import { validate } from '../../input/validate.ts';
import { inKnownBox, inKnownProblem } from '../../intake/known-problems.ts';
import { planImport } from '../../intake/plan-import.ts';
import { type Campaign, planOf } from '../../model/catalog.ts';
import { ConflictError } from '../../model/errors.ts';
import type { CampaignPlan } from '../../model/plan.ts';
import type { Field } from '../../model/problem.ts';
import type { Goal } from '../../model/transitions.ts';
import type { JobQueue } from '../../queue/queue.ts';
import type { ImportOptions, LaunchOptions, Restored } from '../../wire/service.ts';
import { extendCampaign, planNextRuns } from './planner.ts';
import type { Scheduler } from './scheduler.ts';

const launchSchema = z.object({ key: z.string().max(200).optional() });

/** Everything that changes the catalog: starting, extending, stopping and removing campaigns, and restoring them. */
export class Campaigns {
  /** Whether anything has been written that is worth tidying after. */
  hasWorked = false;
  /** By campaign id, so that a retry waits for the launch that it repeats. */
  private readonly launching = new Map<string, Promise<Campaign>>();

  constructor(
    private readonly database: Database,
    private readonly queue: JobQueue,
    private readonly scheduler: Scheduler,
    private readonly campaign: (id: string) => Promise<Campaign>,
  ) {}

  async launch(input: CampaignInput, options: LaunchOptions = {}): Promise<Campaign> {
    const plan = planCampaign(input);
    const { key } = validate(launchSchema, options, 'The launch');
    // The plan stands for the input, however that was spelt, but a seed that was left out is drawn anew each time.
    const seed = tidyCampaign(input).seed;
    const id = campaignIdOf(key ? JSON.stringify([key, { ...plan, seed }]) : undefined);
    const launching = this.launching.get(id) ?? this.launchOnce(id, plan).finally(() => this.launching.delete(id));
    this.launching.set(id, launching);
    return launching;
  }

  private async launchOnce(id: string, plan: CampaignPlan): Promise<Campaign> {
    const [earlier] = (await readCampaigns(this.database.queries, { id })).items;
    // Its coordinator may have stopped, or lost the answer to its commit, before it took the campaign up.
    if (earlier) return earlier.status === 'running' ? this.activate(id) : this.campaign(id);
    await this.queue.check(plan);
    await this.database.write(async (queries) => {
      await createCampaign(queries, inKnownBox(plan, await readKindredProblems(queries, plan.problem)), id);
      await planNextRuns(queries, id);
    }, 'long');
    return this.activate(id);
  }

  async import(given: Field, options: ImportOptions): Promise<Campaign> {
    const planned = planImport(given, options);
    await this.queue.check(planned.plan);
    const create = async (queries: Queries): Promise<string> => {
      const { plan, field, warnings } = inKnownProblem(
        planned,
        await readKindredProblems(queries, planned.plan.problem),
      );
      const id = await createCampaign(queries, plan);
      await addImportedRun(queries, id, plan.problem, field, warnings);
      return id;
    };
    return this.activate(await this.database.write(create, 'long'));
  }

  /** Starts a campaign that searches for saddles among the states of another. */
  async search(sourceId: string, goal: Goal, seed?: number): Promise<Campaign> {
    const plan = planSearch(await this.campaign(sourceId), goal, seed);
    const create = async (queries: Queries): Promise<string> => {
      const id = await createCampaign(queries, plan);
      await takeOverStates(queries, id, plan.scope.goal as Goal);
      await planNextRuns(queries, id);
      return id;
    };
    return this.activate(await this.database.write(create, 'long'));
  }

  async extend(id: string, extension: Extension = {}): Promise<Campaign> {
    const campaign = await this.campaign(id);
    if (campaign.scope.runsEach === 0)
      throw new ConflictError(
        `Campaign ${id} is ${campaign.scope.goal ? 'a search' : 'an import'}, and has no random starts to add to. Use explore.`,
      );
    await this.queue.check(planOf(campaign));
    await this.database.write((queries) => extendCampaign(queries, campaign, extension), 'long');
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
    await this.queue.check(planOf(campaign));
    await this.database.write((queries) => reopenCampaign(queries, id));
    return this.activate(id);
  }

  /** A campaign with no failed runs is left as it is. */
  async retry(id: string): Promise<Campaign> {
    const campaign = await this.campaign(id);
    if (campaign.runs.failed === 0) return campaign;
    await this.queue.check(planOf(campaign));
    await this.scheduler.deactivate(id);
    try {
      await this.database.write((queries) => retryFailedRuns(queries, id));
    } catch (error) {
      // It must not stay stopped, and the write may have been committed all the same.
      if ((await this.scheduler.persist(() => this.campaign(id))).status === 'running') await this.activate(id);
      throw error;
    }
    return this.activate(id);
  }

  async delete(id: string): Promise<{ deletedStates: number }> {
    if ((await this.campaign(id)).active) throw new ConflictError(`Campaign ${id} is running. Cancel it first.`);
    await this.scheduler.deactivate(id);
    const deleted = this.database.write((queries) => deleteCampaign(queries, id), 'long');
    return { deletedStates: await deleted.finally(() => this.scheduler.forgetStates()) };
  }

  async restore(archive: AsyncIterable<Uint8Array>): Promise<Restored> {
    this.hasWorked = true;
    return restoreArchive(this.database, archive).finally(() => this.scheduler.forgetStates());
  }

  async activate(id: string): Promise<Campaign> {
    this.hasWorked = true;
    await this.scheduler.activate(id);
    return this.campaign(id);
  }
}
