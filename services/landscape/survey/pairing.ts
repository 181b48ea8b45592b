import type { Front } from '../../model/jobs.ts';
import { runSeed } from '../../model/random.ts';
import type { EndedSearch, PlannedSearch, Vertex } from '../../model/search-record.ts';

export type Distance = (firstId: string, secondId: string) => number;

/**
 * After a blend, the fronts that are tried in turn to lower a barrier, with the rank of each one's alignment. The lower state mostly grows
 * in the higher. A later round takes them again, set out from other places, in the next alignments.
 */
const FRONTS: [alignment: number, front: Omit<Front, 'draw'>][] = [
  [0, { kind: 'nucleus' }],
  [0, { kind: 'plane' }],
  [0, { kind: 'plane' }],
  [0, { kind: 'nucleus', isReversed: true }],
  [1, { kind: 'nucleus' }],
  [1, { kind: 'plane', isReversed: true }],
  [1, { kind: 'plane', isReversed: true }],
];

/** Counts the paths that have been strung between each two minimizers, and plans more. */
export class Pairing {
  readonly planned: PlannedSearch[] = [];
  paths = 0;
  private readonly counts = new Map<string, { blends: number; fronts: number }>();

  constructor(searches: readonly EndedSearch[]) {
    for (const { sourceStateId, search } of searches)
      if (search.kind === 'between' && search.top === 0)
        this.count(sourceStateId as string, search.targetStateId, search.front);
  }

  triesOf(first: string, second: string): number {
    const { blends, fronts } = this.countsOf(first, second);
    return blends + fronts;
  }

  /** The uniform state lies alike in every alignment. */
  mayBlend(first: Vertex, second: Vertex, most: number): boolean {
    return this.countsOf(first.id, second.id).blends < (first.isUniform || second.isUniform ? 1 : most);
  }

  /** A blend, in the next alignment. */
  addBlend(first: Vertex, second: Vertex): void {
    this.add(first, second, this.countsOf(first.id, second.id).blends);
  }

  /** The next of the varied paths. */
  addVaried(first: Vertex, second: Vertex, seed: number): void {
    const { fronts } = this.countsOf(first.id, second.id);
    const round = Math.floor(fronts / FRONTS.length);
    const [alignment, front] = FRONTS[fronts % FRONTS.length];
    // Successive draws take successive axes.
    const draw = (runSeed(seed, 0) % 1e6) + fronts;
    if (this.mayBlend(first, second, round + 1)) this.addBlend(first, second);
    else this.add(first, second, alignment + round, { ...front, draw });
  }

  private add(first: Vertex, second: Vertex, alignment: number, front?: Front): void {
    const [lower, higher] = [first, second].sort((a, b) => a.energy - b.energy);
    const search = { kind: 'between', targetStateId: higher.id, alignment, top: 0, ...(front && { front }) } as const;
    this.planned.push({ sourceStateId: lower.id, search });
    this.count(first.id, second.id, front);
  }

  private countsOf(first: string, second: string): { blends: number; fronts: number } {
    return this.counts.get(first < second ? first + second : second + first) ?? { blends: 0, fronts: 0 };
  }

  private count(first: string, second: string, front?: Front): void {
    const { blends, fronts } = this.countsOf(first, second);
    const counts = front ? { blends, fronts: fronts + 1 } : { blends: blends + 1, fronts };
    this.counts.set(first < second ? first + second : second + first, counts);
    this.paths++;
  }
}
