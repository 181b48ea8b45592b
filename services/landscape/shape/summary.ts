import { expectedGridError } from '../../energy/grid-error.ts';
import { rearranged, stridesOf } from '../../field/indexing.ts';
import type { Summary } from '../../model/outcomes.ts';
import type { Problem, ReducedField } from '../../model/problem.ts';
import type { Topology } from '../../model/topology.ts';
import { strengthOf } from '../descent/faint.ts';
import { classify, classifyIfPlain, strongestOf } from './classify.ts';
import { signatureOf } from './pose.ts';

/**
 * The topology on every other sample, which is enough to name a run's orientation and to spot a family,
 * unless domains all but meet. A miss costs only time, since a field that matches nothing is certified and classified
 * in full.
 */
export function glance(given: ReducedField): Topology {
  const field = strongestOf(given);
  const steps = field.shape.map((side) => (side % 2 === 0 && side >= 48 ? 2 : 1));
  const shape = field.shape.map((side, axis) => side / steps[axis]);
  const strides = stridesOf(field.shape);
  const values = rearranged(field.values, shape, (axis, index) => index * steps[axis] * strides[axis]);
  return classifyIfPlain({ ...field, shape, values }) ?? classify(field);
}

/** The field is in the reduced variable; the energy and the residual are in the user's units. `gridError` is a measured one. */
export function summarize(
  problem: Problem,
  field: ReducedField,
  { energy, residual, gridError = 0 }: { energy: number; residual: number; gridError?: number },
  topology: Topology = classify(field),
): Summary {
  return {
    energy,
    residual,
    grid: field.shape,
    gridError: Math.max(gridError, strengthOf(field) ** 2 * expectedGridError(problem, field.shape)),
    topology,
    signature: signatureOf(problem, topology),
  };
}
