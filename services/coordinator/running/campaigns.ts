import { restoreArchive } from '../../../db/archive-restore.ts';
import type { Database } from '../../../db/database.ts';
import { cancelCampaign, reopenCampaign, rescopeCampaign } from '../../../db/operations/change-campaign.ts';
import { beginDeleting, finishDeleting, readDeleting } from '../../../db/operations/delete-campaign.ts';
import { readCampaigns } from '../../../db/operations/read-campaigns.ts';
import { retryFailedRuns } from '../../../db/operations/retry-runs.ts';
import { sweepPieces } from '../../../db/stored-field.ts';
import type { CampaignInput, Extension } from '../../input/campaign-schema.ts';
import { planCampaign } from '../../input/plan-campaign.ts';
import { type DeepenOptions, deepenedScope } from '../../input/plan-deepening.ts';
import { extendedFollowing, type FollowOptions } from '../../input/plan-following.ts';
import { planSearch } from '../../input/plan-search.ts';
import { readStartFormulas } from '../../input/read-start-formulas.ts';
import { planOwnStarts } from '../../intake/plan-own-starts.ts';
import { sampleStarts } from '../../intake/sample-starts.ts';
import { type Campaign, planOf } from '../../model/catalog.ts';
import { ConflictError } from '../../model/errors.ts';
import { OneAtATime } from '../../model/one-at-a-time.ts';
import type { OwnStart } from '../../model/own-start.ts';
import type { CampaignPlan } from '../../model/plan.ts';
import type { Field } from '../../model/problem.ts';
import { isSearch } from '../../model/sweep.ts';
import type { Goal } from '../../model/transitions.ts';
import type { JobQueue } from '../../queue/queue.ts';
import type { ImportOptions, LaunchOptions, Restored } from '../../wire/service.ts';
import { continuationOf, followingOf } from '../answering/continuations.ts';
import { Importer } from './importer.ts';
import { launchIdOf, writeLaunch, writeSearch } from './launcher.ts';
import { extendCampaign, hasStableState } from './planner.ts';
import type { Scheduler } from './scheduler.ts';

/** Takes the requests that change the catalog, and keeps the scheduler in step with what they write. */
export class Campaigns {
  /** Whether anything has been written that is worth tidying after. */
  hasWorked = false;
  /** Of the requests that have ended and may have changed it. */
  changeCount = 0;
  /** By campaign, since a change may take many transactions. So a retried launch also waits for the one it repeats. */
  private readonly changes = new OneAtATime();
  private readonly importer: Importer;

  constructor(
    private readonly database: Database,
    private readonly queue: JobQueue,
    private readonly scheduler: Scheduler,
    private readonly campaign: (id: string) => Promise<Campaign>,
  ) {
    this.importer = new Importer(database, queue);
  }

  /** Clears away what was half done when a coordinator stopped, or when an archive was dumped. */
  async recover(): Promise<void> {
    for (const id of await readDeleting(this.database.queries)) await this.changes.run(() => this.purge(id), id);
    await sweepPieces(this.database);
  }

  async launch(input: CampaignInput, options: LaunchOptions = {}): Promise<Campaign> {
    const bare = planCampaign(input);
    const typed = await sampleStarts(readStartFormulas(input, bare), bare);
    const { plan, starts } = planOwnStarts(bare, [...typed, ...[options.ownStarts ?? []].flat()]);
    const id = launchIdOf(input, plan, { ...options, ownStarts: starts });
    return this.changes.run(() => this.launchOnce(id, plan, starts), id);
  }

  private async launchOnce(id: string, plan: CampaignPlan, starts: readonly OwnStart[]): Promise<Campaign> {
    const [earlier] = (await readCampaigns(this.database.queries, { id })).items;
    // Its coordinator may have stopped, or lost the answer to its commit, before it took the campaign up.
    if (earlier) return earlier.status === 'running' ? this.activate(id) : this.campaign(id);
    await this.queue.check(plan);
    await writeLaunch(this.database, id, plan, starts);
    return this.activate(id);
  }

  async import(given: Field, options: ImportOptions): Promise<Campaign> {
    return this.activate(await this.importer.import(given, options));
  }

  /** Starts a campaign that searches for saddles among the states of another. */
  async search(sourceId: string, goal: Goal, seed?: number): Promise<Campaign> {
    return this.activate(
      await this.change(sourceId, (source) => writeSearch(this.database, planSearch(source, goal, seed))),
    );
  }

  /** Starts a campaign from states that the catalog has, whichever found them. */
  async setOut(plan: CampaignPlan): Promise<Campaign> {
    await this.queue.check(plan);
    return this.activate(await writeSearch(this.database, plan));
  }

  followFurther(id: string, options: FollowOptions): Promise<Campaign> {
    return this.change(id, async (campaign) => {
      const found = await continuationOf(this.database.queries, campaign);
      const following = extendedFollowing(followingOf(campaign), found, options);
      await this.queue.check(planOf(campaign));
      await this.database.write((queries) => rescopeCampaign(queries, id, { ...campaign.scope, following }));
      return this.activate(id);
    });
  }

  extend(id: string, extension: Extension = {}): Promise<Campaign> {
    return this.change(id, async (campaign) => {
      if (campaign.scope.runsEach === 0)
        throw new ConflictError(
          `Campaign ${id} is ${isSearch(campaign.scope) ? 'a search' : 'an import'}, and has no random starts to add to. Use explore.`,
        );
      await this.queue.check(planOf(campaign));
      const extend = (): Promise<void> => extendCampaign(this.database, id, extension);
      // Its searches are taken back, so it must not be active meanwhile.
      if (campaign.scope.goal)
        return this.whileStopped(id, () => extend().finally(() => this.scheduler.forgetStates()));
      await extend();
      return this.activate(id);
    });
  }

  /** Its hops are planned, wave by wave, once the runs that it is already owed have ended. */
  deepen(id: string, options: DeepenOptions = {}): Promise<Campaign> {
    return this.change(id, async (campaign) => {
      const plan = planOf(campaign);
      const scope = deepenedScope(plan, options);
      const hasEnded = campaign.status === 'completed' || campaign.status === 'failed';
      if (hasEnded && !(await hasStableState(this.database.queries, campaign)))
        throw new ConflictError(
          `Campaign ${id} has found no stable state to hop from. "ritzscape runs ${id}" says how its runs ended.`,
        );
      await this.queue.check(plan);
      await this.database.write((queries) => rescopeCampaign(queries, id, scope));
      return this.activate(id);
    });
  }

  cancel(id: string): Promise<Campaign> {
    return this.change(id, async () => {
      await this.database.write((queries) => cancelCampaign(queries, id));
      await this.scheduler.deactivate(id);
      return this.campaign(id);
    });
  }

  /** A finished campaign is left as it is. */
  resume(id: string): Promise<Campaign> {
    return this.change(id, async (campaign) => {
      if (campaign.status === 'completed' || campaign.status === 'failed') return campaign;
      await this.queue.check(planOf(campaign));
      await this.database.write((queries) => reopenCampaign(queries, id));
      return this.activate(id);
    });
  }

  /** A campaign with no failed runs is left as it is. */
  retry(id: string): Promise<Campaign> {
    return this.change(id, async (campaign) => {
      if (campaign.runs.failed === 0) return campaign;
      await this.queue.check(planOf(campaign));
      return this.whileStopped(id, () => retryFailedRuns(this.database, id));
    });
  }

  private async whileStopped(id: string, work: () => Promise<void>): Promise<Campaign> {
    await this.scheduler.deactivate(id);
    try {
      await work();
    } catch (error) {
      // It must not stay stopped, and some writes may have been committed all the same.
      if ((await this.scheduler.persist(() => this.campaign(id))).status === 'running') await this.activate(id);
      throw error;
    }
    return this.activate(id);
  }

  delete(id: string): Promise<{ deletedStates: number }> {
    return this.change(id, async ({ active }) => {
      if (active) throw new ConflictError(`Campaign ${id} is running. Cancel it first.`);
      await this.scheduler.deactivate(id);
      await this.scheduler.persist(() => this.database.write((queries) => beginDeleting(queries, id)));
      return { deletedStates: await this.purge(id) };
    });
  }

  async restore(archive: AsyncIterable<Uint8Array>): Promise<Restored> {
    this.hasWorked = true;
    const restored = await restoreArchive(this.database, archive).finally(() => this.scheduler.forgetStates());
    await this.recover();
    this.changeCount++;
    return restored;
  }

  async activate(id: string): Promise<Campaign> {
    this.hasWorked = true;
    await this.scheduler.activate(id);
    this.changeCount++;
    return this.campaign(id);
  }

  private change<Result>(id: string, work: (campaign: Campaign) => Promise<Result>): Promise<Result> {
    return this.changes.run(async () => work(await this.campaign(id)), id).finally(() => this.changeCount++);
  }

  /** It waits out an outage, since nobody can ask again for a campaign that is hidden. */
  private purge(id: string): Promise<number> {
    const { scheduler } = this;
    return scheduler.persist(() => finishDeleting(this.database, id)).finally(() => scheduler.forgetStates());
  }
}
