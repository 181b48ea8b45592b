// Questions about the graph of minimizers and transitions. It runs in the browser too.
import type { Route, Transition } from './transitions.ts';

/** Which states have been joined so far. */
export class Basins {
  private readonly parents = new Map<string, string>();

  /** The same for any two states that are joined. */
  of(id: string): string {
    let root = id;
    while (this.parents.has(root)) root = this.parents.get(root) as string;
    for (let at = id; at !== root; ) {
      const next = this.parents.get(at) as string;
      this.parents.set(at, root);
      at = next;
    }
    return root;
  }

  join([first, second]: readonly string[]): void {
    if (this.of(first) !== this.of(second)) this.parents.set(this.of(second), this.of(first));
  }
}

/** The states in groups that the links join, the largest first. Each keeps their order. */
export function joinedGroups(ids: readonly string[], links: readonly Pick<Transition, 'ends'>[]): string[][] {
  const basins = new Basins();
  for (const { ends } of links) basins.join(ends);
  const groups = new Map<string, string[]>();
  for (const id of ids) groups.set(basins.of(id), [...(groups.get(basins.of(id)) ?? []), id]);
  return [...groups.values()].sort((a, b) => b.length - a.length);
}

/** What the links below an energy join. */
export function basinsBelow(links: readonly Pick<Transition, 'ends' | 'energy'>[], level: number): Basins {
  const basins = new Basins();
  for (const { ends, energy } of links) if (energy < level) basins.join(ends);
  return basins;
}

/** Whether a path leads out of the basin of either end of a route, and so might pass under its highest saddle. */
export function crossesTop(basins: Basins, ends: readonly string[], path: readonly string[]): boolean {
  const [from, to] = path.map((id) => basins.of(id));
  return from !== to && ends.some((id) => [from, to].includes(basins.of(id)));
}

/** With this end first. */
export function leaving(transition: Transition, id: string): Transition {
  const { ends, barriers } = transition;
  return ends[0] === id ? transition : { ...transition, ends: ends.toReversed(), barriers: barriers.toReversed() };
}

/** The route whose highest saddle is lowest. Of several, it is one with the fewest steps. */
export function lowestRoute(transitions: readonly Transition[], fromId: string, toId: string): Route | undefined {
  const basins = new Basins();
  const exits = new Map<string, Transition[]>();
  for (const transition of transitions.toSorted((a, b) => a.energy - b.energy)) {
    if (basins.of(fromId) === basins.of(toId)) break;
    basins.join(transition.ends);
    for (const id of transition.ends) exits.set(id, [...(exits.get(id) ?? []), leaving(transition, id)]);
  }
  const routes = new Map<string, Transition[]>([[fromId, []]]);
  for (const [id, route] of routes)
    for (const exit of exits.get(id) ?? []) if (!routes.has(exit.ends[1])) routes.set(exit.ends[1], [...route, exit]);
  const route = routes.get(toId);
  if (!route?.length) return route && { barrier: 0, transitions: [] };
  const [first] = route;
  return {
    barrier: first.barriers[0] + (Math.max(...route.map(({ energy }) => energy)) - first.energy),
    transitions: route,
  };
}
