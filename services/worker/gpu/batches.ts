// Which of the waiting runs a device takes next.
import { startingProblem } from '../../regimes/choose.ts';
import { startingArchitecture } from '../../ritz/network.ts';
import { type Footprint, footprintOf, MOST_MEMBERS, membersIn, padded } from '../../ritz/population/footprint.ts';
import type { Run } from '../train-network.ts';

export interface Candidate {
  footprint?: Footprint;
  /** The largest batch that it may join. */
  most?: number;
}

export interface Batch<Item> {
  taken: Item[];
  /** Of each of them, once padded. */
  footprint?: Footprint;
}

export function footprintOfRun(run: Run): Footprint | undefined {
  const problem = startingProblem(run.problem, run.settings, run.seed);
  return footprintOf(problem, startingArchitecture(problem, run.settings, run.seed), run.settings.training);
}

/** The first to have come, and those of its kind that fit beside it. They are shared evenly among the idle devices. */
export function nextBatch<Item extends Candidate>(
  waiting: Item[],
  memoryBytes: number,
  idleDevices: number,
): Batch<Item> {
  const [first, ...others] = waiting;
  const taken = [first];
  let { footprint } = first;
  const kin = others.filter((other) => other.footprint?.kind === footprint?.kind);
  let most = Math.min(first.most ?? MOST_MEMBERS, Math.ceil((1 + kin.length) / idleDevices));
  for (const other of kin) {
    const together = footprint && other.footprint && padded(footprint, other.footprint);
    const limit = Math.min(most, other.most ?? most, membersIn(memoryBytes, together));
    if (taken.length >= limit) continue;
    taken.push(other);
    footprint = together;
    most = limit;
  }
  return { taken, footprint };
}
