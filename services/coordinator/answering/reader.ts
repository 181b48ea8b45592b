import { z } from 'zod';
import type { Queries } from '../../../db/database.ts';
import { readCampaigns, type StoredCampaign } from '../../../db/operations/read-campaigns.ts';
import { readProblems } from '../../../db/operations/read-problems.ts';
import { readRuns } from '../../../db/operations/read-runs.ts';
import { readStates } from '../../../db/operations/read-states.ts';
import { validate } from '../../input/validate.ts';
import {
  CAMPAIGN_STATUSES,
  type Campaign,
  finishedRuns,
  type ProblemEntry,
  RUN_STATUSES,
  type Run,
  type State,
} from '../../model/catalog.ts';
import { MORPHOLOGIES, STABILITIES } from '../../model/choices.ts';
import { NotFoundError } from '../../model/errors.ts';
import { NATS_AWAY } from '../../model/pulse.ts';
import { parseRunId } from '../../model/run-names.ts';
import { STARTS } from '../../model/start.ts';
import type { Worker } from '../../model/worker.ts';
import type { JobQueue } from '../../queue/queue.ts';
import { type Page, type PageRequest, positionAfter, readPage } from '../../wire/pages.ts';
import type { CampaignFilter, RunFilter, StateFilter } from '../../wire/service.ts';
import type { ActiveCampaign } from '../running/active-campaign.ts';
import { realigned } from './realign.ts';

function oneOf(choices: readonly string[]): z.ZodType {
  return z.preprocess((value) => value || undefined, z.enum(choices).optional());
}

const campaignChoices = z.object({ status: oneOf(CAMPAIGN_STATUSES).optional() });
const runChoices = z.object({ status: oneOf(RUN_STATUSES).optional(), origin: oneOf(Object.keys(STARTS)).optional() });
const stateChoices = z.object({ morphology: oneOf(MORPHOLOGIES).optional(), stability: oneOf(STABILITIES).optional() });

async function only<Item>(
  noun: string,
  id: string,
  command: string,
  read: () => Promise<Page<Item>> | undefined,
): Promise<Item> {
  const item = /^[\w-]{1,64}$/.test(id) ? (await read())?.items[0] : undefined;
  if (!item)
    throw new NotFoundError(
      `There is no ${noun} ${JSON.stringify(id.slice(0, 64))}. "ritzscape ${command}" lists them.`,
    );
  return item;
}

/** The catalog's listings. A filter that names nothing is an error, not an empty page. */
export class Reader {
  constructor(
    readonly queries: Queries,
    private readonly queue: JobQueue,
    private readonly active: ReadonlyMap<string, ActiveCampaign>,
  ) {}

  problems(page: PageRequest = {}): Promise<Page<ProblemEntry>> {
    return readProblems(this.queries, page);
  }

  problem(id: string): Promise<ProblemEntry> {
    return only('problem', id, 'list --json', () => readProblems(this.queries, { id }));
  }

  async campaigns(filter: CampaignFilter = {}): Promise<Page<Campaign>> {
    validate(campaignChoices, filter, 'The filter');
    await this.checkIds(filter);
    return this.readLiveCampaigns(filter);
  }

  campaign(id: string): Promise<Campaign> {
    return only('campaign', id, 'campaigns', () => this.readLiveCampaigns({ id }));
  }

  async runs(filter: RunFilter = {}): Promise<Page<Run>> {
    validate(runChoices, filter, 'The filter');
    await this.checkIds(filter);
    return this.readRuns(filter);
  }

  run(id: string): Promise<Run> {
    const key = parseRunId(id);
    return only('run', id, 'runs CAMPAIGN', () => key && this.readRuns(key));
  }

  async states(filter: StateFilter = {}): Promise<Page<State>> {
    validate(stateChoices, filter, 'The filter');
    await this.checkIds(filter);
    return readStates(this.queries, filter);
  }

  state(id: string): Promise<State> {
    return only('state', id, 'list', () => readStates(this.queries, { ids: [id] }));
  }

  async workers(page: PageRequest = {}): Promise<Page<Worker>> {
    const [, after] = positionAfter(page) ?? [0, ''];
    const later = this.queue
      .workers()
      .filter(({ id }) => id > after)
      .sort((a, b) => (a.id < b.id ? -1 : 1));
    return readPage(
      page,
      async (limit) => later.slice(0, limit),
      ({ id }) => [0, id],
    );
  }

  worker(id: string): Promise<Worker> {
    return only('worker', id, 'workers', async () => ({
      items: this.queue.workers().filter((each) => each.id === id),
      nextPageToken: '',
    }));
  }

  async checkIds({
    campaignId,
    problemId,
    stateId,
  }: {
    campaignId?: string;
    problemId?: string;
    stateId?: string;
  }): Promise<void> {
    if (campaignId) await this.campaign(campaignId);
    if (problemId) await this.problem(problemId);
    if (stateId) await this.state(stateId);
  }

  private async readRuns(filter: RunFilter & { index?: number }): Promise<Page<Run>> {
    return realigned(this.queries, await readRuns(this.queries, filter));
  }

  private async readLiveCampaigns(filter: CampaignFilter & { id?: string }): Promise<Page<Campaign>> {
    // Taken first, so that a campaign which ends during the read is never seen as interrupted.
    const wasActive = new Map(this.active);
    const page = await readCampaigns(this.queries, filter);
    const withProgress = (campaign: StoredCampaign): Campaign => {
      const active = campaign.status === 'running' ? wasActive.get(campaign.id) : undefined;
      const isCutOff = active !== undefined && !this.queue.isConnected();
      const waitingForWorkers = isCutOff || (active !== undefined && this.queue.slotsFor(active.demand).length === 0);
      const objection = this.queue
        .workers()
        .flatMap(({ unfit }) => unfit)
        .find(({ campaignId }) => campaignId === campaign.id);
      const unfitness = objection && `No worker can run it. One says: ${objection.reason}.`;
      const waitingReason = waitingForWorkers ? (isCutOff ? NATS_AWAY : unfitness) : undefined;
      const secondsLeft = waitingForWorkers
        ? undefined
        : active?.pace.secondsFor(campaign.runs.total - finishedRuns(campaign.runs));
      return { ...campaign, active: active !== undefined, waitingForWorkers, waitingReason, secondsLeft };
    };
    return { ...page, items: page.items.map(withProgress) };
  }
}
