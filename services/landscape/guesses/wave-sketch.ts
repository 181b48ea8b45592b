import { sumOverAxes } from '../../field/indexing.ts';
import { reduce } from '../../functional/reduced.ts';
import { wellCurvature } from '../../functional/well.ts';
import { firstSample, type Problem, product, wallsOf } from '../../model/problem.ts';
import type { Sketch } from './family.ts';
import type { Painter } from './painting.ts';
import { FURTHEST_MEAN, separated } from './phases.ts';

/** The phase that forms spots: the one towards which the well softens. */
function spotSign(problem: Problem): number {
  const { well, mass } = reduce(problem);
  return wellCurvature(well, mass + 0.01) > wellCurvature(well, mass - 0.01) ? -1 : 1;
}

/** A domain wherever these waves crest together, as they do at `origin`. */
export function waveSketch(
  problem: Problem,
  waves: number[][],
  origin: readonly number[] = [],
  paint?: Painter,
): Sketch {
  const { lengths } = problem.domain;
  const walls = wallsOf(problem);
  // Such a sum has a slope of about 1, like a distance.
  const scale = (paint ? 1 : spotSign(problem)) / Math.sqrt(waves.flat().reduce((sum, each) => sum + each ** 2 / 2, 0));
  return {
    axes: [...lengths.keys()].filter((axis) => waves.some((wave) => wave[axis] !== 0)),
    draw(shape) {
      const placeOf = (axis: number, index: number): number =>
        ((index + firstSample({ walls }, axis)) * lengths[axis]) / shape[axis] - (origin[axis] ?? 0);
      const depth = new Float64Array(product(shape));
      for (const wave of waves) {
        const angles = sumOverAxes(shape, (axis, index) => wave[axis] * placeOf(axis, index));
        for (let at = 0; at < depth.length; at++) depth[at] += scale * Math.cos(angles[at]);
      }
      if (paint) return paint(depth);
      return separated(problem, depth, Math.max(-FURTHEST_MEAN, Math.min(FURTHEST_MEAN, reduce(problem).mass)));
    },
  };
}
