import { LRUCache } from 'lru-cache';
import type { Queries } from '../../../db/database.ts';
import { addGuidedRuns } from '../../../db/operations/add-runs.ts';
import { problemIdOf } from '../../../db/operations/create-campaign.ts';
import { noteDeadEnds, readSearchRecord } from '../../../db/operations/keep-searches.ts';
import type { StoredCampaign } from '../../../db/operations/read-campaigns.ts';
import { readStateField } from '../../../db/operations/read-states.ts';
import { differenceNorms } from '../../field/statistics.ts';
import { gridFor } from '../../functional/grid.ts';
import { toReduced } from '../../functional/reduced.ts';
import { fingerprintOf } from '../../landscape/identity/fingerprint.ts';
import { uniformEigenvalues } from '../../landscape/stability/spectrum.ts';
import type { Distance } from '../../landscape/survey/next-pairs.ts';
import { nextSearches } from '../../landscape/survey/next-searches.ts';
import type { Field, Problem } from '../../model/problem.ts';
import type { PlannedSearch } from '../../model/search-record.ts';
import { problemsOf } from '../../model/sweep.ts';

/** A campaign asks for the same ones in wave after wave. */
const fingerprints = new LRUCache<string, Float64Array>({
  maxSize: 32 * 2 ** 20,
  sizeCalculation: ({ byteLength }) => byteLength + 256,
});

async function distancesAmong(
  queries: Queries,
  campaignId: string,
  problem: Problem,
  ids: readonly string[],
): Promise<Distance> {
  const prints = new Map<string, Float64Array>();
  for (const id of ids) {
    const key = `${campaignId}/${id}`;
    const print =
      fingerprints.get(key) ?? fingerprintOf(problem, toReduced(problem, (await readStateField(queries, id)) as Field));
    fingerprints.set(key, print);
    prints.set(id, print);
  }
  return (first, second) => differenceNorms(prints.get(first) as Float64Array, prints.get(second) as Float64Array).l2;
}

/** Adds the next wave of searches, and says whether there is one. */
export async function addSearches(
  queries: Queries,
  { id, problem: first, scope, settings }: StoredCampaign,
): Promise<boolean> {
  const { goal } = scope;
  if (!goal) return false;
  await noteDeadEnds(queries, id);
  const planned: (PlannedSearch & { problemId: string })[] = [];
  for (const problem of problemsOf(first, scope)) {
    const problemId = problemIdOf(problem);
    const searches = await nextSearches({
      record: await readSearchRecord(queries, id, problemId),
      goal,
      isUniformStable: uniformEigenvalues(problem, gridFor(problem, settings))[0] > 0,
      distances: (ids) => distancesAmong(queries, id, problem, ids),
    });
    for (const search of searches) planned.push({ ...search, problemId });
  }
  if (planned.length > 0) await addGuidedRuns(queries, id, 'searched', planned);
  return planned.length > 0;
}
