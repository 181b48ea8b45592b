import { wrap } from '../../field/indexing.ts';
import { differenceNorms } from '../../field/statistics.ts';
import type { Alignment } from '../../model/outcomes.ts';
import { type Problem, wallsOf } from '../../model/problem.ts';
import { coordinatesAlong } from '../../ritz/points.ts';

// A first alignment of two sampled fields, from how each varies along one axis at a time.

const BINS = 32;

/** The mean of the values in each slab across an axis. */
function profileOf(coordinates: Float64Array, values: Float64Array): Float64Array {
  const profile = new Float64Array(BINS);
  for (const [at, value] of values.entries())
    profile[Math.floor(BINS * coordinates[at])] += (value * BINS) / values.length;
  return profile;
}

/** Pairs like axes, the best fit first, each with its flip and shift. Both have their values at the same Sobol points. */
export function placingByProfiles(
  problem: Problem,
  points: Float64Array,
  first: Float64Array,
  second: Float64Array,
): Omit<Alignment, 'negate'> {
  const { dim, lengths } = problem.domain;
  const walls = wallsOf(problem);
  const axes = [...lengths.keys()];
  const [own, wanted] = [first, second].map((values) =>
    axes.map((axis) => profileOf(coordinatesAlong(points, dim, axis), values)),
  );
  const fits = axes.flatMap((axis) =>
    axes
      .filter((from) => lengths[from] === lengths[axis] && walls?.[from] === walls?.[axis])
      .flatMap((from) =>
        Array.from({ length: walls?.[axis] ? 2 : 2 * BINS }, (_, at) => {
          const [flip, bins] = [at % 2 === 1, at >> 1];
          const moved = own[axis].map((_value, bin) => own[axis][wrap((flip ? BINS - 1 - bin : bin) + bins, BINS)]);
          return { axis, from, flip, shift: bins / BINS, gap: differenceNorms(moved, wanted[from]).l2 };
        }),
      ),
  );
  const chosen: typeof fits = [];
  for (const fit of fits.sort((a, b) => a.gap - b.gap))
    if (!chosen.some(({ axis, from }) => axis === fit.axis || from === fit.from)) chosen.push(fit);
  chosen.sort((a, b) => a.axis - b.axis);
  return {
    order: chosen.map(({ from }) => from),
    flips: chosen.map(({ flip }) => flip),
    shift: chosen.map(({ shift }) => shift),
  };
}
