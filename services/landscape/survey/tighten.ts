// Further paths for one route: across its highest step, until that stops falling, or across what still parts its ends.

import { Basins, basinsBelow, crossesTop } from '../../model/graph.ts';
import type { Link, SearchRecord, Vertex } from '../../model/search-record.ts';
import type { Distance, Pairing } from './pairing.ts';

const PATHS_IN_WAVE = 4;
/** Only so many of the lowest minimizers are stepping stones, since each is weighed against all the others. */
const MOST_STONES = 100;
/** As multiples of the patience: the paths for ends that are not yet joined, and those in all since a route last fell. */
const MORE = { unjoined: 2, inAll: 4 };

export interface Tightening {
  record: SearchRecord;
  links: readonly Link[];
  distance: Distance;
  patience: number;
  seed: number;
}

/** The first of the links, in this order, with which the ends are joined. */
function joiningLink(links: readonly Link[], [first, second]: readonly Vertex[]): Link | undefined {
  const basins = new Basins();
  return links.find(({ ends }) => {
    basins.join(ends);
    return basins.of(first.id) === basins.of(second.id);
  });
}

/** Dijkstra's shortest way between the ends, on which moving within a basin is free. It gives the gaps that it jumps. */
function cheapestGaps(
  stones: readonly Vertex[],
  [first, second]: readonly Vertex[],
  basins: Basins,
  costOf: (one: Vertex, other: Vertex) => number,
): Vertex[][] {
  const ways = new Map([[first, { cost: 0, gaps: [] as Vertex[][] }]]);
  const left = new Set(stones);
  for (let here = first; here !== second; ) {
    const { cost, gaps } = ways.get(here) as { cost: number; gaps: Vertex[][] };
    left.delete(here);
    for (const other of left) {
      const isGap = basins.of(here.id) !== basins.of(other.id);
      const total = cost + (isGap ? costOf(here, other) : 0);
      if (!(Number(ways.get(other)?.cost) <= total))
        ways.set(other, { cost: total, gaps: isGap ? [...gaps, [here, other]] : gaps });
    }
    here = [...left].reduce((best, each) =>
      Number(ways.get(each)?.cost) < Number(ways.get(best)?.cost) ? each : best,
    );
  }
  return ways.get(second)?.gaps ?? [];
}

/** With `mayJoin`, ends that no route joins get paths too. */
export function tighten(pairing: Pairing, ends: readonly Vertex[], search: Tightening, mayJoin: boolean): void {
  const { record, links, distance, patience, seed } = search;
  const top = joiningLink(
    links.toSorted((a, b) => a.energy - b.energy),
    ends,
  );
  if (!top && !mayJoin) return;
  const level = top?.energy ?? Number.POSITIVE_INFINITY;
  const proof = joiningLink(
    links.filter(({ energy }) => energy <= level).sort((a, b) => a.provenAt - b.provenAt),
    ends,
  );
  const [basins, ids] = [basinsBelow(links, level), ends.map(({ id }) => id)];
  const since = [...record.searches.slice((proof?.provenAt ?? -1) + 1), ...pairing.planned].flatMap(
    ({ sourceStateId, search: path }) =>
      path.kind === 'between' && path.top === 0 ? [[String(sourceStateId), path.targetStateId]] : [],
  );
  // A path stops counting once its ends are joined lower down, since it has then led somewhere.
  const wanted = Math.max(1, patience) * (top ? 1 : MORE.unjoined);
  const owed = Math.min(
    wanted - since.filter((path) => crossesTop(basins, ids, path)).length,
    mayJoin ? MORE.inAll * wanted - since.length : wanted,
  );
  const low = record.nodes.filter(({ morseIndex, energy }) => morseIndex === 0 && energy < level);
  const stones = [...new Set([...ends, ...low.slice(0, MOST_STONES)])];
  const costOf = (one: Vertex, other: Vertex): number =>
    (distance(one.id, other.id) ** 2 + 1e-9) * (1 + pairing.triesOf(one.id, other.id) / 2);
  if (top && patience === 0) return;
  for (const before = pairing.paths; pairing.paths - before < Math.min(owed, PATHS_IN_WAVE); )
    for (const [one, other] of cheapestGaps(stones, ends, basins, costOf)) pairing.addVaried(one, other, seed);
}
