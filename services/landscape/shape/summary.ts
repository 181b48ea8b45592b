import { expectedGridError } from '../../energy/grid-error.ts';
import { groupOf } from '../../energy/symmetry/find.ts';
import type { Summary } from '../../model/outcomes.ts';
import type { Problem, ReducedField } from '../../model/problem.ts';
import type { Topology } from '../../model/topology.ts';
import { strengthOf } from '../descent/faint.ts';
import { classify } from './classify.ts';
import { signatureOf } from './pose.ts';
import { readTyped } from './typed-pose.ts';

/** The field is in the reduced variable; the energy and the residual are in the user's units. `gridError` is a measured one. */
export function summarize(
  problem: Problem,
  field: ReducedField,
  { energy, residual, gridError = 0 }: { energy: number; residual: number; gridError?: number },
  topology: Topology = classify(field),
): Summary {
  const group = groupOf(problem);
  const typed = group && readTyped(problem, group, field, topology);
  return {
    energy,
    residual,
    grid: field.shape,
    gridError: Math.max(gridError, strengthOf(field) ** 2 * expectedGridError(problem, field.shape)),
    topology: typed?.topology ?? topology,
    signature: typed?.signature ?? signatureOf(problem, topology),
  };
}
