// Signs that an array is not one field, but several moments of one.
import { differenceNorms } from '../field/statistics.ts';
import { type Grid, largestOf, slicesAlong, stepsAlong } from './slices.ts';

/** How many square frames lie one after another along axis 0, if it looks so. */
export function stackedFramesIn(grid: Grid): number | undefined {
  const { shape, values } = grid;
  const [rows, side] = shape;
  const frames = rows / side;
  if (!(Number.isInteger(frames) && frames >= 2) || shape.slice(1).some((each) => each !== side)) return undefined;
  const size = values.length / frames;
  const [before, last] = [values.subarray(-2 * size, -size), values.subarray(-size)];
  const change = differenceNorms(before, last).l2;
  const { at } = slicesAlong(grid, 0);
  const within = largestOf([1, 2, 3].map((quarter) => differenceNorms(at(-side), at(-((quarter * side) >> 2))).l2));
  if (change < within / 2) return frames;
  // Frames that still change much are told by the jumps between them.
  const steps = stepsAlong(grid, 0)
    .slice(0, -1)
    .map(({ l2 }) => l2);
  const breaks = steps.filter((step, at) => (at + 1) % side === 0 && step > 3 * Math.max(steps[at - 1], steps[at + 1]));
  return breaks.length > 0 && 2 * breaks.length >= frames - 1 ? frames : undefined;
}

/** An axis that does not come back to its start, and changes much faster there than at its end, as a run that settles. */
export function timeLikeAxis(grid: Grid): number | undefined {
  const { shape } = grid;
  if (shape.length < 2) return undefined;
  return [0, shape.length - 1].find((axis) => {
    const steps = stepsAlong(grid, axis).map(({ l2 }) => l2);
    const [first, second] = steps;
    const [last, across] = steps.slice(-2);
    // At a wall the field levels off, so there the first step is well below the second.
    const inside = largestOf(steps.slice(0, -1));
    const settlesAtOnce = first === inside && across > 0.9 * first && first > 10 * last && first > 1e-3;
    return (
      settlesAtOnce || (across > 1.2 * inside && first > 0.7 * second && first > 3 * last && first > 0.02 * across)
    );
  });
}
