import { reduce } from '../functional/reduced.ts';
import { type Problem, wallsOf } from '../model/problem.ts';
import type { Random } from '../model/random.ts';
import { coordinatesAlong, sobolPoints } from './points.ts';

// A start that lies beyond the barrier around a metastable uniform state, which no random network could cross.

const QUANTILE_POINTS = 4096;
/** In widths: a ball that comes nearer than this to its own images would join them. */
const LEAST_GAP = 4;

interface Ball {
  axes: number[];
  /** In box periods, for each of them. */
  centres: number[];
}

function radiiAt({ domain: { dim, lengths } }: Problem, { axes, centres }: Ball, points: Float64Array): Float64Array {
  const squares = new Float64Array(points.length / dim);
  for (const [place, axis] of axes.entries()) {
    const coordinates = coordinatesAlong(points, dim, axis);
    for (let at = 0; at < squares.length; at++)
      squares[at] += (lengths[axis] * (coordinates[at] - centres[place])) ** 2;
  }
  return squares.map(Math.sqrt);
}

/**
 * One phase gathered into a ball, with the problem's mass, in the reduced variable. Its axes are drawn at random, and
 * without `count`, so is their number, among those that leave it room. Between walls, it is mostly centred on one.
 */
export function drawBall(
  problem: Problem,
  count: number | undefined,
  random: Random,
): { axes: number[]; target(points: Float64Array): Float64Array } {
  const { dim, lengths } = problem.domain;
  const { mass, width } = reduce(problem);
  const order = lengths
    .map((_, axis) => ({ axis, key: random.uniform() }))
    .sort((a, b) => a.key - b.key)
    .map(({ axis }) => axis);
  const centres = order.map((axis) => (wallsOf(problem)?.[axis] && random.uniform() < 0.75 ? 0 : 0.5));
  // Near an even mixture, either phase can be the one inside.
  const lesser = mass < 0 ? 1 : -1;
  const inside = Math.abs(mass) < 0.2 && random.uniform() < 0.5 ? -lesser : lesser;
  const share = Math.min(0.99, Math.max(0.01, (1 + inside * mass) / 2));
  const points = sobolPoints(dim, QUANTILE_POINTS, random);
  const balls = order.map((_, last) => {
    const ball = { axes: order.slice(0, last + 1), centres };
    const edge = radiiAt(problem, ball, points).sort()[Math.floor(share * QUANTILE_POINTS)];
    const room = Math.min(...ball.axes.map((axis, place) => (1 - centres[place]) * lengths[axis]));
    return { ...ball, edge, hasRoom: last === 0 || 2 * (room - edge) >= LEAST_GAP * width };
  });
  const choices = count ? [balls[Math.min(count, dim) - 1]] : balls.filter(({ hasRoom }) => hasRoom);
  const ball = choices[Math.floor(random.uniform() * choices.length)];
  const target = (at: Float64Array): Float64Array =>
    radiiAt(problem, ball, at).map((radius) => inside * Math.tanh((ball.edge - radius) / (Math.SQRT2 * width)));
  return { axes: ball.axes, target };
}
