// A formula may have no lower bound, and then a run that passes its last ridge would go on for ever.

import { componentsOf } from '../../field/components.ts';
import { largestSize } from '../../field/statistics.ts';
import { reduce } from '../../functional/reduced.ts';
import { variablesOf } from '../../functional/variables.ts';
import { volumeOf } from '../../functional/volume.ts';
import type { Problem, ReducedField } from '../../model/problem.ts';

/** In reduced units, in which the phases lie near ±1. With no fence, a state may have peaks far above its phases. */
const FAR = { fenced: 10, open: 1e3, density: -10 };

/** Whether a field has gone far from every phase, with an energy under what any state near them has. */
export function hasFallen(problem: Problem, values: Float64Array, density: number): boolean {
  const { general } = reduce(problem);
  return (
    general !== undefined && density < FAR.density && largestSize(values) > (general.fence ? FAR.fenced : FAR.open)
  );
}

/** Why the run failed, if that is why. */
export function fallOf(problem: Problem, field: ReducedField, energy: number): string | undefined {
  if (!hasFallen(problem, field.values, energy / volumeOf(problem))) return undefined;
  const sizes = componentsOf(field).map(({ values }) => largestSize(values));
  const name = variablesOf(problem)[Math.max(0, sizes.indexOf(Math.max(...sizes)))];
  return `the energy falls without bound: ${name} ran far from its phases. Check the signs, or add a term that holds it, such as a small multiple of a higher even power of ${name}.`;
}
