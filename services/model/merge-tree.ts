// The tree that a disconnectivity graph draws. It runs in the browser too.
import { Basins } from './graph.ts';
import type { GraphState } from './state-graph.ts';
import type { Transition } from './transitions.ts';

/** A minimizer's line, from its own energy up to where its basin meets a deeper one. */
export interface Branch {
  state: GraphState;
  /** The highest saddle on the lowest route to any deeper minimizer, and the deepest that is reached below it. */
  joins?: { saddleId: string; energy: number; deeperId: string };
}

interface Basin {
  /** The place of its deepest among the minimizers. */
  rank: number;
  deepest: Branch;
  /** Outwards from the deepest. */
  left: Branch[];
  right: Branch[];
}

function acrossOf({ left, deepest, right }: Basin): Branch[] {
  return [...left.toReversed(), deepest, ...right];
}

/**
 * One list for each group of minimizers that the transitions join, the largest first. Each is in an order in which no
 * lines cross, with its deepest near the middle. `minimizers` come lowest first, and only the `lowest` are listed, with
 * the barriers that they have by way of all.
 */
export function mergeTrees(
  minimizers: readonly GraphState[],
  transitions: readonly Transition[],
  lowest: number = minimizers.length,
): Branch[][] {
  const joined = new Basins();
  const basins = new Map<string, Basin>(
    minimizers.map((state, rank) => [state.id, { rank, deepest: { state }, left: [], right: [] }]),
  );
  for (const { saddleId, energy, ends } of transitions.toSorted((a, b) => a.energy - b.energy)) {
    const [one, other] = ends.map((id) => basins.get(joined.of(id)));
    if (!one || !other || one === other) continue;
    const [deep, shallow] = one.rank < other.rank ? [one, other] : [other, one];
    const [deeperId, id] = [deep.deepest.state.id, shallow.deepest.state.id];
    shallow.deepest.joins = { saddleId, energy, deeperId };
    joined.join([deeperId, id]);
    basins.delete(id);
    if (shallow.rank < lowest)
      (deep.left.length < deep.right.length ? deep.left : deep.right).push(...acrossOf(shallow));
  }
  return [...basins.values()]
    .filter(({ rank }) => rank < lowest)
    .map(acrossOf)
    .sort((a, b) => b.length - a.length);
}
