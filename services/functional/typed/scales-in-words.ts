// The scales that a problem is solved with, in the user's units.

import type { Problem } from '../../model/problem.ts';
import { listed } from '../../model/shape-names.ts';
import { reduce } from '../reduced.ts';
import { variablesOf } from '../variables.ts';
import { wellValue } from '../well.ts';

/** They have the shape of the key `scales`, so a user can copy them and change one. A phase has a value for each field. */
export interface ShownScales {
  width: number;
  wave?: number;
  /** None if uniform fields have a single minimum. */
  phases: number[][];
}

export function scalesOf(problem: Problem): ShownScales {
  const { width, wave, fields, general, well } = reduce(problem);
  const hasTwo = general ? !general.hasOnePhase : wellValue(well, 0) > wellValue(well, 1) + 0.1;
  const phases = (hasTwo ? (general?.phases ?? [[-1], [1]]) : []).map((phase) =>
    fields.map(({ centre, half }, at) => {
      const level = centre + half * phase[at];
      return Math.abs(level) < 1e-9 * half ? 0 : level;
    }),
  );
  return { width, ...(wave && { wave }), phases: phases.sort(inOrder) };
}

function inOrder(first: number[], second: number[]): number {
  return first.map((level, at) => Number(level.toPrecision(6)) - Number(second[at].toPrecision(6))).find(Boolean) ?? 0;
}

/** Such as "width 0.03; phases u = -1 and 1". */
export function describeScales(problem: Problem): string {
  const { width, wave, phases } = scalesOf(problem);
  const short = (value: number): string => String(Number(value.toPrecision(4)));
  const tuple = (parts: string[]): string => (parts.length > 1 ? `(${parts.join(', ')})` : parts[0]);
  const levels = listed(phases.map((phase) => tuple(phase.map(short))));
  return [
    `width ${short(width)}`,
    ...(wave ? [`leading wave ${short(wave)} (period ${short((2 * Math.PI) / wave)})`] : []),
    phases.length > 0 ? `phases ${tuple(variablesOf(problem))} = ${levels}` : 'one phase',
  ].join('; ');
}
