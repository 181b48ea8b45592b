import { type PlannedRuns, startColumnsOf } from '../../model/start.ts';
import type { Strategy } from './strategy.ts';

/** Each of the user's own starts, once at each problem. They follow `--runs`, so that those keep their seeds. */
export const ownStarts: Strategy = async ({ problems, scope, starts }) => {
  if (!scope.ownStarts) return [];
  const nameOf = ({ problemId, start }: PlannedRuns): string => `${problemId} ${startColumnsOf(start).ownStart}`;
  const tried = new Set((await starts('imported')).map(nameOf));
  return scope.ownStarts
    .flatMap(({ name, warnings }) =>
      problems.map(({ id }): PlannedRuns => ({ problemId: id, start: { kind: 'imported', name }, warnings })),
    )
    .filter((planned) => !tried.has(nameOf(planned)));
};
