import { findRoot } from '../../model/find-root.ts';
import type { Coverage } from '../../model/findings.ts';
import type { Scope } from '../../model/sweep.ts';

/** The normal quantile for a 95% interval. */
const Z = 1.959964;
const CONFIDENCE = 0.95;
const LEAST_BATCH = 16;
const BATCH_GROWTH = 0.25;

/** The random starts at one problem. */
export interface Tally {
  /** With the guesses, which are part of `--runs`. */
  started: number;
  /** `lateHits` are those of the hits that came in the later half of the converged runs. */
  basins: { stateId: string; hits: number; lateHits: number }[];
}

function wilsonInterval(hits: number, runs: number): { low: number; high: number } {
  const centre = (hits + (Z * Z) / 2) / (runs + Z * Z);
  const reach = (Z * Math.sqrt((hits * (runs - hits)) / runs + (Z * Z) / 4)) / (runs + Z * Z);
  return { low: Math.max(0, centre - reach), high: hits === runs ? 1 : centre + reach };
}

/** Clopper and Pearson's one-sided bound: the largest chance under which so few events are not a surprise. */
function binomialBound(events: number, trials: number): number {
  if (events >= trials) return 1;
  let logWays = 0;
  for (let each = 0; each < events; each++) logWays += Math.log((trials - each) / (each + 1));
  const chanceOfSoFew = (chance: number): number => {
    let term = Math.exp(logWays + events * Math.log(chance) + (trials - events) * Math.log1p(-chance));
    let sum = term;
    for (let each = events; each > 0 && term > 1e-12 * sum; each--) {
      term *= (each * (1 - chance)) / ((trials - each + 1) * chance);
      sum += term;
    }
    return sum;
  };
  return findRoot((chance) => 1 - CONFIDENCE - chanceOfSoFew(chance), events / trials, 1);
}

function unseenChanceOf(basins: Tally['basins']): number {
  const runs = basins.reduce((total, { hits }) => total + hits, 0);
  return runs === 0 ? 1 : basins.filter(({ hits }) => hits === 1).length / runs;
}

/**
 * Good and Turing's chance of something new, and Boender and Rinnooy Kan's number of states. The chance never rises
 * from run to run, so the rate at which the later half found new states bounds it, whatever the basins' sizes.
 */
export function estimateCoverage(basins: Tally['basins']): Omit<Coverage, 'problemId' | 'problem'> {
  const runs = basins.reduce((total, { hits }) => total + hits, 0);
  const lateRuns = basins.reduce((total, { lateHits }) => total + lateHits, 0);
  const lateFinds = basins.filter(({ hits, lateHits }) => hits === lateHits).length;
  const seen = basins.length;
  const seenOnce = basins.filter(({ hits }) => hits === 1).length;
  const unseenChance = unseenChanceOf(basins);
  return {
    runs,
    basins: basins
      .toSorted((a, b) => b.hits - a.hits)
      .map(({ stateId, hits }) => ({ stateId, hits, share: hits / runs, ...wilsonInterval(hits, runs) })),
    unseenChance,
    unseenBound: Math.max(unseenChance, binomialBound(lateFinds, lateRuns)),
    confidence: CONFIDENCE,
    // It takes basins to be of like size, and falls far short where most are too small to be seen twice.
    estimatedStates:
      runs >= 2 * (seen + 4) && 2 * seenOnce <= seen ? (seen * (runs - 1)) / (runs - seen - 2) : undefined,
  };
}

/** An estimate from random starts says nothing of the landscape once another kind of start has found what they missed. */
export function withMissed(coverage: Coverage, foundOtherwise: readonly string[]): Coverage {
  const reached = new Set(coverage.basins.map(({ stateId }) => stateId));
  const missedStates = foundOtherwise.filter((id) => !reached.has(id)).length;
  return missedStates > 0 && coverage.runs > 0 ? { ...coverage, estimatedStates: undefined, missedStates } : coverage;
}

function batchAfter(started: number): number {
  return Math.max(LEAST_BATCH, Math.ceil(BATCH_GROWTH * started));
}

/** How many more starts a problem is owed. Under a stopping rule, ask only when all the others have ended. */
export function nextBatchSize({ runsEach, untilUnseen, minRuns = 0 }: Scope, { started, basins }: Tally): number {
  const room = Math.max(0, runsEach - started);
  if (untilUnseen === undefined) return room;
  // The batches end at the same runs however many there were when the rule was given.
  let end = minRuns;
  while (end < started) end += batchAfter(end);
  if (started < end) return Math.min(room, end - started);
  return unseenChanceOf(basins) <= untilUnseen ? 0 : Math.min(room, batchAfter(started));
}
