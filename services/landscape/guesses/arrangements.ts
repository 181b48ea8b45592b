// Three or more phases, each in one piece or two. The last of a mixture surrounds the others.

import { sumOverAxes } from '../../field/indexing.ts';
import { hasMass, type Mixture, mixtureOf, pairsOf } from '../../functional/mixtures.ts';
import { type Problem, wallsOf } from '../../model/problem.ts';
import type { Family, Sketch } from './family.ts';
import { holdsOneDomain } from './nuclei.ts';
import { carved, ordersOf, reordered } from './painting.ts';
import { distancesFrom, distinctAxes, gapFrom, shiftsOf } from './places.ts';

/** The share of their promise that arrangements keep, and how many are tried. */
const NEEDLESS_THIRD = { share: 0.3, count: 2 };
const PLACES = 3;
const MOST_SKETCHES = 18;

/** Depths about one centre. Bands lie across one axis, and `ahead` moves the centre along that, in sides of the box. */
interface Shapes {
  ball(ahead?: number): Float64Array;
  band(ahead?: number): Float64Array;
  /** A band at right angles to the others. */
  crossing(): Float64Array;
  /** It rises steadily across the bands. */
  slope(): Float64Array;
}

interface Arrangement {
  promise: number;
  leastDim: number;
  /** Set if the surrounding phase takes its room first, outside this, and the others share what is inside. */
  within?(shapes: Shapes): Float64Array;
  /** Where the phase of this turn goes. */
  depth(shapes: Shapes, turn: number, shares: readonly number[]): Float64Array;
}

const ARRANGEMENTS: Record<string, Arrangement> = {
  'a core in a shell': { promise: 0.8, leastDim: 2, depth: ({ ball }) => ball() },
  'a drop with its phases side by side': {
    ...{ promise: 0.8, leastDim: 2 },
    ...{ within: ({ ball }) => ball(), depth: ({ slope }) => slope() },
  },
  'a band whose phases alternate': {
    ...{ promise: 0.75, leastDim: 2 },
    ...{ within: ({ band }) => band(), depth: ({ crossing }) => crossing() },
  },
  'a layer inside a layer': { promise: 0.7, leastDim: 1, depth: ({ band }) => band() },
  'a layer of each phase': { promise: 0.7, leastDim: 1, within: ({ band }) => band(), depth: ({ slope }) => slope() },
  'a lens on a layer': {
    ...{ promise: 0.6, leastDim: 2 },
    depth: ({ ball, band }, turn, shares) => (turn === 0 ? ball(shares[1] / 2) : band()),
  },
  'drops apart': { promise: 0.4, leastDim: 2, depth: ({ ball }, turn, shares) => ball(turn / (shares.length - 1)) },
};

function shapesIn(problem: Problem, across: number, centre: number[], shape: number[]): Shapes {
  const axes = [...shape.keys()];
  const about = (seen: number[], ahead: number = 0): Float64Array =>
    distancesFrom(problem, centre.with(across, centre[across] + ahead), seen, shape).map((distance) => -distance);
  return {
    ball: (ahead) => about(axes, ahead),
    band: (ahead) => about([across], ahead),
    crossing: () => about([(across + 1) % axes.length]),
    slope: () =>
      sumOverAxes(shape, (axis, index) => (axis === across ? gapFrom(problem, centre, shape, axis, index) : 0)),
  };
}

function drawn(problem: Problem, { within, depth }: Arrangement, mixture: Mixture, shapes: Shapes): Float64Array {
  const turns = [...mixture.shares.keys()].slice(0, -1);
  const depths = turns.map((turn) => depth(shapes, turn, mixture.shares));
  if (!within) return carved(problem, mixture, depths);
  const outside = within(shapes).map((each) => -each);
  return carved(problem, reordered(mixture, [turns.length, ...turns]), [outside, ...depths]);
}

/** In the middle, and against the walls if there are any. */
function centresOf(problem: Problem): number[][] {
  const walls = wallsOf(problem);
  const middles = shiftsOf(problem, PLACES).map((shift) => shift.map((each) => 0.5 + each));
  return walls ? [middles[0].map((each, axis) => (walls[axis] ? 0 : each)), ...middles] : middles;
}

export const arrangements: Family = {
  propose(problem) {
    if (!hasMass(problem) || !holdsOneDomain(problem) || mixtureOf(problem).phases.length < 3) return [];
    // Where two phases can make up the means, a third mostly adds an interface.
    const { share, count } = pairsOf(problem).length > 0 ? NEEDLESS_THIRD : { share: 1, count: undefined };
    return Object.entries(ARRANGEMENTS)
      .filter(([, { leastDim }]) => leastDim <= problem.domain.dim)
      .slice(0, count)
      .map(([shape, { promise }]) => ({ guess: { kind: 'arrangement', shape, rank: 0 }, promise: share * promise }));
  },
  sketches(problem, { shape: name = '' }) {
    const mixture = mixtureOf(problem);
    if (!Object.hasOwn(ARRANGEMENTS, name) || mixture.phases.length < 3) return [];
    const arrangement = ARRANGEMENTS[name];
    // What shares a room has no inside and outside, so the order of two makes no difference.
    const orders = ordersOf(mixture).filter(
      (_, at) => !arrangement.within || mixture.phases.length > 3 || at % 2 === 0,
    );
    const sketchesAt = (centre: number[], across: number): Sketch[] =>
      orders.map((order) => ({
        draw: (shape) => drawn(problem, arrangement, order, shapesIn(problem, across, centre, shape)),
      }));
    return centresOf(problem)
      .flatMap((centre) => distinctAxes(problem).flatMap((across) => sketchesAt(centre, across)))
      .slice(0, MOST_SKETCHES);
  },
};
