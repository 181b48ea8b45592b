import { inUserVariables } from '../../energy/symmetry/group.ts';
import { resample } from '../../field/series.ts';
import { differenceNorms } from '../../field/statistics.ts';
import { align } from '../../field/symmetry.ts';
import { fromReduced, toReduced } from '../../functional/reduced.ts';
import type { Alignment } from '../../model/outcomes.ts';
import { type Field, fieldIn, type Problem } from '../../model/problem.ts';
import { nearest } from './align-states.ts';
import { comparable } from './comparable.ts';

export interface FieldComparison {
  l2: number;
  lInfinity: number;
  alignment: Alignment;
  /** The second field brought onto the first, and that less the first, on the finer of their grids. */
  aligned: Field;
  difference: Field;
}

/** The fields and the answer are in the user's variable. */
export function compareAligned(problem: Problem, first: Field, second: Field): FieldComparison {
  const [onto, from] = [first, second].map((field) => toReduced(problem, field));
  const { alignment } = nearest(problem, comparable(from), comparable(onto));
  const shape = first.shape.map((side, axis) => Math.max(side, second.shape[alignment.order[axis]]));
  const base = resample(fieldIn(problem, first.shape, first.values), shape).values;
  const aligned = fromReduced(problem, align(from, alignment, shape));
  const { l2, max } = differenceNorms(aligned.values, base);
  const difference = { ...aligned, values: aligned.values.map((value, at) => value - base[at]) };
  return { l2, lInfinity: max, alignment: inUserVariables(problem, alignment), aligned, difference };
}
