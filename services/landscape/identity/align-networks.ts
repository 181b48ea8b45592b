import { hasNegation } from '../../energy/symmetry/find.ts';
import { differenceNorms } from '../../field/statistics.ts';
import type { Network } from '../../model/network.ts';
import type { Alignment } from '../../model/outcomes.ts';
import { type Problem, wallsOf } from '../../model/problem.ts';
import { Random } from '../../model/random.ts';
import type { Engine } from '../../ritz/engines/engine.ts';
import { coordinatesAlong, sobolPoints } from '../../ritz/points.ts';
import { placingByProfiles } from './profiles.ts';

// The distance between networks on too many axes for a grid. The symmetries of an 8-cube number ten million, so none is
// listed: from a first guess, one axis at a time is shifted, flipped or swapped with another, for as long as that helps.

const POINTS = 1024;
const SHIFTS = 12;
const TRIES = 4;
const MOST_SWEEPS = 6;

/** Axis i of the first network reads coordinate order[i], flipped if flips[i], plus shift[i]. */
type Placing = Alignment;

function changed(placing: Placing, axis: number, flip: boolean, shift: number): Placing {
  return { ...placing, flips: placing.flips.with(axis, flip), shift: placing.shift.with(axis, shift) };
}

/**
 * The least root-mean-square difference that it finds, on scattered points, stopping at one below `enough`. It may miss
 * the best alignment, so it can only err upwards. Both networks are centred, and in the reduced variable.
 */
export async function networkDistance(
  engine: Engine,
  problem: Problem,
  first: Network,
  second: Network,
  enough: number,
): Promise<number> {
  const { dim, lengths } = problem.domain;
  const walls = wallsOf(problem);
  const random = new Random(0, 'align');
  const measurer = async (points: Float64Array): Promise<(placing: Placing) => Promise<number>> => {
    const wanted = await engine.evaluator(second.architecture).values(second.weights, points);
    const [evaluator, moved] = [engine.evaluator(first.architecture), new Float64Array(points.length)];
    return async ({ order, flips, shift, negate }) => {
      for (const [axis, from] of order.entries())
        moved.set(
          coordinatesAlong(points, dim, from).map((at) => (flips[axis] ? 1 - at : at) + shift[axis]),
          (axis * points.length) / dim,
        );
      const values = await evaluator.values(first.weights, moved);
      return differenceNorms(negate ? values.map((value) => -value) : values, wanted).l2;
    };
  };
  const distanceAt = await measurer(sobolPoints(dim, POINTS, random));
  // An alignment is fitted to its points, so its distance is taken on others.
  const many = sobolPoints(dim, 32 * POINTS, random);
  const confirmed = await measurer(many);
  const [own, wanted] = await Promise.all(
    [first, second].map(({ architecture, weights }) => engine.evaluator(architecture).values(weights, many)),
  );
  const axes = [...lengths.keys()];
  let least = Number.POSITIVE_INFINITY;
  for (let attempt = 0; attempt < TRIES && least > enough; attempt++) {
    const negate = hasNegation(problem) && attempt % 2 === 1;
    const signed = negate ? own.map((value) => -value) : own;
    // Profiles show nothing of a pattern that lies askew to every axis, so later tries start blind.
    const blind = {
      order: axes,
      flips: axes.map(() => attempt > 2 && random.uniform() < 0.5),
      shift: axes.map(() => 0),
    };
    let placing: Placing = {
      ...(attempt === 0 || (attempt === 1 && negate) ? placingByProfiles(problem, many, signed, wanted) : blind),
      negate,
    };
    let distance = await distanceAt(placing);
    const consider = async (other: Placing): Promise<void> => {
      const there = await distanceAt(other);
      if (there < distance) [placing, distance] = [other, there];
    };
    for (
      let [sweep, before] = [0, Number.POSITIVE_INFINITY];
      sweep < MOST_SWEEPS && distance > enough / 2 && distance < 0.98 * before;
      sweep++
    ) {
      before = distance;
      for (const axis of axes) {
        for (const other of axes.slice(axis + 1))
          if (lengths[other] === lengths[axis] && walls?.[other] === walls?.[axis])
            await consider({
              ...placing,
              order: placing.order.with(axis, placing.order[other]).with(other, placing.order[axis]),
            });
        const shifts = walls?.[axis] ? 1 : SHIFTS;
        for (let at = 0; at < 2 * shifts; at++)
          await consider(changed(placing, axis, at >= shifts, (at % shifts) / shifts));
        for (let step = 0.5 / SHIFTS; shifts > 1 && step > 0.002; step /= 2)
          for (const sign of [-1, 1])
            await consider(changed(placing, axis, placing.flips[axis], placing.shift[axis] + sign * step));
      }
    }
    least = Math.min(least, await confirmed(placing));
  }
  return least;
}
