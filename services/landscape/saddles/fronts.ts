// First paths that break the symmetry. A blend changes everything at once; a front changes one place after another.

import { slicesOf } from '../../field/components.ts';
import { sumOverAxes } from '../../field/indexing.ts';
import { rangeOf } from '../../field/statistics.ts';
import { reduce } from '../../functional/reduced.ts';
import type { Front } from '../../model/jobs.ts';
import { type Problem, product, type ReducedField } from '../../model/problem.ts';
import { Random } from '../../model/random.ts';
import { allocate, type Vector } from '../../native/vectors.ts';

/** In widths: how thick the front is, and how far out of sight it starts and ends, in its own thicknesses. */
const THICKNESS = 2;
const MARGIN = 2;
const MOST_IMAGES = 48;

/** From where the front sets out: a point, or a plane across one axis. A nucleus is cheapest against a wall. */
function distancesFrom({ shape, lengths, walls }: ReducedField, { kind, draw }: Front): Vector {
  const random = new Random(draw, 'front');
  const starts = shape.map((_, axis) => (walls?.[axis] ? Math.round(2 * random.uniform()) / 2 : random.uniform()));
  const squares = sumOverAxes(shape, (axis, index) => {
    if (kind === 'plane' && axis !== draw % shape.length) return 0;
    const gap = Math.abs((index + 0.5) / shape[axis] - starts[axis]);
    return (lengths[axis] * (walls?.[axis] ? gap : Math.min(gap, 1 - gap))) ** 2;
  });
  return squares.map(Math.sqrt);
}

/** The ends, and between them fields in which the one has replaced the other within a growing distance. They keep no mass. */
export function frontPath(problem: Problem, ends: readonly ReducedField[], front: Front): Vector[] {
  const [outside, inside] = (front.isReversed ? ends : ends.toReversed()).map(({ values }) => values);
  const [size, thickness] = [product(ends[0].shape), THICKNESS * reduce(problem).width];
  const distances = distancesFrom(ends[0], front).map((distance) => distance / thickness);
  const span = rangeOf(distances).max + 2 * MARGIN;
  const count = Math.min(MOST_IMAGES, Math.ceil(2 * span));
  const between = Array.from({ length: count - 1 }, (_, place) => {
    const shares = distances.map((distance) => (1 + Math.tanh((span * (place + 1)) / count - MARGIN - distance)) / 2);
    const image = allocate(outside.length);
    for (const [field, each] of slicesOf(image, image.length / size).entries())
      for (let at = 0, from = field * size; at < size; at++, from++)
        each[at] = outside[from] + shares[at] * (inside[from] - outside[from]);
    return image;
  });
  const path = [outside, ...between, inside];
  return front.isReversed ? path : path.reverse();
}
