import { jsonOf, valueIn } from '../../model/problem-json.ts';
import type { PlannedRuns } from '../../model/start.ts';
import { problemAt } from '../../model/sweep.ts';
import { readCurves } from '../survey/curves.ts';
import type { Strategy } from './strategy.ts';

/** The next stretch of every leg that goes on. A point at the end of the range becomes a state, as does any that is asked for. */
export const stretches: Strategy = async ({ scope: { following }, problems: [{ id, problem }], followed, idOf }) => {
  if (!following) return [];
  const { stateId: from, name, opened = [] } = following;
  const runs = await followed();
  const { legs } = readCurves(following, valueIn(jsonOf(problem), name), runs);
  const done = new Set(runs.map(({ search }) => search.kind === 'point' && search.point));
  const wanted = legs
    .flatMap(({ points }) => points)
    .filter((point) => (point.end === 'range' || opened.includes(point.id)) && !done.has(point.id));
  return [
    ...legs.flatMap(({ next }): PlannedRuns[] =>
      next ? [{ problemId: id, start: { kind: 'searched', from, search: next } }] : [],
    ),
    ...Array.from(new Map(wanted.map((point) => [point.id, point.value])), ([point, value]): PlannedRuns => {
      const there = problemAt(problem, { [name]: value });
      const start = { kind: 'searched', from, search: { kind: 'point', point } } as const;
      return { problemId: idOf(there), newProblem: jsonOf(there), start };
    }),
  ];
};
