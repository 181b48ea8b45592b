import { reduce } from '../../functional/reduced.ts';
import type { Problem } from '../../model/problem.ts';
import { type PlannedRuns, startColumnsOf } from '../../model/start.ts';
import { minimizersOf } from '../../model/state-graph.ts';
import { isSearch, isSweep, neighboursOf } from '../../model/sweep.ts';
import { regimeOf } from '../../regimes/choose.ts';
import type { Strategy } from './strategy.ts';

/**
 * Carries each contending state, and the whole catalog's lowest, to each neighbouring problem that it has not been
 * carried to yet. A sweep keeps its box, so the one symmetry that a neighbour can lack is the exchange of the phases;
 * there, both copies are carried.
 */
export const continuations: Strategy = async ({ problems, scope, settings, starts, states, lowest }) => {
  if (!isSweep(scope) || isSearch(scope)) return [];
  const nameOf = ({ problemId, start }: PlannedRuns): string => JSON.stringify([problemId, startColumnsOf(start)]);
  const tried = new Set((await starts('continued')).map(nameOf));
  const found = await states();
  const lowestIds = await lowest(1);
  const sources: string[][] = [];
  for (const { id, problem } of problems) {
    const own = regimeOf(problem, settings).contenders(minimizersOf({ states: found.get(id) ?? [] }));
    sources.push([...new Set([...own.map((state) => state.id), ...(lowestIds.get(id) ?? [])])]);
  }
  const copies = (from: Problem, to: Problem): boolean[] =>
    reduce(from).hasNegation && !reduce(to).hasNegation ? [false, true] : [false];
  return problems
    .flatMap(({ problem }, place) =>
      sources[place].flatMap((from) =>
        neighboursOf(place, scope).flatMap((other) =>
          copies(problem, problems[other].problem).map(
            (isNegated): PlannedRuns => ({
              problemId: problems[other].id,
              start: { kind: 'continued', from, isNegated },
            }),
          ),
        ),
      ),
    )
    .filter((planned) => !tried.has(nameOf(planned)));
};
