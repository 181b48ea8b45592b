import { reduce } from '../../functional/reduced.ts';
import type { Problem } from '../../model/problem.ts';
import { type PlannedRuns, startColumnsOf } from '../../model/start.ts';
import { minimizersOf } from '../../model/state-graph.ts';
import { isSearch, isSweep, neighboursOf } from '../../model/sweep.ts';
import { regimeOf } from '../../regimes/choose.ts';
import type { Strategy } from './strategy.ts';

/**
 * Carries each contending state to each neighbouring problem that it has not been carried to yet. A sweep keeps its box,
 * so the one symmetry that a neighbour can lack is the exchange of the phases; there, both copies are carried.
 */
export const continuations: Strategy = async ({ problems, scope, settings, starts, states }) => {
  if (!isSweep(scope) || isSearch(scope)) return [];
  const nameOf = ({ problemId, start }: PlannedRuns): string => JSON.stringify([problemId, startColumnsOf(start)]);
  const tried = new Set((await starts('continued')).map(nameOf));
  const found = await states();
  const copies = (from: Problem, to: Problem): boolean[] =>
    reduce(from).hasNegation && !reduce(to).hasNegation ? [false, true] : [false];
  return problems
    .flatMap(({ id, problem }, place) =>
      regimeOf(problem, settings)
        .contenders(minimizersOf({ states: found.get(id) ?? [] }))
        .flatMap((state) =>
          neighboursOf(place, scope).flatMap((other) =>
            copies(problem, problems[other].problem).map(
              (isNegated): PlannedRuns => ({
                problemId: problems[other].id,
                start: { kind: 'continued', from: state.id, isNegated },
              }),
            ),
          ),
        ),
    )
    .filter((planned) => !tried.has(nameOf(planned)));
};
