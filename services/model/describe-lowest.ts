import type { Campaign } from './catalog.ts';
import { describeEnergy, plural } from './describe.ts';
import type { Doubt, Lowest } from './lowest.ts';
import type { ProblemJson } from './problem-json.ts';
import { listed } from './shape-names.ts';
import type { Origin } from './start.ts';

const RUN_NOUNS: Record<Origin, [string, string]> = {
  random: ['random start', 'random starts'],
  guess: ['guess', 'guesses'],
  hop: ['hop', 'hops'],
  imported: ['imported field', 'imported fields'],
  continued: ['continuation', 'continuations'],
  searched: ['search', 'searches'],
};

const DOUBTS: Record<Doubt, string> = {
  saddle: 'A saddle point lies below it, so a lower stable state exists.',
  once: 'No two random starts or guesses agree on it, so a lower state is likely.',
  falling: 'The lowest energy was still falling late in its campaign, so a lower state is likely.',
};

function describeReach({ reachedBy }: Lowest): string {
  const parts = reachedBy.map(({ origin, hits }) => `${hits} ${RUN_NOUNS[origin][Number(hits > 1)]}`);
  return listed(parts);
}

/** What follows from the runs: a doubt, or what hopping has shown. */
export function describeOutlook({ doubt, idleHops }: Lowest): string {
  const hops =
    idleHops > 0 &&
    `${plural(idleHops, 'further run')} hopped from it and came back, which is no proof that nothing is lower.`;
  return [doubt && DOUBTS[doubt], hops].filter(Boolean).join(' ');
}

/** How often it was reached, and by what. `isOwn` says whether the campaign that is shown has it. */
export function describeLowest(lowest: Lowest, problem: ProblemJson, isOwn: boolean): string {
  const { stateId, name, energy, hits, ties } = lowest;
  if (energy === undefined) return '';
  const subject = isOwn
    ? `The lowest stable state, ${stateId},`
    : `The catalog holds a lower stable state than this campaign found: ${stateId}, ${name}, with ${describeEnergy({ problem, energy })}. It`;
  if (hits === 0) return `${subject} was reached only by a campaign that has been deleted.`;
  const others = ties ? ` That counts ${plural(ties, 'other state')} of the same energy.` : '';
  return `${subject} was reached ${hits === 1 ? 'once' : `${hits} times`}, by ${describeReach(lowest)}.${others}`;
}

/** For a sweep: the points whose lowest state is in doubt. Empty if there is none. */
export function describeDoubts(lowest: readonly Lowest[]): string {
  const doubted = lowest.filter(({ doubt }) => doubt).length;
  if (doubted === 0) return '';
  return `At ${doubted} of ${plural(lowest.length, 'point')} a lower state is likely, since the lowest was found by one start alone, or late, or lies above a saddle point.`;
}

/** The command that looks for a lower state, if there is cause to. */
export function lookLowerWords({ id, lowest = [] }: Pick<Campaign, 'id' | 'lowest'>): string | undefined {
  const remedy = lowest.find((each) => each.remedy)?.remedy;
  return remedy && `${remedy} ${id}`;
}
