import type { Point } from './plane.ts';

/** A side of a Voronoi cell. It runs from its corner to that of the next. */
export interface Side {
  corner: Point;
  /** The place in the list of the neighbour across it, or −1 if no neighbour bounds the cell here. */
  neighbour: number;
}

/** The part of the cell that is nearer to the origin than to the neighbour at (x, y). */
function clipped(cell: Side[], [x, y]: Point, neighbour: number): Side[] {
  const half = (x * x + y * y) / 2;
  let isCut = false;
  for (const { corner } of cell) isCut ||= corner[0] * x + corner[1] * y > half;
  if (!isCut) return cell;
  const beyond = cell.map(({ corner }) => corner[0] * x + corner[1] * y - half);
  const kept: Side[] = [];
  for (const [place, side] of cell.entries()) {
    const next = cell[(place + 1) % cell.length];
    const [here, there] = [beyond[place], beyond[(place + 1) % cell.length]];
    if (here <= 0) kept.push(side);
    if (here <= 0 === there <= 0) continue;
    const share = here / (here - there);
    const corner = side.corner.map((each, axis) => each + share * (next.corner[axis] - each)) as Point;
    kept.push({ corner, neighbour: here <= 0 ? neighbour : side.neighbour });
  }
  return kept;
}

/** The cell of the origin among these points, as far as `reach` along each axis. It is quickest with the nearest first. */
export function voronoiCell(points: readonly Point[], reach: number): Side[] {
  const corners: Point[] = [
    [-reach, -reach],
    [reach, -reach],
    [reach, reach],
    [-reach, reach],
  ];
  return points.reduce(
    clipped,
    corners.map((corner) => ({ corner, neighbour: -1 })),
  );
}

export function sideLength(cell: readonly Side[], place: number): number {
  const [from, to] = [cell[place].corner, cell[(place + 1) % cell.length].corner];
  return Math.hypot(to[0] - from[0], to[1] - from[1]);
}
