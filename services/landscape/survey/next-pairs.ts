import { Basins, joinedGroups } from '../../model/graph.ts';
import type { PlannedSearch, SearchRecord, Vertex } from '../../model/search-record.ts';
import type { Transition } from '../../model/transitions.ts';
import { type Distance, Pairing } from './pairing.ts';

// Which minimizers to string a path between. The number of paths grows in proportion to theirs.

/** A minimizer's nearest other is tried in this many alignments, and the rest of its neighbours in one. */
const FIRST_ALIGNMENTS = 3;
/** For each group that is still apart: the paths in a wave, and the most alignments of one pair. */
const BRIDGES = 4;
const MOST_ALIGNMENTS = 6;
/** The most paths, for each minimizer, beyond those to its neighbours. */
const EXTRA_PATHS = 12;

function nearestFirst(node: Vertex, others: readonly Vertex[], cost: (other: Vertex) => number): Vertex[] {
  return others
    .filter((other) => other !== node)
    .map((other) => ({ other, cost: cost(other) }))
    .sort((a, b) => a.cost - b.cost)
    .map(({ other }) => other);
}

/** The cheapest pairs that lead out of a group. A pair costs its distance, and more for each time that it has failed. */
function addBridges(pairing: Pairing, group: readonly Vertex[], outside: readonly Vertex[], distance: Distance): void {
  const cost = (first: Vertex, second: Vertex): number =>
    distance(first.id, second.id) * (1 + pairing.triesOf(first.id, second.id));
  const pairs = group.flatMap((node) =>
    nearestFirst(
      node,
      outside.filter((other) => pairing.mayBlend(node, other, MOST_ALIGNMENTS)),
      (other) => cost(node, other),
    )
      .slice(0, BRIDGES)
      .map((other) => ({ node, other, cost: cost(node, other) })),
  );
  for (const { node, other } of pairs.sort((a, b) => a.cost - b.cost).slice(0, BRIDGES)) pairing.addBlend(node, other);
}

/**
 * First each of the `wanted` is paired with its neighbours among them. Then, while they lie in several groups, each but
 * the largest reaches for the nearest minimizers outside it, those found on the way included.
 */
export function nextPairs(
  record: SearchRecord,
  wanted: readonly Vertex[],
  links: readonly Pick<Transition, 'ends'>[],
  neighbours: number,
  distance: Distance,
): PlannedSearch[] {
  const pairing = new Pairing(record.searches);
  for (const node of wanted)
    for (const [rank, other] of nearestFirst(node, wanted, ({ id }) => distance(node.id, id))
      .slice(0, neighbours)
      .entries())
      while (pairing.mayBlend(node, other, rank === 0 ? FIRST_ALIGNMENTS : 1)) pairing.addBlend(node, other);
  if (pairing.planned.length > 0) return pairing.planned;

  const basins = new Basins();
  for (const { ends } of links) basins.join(ends);
  const minimizers = record.nodes.filter(({ morseIndex }) => morseIndex === 0);
  const budget = wanted.length * (neighbours + FIRST_ALIGNMENTS + EXTRA_PATHS);
  for (const [id] of joinedGroups(
    wanted.map((node) => node.id),
    links,
  ).slice(1)) {
    if (pairing.paths >= budget) break;
    const isInside = (node: Vertex): boolean => basins.of(node.id) === basins.of(id);
    addBridges(
      pairing,
      minimizers.filter(isInside),
      minimizers.filter((node) => !isInside(node)),
      distance,
    );
  }
  return pairing.planned;
}
