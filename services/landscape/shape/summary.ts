import { expectedGridError } from '../../energy/grid-error.ts';
import { groupOf } from '../../energy/symmetry/find.ts';
import { functionalOf } from '../../functional/registry.ts';
import type { Summary } from '../../model/outcomes.ts';
import type { Problem, ReducedField } from '../../model/problem.ts';
import type { Topology } from '../../model/topology.ts';
import { hasShape } from '../../model/walls.ts';
import { strengthOf } from '../descent/faint.ts';
import { classify } from './classify.ts';
import { topologyInShape } from './names-in-shapes.ts';
import { signatureOf } from './pose.ts';
import { readTyped } from './typed-pose.ts';
import { boundaryLayerLabel, wallLabel } from './wall-names.ts';

/** Where the topology alone does not name it. */
function readOwn(problem: Problem, field: ReducedField, topology: Topology): ReturnType<typeof readTyped> | undefined {
  if (hasShape(problem)) {
    const pieces = topologyInShape(problem, field);
    return { topology: pieces, signature: pieces.label ?? pieces.morphology };
  }
  const group = groupOf(problem);
  const typed = group && readTyped(problem, group, field, topology);
  if (!problem.domain.walls || problem.fields.length > 1) return typed;
  const { phaseNames } = functionalOf(problem);
  const unparted = boundaryLayerLabel(problem, field, topology, phaseNames);
  if (unparted) return { topology: { ...topology, area: 0, label: unparted } };
  const label = wallLabel(problem, topology, phaseNames);
  return label ? { topology: { ...topology, label } } : typed;
}

/** The field is in the reduced variable; the energy and the residual are in the user's units. `gridError` is a measured one. */
export function summarize(
  problem: Problem,
  field: ReducedField,
  {
    energy,
    residual,
    gridError = 0,
    energyBound,
  }: Pick<Summary, 'energy' | 'residual' | 'energyBound'> & { gridError?: number },
  topology: Topology = classify(field),
): Summary {
  const typed = readOwn(problem, field, topology);
  return {
    energy,
    residual,
    grid: field.shape,
    gridError: Math.max(gridError, strengthOf(field) ** 2 * expectedGridError(problem, field.shape)),
    ...(energyBound !== undefined && { energyBound }),
    topology: typed?.topology ?? topology,
    signature: typed?.signature ?? signatureOf(problem, topology),
  };
}
