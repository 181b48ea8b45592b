// The defects of stripes, from the ends and junctions of both phases' middle lines.
import { resample } from '../../field/series.ts';
import { rangeOf } from '../../field/statistics.ts';
import { mirrored } from '../../field/walls.ts';
import { fastSize } from '../../model/grid.ts';
import type { Mark } from '../../model/pattern.ts';
import { product } from '../../model/problem.ts';
import { distanceIn, median, type Plane, type Point, placeAlong } from './plane.ts';
import { ringOf, type Skeleton, skeletonOf } from './skeleton.ts';

const SAMPLES_PER_WIDTH = 5;
const MOST_SAMPLES = 2 ** 22;
/** To a square whose side is one period. A labyrinth has about 0.3, and a lattice of short rods more than 1. */
const MOST_DEFECTS = 0.7;
/** A phase that is somewhere this many times as wide as usual has a gap in the pattern there. */
const WIDEST = 2.5;
/** Where a middle line is below this share of its phase's peak, the pattern has faded. A tenth of it may be. */
const FADED = { height: 0.25, share: 0.1 };

/** These are in periods. A branch shorter than the first is a bulge, and an end faces a junction within the second. */
const SHORTEST_BRANCH = 0.6;
const FACING = 1;
/** What lies this near to a wall is on it: there a stripe only meets its reflection. */
const ON_WALL = 0.25;

/** A place where a middle line has other than two arms. */
interface Knot {
  at: Point;
  sign: number;
  arms: number;
}

function fillsPlane({ links, depths }: Skeleton, values: Float64Array, sign: number): boolean {
  const { min, max } = rangeOf(values);
  const faded = [...links.keys()].filter((at) => sign * values[at] < FADED.height * (sign > 0 ? max : -min));
  const widest = WIDEST * median(depths) + 1;
  return links.size > 0 && faded.length <= FADED.share * links.size && depths.every((depth) => depth <= widest);
}

/** Those within the box itself. The skeleton is of the plane with its reflections, which has this many rows. */
function knotsOf(plane: Plane, { links }: Skeleton, rows: number, sign: number, period: number): Knot[] {
  const isInside = (place: number, axis: number): boolean =>
    !plane.walls?.[axis] || Math.min(place, plane.lengths[axis] - place) > ON_WALL * period;
  return [...links]
    .filter(([, { length }]) => length !== 2)
    .map(([sample, { length: arms }]): Knot => {
      const at: Point = [placeAlong(plane, 0, Math.floor(sample / rows)), placeAlong(plane, 1, sample % rows)];
      return { at, sign, arms };
    })
    .filter(({ at }) => at.every(isInside));
}

/**
 * Where a stripe ends, the other phase forks around it, and the two are one dislocation. So each end takes up the
 * nearest fork that faces it, and a droplet takes up two.
 */
function marksOf(plane: Plane, knots: readonly Knot[], period: number): Mark[] {
  const [tips, forks] = [knots.filter(({ arms }) => arms < 2), knots.filter(({ arms }) => arms > 2)];
  const free = new Map(knots.map((knot) => [knot, Math.abs(knot.arms - 2)]));
  const pairs = tips.flatMap((tip) =>
    forks
      .map((fork) => ({ tip, fork, distance: distanceIn(plane, tip.at, fork.at) }))
      .filter(({ fork, distance }) => fork.sign !== tip.sign && distance <= FACING * period),
  );
  for (const { tip, fork } of pairs.sort((a, b) => a.distance - b.distance)) {
    const taken = Math.min(...[tip, fork].map((knot) => free.get(knot) as number));
    for (const knot of [tip, fork]) free.set(knot, (free.get(knot) as number) - taken);
  }
  // Thinning may split one crossing into two forks.
  const junctions: Knot[] = [];
  for (const fork of forks.filter((each) => free.get(each)))
    if (junctions.every(({ at }) => distanceIn(plane, at, fork.at) > period / 2)) junctions.push(fork);
  return [
    ...tips.map(
      (tip): Mark => ({ kind: tip.arms === 0 ? 'droplet' : free.get(tip) ? 'end' : 'dislocation', at: tip.at }),
    ),
    ...junctions.map(({ at }): Mark => ({ kind: 'junction', at })),
  ];
}

/** Nothing unless stripes fill the plane. `thinner` is the share of it that the lesser phase has. */
export function readStripes(given: Plane, period: number, thinner: number): Mark[] | undefined {
  const cell = (thinner * period) / SAMPLES_PER_WIDTH;
  const sides = given.lengths.map((length) => Math.max(4, length / cell));
  if (!(product(sides) <= MOST_SAMPLES)) return undefined;
  const plane = resample(given, sides.map(fastSize));
  const { shape, values } = plane.walls ? mirrored(plane) : plane;
  const ring = ringOf(shape);
  const samplesPerPeriod = period * Math.sqrt(product(plane.shape) / product(plane.lengths));
  const knots: Knot[][] = [];
  for (const sign of [-1, 1]) {
    const skeleton = skeletonOf(values, sign, ring, SHORTEST_BRANCH * samplesPerPeriod);
    if (!fillsPlane(skeleton, values, sign)) return undefined;
    knots.push(knotsOf(plane, skeleton, shape[1], sign, period));
  }
  const marks = marksOf(plane, knots.flat(), period);
  return marks.length * period ** 2 <= MOST_DEFECTS * product(plane.lengths) ? marks : undefined;
}
