import { isDeepStrictEqual } from 'node:util';
import { RUN_STATUSES } from '../../services/model/catalog.ts';
import type { Outcome } from './workload.ts';

type Facts = Map<string, Record<string, unknown>>;

/** All that faults must not change. Times and the campaign's id are left out. */
function factsOf({ campaign, runs, states }: Outcome): Facts {
  const facts: Facts = new Map([['the campaign', { status: campaign.status, ...campaign.runs }]]);
  for (const { index, status, reason, stateId, saddles, energy } of runs)
    facts.set(`run ${index}`, { status, reason, stateId, saddles, energy });
  for (const { createdAt, foundBy, ...state } of states)
    facts.set(`state ${state.id}`, { ...state, founder: foundBy.split('-').at(-1) });
  return facts;
}

/** Where the totals disagree with the runs themselves. */
function miscounts({ campaign, runs, states }: Outcome): string[] {
  const counts: [what: string, stated: number, found: number][] = [
    ['runs', campaign.runs.total, runs.length],
    ['distinct runs', campaign.runs.total, new Set(runs.map(({ index }) => index)).size],
  ];
  for (const status of RUN_STATUSES) {
    const stated = status === 'pending' ? 0 : campaign.runs[status];
    counts.push([`${status} runs`, stated, runs.filter((run) => run.status === status).length]);
  }
  const passed = runs.flatMap(({ saddles }) => saddles);
  for (const { id, hits, visits } of states) {
    counts.push([`hits of ${id}`, hits, runs.filter(({ stateId }) => stateId === id).length]);
    counts.push([`visits to ${id}`, visits, passed.filter((saddle) => saddle === id).length]);
  }
  return counts
    .filter(([, stated, found]) => stated !== found)
    .map(([what, stated, found]) => `${what}: counted as ${stated}, but there are ${found}`);
}

/** One line for each difference; none if the catalogs are the same. */
export function differences(disturbed: Outcome, undisturbed: Outcome): string[] {
  const [actual, expected] = [factsOf(disturbed), factsOf(undisturbed)];
  const unlike = [...new Set([...expected.keys(), ...actual.keys()])].flatMap((name) => {
    const [is, shouldBe] = [actual.get(name), expected.get(name)];
    if (!is || !shouldBe) return [`${name} is ${is ? 'extra' : 'missing'}`];
    return Object.keys({ ...is, ...shouldBe })
      .filter((key) => !isDeepStrictEqual(is[key], shouldBe[key]))
      .map((key) => `${name}: ${key} is ${JSON.stringify(is[key])}, not ${JSON.stringify(shouldBe[key])}`);
  });
  return [...miscounts(disturbed), ...unlike];
}
