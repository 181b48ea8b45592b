import { describeProblem } from '../../functional/describe.ts';
import type { Extension } from '../../input/campaign-schema.ts';
import type { DeepenOptions } from '../../input/plan-deepening.ts';
import { type CampaignStatus, finishedRuns, type RunStatus } from '../../model/catalog.ts';
import { describeStatus, describeWorker, gigabytes, plural } from '../../model/describe.ts';
import { isSearch, isSweep, searchWords } from '../../model/sweep.ts';
import { describeSearch } from '../../model/transitions.ts';
import { collect } from '../../wire/pages.ts';
import { type CatalogOptions, withCatalog, withSession } from '../connect.ts';
import { report, table } from '../format.ts';
import { type RunOptions, runCampaign } from '../run-campaign.ts';
import { interruption } from '../signals.ts';
import { reportCampaign, watchCampaign } from '../watch-campaign.ts';

export async function status(id: string, options: CatalogOptions & { watch?: boolean }): Promise<void> {
  await withSession<unknown>(options, {}, (session) =>
    options.watch ? watchCampaign(session, id, options, interruption()) : reportCampaign(session.catalog, id, options),
  );
}

export function cancel(id: string, options: CatalogOptions): Promise<void> {
  return withCatalog(options, async (catalog) => {
    await catalog.cancel(id);
    await reportCampaign(catalog, id, options);
  });
}

export function resume(id: string, options: RunOptions): Promise<void> {
  return runCampaign(options, { threads: options.threads }, async ({ catalog }) => (await catalog.resume(id)).id);
}

export function retry(id: string, options: RunOptions): Promise<void> {
  return runCampaign(options, { threads: options.threads }, async ({ catalog }) => {
    if ((await catalog.campaign(id)).runs.failed === 0)
      console.error(`No run of campaign ${id} has failed, so there is nothing to retry.`);
    return (await catalog.retry(id)).id;
  });
}

export function extend(id: string, options: RunOptions & Extension): Promise<void> {
  const { runs: more, untilUnseen, minRuns, threads } = options;
  return runCampaign(
    options,
    { threads },
    async ({ catalog }) => (await catalog.extend(id, { runs: more, untilUnseen, minRuns })).id,
  );
}

export function deepen(id: string, options: RunOptions & DeepenOptions): Promise<void> {
  return runCampaign(options, { threads: options.threads }, async ({ catalog }) => {
    const { problem, scope } = await catalog.deepen(id, { runs: options.runs });
    const more = plural(Number(scope.hopsEach) - (scope.earlierHops ?? 0), 'run');
    console.error(
      `Campaign ${id}: ${describeProblem(problem, scope)}. Hopping from its lowest states, in ${more}${isSweep(scope) ? ' at each point' : ''}.`,
    );
    return id;
  });
}

export function deleteCampaign(id: string, options: CatalogOptions): Promise<void> {
  return withCatalog(options, async (catalog) => {
    const { deletedStates } = await catalog.delete(id);
    report(
      options,
      { id, deletedStates },
      () => `Deleted campaign ${id}, and ${plural(deletedStates, 'state')} that no other had reached.`,
    );
  });
}

export function workers(options: CatalogOptions): Promise<void> {
  return withCatalog(options, async (catalog) => {
    const found = await collect((page) => catalog.workers(page));
    report(options, { workers: found }, () =>
      found.length === 0
        ? 'No workers.'
        : table(found, [
            ['ID', ({ id }) => id],
            ['HOST', ({ host }) => host],
            ['ENGINE', ({ engine }) => engine],
            ['BUSY', ({ running, slots }) => `${running.length}/${slots}`, 'right'],
            ['JOBS', ({ finishedJobs }) => finishedJobs, 'right'],
            ['A MINUTE', ({ jobsPerMinute }) => jobsPerMinute.toFixed(1), 'right'],
            ['MEMORY', ({ memoryBytes }) => gigabytes(memoryBytes), 'right'],
            ['STATUS', describeWorker],
          ]),
    );
  });
}

export function campaigns(options: CatalogOptions & { status?: CampaignStatus; limit?: number }): Promise<void> {
  return withCatalog(options, async (catalog) => {
    const found = await collect((page) => catalog.campaigns({ ...page, status: options.status }), options.limit);
    report(options, { campaigns: found }, () =>
      found.length === 0
        ? 'No campaigns. Start one with: ritzscape explore --preset zoo'
        : table(found, [
            ['ID', ({ id }) => id],
            ['STARTED (UTC)', ({ createdAt }) => createdAt.slice(0, 16).replace('T', ' ')],
            ['STATUS', describeStatus],
            ['RUNS', ({ runs }) => `${finishedRuns(runs)}/${runs.total}`, 'right'],
            ['STATES', ({ stateCount }) => stateCount, 'right'],
            ['PROBLEM', ({ problem, scope }) => describeProblem(problem, scope)],
            [
              'NAME',
              ({ name, scope, seed }) =>
                isSearch(scope) ? `${name} (${searchWords(scope, seed).split(' --')[0]})`.trim() : name,
            ],
          ]),
    );
  });
}

export function runs(id: string, options: CatalogOptions & { status?: RunStatus; limit?: number }): Promise<void> {
  return withCatalog(options, async (catalog) => {
    const found = await collect(
      (page) => catalog.runs({ ...page, campaignId: id, status: options.status }),
      options.limit,
    );
    report(options, { runs: found }, () =>
      table(found, [
        ['ID', (run) => run.id],
        ['STATUS', (run) => run.status],
        [
          'FEATURES',
          (run) =>
            run.search
              ? describeSearch(run.search, run.sourceStateId)
              : (run.features ?? (run.origin === 'random' ? undefined : run.origin)),
        ],
        ['NETWORK', (run) => run.network?.energy.toPrecision(5), 'right'],
        ['FINAL', (run) => run.energy?.toPrecision(8), 'right'],
        ['SECONDS', (run) => run.seconds.toFixed(2), 'right'],
        ['OUTCOME', (run) => run.reason ?? (run.stateId && `${run.stateId} ${run.orientation}`)],
      ]),
    );
  });
}
