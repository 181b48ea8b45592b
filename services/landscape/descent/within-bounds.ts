import { componentsOf, joined } from '../../field/components.ts';
import { meanOf } from '../../field/statistics.ts';
import { type Bounds, confine, startingBounds } from '../../functional/mixtures.ts';
import { reduce } from '../../functional/reduced.ts';
import type { Problem, ReducedField } from '../../model/problem.ts';

const MOST_SHIFTS = 12;
const MASS_SLACK = 5e-3;

/** Shifted and then cut off, since a shift to its mass afterwards would carry it out again. */
function cutAtMass(values: Float64Array, bounds: Bounds, mass: number | undefined): Float64Array {
  const cut = new Float64Array(values.length);
  for (let [shift, tries] = [0, 1]; ; tries++) {
    for (let at = 0; at < cut.length; at++) cut[at] = values[at] + shift;
    confine(cut, [bounds]);
    const lacking = mass === undefined ? 0 : mass - meanOf(cut);
    if (!(Math.abs(lacking) > MASS_SLACK) || tries === MOST_SHIFTS) return cut;
    shift += 1.5 * lacking;
  }
}

/** A formula may be undefined or unbounded far from its phases, so a random field is cut off near them. */
export function withinBounds(problem: Problem, field: ReducedField): ReducedField {
  const { fields, general } = reduce(problem);
  if (!general) return field;
  const bounds = startingBounds(problem);
  return joined(
    componentsOf(field).map((each, at) => ({ ...each, values: cutAtMass(each.values, bounds[at], fields[at].mass) })),
  );
}
