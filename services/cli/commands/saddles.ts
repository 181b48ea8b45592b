import { extname } from 'node:path';
import { describeProblem } from '../../functional/describe.ts';
import type { ConnectOptions, SaddleOptions } from '../../input/plan-search.ts';
import type { Campaign } from '../../model/catalog.ts';
import { plural } from '../../model/describe.ts';
import { InputError } from '../../model/errors.ts';
import { type CatalogOptions, withCatalog } from '../connect.ts';
import { report } from '../format.ts';
import { routeText, statesAlong } from '../graph-text.ts';
import { type RunOptions, runCampaign } from '../run-campaign.ts';

function announced({ id, problem, scope, seed, stateCount }: Campaign, task: string): string {
  console.error(
    `Campaign ${id}: ${describeProblem(problem, scope)}. ${task}, from ${plural(stateCount, 'state')} and seed ${seed}.`,
  );
  return id;
}

export function connect(id: string, options: RunOptions & ConnectOptions): Promise<void> {
  const { lowest, neighbours, patience, toId, seed, threads } = options;
  return runCampaign(options, { threads }, async ({ catalog }) =>
    announced(await catalog.connect(id, { lowest, neighbours, patience, toId, seed }), 'Searching for transitions'),
  );
}

export function saddles(id: string, options: RunOptions & SaddleOptions): Promise<void> {
  const { lowest, maxIndex, runs, seed, threads } = options;
  return runCampaign(options, { threads }, async ({ catalog }) =>
    announced(await catalog.saddles(id, { lowest, maxIndex, runs, seed }), 'Searching for saddles'),
  );
}

export function path(fromId: string, toId: string, options: CatalogOptions & { out?: string }): Promise<void> {
  const { out } = options;
  if (out !== undefined && extname(out).toLowerCase() !== '.pvd')
    throw new InputError(`--out: ${out} has no format that holds a path. End the name with .pvd.`);
  return withCatalog(options, async (catalog) => {
    const route = await catalog.route(fromId, toId);
    const states = options.json ? [] : await statesAlong(catalog, route);
    if (out === undefined) return report(options, route, () => routeText(route, states));
    const { movieText, writeMovie } = await import('../write-movie.ts');
    const written = await writeMovie(catalog, route.transitions, out);
    report(options, { ...route, ...written }, () => `${routeText(route, states)}\n${movieText(written)}`);
  });
}
