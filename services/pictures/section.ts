// The dashboard imports this too, so it must not need Node.
import { componentCount, type Field, product } from '../model/problem.ts';
import type { Outlined } from './outline.ts';

/** The field at one index of one axis, without that axis. */
export function section(field: Outlined, axis: number, index: number): Outlined {
  const shape = field.shape.filter((_, each) => each !== axis);
  const run = product(field.shape.slice(axis + 1));
  const values = new Float64Array(componentCount(field) * product(shape));
  for (let to = 0, from = index * run; to < values.length; to += run, from += run * field.shape[axis]) {
    values.set(field.values.subarray(from, from + run), to);
  }
  const walls = field.walls?.toSpliced(axis, 1);
  const depths = field.depths && section({ ...field, values: field.depths, depths: undefined }, axis, index).values;
  return {
    shape,
    lengths: field.lengths.toSpliced(axis, 1),
    values,
    ...(walls?.includes(true) && { walls }),
    ...(depths && { depths }),
  };
}

/** The axis that a section loses least by dropping; of equals, the last. */
export function quietestAxis(field: Field): number {
  const changes = field.shape.map((side, axis) => {
    const edge = section(field, axis, 0).values;
    const changeTo = (index: number): number =>
      section(field, axis, index).values.reduce((sum, value, at) => sum + Math.abs(value - edge[at]), 0) / edge.length;
    // Between walls, the last sample is the farthest from the first.
    return Math.max(changeTo(side >> 1), field.walls?.[axis] ? changeTo(side - 1) : 0);
  });
  return changes.findLastIndex((change) => change <= Math.min(...changes) + 0.01);
}
