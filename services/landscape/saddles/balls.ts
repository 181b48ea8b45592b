// Uniform fields have no place for a change to begin, so a way out of one is given a ball.

import { componentsOf, joined } from '../../field/components.ts';
import { sumOverAxes } from '../../field/indexing.ts';
import { meanOf, rangeOf } from '../../field/statistics.ts';
import { reduce } from '../../functional/reduced.ts';
import type { Problem, ReducedField } from '../../model/problem.ts';
import type { Random } from '../../model/random.ts';
import { copyOf, type Vector } from '../../native/vectors.ts';

/** In widths: how far a growing ball's surface moves between images, and how far it starts and ends out of sight. */
const GROWTH = { step: 1, margin: 3, mostImages: 64 };

/** From the middle of the box, or from a corner against any walls. */
function squaredDistances({ shape, lengths, walls }: ReducedField): Vector {
  return sumOverAxes(
    shape,
    (axis, index) => (lengths[axis] * ((index + 0.5) / shape[axis] - (walls?.[axis] ? 0 : 0.5))) ** 2,
  );
}

function levelsOf(uniform: ReducedField): number[] {
  return componentsOf(uniform).map(({ values }) => meanOf(values));
}

function blended(
  like: ReducedField,
  outside: readonly number[],
  inside: readonly number[],
  shares: Vector,
): ReducedField {
  const valuesOf = (at: number): Vector =>
    copyOf(shares.map((share) => outside[at] + share * (inside[at] - outside[at])));
  return joined(outside.map((_, at) => ({ ...like, values: valuesOf(at) })));
}

/** A phase that the uniform field is not, gathered into one ball as large as the masses allow. */
export function ballIn(problem: Problem, uniform: ReducedField, random: Random): ReducedField {
  const { general, fields } = reduce(problem);
  const levels = levelsOf(uniform);
  const gapTo = (phase: number[]): number => Math.hypot(...phase.map((value, at) => value - levels[at]));
  const [outside, ...others] = (general?.phases ?? [[1], [-1]]).toSorted((a, b) => gapTo(a) - gapTo(b));
  const inside = others[others.length > 1 ? Math.floor(random.uniform() * others.length) : 0];
  const held = [...fields.keys()].filter((at) => fields[at].mass !== undefined);
  const along = (point: number[]): number =>
    held.reduce((sum, at) => sum + (point[at] - outside[at]) * (inside[at] - outside[at]), 0);
  // With no mass to spend, the ball takes all but the corners.
  const share = along(inside) > 0 ? Math.max(0, along(levels) / along(inside)) : 0.9;
  const squares = squaredDistances(uniform);
  const edge = squares.toSorted()[Math.floor(Math.min(0.9, share) * squares.length)];
  return blended(
    uniform,
    outside,
    inside,
    squares.map((square) => Number(square <= edge)),
  );
}

/** From one uniform field to another, by a ball of the lower that grows until it fills the box. */
export function growingBall(problem: Problem, [higher, lower]: readonly ReducedField[]): Vector[] {
  const { width } = reduce(problem);
  const distances = squaredDistances(higher).map(Math.sqrt);
  const span = rangeOf(distances).max / width + 2 * GROWTH.margin;
  const count = Math.min(GROWTH.mostImages, Math.ceil(span / GROWTH.step));
  const between = Array.from({ length: count - 1 }, (_, at) => {
    const radius = (span * (at + 1)) / count - GROWTH.margin;
    const shares = distances.map((distance) => (1 + Math.tanh((radius - distance / width) / Math.SQRT2)) / 2);
    return blended(higher, levelsOf(higher), levelsOf(lower), shares).values;
  });
  return [higher.values, ...between, lower.values];
}
