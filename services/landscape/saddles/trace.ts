import { energyOn } from '../../energy/choose.ts';
import { resample } from '../../field/series.ts';
import { differenceNorms } from '../../field/statistics.ts';
import { energyFromReduced, fromReduced, toReduced, unitsOf } from '../../functional/reduced.ts';
import { fastSize } from '../../model/grid.ts';
import type { Field, Problem, ReducedField, Samples } from '../../model/problem.ts';
import type { PathPoint, Transition, TransitionPath } from '../../model/transitions.ts';
import { copyOf } from '../../native/vectors.ts';
import type { Limits } from '../descent/relax.ts';
import { followSide, type OnPoint } from './follow.ts';

// A transition's whole path, followed again to be looked at.

const FRAMES_A_SIDE = 12;
/** Frames are stored on at most this many points. */
const FRAME_POINTS = 2 ** 19;

export interface Traced extends Omit<TransitionPath, keyof Transition | 'grid'> {
  /** One for each of `frames`, in the user's variable. */
  fields: Field[];
}

interface Side {
  points: PathPoint[];
  frames: { point: number; field: Field }[];
}

function frameShape({ shape, values }: Samples): number[] {
  const scale = (FRAME_POINTS / values.length) ** (1 / shape.length);
  return scale >= 1 ? shape : shape.map((side) => fastSize(scale * side));
}

/** From the saddle outwards. The path's length is not known until its end, so frames are thinned as it grows. */
async function traceSide(problem: Problem, saddle: ReducedField, side: number, limits: Limits): Promise<Side> {
  const points: PathPoint[] = [];
  let kept: Side['frames'] = [];
  let spacing = 0;
  const last = copyOf(saddle.values);
  const along = ({ point }: Side['frames'][number]): number => points[point].distance;
  const frameHere = (): Side['frames'][number] => ({
    point: points.length - 1,
    field: fromReduced(problem, resample({ ...saddle, values: copyOf(last) }, frameShape(saddle))),
  });
  const nearestTo = (count: number): Side['frames'] => {
    const length = along(kept[kept.length - 1]);
    const nearest = (place: number): Side['frames'][number] =>
      kept.reduce((best, each) =>
        Math.abs(along(each) - (length * place) / count) < Math.abs(along(best) - (length * place) / count)
          ? each
          : best,
      );
    return [...new Set(Array.from({ length: count + 1 }, (_, place) => nearest(place)))];
  };
  const note: OnPoint = (values, energy) => {
    const distance = (points.at(-1)?.distance ?? 0) + unitsOf(problem).field * differenceNorms(values, last).l2;
    points.push({ distance, energy: energyFromReduced(problem, energy) });
    last.set(values);
    if (kept.length === 0 || distance >= along(kept[kept.length - 1]) + spacing) kept.push(frameHere());
    if (kept.length <= 3 * FRAMES_A_SIDE) return;
    kept = nearestTo(2 * FRAMES_A_SIDE);
    spacing = distance / (3 * FRAMES_A_SIDE);
  };
  note(saddle.values, energyOn(problem, saddle).total());
  await followSide(problem, saddle, side, limits, note);
  kept.push(frameHere());
  return { points, frames: [...nearestTo(FRAMES_A_SIDE).slice(0, -1), kept[kept.length - 1]] };
}

/** From the end of side `firstSide`, over the saddle, to the end of the other. */
export async function tracePath(problem: Problem, stored: Field, firstSide: number, limits: Limits): Promise<Traced> {
  const saddle = toReduced(problem, stored);
  const up = await traceSide(problem, saddle, firstSide, limits);
  const down = await traceSide(problem, saddle, 1 - firstSide, limits);
  const top = up.points.length - 1;
  const middle = up.points[top].distance;
  const frames = [
    ...up.frames.toReversed().map(({ point, field }) => ({ point: top - point, field })),
    ...down.frames.slice(1).map(({ point, field }) => ({ point: top + point, field })),
  ];
  return {
    points: [
      ...up.points.toReversed().map(({ distance, energy }) => ({ distance: middle - distance, energy })),
      ...down.points.slice(1).map(({ distance, energy }) => ({ distance: middle + distance, energy })),
    ],
    saddlePoint: top,
    frames: frames.map(({ point }) => point),
    fields: frames.map(({ field }) => field),
  };
}
