// Weighs the evidence that a problem's lowest stable state is its ground state.
import type { Doubt, Lowest } from './lowest.ts';
import { FRESH_ORIGINS, type Origin, STARTS } from './start.ts';
import { problemCount, type Scope } from './sweep.ts';

/** So many hops from a state, with nothing lower, outweigh its having been found once or late. */
const CONVINCING_HOPS = 8;
/** A saddle point must lie this share of the energy lower, to be more than rounding. */
const CLEARLY_LOWER = 1e-7;

/** How one campaign reached a state. */
export interface Reach {
  seed: number;
  scope: Scope;
  /** How many of its runs have ended, and the index of the first that reached the state. */
  ended: number;
  firstRun: number;
  hits: Partial<Record<Origin, number>>;
  idleHops: number;
}

/** A problem's lowest stable state, as the catalog holds it. */
export interface Standing {
  problemId: string;
  stateId: string;
  name: string;
  energy: number;
  /** Of all the problem's states, saddle points included. */
  leastEnergy: number;
  /** The other stable states of the same energy. `reaches` counts them as this one. */
  tiedIds: string[];
  reaches: Reach[];
}

/** Campaigns with the same `runsLike` repeat each other, so only the largest count of those is taken. */
function countOnce(
  reaches: readonly Reach[],
  runsLike: (reach: Reach) => number,
  countOf: (reach: Reach) => number,
): number {
  const most = new Map<number, number>();
  for (const reach of reaches) most.set(runsLike(reach), Math.max(most.get(runsLike(reach)) ?? 0, countOf(reach)));
  return [...most.values()].reduce((total, each) => total + each, 0);
}

/** In the later half of the campaign's random starts, with none of its guesses to confirm it. */
function isLate({ scope, ended, firstRun, hits }: Reach): boolean {
  return !hits.guess && 2 * firstRun >= Math.min(ended, scope.runsEach * problemCount(scope));
}

function doubtOf({ energy, leastEnergy, reaches }: Standing, { reachedBy, idleHops }: Lowest): Doubt | undefined {
  if (energy - leastEnergy > CLEARLY_LOWER * Math.abs(energy)) return 'saddle';
  if (idleHops >= CONVINCING_HOPS) return undefined;
  // A run from another state may owe its hit to this one, and so may a user's file.
  const independent = reachedBy.filter(({ origin }) => FRESH_ORIGINS.includes(origin));
  if (independent.reduce((total, { hits }) => total + hits, 0) < 2) return 'once';
  const random = reaches.filter(({ hits }) => hits.random);
  return random.length > 0 && random.every(isLate) ? 'falling' : undefined;
}

export function weighLowest(problemId: string, standing?: Standing): Lowest {
  if (!standing) return { problemId, hits: 0, reachedBy: [], idleHops: 0 };
  const { stateId, name, energy, tiedIds, reaches } = standing;
  const reachedBy = (Object.keys(STARTS) as Origin[])
    .map((origin) => ({
      origin,
      // A guess is the same whatever the seed.
      hits: countOnce(
        reaches,
        ({ seed }) => (origin === 'guess' ? 0 : seed),
        ({ hits }) => hits[origin] ?? 0,
      ),
    }))
    .filter(({ hits }) => hits > 0);
  const idleHops = countOnce(
    reaches,
    ({ seed }) => seed,
    (reach) => reach.idleHops,
  );
  const hits = reachedBy.reduce((total, each) => total + each.hits, 0);
  const lowest = {
    problemId,
    stateId,
    name,
    energy,
    hits,
    reachedBy,
    idleHops,
    ...(tiedIds.length > 0 && { ties: tiedIds.length }),
  };
  const doubt = doubtOf(standing, lowest);
  return doubt ? { ...lowest, doubt } : lowest;
}
