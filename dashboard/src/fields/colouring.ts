import { rangeOf } from '../../../services/field/statistics.ts';
import { functionalNamed } from '../../../services/functional/registry.ts';
import type { Field } from '../../../services/model/problem.ts';
import type { ProblemJson } from '../../../services/model/problem-json.ts';
import { colourLimit } from '../../../services/pictures/colours.ts';
import { fromDrawn, type Scale, scaleOf } from '../../../services/pictures/scale.ts';
import { tick } from '../text.ts';

/** How a drawn field is coloured, and read back in the user's variable. */
export interface Colouring extends Scale {
  label: string;
  /** The drawn value at the end of the colour map. */
  limit: number;
}

/** A difference fills the colour map, however small it is. */
export function colouringOf(problem: ProblemJson, drawn: Field, isDifference: boolean): Colouring {
  const { min, max } = rangeOf(drawn.values);
  return {
    ...scaleOf(problem, isDifference),
    label: (isDifference ? 'Δ' : '') + functionalNamed(problem.functional).variable,
    limit: isDifference ? Math.max(max, -min, 1e-6) : colourLimit(drawn.values),
  };
}

/** A drawn value in the user's variable, with three digits of the colour map's reach. */
export function readOut(colouring: Colouring, drawn: number): string {
  const step = 10 ** (Math.floor(Math.log10(colouring.half * colouring.limit)) - 2);
  return tick(step * Math.round(fromDrawn(colouring, drawn) / step));
}
