import type { Field } from '../../../services/model/problem.ts';

/** Periods shown along each axis. Nothing lies beyond a wall. */
export function copiesOf({ shape, walls }: Field, isTiled: boolean): number[] {
  return shape.map((_, axis) => (isTiled && !walls?.[axis] ? 2 : 1));
}

/** Such as "2×1", or nothing if no axis is periodic. */
export function tilingLabel(field: Field): string | undefined {
  const copies = copiesOf(field, true);
  return copies.includes(2) ? copies.join('×') : undefined;
}
