import type { PlannedRuns } from '../../model/start.ts';
import type { Strategy } from './strategy.ts';

/** Which of the lowest states, counted from 0, each run of a wave sets out from. The others may lie in a deeper funnel. */
const RANKS = [0, 0, 1, 0, 2, 0, 1, 3];
const WAVE = { least: 4, most: 256 };

/**
 * Only a wave's best run is built on. So waves are narrow at first, while most runs gain something, and widen by half of
 * what is done. Their ends depend on nothing else, so that neither workers nor the way runs were asked for can move them.
 */
function endOfWave(done: number): number {
  let end = 0;
  while (end <= done) end += Math.min(WAVE.most, Math.max(WAVE.least, Math.floor(end / 2)));
  return end;
}

/** The next wave of hops, from the lowest stable states that the catalog holds for each problem. */
export const hops: Strategy = async ({ problems, scope: { hopsEach }, starts, lowest }) => {
  if (!hopsEach) return [];
  const started = new Map<string, number>();
  for (const { problemId, count = 1 } of await starts('hop'))
    started.set(problemId, count + (started.get(problemId) ?? 0));
  const lowestIds = await lowest(Math.max(...RANKS) + 1);
  const planned: PlannedRuns[] = [];
  for (const { id: problemId } of problems) {
    const done = started.get(problemId) ?? 0;
    const sources = lowestIds.get(problemId);
    if (!sources) continue;
    for (let place = 0; done + place < Math.min(hopsEach, endOfWave(done)); place++) {
      const from = sources[RANKS[place % RANKS.length]] ?? sources[0];
      planned.push({ problemId, start: { kind: 'hop', from } });
    }
  }
  return planned;
};
