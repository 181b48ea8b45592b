import { energyOn } from '../../energy/choose.ts';
import type { BoxEnergy, Space } from '../../energy/energy.ts';
import { MEMORY } from '../../energy/grid-energy.ts';
import { mendMasses } from '../../energy/held.ts';
import { isNearlyUniform } from '../../energy/uniform.ts';
import { resample } from '../../field/series.ts';
import { align } from '../../field/symmetry.ts';
import type { Front } from '../../model/jobs.ts';
import { type Problem, product, type ReducedField } from '../../model/problem.ts';
import { Random } from '../../model/random.ts';
import { isConfined } from '../../model/walls.ts';
import { copyOf, type Vector } from '../../native/vectors.ts';
import { minimize } from '../../optimize/lbfgs.ts';
import { COARSE_RESIDUAL, coarseShape } from '../descent/from-rough.ts';
import type { Refinement } from '../descent/relax.ts';
import { alignmentOfRank } from '../identity/align-states.ts';
import { comparable } from '../identity/comparable.ts';
import { growingBall } from './balls.ts';
import { climb } from './climb.ts';
import { frontPath } from './fronts.ts';
import type { Searcher } from './modes.ts';
import { type Chain, relaxString, tangentAt, topsOf } from './string.ts';

// The transition states between two minimizers.

const MOST_CLOSE_UPS = 3;
const APPROACH = { tolerance: 3 * COARSE_RESIDUAL, maxSteps: 60, isPreliminary: true };

/** The second field, turned and moved against the first. */
export function alignedEnd(problem: Problem, first: ReducedField, second: ReducedField, rank: number): ReducedField {
  const { shape } = first;
  // Each top of a path has a run of its own, and they must all string the same one.
  const random = new Random(rank, 'alignment');
  const alignment = alignmentOfRank(problem, comparable(second, 1e-3), comparable(first, 1e-3), rank, random);
  return align(second, alignment, shape);
}

/** A barrier can lie within one image of an end. The stretch there is strung more finely, until its top shows. */
function closeUp(energy: BoxEnergy, whole: Chain, place: number): { chain: Chain; top: number } | undefined {
  let [chain, top] = [whole, place];
  for (let count = 0; top === 0 || top === chain.images.length - 1; count++) {
    if (count === MOST_CLOSE_UPS) return undefined;
    const stretch = top === 0 ? chain.images.slice(0, 2) : chain.images.slice(-2);
    chain = relaxString(energy, stretch);
    [top] = topsOf(chain);
  }
  return { chain, top };
}

/** A blend of two uniform fields would stay uniform, and pass far above the nucleus. */
function firstPath(problem: Problem, ends: readonly ReducedField[], front?: Front): Vector[] {
  if (front) return frontPath(problem, ends, front);
  if (!ends.every((end) => isNearlyUniform(end))) return ends.map(({ values }) => values);
  const [first, second] = ends.map((end) => energyOn(problem, end).total());
  return first >= second ? growingBall(problem, ends) : growingBall(problem, ends.toReversed()).reverse();
}

/** Climbs on the string's own grid while the forces are far above its pull. It gives the place and the mode to go on from. */
async function approach(
  searcher: Searcher,
  space: Space,
  [top, tangent]: Vector[],
  shape: number[],
): Promise<Vector[]> {
  if (isConfined(searcher.problem) || product(space.field.shape) > product(shape) / 2) return [top, tangent];
  const near = await climb({ ...searcher, limits: APPROACH }, space.fieldAt(top), [copyOf(tangent)]);
  return near.outcome === 'converged' ? [near.field.values, ...near.modes] : [top, tangent];
}

export interface Crest {
  /** How many tops the path has. Between two lies another minimizer. */
  tops: number;
  /** Absent if the top that was asked for is not there, or cannot be told from an end. */
  saddle?: Refinement;
}

/** Strings a path between ends that are aligned on one grid, and climbs from its top of this rank to a saddle. */
export async function saddleBetween(
  searcher: Searcher,
  ends: readonly ReducedField[],
  rank: number,
  front?: Front,
): Promise<Crest> {
  const { problem } = searcher;
  const { shape } = ends[0];
  const coarse = ends.map((end) => resample(end, coarseShape(problem, shape)));
  const energy = energyOn(problem, coarse[0], 'rough');
  // The coarse grid has minimizers of its own, and the way down to them would pass for a barrier.
  const { space } = energy;
  const rested = coarse.map((end) => space.unknownsOf(end));
  for (const x of rested) {
    space.mendMasses?.(x);
    await minimize(energy, x, { memory: MEMORY, maxSteps: 20, tolerance: COARSE_RESIDUAL, reach: 0.1 });
  }
  const path = firstPath(
    problem,
    rested.map((x) => space.fieldAt(x)),
    front,
  );
  const images = path.map((values) => space.unknownsOf({ ...coarse[0], values }));
  if (front) for (const image of images) mendMasses(space, image);
  const whole = relaxString(energy, images);
  const tops = topsOf(whole);
  const near = rank < tops.length && closeUp(energy, whole, tops[rank]);
  if (!near) return { tops: tops.length };
  const { chain, top } = near;
  const [place, mode] = await approach(searcher, space, [chain.images[top], tangentAt(chain, top)], shape);
  const [start, tangent] = [place, mode].map((values) => resample(space.fieldAt(values), shape));
  return { tops: tops.length, saddle: await climb(searcher, start, [copyOf(energyOn(problem, tangent).space.origin)]) };
}
