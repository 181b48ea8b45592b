// A structured grid whose points are not listed in the order that its dimensions imply.
import { product } from '../../model/problem.ts';

/** Coordinates nearer than this share of the widest gap lie on one line of the grid. */
const SAME_LINE = 0.01;

function linesAlong(coordinates: Float64Array): Float64Array {
  const sorted = coordinates.toSorted();
  const widest = sorted.reduce((most, each, at) => Math.max(most, each - sorted[Math.max(0, at - 1)]), 0);
  return sorted.filter((each, at) => at === 0 || each - sorted[at - 1] > SAME_LINE * widest);
}

/** The last line at or below the coordinate. */
function lineOf(lines: Float64Array, coordinate: number): number {
  let [low, high] = [0, lines.length];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (lines[middle] <= coordinate) low = middle;
    else high = middle;
  }
  return low;
}

/** The grid's lines along x, y and z, and each point's place with x fastest. Nothing unless they fill it, each place once. */
export function placePoints(points: Float64Array): { lines: Float64Array[]; places: Int32Array } | undefined {
  const count = points.length / 3;
  const lines = [0, 1, 2].map((axis) => linesAlong(new Float64Array(count).map((_, at) => points[3 * at + axis])));
  if (product(lines.map(({ length }) => length)) !== count) return undefined;
  const places = new Int32Array(count).map((_, at) =>
    lines.reduceRight((place, along, axis) => place * along.length + lineOf(along, points[3 * at + axis]), 0),
  );
  return places.toSorted().every((place, at) => place === at) ? { lines, places } : undefined;
}
