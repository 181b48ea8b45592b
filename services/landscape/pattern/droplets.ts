// The order of droplets, from the Voronoi cells of their centres. A defect is a droplet without six neighbours.
import type { Mark, Pattern } from '../../model/pattern.ts';
import { type Domain, shareOf } from './domains.ts';
import { distanceIn, median, type Plane, type Point, periodOf } from './plane.ts';
import { sideLength, voronoiCell } from './voronoi.ts';

/** With more of the phase than this in elongated pieces, it is a mixture of droplets and stripes. */
const MOST_ELONGATED = 0.15;
/** In spacings, the largest gap from a point to its nearest droplet: 0.58 in a hexagonal lattice, and 1 at a vacancy. */
const LARGEST_GAP = 1.5;
/** The least mean bond order of each lattice. A hexagonal one has 0.75 when it is stretched by about a third. */
const LEAST_ORDER = { hexagonal: 0.75, square: 0.9 };
/** A lattice has at most this share of its droplets at defects. */
const MOST_DEFECTIVE = 1 / 3;
/** The sides of a square's cell are within this factor of each other. */
const MOST_OBLONG = 1.1;

/**
 * Four centres on one circle, as in a square lattice or beside any wall, leave it to rounding which of them are
 * neighbours. A slight strain decides all such ties the same way. Each of these is tried, as [stretch, shear], and a
 * tie along any direction yields to one of them. None keeps a mirror line of the box, or a tie could outlast it.
 */
const STRAINS = [1, -1].flatMap((sign) => [
  [0.02 * sign, 0.023],
  [0.02 * sign, -0.023],
]);

/** From one centre to another, or to a copy of either. */
interface Bond {
  offset: Point;
  isToOwnReflection: boolean;
}

/** Along one axis, the offsets within `reach` from a place to the copies of another. */
function offsetsAlong(plane: Plane, axis: number, from: number, to: number, reach: number): number[] {
  const period = periodOf(plane, axis);
  const hasReflection = plane.walls?.[axis] && to > 0 && to < plane.lengths[axis];
  const offsets: number[] = [];
  for (const direct of hasReflection ? [to - from, -to - from] : [to - from])
    for (let turn = Math.ceil((-reach - direct) / period); direct + turn * period <= reach; turn++)
      offsets.push(direct + turn * period);
  return offsets;
}

/** Nearest first. */
function bondsOf(plane: Plane, own: Point, centres: readonly Point[], reach: number): Bond[] {
  const bonds: Bond[] = [];
  for (const other of centres.filter((each) => distanceIn(plane, own, each) <= reach))
    for (const x of offsetsAlong(plane, 0, own[0], other[0], reach))
      for (const y of offsetsAlong(plane, 1, own[1], other[1], reach)) {
        if ((x === 0 && y === 0) || x * x + y * y > reach * reach) continue;
        const crossesWall = Boolean((x !== 0 && plane.walls?.[0]) || (y !== 0 && plane.walls?.[1]));
        bonds.push({ offset: [x, y], isToOwnReflection: other === own && crossesWall });
      }
  const square = ({ offset: [x, y] }: Bond): number => x * x + y * y;
  return bonds.sort((a, b) => square(a) - square(b));
}

function spacingOf(plane: Plane, centres: readonly Point[]): number {
  const nearestTo = (own: Point): number =>
    centres.reduce(
      (least, other) => (other === own ? least : Math.min(least, distanceIn(plane, own, other))),
      Number.POSITIVE_INFINITY,
    );
  // A sample of them is enough for a median.
  const step = Math.ceil(centres.length / 64);
  return median(centres.filter((_, place) => place % step === 0).map(nearestTo));
}

interface Cell {
  /** From its centre to its farthest corner. */
  radius: number;
  /** Its sides, but for any along a wall, which would turn a row of hexagons into pentagons. */
  sides: { length: number; angle: number; distance: number }[];
}

function cellOf(bonds: readonly Bond[], reach: number): Cell {
  const cell = voronoiCell(
    bonds.map(({ offset }) => offset),
    reach,
  );
  const sides = cell.flatMap(({ neighbour }, place) => {
    if (neighbour < 0 || bonds[neighbour].isToOwnReflection) return [];
    const [x, y] = bonds[neighbour].offset;
    return [{ length: sideLength(cell, place), angle: Math.atan2(y, x), distance: Math.hypot(x, y) }];
  });
  return { radius: Math.max(...cell.map(({ corner }) => Math.hypot(...corner))), sides };
}

/** 1 if every cell has this many turns of symmetry. Each side counts by its length, so that ties do not matter. */
function bondOrder(cells: readonly Cell[], turns: number): number {
  const orders = cells.map(({ sides }) => {
    const sum = (wave: (angle: number) => number): number =>
      sides.reduce((total, { length, angle }) => total + length * wave(turns * angle), 0);
    return Math.hypot(sum(Math.cos), sum(Math.sin)) / sum(() => 1) || 0;
  });
  return orders.reduce((total, order) => total + order, 0) / cells.length;
}

function kindOf(cells: readonly Cell[], spacing: number, defects: number): Pattern['kind'] {
  if (defects > MOST_DEFECTIVE * cells.length) return 'droplets';
  if (bondOrder(cells, 6) >= LEAST_ORDER.hexagonal) return 'hexagonal';
  const farthest = cells.map(({ sides }) =>
    Math.max(...sides.filter(({ length }) => length > spacing / 2).map(({ distance }) => distance)),
  );
  return bondOrder(cells, 4) >= LEAST_ORDER.square && median(farthest) <= MOST_OBLONG * spacing ? 'square' : 'droplets';
}

function marksUnder([stretch, shear]: number[], domains: readonly Domain[], bonds: Bond[][], reach: number): Mark[] {
  const strained = ({ offset: [x, y] }: Bond): Point => [x + stretch * x + shear * y, y - stretch * y + shear * x];
  return domains.flatMap(({ centre, isRound }, place): Mark[] => {
    if (!isRound) return [{ kind: 'elongated', at: centre }];
    const neighbours = voronoiCell(bonds[place].map(strained), reach).length;
    return neighbours === 6 ? [] : [{ kind: neighbours < 6 ? 'fewer' : 'more', at: centre }];
  });
}

/** Nothing unless these pieces are droplets, and fill the plane. */
export function readDroplets(plane: Plane, domains: readonly Domain[]): Omit<Pattern, 'axes'> | undefined {
  if (domains.length < 2 || shareOf(domains, ({ isRound }) => !isRound) > MOST_ELONGATED) return undefined;
  const centres = domains.map(({ centre }) => centre);
  const spacing = spacingOf(plane, centres);
  // A neighbour is at most twice as far as the corner that it makes, and a strain may add a little.
  const reach = 2.2 * LARGEST_GAP * spacing;
  const bonds = centres.map((own) => bondsOf(plane, own, centres, reach));
  const cells = bonds.map((each) => cellOf(each, reach));
  if (cells.some(({ radius }) => radius > LARGEST_GAP * spacing)) return undefined;
  const near = bonds.map((each, place) =>
    each.filter(({ offset }) => Math.hypot(...offset) < 2.3 * cells[place].radius),
  );
  const [marks] = STRAINS.map((strain) => marksUnder(strain, domains, near, reach)).sort((a, b) => a.length - b.length);
  return { kind: kindOf(cells, spacing, marks.length), spacing, marks };
}
