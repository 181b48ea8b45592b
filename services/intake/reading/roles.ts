// Which of an array's axes is time and which is x, by the flags, then the file's names, coordinates and settings.
import { InputError } from '../../model/errors.ts';
import { GRID_AXIS_NAMES, product } from '../../model/problem.ts';
import { stackedFramesIn, timeLikeAxis } from '../frames.ts';
import { type Axis, attachEvident, attachRulers, axesOf, nameAxes, type Ruler, reshaped } from './axes.ts';
import type { Candidate } from './candidate.ts';
import { asWord } from './names.ts';
import type { ReadOptions } from './options.ts';
import { orderThatSuits } from './stated/order.ts';
import type { Warn } from './stated/statement.ts';

export interface Hints {
  rulers: Ruler[];
  /** How many times the file lists. */
  frames?: number;
  /** MATLAB's users put time last, and Python's first. */
  isTimeLast?: boolean;
  /** The axis that the file's settings do not count as space. */
  spareAxis(shape: number[]): number | undefined;
  /** The direction of each axis, if its settings show it. */
  order(shape: number[]): number[] | undefined;
}

function inferTime(axes: Axis[], values: Float64Array, isTimeLast: boolean): Axis[] {
  const shape = axes.map(({ side }) => side);
  const unknown = axes.filter(({ role, ruler, label }) => !role && (!ruler || label));
  const frames = unknown.includes(axes[0]) && !axes[0].label ? stackedFramesIn({ shape, values }) : undefined;
  if (frames) return [{ side: frames, role: 't' }, { side: shape[0] / frames }, ...axes.slice(1)];
  if (axes.length === 1 || unknown.length === 0)
    throw new InputError('It holds one frame. Leave out --frame, or say which axis is time, as in --axes t,x,y.');
  const outer = isTimeLast ? [axes[axes.length - 1], axes[0]] : [axes[0], axes[axes.length - 1]];
  const isOdd = (axis: Axis): boolean =>
    axes.length > 2 && new Set(axes.filter((each) => each !== axis).map(({ side }) => side)).size === 1;
  const evident = axes[timeLikeAxis({ shape, values }) ?? -1];
  const time = [
    ...unknown.filter(({ isUneven }) => isUneven),
    evident,
    ...outer.filter(isOdd),
    ...outer,
    ...unknown,
  ].find((axis) => unknown.includes(axis)) as Axis;
  time.role = 't';
  return axes;
}

export const isSpatial = ({ role }: Axis): boolean => role !== undefined && role !== 't';

function shaped(array: Candidate, axes: Axis[], { shape, frame }: ReadOptions, warn: Warn): Axis[] {
  const count = product(array.shape);
  if (!shape) {
    if (!array.isFlattened) return axes;
    const side = Math.round(Math.sqrt(count));
    throw new InputError(
      `It lists ${count} values, x fastest, but not its mesh. Give the counts of cells with x last, as --shape ${side ** 2 === count ? [side, side] : 'NY,NX'} --axes y,x, and the box in --lengths.`,
    );
  }
  // With a frame chosen, the shape may be that of one frame.
  const frames = count / product(shape);
  const isOneFrame = frame !== undefined && frames > 1 && Number.isInteger(frames);
  const result = reshaped(axes, isOneFrame ? [frames, ...shape] : shape);
  if (result !== axes && axes.length > 1 && axes.some(({ ruler }) => ruler))
    warn(
      `The file's coordinates give a grid of ${axes.map(({ side }) => side).join('×')}, and --shape overrules them.`,
    );
  if (isOneFrame) result[0].role = 't';
  if (array.isFlattened) for (const [at, axis] of result.toReversed().entries()) axis.role = GRID_AXIS_NAMES[at];
  return result;
}

/** Beside x and y, an axis with some other name may be space, or may count frames or runs. */
function placeStranger(axes: Axis[], { frame }: ReadOptions): void {
  const stranger = axes.find(({ label, role }) => label && !role);
  if (!stranger || !axes.some(isSpatial)) return;
  const hasTime = axes.some(({ role }) => role === 't');
  if (!hasTime && frame !== undefined) {
    stranger.role = 't';
    return;
  }
  const unused = GRID_AXIS_NAMES.filter((name) => !axes.some(({ role }) => role === name));
  const asSpace = axes.map(({ role }) => role ?? unused.shift());
  const otherwise = hasTime ? 'Otherwise save one field by itself.' : 'If it counts frames, give --frame last.';
  const ifSpace = stranger.isUneven || stranger.side < 4 ? '' : ` If it is space, give --axes ${asSpace}.`;
  const advice = hasTime ? `${ifSpace} ${otherwise}` : ` ${otherwise}${ifSpace}`;
  throw new InputError(
    `Its axis ${asWord(stranger.label ?? '')}, of ${stranger.side} samples, is not named as space.${advice}`,
  );
}

/** Where no axis has a name, the file's counts or sides may show which is x. */
function orderBySettings(axes: Axis[], hints: Hints, { lengths, axes: given }: ReadOptions): void {
  const space = axes.filter(({ role }, at) => (given?.[at] ?? role) !== 't');
  if (space.length < 2 || space.some(isSpatial)) return;
  const shape = space.map(({ side }) => side);
  const order = hints.order(shape);
  // Sides that the user gave in the array's own order keep to it.
  const isKept = !given && lengths?.length === shape.length && orderThatSuits(lengths, shape)?.[0] === 0;
  if (order && !(isKept && order[0] !== 0))
    for (const [at, axis] of space.entries()) axis.role = GRID_AXIS_NAMES[order[at]];
}

export function axesWithRoles(
  array: Candidate,
  values: Float64Array,
  hints: Hints,
  options: ReadOptions,
  warn: Warn,
): Axis[] {
  const stored = axesOf(array);
  // One frame of one is no mistake.
  const lone = stored.find(({ role }) => role === 't') ?? stored[0];
  const isLoneFrame = [0, -1].includes(options.frame ?? 1) && lone?.side === 1 && !options.axes && !options.shape;
  let axes = shaped(
    array,
    stored.filter(({ side }) => side !== 1),
    options,
    warn,
  );
  const loose = attachEvident(axes, hints.rulers);
  if (options.axes) {
    orderBySettings(axes, hints, options);
    nameAxes(axes, options.axes, warn);
  }
  const hasTime = (): boolean => axes.some(({ role }) => role === 't');
  if (!hasTime() && axes.length > Math.max(1, hints.rulers.length)) {
    const listed = axes.filter(({ side, role, ruler }) => side === hints.frames && !role && !ruler);
    const time = listed.at(hints.isTimeLast ? -1 : 0) ?? axes[hints.spareAxis(axes.map(({ side }) => side)) ?? -1];
    if (time && !time.role) time.role = 't';
  }
  attachRulers(axes, loose, hints.rulers);
  placeStranger(axes, options);
  if (options.frame !== undefined && !hasTime() && !isLoneFrame)
    axes = inferTime(axes, values, Boolean(hints.isTimeLast));
  orderBySettings(axes, hints, { lengths: options.lengths });
  const uneven = axes.find(({ role, isUneven }) => isUneven && role !== 't');
  if (uneven)
    throw new InputError(
      `Its coordinates along axis ${asWord(uneven.label ?? String(axes.indexOf(uneven)))} are not evenly spaced. Resample the field onto an even grid.`,
    );
  return axes;
}
