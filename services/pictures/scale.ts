// Pictures are drawn with the phases near ±1. The dashboard imports this too, so it must not need Node.

import { reduce } from '../functional/reduced.ts';
import { type Field, placedIn } from '../model/problem.ts';
import { type ProblemJson, problemFrom } from '../model/problem-json.ts';

/** A drawn value v stands for centre + half·v in the user's variable. */
export interface Scale {
  centre: number;
  half: number;
}

/** The centre cancels in a difference of two fields. */
export function scaleOf(problem: ProblemJson, isDifference: boolean = false): Scale {
  const { centre, half } = reduce(problemFrom(problem));
  return { centre: isDifference ? 0 : centre, half };
}

/** From the user's variable to the drawn one, between the problem's walls. */
export function toDrawn(problem: ProblemJson, field: Field, isDifference: boolean = false): Field {
  const { centre, half } = scaleOf(problem, isDifference);
  return placedIn(problemFrom(problem), { ...field, values: field.values.map((value) => (value - centre) / half) });
}

export function fromDrawn({ centre, half }: Scale, value: number): number {
  return centre + half * value;
}
