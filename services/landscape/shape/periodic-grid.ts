import { neighbours } from '../../field/indexing.ts';
import { mirrored } from '../../field/walls.ts';
import type { ReducedField } from '../../model/problem.ts';

/** A periodic field, and for each axis the offsets of every sample's two neighbours. */
export interface PeriodicGrid extends ReducedField {
  ahead: Int32Array[];
  behind: Int32Array[];
}

/** Between walls, of the field and its reflections. */
export function periodicGrid(field: ReducedField): PeriodicGrid {
  const whole = field.walls ? mirrored(field) : field;
  const [ahead, behind] = [1, -1].map((step) => whole.shape.map((_, axis) => neighbours(whole.shape, axis, step)));
  return { ...whole, ahead, behind };
}
