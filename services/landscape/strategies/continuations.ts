import { twinsLost } from '../../energy/symmetry/twins.ts';
import { keyOf } from '../../field/mixing.ts';
import { reduce } from '../../functional/reduced.ts';
import type { Alignment } from '../../model/outcomes.ts';
import type { Problem } from '../../model/problem.ts';
import { type PlannedRuns, startColumnsOf } from '../../model/start.ts';
import { minimizersOf } from '../../model/state-graph.ts';
import { isSearch, isSweep, neighboursOf } from '../../model/sweep.ts';
import { regimeOf } from '../../regimes/choose.ts';
import type { Strategy } from './strategy.ts';

/** A sweep keeps its box, so the one symmetry that a built-in energy can lose is the exchange of the phases. */
function copiesFor(from: Problem, to: Problem): { isNegated: boolean; twin?: Alignment }[] {
  const signs = reduce(from).hasNegation && !reduce(to).hasNegation ? [false, true] : [false];
  return [
    ...signs.map((isNegated) => ({ isNegated })),
    ...twinsLost(from, to).map((twin) => ({ isNegated: false, twin })),
  ];
}

/**
 * Carries each contending state, and the whole catalog's lowest, to each neighbouring problem that it has not been
 * carried to yet. Where the neighbour lacks a symmetry, each copy that it tells apart is carried.
 */
export const continuations: Strategy = async ({ problems, scope, settings, starts, states, lowest }) => {
  if (!isSweep(scope) || isSearch(scope)) return [];
  // The database keeps a twin's keys in an order of its own.
  const nameOf = ({ problemId, start }: PlannedRuns): string => {
    const { sourceTwin: twin, ...columns } = startColumnsOf(start);
    return JSON.stringify([
      problemId,
      columns,
      twin && [twin.order, twin.flips, keyOf([...twin.shift, ...(twin.mixing ?? [])])],
    ]);
  };
  const tried = new Set((await starts('continued')).map(nameOf));
  const found = await states();
  const lowestIds = await lowest(1);
  const sources: string[][] = [];
  for (const { id, problem } of problems) {
    const own = regimeOf(problem, settings).contenders(minimizersOf({ states: found.get(id) ?? [] }));
    sources.push([...new Set([...own.map((state) => state.id), ...(lowestIds.get(id) ?? [])])]);
  }
  return problems
    .flatMap(({ problem }, place) => {
      const targets = neighboursOf(place, scope).flatMap((other) =>
        copiesFor(problem, problems[other].problem).map((copy) => ({ problemId: problems[other].id, copy })),
      );
      return sources[place].flatMap((from) =>
        targets.map(({ problemId, copy }): PlannedRuns => ({ problemId, start: { kind: 'continued', from, ...copy } })),
      );
    })
    .filter((planned) => !tried.has(nameOf(planned)));
};
