// Moves a field's samples about, to the nearest cell. The box repeats, and a wall is a mirror.
import { gather, offsetTable, rearranged, stridesOf, sumOverAxes, wrap } from '../../field/indexing.ts';
import type { Samples } from '../../model/problem.ts';

/** The signed length of so many cells, by the shorter way round a periodic axis. */
export function gapAlong({ shape, lengths, walls }: Samples, axis: number, cells: number): number {
  const sides = cells / shape[axis];
  return (walls?.[axis] ? sides : sides - Math.round(sides)) * lengths[axis];
}

function indexInBox({ shape, walls }: Samples, axis: number, index: number): number {
  const inPeriod = wrap(index, (walls?.[axis] ? 2 : 1) * shape[axis]);
  return Math.min(inPeriod, 2 * shape[axis] - 1 - inPeriod);
}

/** Each point takes the value from so many cells further on. */
export function shifted(field: Samples, cells: readonly number[]): Float64Array {
  const strides = stridesOf(field.shape);
  return rearranged(
    field.values,
    field.shape,
    (axis, index) => indexInBox(field, axis, index + cells[axis]) * strides[axis],
  );
}

/** About a grid point, in the plane of two axes. If those are one, as on a line, the field is only scaled. */
export function turned(
  field: Samples,
  centre: readonly number[],
  plane: readonly [number, number],
  { angle, scale }: { angle: number; scale: number },
): Float64Array {
  const { shape, lengths } = field;
  const strides = stridesOf(shape);
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const rows =
    plane[0] === plane[1]
      ? [[1]]
      : [
          [cos, -sin],
          [sin, cos],
        ];
  const offsets = offsetTable(shape, (axis, index) => (plane.includes(axis) ? 0 : index * strides[axis]));
  for (const [place, row] of rows.entries()) {
    const own = plane[place];
    const gaps = sumOverAxes(
      shape,
      (axis, index) => (row[plane.indexOf(axis)] ?? 0) * gapAlong(field, axis, index - centre[axis]),
    );
    const cellsPerLength = (scale * shape[own]) / lengths[own];
    for (let at = 0; at < offsets.length; at++)
      offsets[at] += indexInBox(field, own, centre[own] + Math.round(cellsPerLength * gaps[at])) * strides[own];
  }
  return gather(field.values, offsets);
}
