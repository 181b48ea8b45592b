import type { Coverage } from '../../model/findings.ts';
import type { Scope } from '../../model/sweep.ts';

/** The normal quantile for a 95% interval. */
const Z = 1.959964;
const LEAST_BATCH = 16;
const BATCH_GROWTH = 0.25;

/** The random starts at one problem. */
export interface Tally {
  started: number;
  basins: { stateId: string; hits: number }[];
}

function wilsonInterval(hits: number, runs: number): { low: number; high: number } {
  const centre = (hits + (Z * Z) / 2) / (runs + Z * Z);
  const reach = (Z * Math.sqrt((hits * (runs - hits)) / runs + (Z * Z) / 4)) / (runs + Z * Z);
  return { low: Math.max(0, centre - reach), high: hits === runs ? 1 : centre + reach };
}

/** Good and Turing's chance of something new, and Boender and Rinnooy Kan's number of states. */
export function estimateCoverage(basins: Tally['basins']): Omit<Coverage, 'problemId' | 'problem'> {
  const runs = basins.reduce((total, { hits }) => total + hits, 0);
  const seen = basins.length;
  return {
    runs,
    basins: basins
      .toSorted((a, b) => b.hits - a.hits)
      .map((basin) => ({ ...basin, share: basin.hits / runs, ...wilsonInterval(basin.hits, runs) })),
    unseenChance: runs === 0 ? 1 : basins.filter(({ hits }) => hits === 1).length / runs,
    estimatedStates: runs > seen + 2 ? (seen * (runs - 1)) / (runs - seen - 2) : undefined,
  };
}

/** How many more starts a problem is owed. Under a stopping rule, ask only when all the others have ended. */
export function nextBatchSize({ runsEach, untilUnseen, minRuns = 0 }: Scope, { started, basins }: Tally): number {
  const room = Math.max(0, runsEach - started);
  if (untilUnseen === undefined) return room;
  if (started < minRuns) return Math.min(room, minRuns - started);
  if (estimateCoverage(basins).unseenChance <= untilUnseen) return 0;
  return Math.min(room, Math.max(LEAST_BATCH, Math.ceil(BATCH_GROWTH * started)));
}
