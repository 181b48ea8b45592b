// Pictures are drawn with the phases near ±1. The dashboard imports this too, so it must not need Node.

import { reduce } from '../functional/reduced.ts';
import { variablesOf } from '../functional/variables.ts';
import type { Problem } from '../model/problem.ts';
import { tick } from './axis.ts';

/** A drawn value v stands for centre + half·v in the user's variable. */
export interface Scale {
  centre: number;
  half: number;
}

export interface Variable extends Scale {
  name: string;
}

/** A pattern spans at least this share of its colour bar: enough to be seen, and still paler than separated phases. */
const LEAST_SHARE = 0.4;
/** In drawn values: a field that varies by less is uniform, and one that goes farther has left its phases. */
const [UNIFORM, BEYOND] = [1e-3, 1.2];

export function scaledVariables(problem: Problem): Variable[] {
  const { fields } = reduce(problem);
  return variablesOf(problem).map((name, index) => ({ name, centre: fields[index].centre, half: fields[index].half }));
}

/** A formula's phases are only worked out, and a single well has none. So a field that fits them badly sets its own scale. */
export function fitted(variable: Variable, { min, max }: { min: number; max: number }): Variable {
  const { name, centre, half } = variable;
  const reach = Math.max(max - centre, centre - min);
  const own = { name, centre: (min + max) / 2, half: (max - min) / 2 };
  if (own.half < UNIFORM * half) return reach < BEYOND * half ? variable : { ...variable, half: reach };
  if (own.half < LEAST_SHARE * half) return { ...own, half: own.half / LEAST_SHARE };
  return reach < BEYOND * half ? variable : own;
}

export function fromDrawn({ centre, half }: Scale, value: number): number {
  return centre + half * value;
}

/** A drawn value in the user's variable, with three digits of the colour map's reach. */
export function readOut(scale: Scale, drawn: number, limit: number = 1): string {
  const step = 10 ** (Math.floor(Math.log10(scale.half * limit)) - 2);
  return tick(step * Math.round(fromDrawn(scale, drawn) / step));
}
