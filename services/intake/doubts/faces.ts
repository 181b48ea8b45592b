import { rangeOf } from '../../field/statistics.ts';
import { GRID_AXIS_NAMES, type ReducedField } from '../../model/problem.ts';
import { listed } from '../../model/shape-names.ts';
import { timeLikeAxis } from '../frames.ts';
import { largestOf, sliceOf, stepsAlong } from '../slices.ts';
import { noiseOf } from './appearance.ts';

/** Of the range. A smaller jump heals without changing the state. */
const LEAST_JUMP = 0.1;

/** An interface that lies across the faces is no steeper than those inside, and goes on in the samples beside them. */
function breaksAtFaces(field: ReducedField, axis: number, range: number, noise: number): boolean {
  const steps = stepsAlong(field, axis).map(({ max }) => max);
  const [across, inside] = [steps[steps.length - 1], largestOf(steps.slice(0, -1))];
  if (across <= LEAST_JUMP * range || across <= 1.1 * inside + 2 * noise) return false;
  const [first, second, last, before] = [0, 1, -1, -2].map((index) => sliceOf(field, axis, index));
  const isAbrupt = (value: number, at: number): boolean =>
    Math.abs(value - last[at]) >
    Math.max(across / 2, 5 * Math.abs(value - second[at]), 5 * Math.abs(last[at] - before[at]));
  return across > 2 * inside || first.some(isAbrupt);
}

/** For each axis, whether it is said to be periodic though its opposite faces do not meet. */
export function brokenAxes(field: ReducedField): boolean[] {
  const { min, max } = rangeOf(field.values);
  const noise = noiseOf(field);
  // Rounding on a uniform field is no break.
  return field.shape.map(
    (_, axis) => !field.walls?.[axis] && max - min > 0.01 && breaksAtFaces(field, axis, max - min, noise),
  );
}

export function doubtTime(field: ReducedField): string | undefined {
  const axis = timeLikeAxis(field);
  if (axis === undefined) return undefined;
  return `Axis ${axis} looks like time: it changes fast at first, then settles, and does not join up with itself. Choose one of its ${field.shape[axis]} frames with --frame last.`;
}

export function doubtFaces(field: ReducedField, broken: readonly boolean[], isBalanced: boolean): string | undefined {
  if (!broken.includes(true)) return undefined;
  const axes = listed(GRID_AXIS_NAMES.filter((_, axis) => broken[axis]));
  const each = broken.map((isBroken, axis) => (isBroken || field.walls?.[axis] ? 'no-flux' : 'periodic'));
  const only = each.includes('periodic') ? `, or --boundary ${each} if there are no others` : '';
  const time =
    !isBalanced && broken.length > 1 && (broken[0] || broken.at(-1))
      ? ' If that axis is time, choose a frame with --frame.'
      : '';
  return `Its opposite faces do not meet along ${axes}, so it is not periodic there. If it has walls, give --boundary no-flux${only}.${time}`;
}
