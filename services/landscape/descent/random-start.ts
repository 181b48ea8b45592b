import { smoothRandomValues } from '../../field/random-field.ts';
import type { Field, Problem } from '../../model/problem.ts';
import { Random } from '../../model/random.ts';

/** The smoothing length, as a share of the longest side, is drawn between these. */
const SHORTEST = 0.3;
const LONGEST = 1.2;

/** A smooth random field squeezed between the two phases, near the problem's mass: a start with no network. */
export function randomStart({ lengths, mass }: Problem, shape: number[], seed: number): Field {
  const random = new Random(seed, 'field');
  const wavelength = Math.max(...lengths) * SHORTEST * (LONGEST / SHORTEST) ** random.uniform();
  const values = smoothRandomValues(shape, lengths, wavelength, random);
  for (let at = 0; at < values.length; at++) {
    const raised = 2 * values[at] + 3 * mass;
    values[at] = raised / Math.sqrt(1 + raised * raised);
  }
  return { shape, lengths, values };
}
