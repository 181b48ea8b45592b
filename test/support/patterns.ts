// Drawn patterns, whose defects are known from how they are made.
import { coordinatesOf } from '../../services/field/indexing.ts';

export function drawn(lengths, valueAt, { walls, perUnit = 2 } = {}) {
  const shape = lengths.map((length) => Math.max(4, Math.round(perUnit * length)));
  const values = Float64Array.from({ length: shape.reduce((points, side) => points * side) }, (_, at) =>
    valueAt(
      ...coordinatesOf(at, shape).map(
        (index, axis) => ((index + (walls?.[axis] ? 0.5 : 0)) * lengths[axis]) / shape[axis],
      ),
    ),
  );
  return { shape, lengths, values, ...(walls && { walls }) };
}

/** Discs of the low phase. A third entry makes one a rod of that length along x. */
export function discs(lengths, centres, { radius = 2, ...options } = {}) {
  const apart = (gap, axis) =>
    Math.abs(options.walls?.[axis] ? gap : gap - lengths[axis] * Math.round(gap / lengths[axis]));
  const distance = (x, y) =>
    Math.min(...centres.map(([a, b, rod = 0]) => Math.hypot(Math.max(0, apart(x - a, 0) - rod / 2), apart(y - b, 1))));
  return drawn(lengths, (x, y) => Math.tanh(2 * (distance(x, y) - radius)), options);
}

/** Each row is moved by `stagger` of a spacing against the one before. */
export function rows(columns, count, [across, up], stagger = 0.5, [x, y] = [0, 0]) {
  return Array.from({ length: columns * count }, (_, at) => {
    const row = Math.floor(at / columns);
    return [x + across * ((at % columns) + ((row * stagger) % 1)), y + up * row];
  });
}

/** Stripes normal to x, with one more above the middle than below it: dislocations at y = side/4 and 3·side/4. */
export function dislocated(side, periods) {
  return (x, y) => {
    const [a, b] = [(2 * Math.PI * x) / side + Math.PI, (2 * Math.PI * y) / side];
    const [re, im] = [Math.cos(a) + Math.cos(b) - 1, Math.sin(a)];
    return (re * Math.cos(periods * a) - im * Math.sin(periods * a)) / Math.hypot(re, im, 0.1);
  };
}

export const COPOLYMER = { functional: 'ohta-kawasaki', epsilon: 0.3, sigma: 1, mass: 0.3 };

/** Droplets of that copolymer, in four rows of six and four of five. Where those meet, there must be dislocations. */
export function twoGrains() {
  const centres = [...rows(6, 4, [3.8, 3.5]), ...rows(5, 4, [4.56, 3.5], 0.5, [1, 14])];
  const field = discs([22.8, 28], centres, { radius: 1.2, perUnit: 3 });
  return { ...field, values: field.values.map((value) => 0.7 * value) };
}
