import { reduce } from '../../functional/reduced.ts';
import type { Problem, ReducedField } from '../../model/problem.ts';
import { appearanceOf } from './appearance.ts';
import { imbalanceOf } from './balance.ts';
import { doubtCells, doubtFlattened } from './cells.ts';
import { brokenAxes, doubtFaces, doubtTime } from './faces.ts';
import { judgePhases } from './phases.ts';
import type { Subject } from './subject.ts';
import { judgeWidth } from './width.ts';

/** Another code's steady state stays below this, noise and all. One with the wrong phases or width does not. */
const BALANCED = 0.2;

/** The reasons to think that a field does not belong to the problem. Each names its remedy. */
export function sizeUp(
  problem: Problem,
  given: ReducedField,
  origin: Pick<Subject, 'isBoxAssumed' | 'inFile'>,
): { doubts: string[]; warnings: string[] } {
  const broken = brokenAxes(given);
  const field = broken.includes(true)
    ? { ...given, walls: broken.map((each, axis) => each || Boolean(given.walls?.[axis])) }
    : given;
  const appearance = appearanceOf(field);
  // Detail far finer than an interface is damped away in the balance, and what is left can obey it by chance.
  const isTooFine = appearance.hasPattern && appearance.width < reduce(problem).width / 6;
  const subject = {
    ...origin,
    problem,
    field,
    appearance,
    isBalanced: !isTooFine && imbalanceOf(problem, field) < BALANCED,
  };
  const found = (each: (string | undefined)[]): string[] => each.filter((text) => text !== undefined);
  // With the wrong axes, nothing else that is measured means anything.
  const axes = doubtTime(given) ?? doubtCells(subject) ?? doubtFlattened(subject);
  if (axes) return { doubts: [axes], warnings: [] };
  const phases = judgePhases(subject);
  const width = judgeWidth(subject);
  return {
    doubts: found([doubtFaces(given, broken, subject.isBalanced), phases.doubt, width.doubt]),
    warnings: found(phases.doubt ? [] : [phases.warning, width.warning]),
  };
}
