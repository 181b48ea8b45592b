// Where samples lie, and what lies beyond the last. The dashboard imports this too, so it must not need Node.
import { type Field, firstSample, product } from '../model/problem.ts';

/** The sample that stands at any whole `index`: around a periodic axis, and mirrored in a wall. */
export function sampleAt({ shape, walls }: Field, axis: number, index: number): number {
  const period = walls?.[axis] ? 2 * shape[axis] : shape[axis];
  const wrapped = ((index % period) + period) % period;
  return wrapped < shape[axis] ? wrapped : period - 1 - wrapped;
}

/** In the box's units. The mirror image of a wall's nearest sample is put on the wall, where the field is level. */
export function placeOf(field: Field, axis: number, index: number): number {
  const share = (index + firstSample(field, axis)) / field.shape[axis];
  return field.lengths[axis] * Math.max(0, Math.min(1, share));
}

/** The indices whose places run from one face of the box to the other. */
export function indicesAcross({ shape, walls }: Field, axis: number): number[] {
  const first = walls?.[axis] ? -1 : 0;
  return Array.from({ length: shape[axis] + 1 - first }, (_, index) => first + index);
}

export interface Bracket {
  low: number;
  high: number;
  /** Of the high sample. */
  weight: number;
}

/** The samples on either side of the point that is `share` of the way along an axis. */
export function bracket(field: Field, axis: number, share: number): Bracket {
  const position = share * field.shape[axis] - firstSample(field, axis);
  const below = Math.floor(position);
  return { low: sampleAt(field, axis, below), high: sampleAt(field, axis, below + 1), weight: position - below };
}

/** Linear, in the run of samples that begins at `start`. */
export function between(values: Float64Array, start: number, { low, high, weight }: Bracket): number {
  return values[start + low] + weight * (values[start + high] - values[start + low]);
}

/** Bilinear, in one component of a 2D field. */
export function inPlane({ shape, values }: Field, across: Bracket, up: Bracket, component: number = 0): number {
  const first = component * shape[0];
  const near = between(values, (first + across.low) * shape[1], up);
  return near + across.weight * (between(values, (first + across.high) * shape[1], up) - near);
}

/** One of several fields that lie end to end. It shares their values. */
export function componentOf(field: Field, index: number): Field {
  const size = product(field.shape);
  return { ...field, values: field.values.subarray(index * size, (index + 1) * size) };
}
