// Where the points of a structured VTK data set lie. Its three indices need not run along x, y and z in that order.
import { InputError } from '../../model/errors.ts';
import { product } from '../../model/problem.ts';
import { cutShort, damaged, MAX_COMPRESSION } from '../bytes/limits.ts';
import { checkedCount } from '../contents.ts';
import { RESAMPLE } from '../foreign.ts';
import { obliqueAngleAmong, obliqueCell } from '../oblique.ts';
import { placePoints } from './scattered.ts';

export interface GridAxis {
  /** Along x, y or z: 0, 1 or 2. */
  direction: number;
  positions: Float64Array;
}

/** One axis for each index, the fastest first. */
export type Grid = GridAxis[] & {
  /** Where each point of the file belongs, if it lists them in another order. */
  places?: Int32Array;
};

export const AXES: readonly number[] = [0, 1, 2];
export const UNROTATED: readonly number[] = [1, 0, 0, 0, 1, 0, 0, 0, 1];
/** How far a point may stray from its place, in spacings. */
const MAX_STRAY = 1e-3;
const FLOAT32_ROUNDING = 2 ** -22;

function notAligned(): InputError {
  return new InputError(`Its grid is curved or rotated, and a field's must follow the axes. ${RESAMPLE}`);
}

/** The number of points along each index, refused if the file could not hold so many. */
export function sidesOf(extent: readonly number[], fileBytes: number): number[] {
  const sides = AXES.map((axis) => extent[2 * axis + 1] - extent[2 * axis] + 1);
  if (!extent.every(Number.isSafeInteger) || !sides.every((side) => side >= 1))
    throw new InputError('Its grid has no points, or no proper extent. Save it again.');
  checkedCount(sides);
  if (product(cellSides(sides)) > MAX_COMPRESSION * fileBytes) throw cutShort();
  return sides;
}

/** A flat grid still has one layer of cells. */
export function cellSides(sides: readonly number[]): number[] {
  return sides.map((side) => Math.max(1, side - 1));
}

export function rectilinearGrid(positions: Float64Array[]): Grid {
  if (!positions.every((axis) => axis.every(Number.isFinite))) throw damaged('a coordinate is not finite');
  return positions.map((axis, direction) => ({ direction, positions: axis }));
}

interface Placement {
  extent: readonly number[];
  origin: readonly number[];
  spacing: readonly number[];
  /** Row by row. Each column is the direction of one index. */
  rotation: readonly number[];
}

export function imageGrid({ extent, origin, spacing, rotation }: Placement): Grid {
  const misdirected = (): InputError => {
    const evidence = `Its Direction is ${rotation.map((each) => Number(each.toPrecision(6))).join(' ')}`;
    const angle = obliqueAngleAmong(AXES.map((axis) => AXES.map((row) => rotation[3 * row + axis])));
    if (angle !== undefined) return obliqueCell(evidence, angle);
    return new InputError(
      `${evidence}, so its grid is rotated, and a field's must follow the axes. Save it with Direction ${UNROTATED.join(' ')}, which changes no energy.`,
    );
  };
  const grid = AXES.map((axis) => {
    const column = AXES.map((row) => rotation[3 * row + axis]);
    const directions = AXES.filter((row) => Math.abs(column[row]) > 1e-6);
    if (directions.length !== 1) throw misdirected();
    const [direction] = directions;
    const [first, last] = extent.slice(2 * axis);
    const step = spacing[axis] * column[direction];
    const positions = new Float64Array(last - first + 1).map((_, at) => origin[direction] + (first + at) * step);
    return { direction, positions };
  });
  if (new Set(grid.map(({ direction }) => direction)).size < 3) throw misdirected();
  return grid;
}

function gridInOrder(points: Float64Array, sides: readonly number[]): Grid | undefined {
  const strides = AXES.map((axis) => 3 * product(sides.slice(0, axis)));
  const spans = AXES.map((axis) =>
    AXES.map((to) => Math.abs(points[(sides[axis] - 1) * strides[axis] + to] - points[to])),
  );
  const moving = AXES.map((axis) => (sides[axis] > 1 ? spans[axis].indexOf(Math.max(...spans[axis])) : undefined));
  const unused = AXES.filter((direction) => !moving.includes(direction));
  const directions = moving.map((direction) => direction ?? (unused.shift() as number));
  if (!AXES.every((direction) => directions.includes(direction))) return undefined;
  const grid = directions.map((direction, axis) => ({
    direction,
    positions: new Float64Array(sides[axis]).map((_, at) => points[at * strides[axis] + direction]),
  }));

  const spacing = Math.min(
    ...AXES.map((axis) => (sides[axis] > 1 ? spans[axis][directions[axis]] / (sides[axis] - 1) : Infinity)),
  );
  for (const [axis, { direction, positions }] of grid.entries()) {
    for (let at = 0; at < points.length; at += 3) {
      const expected = positions[Math.floor(at / strides[axis]) % sides[axis]];
      const tolerance = MAX_STRAY * spacing + FLOAT32_ROUNDING * Math.abs(expected);
      if (!(Math.abs(points[at + direction] - expected) <= tolerance)) return undefined;
    }
  }
  return grid;
}

/** The angle of a grid whose lines are straight and evenly spaced, but do not meet squarely. */
function shearOf(points: Float64Array, sides: readonly number[]): number | undefined {
  const moving = AXES.filter((axis) => sides[axis] > 1);
  const strides = moving.map((axis) => product(sides.slice(0, axis)));
  const steps = moving.map((axis, at) =>
    AXES.map((to) => (points[3 * strides[at] * (sides[axis] - 1) + to] - points[to]) / (sides[axis] - 1)),
  );
  const tolerance = 0.05 * Math.min(...steps.map((step) => Math.hypot(...step)));
  const isStraight = points.every((coordinate, at) => {
    const moved = (sum: number, axis: number, each: number): number =>
      sum + (Math.floor(at / 3 / strides[each]) % sides[axis]) * steps[each][at % 3];
    return Math.abs(coordinate - moving.reduce(moved, points[at % 3])) <= tolerance;
  });
  return isStraight ? obliqueAngleAmong(steps) : undefined;
}

/** From the x, y and z of every point, in any order. */
export function gridOfPoints(points: Float64Array, sides: readonly number[]): Grid {
  const grid = gridInOrder(points, sides);
  if (grid) return grid;
  const placed = placePoints(points);
  if (placed) return Object.assign(rectilinearGrid(placed.lines), { places: placed.places });
  const angle = shearOf(points, sides);
  throw angle === undefined ? notAligned() : obliqueCell('Its points lie on slanted lines', angle);
}
