import { LRUCache } from 'lru-cache';
import { differenceNorms } from '../../field/statistics.ts';
import { reduce, toReduced } from '../../functional/reduced.ts';
import type { Problem } from '../../model/problem.ts';
import { type PlannedRuns, startFrom } from '../../model/start.ts';
import type { Goal } from '../../model/transitions.ts';
import { gridFor } from '../../regimes/choose.ts';
import { fingerprintOf } from '../identity/fingerprint.ts';
import { steadyLevelsOf } from '../saddles/uniform-states.ts';
import { uniformEigenvalues } from '../stability/spectrum.ts';
import { nextSearches } from '../survey/next-searches.ts';
import type { Distance } from '../survey/pairing.ts';
import type { CampaignRecord } from './strategy.ts';

/** A campaign asks for the same ones in wave after wave. */
const fingerprints = new LRUCache<string, Float64Array>({
  maxSize: 32 * 2 ** 20,
  sizeCalculation: ({ byteLength }) => byteLength + 256,
});

async function distancesAmong(record: CampaignRecord, problem: Problem, ids: readonly string[]): Promise<Distance> {
  const prints = new Map<string, Float64Array>();
  for (const id of ids) {
    const key = `${record.id}/${id}`;
    const print = fingerprints.get(key) ?? fingerprintOf(problem, toReduced(problem, await record.fieldOf(id)));
    fingerprints.set(key, print);
    prints.set(id, print);
  }
  return (first, second) => differenceNorms(prints.get(first) as Float64Array, prints.get(second) as Float64Array).l2;
}

/** A general energy's waves are too slow to try here, so its searches find out. */
function mayBeStable(problem: Problem, grid: number[]): boolean[] {
  const { general } = reduce(problem);
  if (!general) return [uniformEigenvalues(problem, grid)[0] > 0];
  return steadyLevelsOf(problem).map((_, rank) => rank < general.uniform.length);
}

/** The next wave of searches towards a goal. */
export async function searches(record: CampaignRecord, goal: Goal): Promise<PlannedRuns[]> {
  const planned: PlannedRuns[] = [];
  for (const { id: problemId, problem } of record.problems) {
    const wave = await nextSearches({
      record: await record.searches(problemId),
      ...{ goal, seed: record.seed },
      uniforms: mayBeStable(problem, gridFor(problem, record.settings)),
      distances: (ids) => distancesAmong(record, problem, ids),
    });
    for (const each of wave) planned.push({ problemId, start: startFrom({ ...each, origin: 'searched' }) });
  }
  return planned;
}
