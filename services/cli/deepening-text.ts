// What the latest `deepen` has gained.
import { describePoint } from '../functional/describe.ts';
import type { Campaign, Run, State } from '../model/catalog.ts';
import { describeGap, plural } from '../model/describe.ts';
import { minimizersOf } from '../model/state-graph.ts';
import { isSweep } from '../model/sweep.ts';
import { collect } from '../wire/pages.ts';
import type { Catalog } from '../wire/service.ts';

interface Gain {
  /** The lowest state that was known before, and the lowest that a hop has led to, if that is lower. */
  before: State;
  after?: State;
  runs: number;
  /** Of those runs, how many it took to reach `after`. */
  needed: number;
}

/** `runs` are one problem's, in order. A wave's first run sets out from the lowest state. */
function gainOf(runs: readonly Run[], stable: ReadonlyMap<string | undefined, State>): Gain[] {
  const before = stable.get(runs[0]?.sourceStateId);
  const ended = runs.filter(({ status }) => status !== 'pending');
  if (!before || ended.length === 0) return [];
  const gain: Gain = { before, runs: ended.length, needed: 0 };
  for (const [place, { stateId, sourceStateId }] of ended.entries()) {
    const reached = stateId === sourceStateId ? undefined : stable.get(stateId);
    if (reached && reached.energy < (gain.after ?? before).energy)
      Object.assign(gain, { after: reached, needed: place + 1 });
  }
  return [gain];
}

function describeFall(before: State, after: State): string {
  // As a share of the energy that it fell from.
  const share = describeGap(before.energy, 2 * before.energy - after.energy).slice(1);
  const fall = `${(before.energy - after.energy).toPrecision(3)}${share.endsWith('%') ? ` (${share})` : ''}`;
  return `${after.id}, at ${after.energy.toPrecision(8)}, is ${fall} below ${before.id}`;
}

function describeGain({ before, after, runs, needed }: Gain): string {
  return after
    ? `Hopping found a lower state: ${describeFall(before, after)}. It took ${needed} of ${plural(runs, 'run')}.`
    : `Hopping found nothing lower than ${before.id}, at ${before.energy.toPrecision(8)}, in ${plural(runs, 'run')}.`;
}

export async function deepeningText(catalog: Catalog, { id, scope }: Campaign, states: State[]): Promise<string> {
  if (!scope.hopsEach) return '';
  const byProblem = new Map<string, Run[]>();
  for (const run of await collect((page) => catalog.runs({ ...page, campaignId: id, origin: 'hop' })))
    (byProblem.get(run.problemId) ?? byProblem.set(run.problemId, []).get(run.problemId))?.push(run);
  const stable = new Map(minimizersOf({ states }).map((state) => [state.id, state]));
  const gains = [...byProblem.values()].flatMap((runs) => gainOf(runs.slice(scope.earlierHops), stable));
  if (gains.length === 0) return '';
  if (!isSweep(scope)) return describeGain(gains[0]);
  const falls = gains.flatMap(({ before, after }) =>
    after ? [`  At ${describePoint(after.problem, scope)}: ${describeFall(before, after)}.`] : [],
  );
  const points = plural(gains.length, 'point');
  if (falls.length === 0) return `Hopping found nothing lower at any of ${points}.`;
  return [`Hopping found a lower state at ${falls.length} of ${points}.`, ...falls].join('\n');
}
