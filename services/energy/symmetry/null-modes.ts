import { eachComponent } from '../../field/components.ts';
import { fourierOf } from '../../field/fourier.ts';
import { mixedBy, rowsOf } from '../../field/mixing.ts';
import type { Problem, ReducedField } from '../../model/problem.ts';
import { allocate, combine, dot, type Vector } from '../../native/vectors.ts';
import { orthonormalize } from '../../optimize/lobpcg.ts';
import { groupOf } from './find.ts';

function slopeOnGrid(field: ReducedField, axis: number): Vector {
  const { shape, lengths } = field;
  return eachComponent(field, (each) => ({
    ...each,
    values: fourierOf(shape).derivative(each.values, axis, lengths[axis]),
  })).values;
}

/** As the field moves forward by these periods. */
function changeAlong(field: ReducedField, periods: readonly number[], slopeAlong: (axis: number) => Vector): Vector {
  const change = allocate(field.values.length);
  for (const [axis, each] of periods.entries())
    if (each !== 0) combine([change], [change, slopeAlong(axis)], [1, -each * field.lengths[axis]]);
  return change;
}

/** A symmetry that leaves the field as it is gives only noise. */
export function felt(changes: Vector[], floor: number): Vector[] {
  const squares = changes.map((change) => dot(change, change));
  const least = Math.max(1e-6 * Math.max(...squares), floor);
  return changes.filter((_, at) => squares[at] > least);
}

/** An orthonormal basis of what the problem's continuous symmetries do to a field. A wall or a template pins it. */
export function nullModesOf(
  problem: Problem,
  field: ReducedField,
  slopeAlong = (axis: number): Vector => slopeOnGrid(field, axis),
): Vector[] {
  const { lengths, values, walls } = field;
  const { slides, turns = [], screws = [] } = groupOf(problem) ?? {};
  const periodic = [...lengths.keys()].filter((axis) => !walls?.[axis]);
  const shifts =
    slides && slides.length < periodic.length
      ? felt(
          slides.map((slide) => changeAlong(field, slide, slopeAlong)),
          1e-12 * values.length,
        )
      : felt(
          periodic.map((axis) => slopeAlong(axis)),
          (1e-12 * values.length) / Math.max(...lengths) ** 2,
        );
  const changes = [...turns.map((rates) => ({ rates, shift: [] })), ...screws].map(({ rates, shift }) => {
    const [change, moved] = [mixedBy(field, rowsOf(rates)).values, changeAlong(field, shift, slopeAlong)];
    const size = dot(change, change);
    combine([change], [change, moved], [1, 1]);
    return dot(change, change) > 1e-6 * size ? change : change.fill(0);
  });
  const turned = felt(changes, 1e-8 * values.length).sort((a, b) => dot(b, b) - dot(a, a));
  // A tilted layer has several slopes but one translation.
  return orthonormalize([...shifts, ...turned], 1e-2);
}
