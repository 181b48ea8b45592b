// From an array as it was stored to one frame, with its axes in the order x, y, z, w.
import { rearranged, stridesOf } from '../../field/indexing.ts';
import { InputError } from '../../model/errors.ts';
import { GRID_AXIS_NAMES, product } from '../../model/problem.ts';
import { stackedFramesIn, timeLikeAxis } from '../frames.ts';
import type { Candidate } from './candidate.ts';
import type { EvenAxis } from './even-axis.ts';
import { asWord } from './names.ts';
import type { ReadOptions } from './options.ts';
import type { Ruler } from './stored-arrays.ts';

export interface Samples {
  shape: number[];
  values: Float64Array;
  rulers: (EvenAxis | undefined)[];
  isCellData?: boolean;
}

export interface Arranged extends Samples {
  /** Such as "frame 40 of 0 to 40". */
  frame?: string;
  /** What each stored axis was taken for, if that is not x, y, z in order. */
  order?: string;
}

export interface Hints {
  rulers: Ruler[];
  /** How many times the file lists. */
  frames?: number;
  /** MATLAB's users put time last, and Python's first. */
  isTimeLast?: boolean;
}

interface Axis {
  side: number;
  /** "t", "x", "y" and so on, once it is known. */
  role?: string;
  ruler?: EvenAxis;
  isEdges?: boolean;
}

function reshaped(axes: Axis[], shape: number[]): Axis[] {
  const [sides, wanted] = [axes.map(({ side }) => side), shape.filter((side) => side !== 1)];
  if (product(shape) !== product(sides))
    throw new InputError(`It holds ${product(sides)} numbers, but --shape ${shape} needs ${product(shape)}.`);
  if (String(sides) === String(wanted)) return axes;
  // An axis may be split in several; any other change would scramble the samples.
  const cuts = stridesOf(wanted);
  if (!stridesOf(sides).every((stride) => cuts.includes(stride)))
    throw new InputError(
      `Its shape is ${sides.join('×')}, which --shape ${shape} would scramble. Leave it out; --axes y,x exchanges axes.`,
    );
  return wanted.map((side) => ({ side }));
}

function nameAxes(axes: Axis[], names: string[]): void {
  const spatial = names.filter((name) => name !== 't');
  const isValid = new Set(names).size === names.length && spatial.every((name) => GRID_AXIS_NAMES.includes(name));
  if (!isValid || names.length !== axes.length)
    throw new InputError(
      `Its shape is ${axes.map(({ side }) => side).join('×')}, so --axes needs ${axes.length} different letters of t, ${GRID_AXIS_NAMES.join(', ')}.`,
    );
  for (const [at, axis] of axes.entries()) axis.role = names[at];
}

export function frameAmong(count: number, frame: number): number {
  if (frame >= count || frame < -count)
    throw new InputError(`It has ${count} frames. Give --frame from 0 to ${count - 1}, or --frame last.`);
  return (frame + count) % count;
}

function fits({ axis }: Ruler, { side }: Axis): boolean {
  return axis.side === side || axis.side === side + 1;
}

/** Gives each coordinate array its axis: by the mesh, by the user's word, or by its length. */
function attachRulers(axes: Axis[], rulers: readonly Ruler[]): void {
  for (const ruler of rulers) {
    const role = GRID_AXIS_NAMES[ruler.direction];
    const free = axes.filter((axis) => !axis.ruler && (axis.role ?? role) === role && fits(ruler, axis));
    const exact = free.filter(({ side }) => side === ruler.axis.side);
    const possible = ruler.fromEnd
      ? free.filter((axis) => axis === axes.at(-Number(ruler.fromEnd)))
      : exact.length > 0
        ? exact
        : free;
    const differs = (other: Ruler): boolean =>
      other.axis.side === ruler.axis.side && Math.abs(other.axis.spacing / ruler.axis.spacing - 1) > 1e-3;
    if (possible.length > 1 && rulers.some(differs))
      throw new InputError(
        `Nothing shows which of its axes ${asWord(ruler.name)} runs along. Give --axes x,y if it is indexed u[x, y], or --axes y,x if it is u[y, x], as meshgrid makes it.`,
      );
    if (possible.length > 0)
      Object.assign(possible[0], { role, ruler: ruler.axis, isEdges: ruler.axis.side > possible[0].side });
  }
  // A square grid is often saved with one vector for all its axes.
  const [only] = axes.filter(({ ruler }) => ruler);
  if (rulers.length !== 1 || !only) return;
  for (const axis of axes) if (!axis.role && axis.side === only.side) Object.assign(axis, { ...only, role: undefined });
}

function inferTime(axes: Axis[], values: Float64Array, isTimeLast: boolean): Axis[] {
  const shape = axes.map(({ side }) => side);
  const unknown = axes.filter(({ role, ruler }) => !role && !ruler);
  const frames = unknown.includes(axes[0]) ? stackedFramesIn({ shape, values }) : undefined;
  if (frames) return [{ side: frames, role: 't' }, { side: shape[0] / frames }, ...axes.slice(1)];
  if (axes.length === 1 || unknown.length === 0)
    throw new InputError('It holds one frame. Leave out --frame, or say which axis is time, as in --axes t,x,y.');
  const outer = isTimeLast ? [axes[axes.length - 1], axes[0]] : [axes[0], axes[axes.length - 1]];
  const isOdd = (axis: Axis): boolean =>
    axes.length > 2 && new Set(axes.filter((each) => each !== axis).map(({ side }) => side)).size === 1;
  const evident = axes[timeLikeAxis({ shape, values }) ?? -1];
  const time = [evident, ...outer.filter(isOdd), ...outer, ...unknown].find((axis) => unknown.includes(axis)) as Axis;
  time.role = 't';
  return axes;
}

export function arrange(array: Candidate, hints: Hints, options: ReadOptions): Arranged {
  const values = array.read();
  let axes: Axis[] = array.shape
    .map((side, at) => ({ side, ruler: array.rulers?.[at], role: at === array.timeAxis ? 't' : undefined }))
    .filter(({ side }) => side !== 1);
  // One frame of one is no mistake.
  const isLoneFrame =
    [0, -1].includes(options.frame ?? 1) && array.shape[array.timeAxis ?? 0] === 1 && !options.axes && !options.shape;
  if (options.shape) {
    // With a frame chosen, the shape may be that of one frame.
    const frames = values.length / product(options.shape);
    const isOneFrame = options.frame !== undefined && frames > 1 && Number.isInteger(frames);
    axes = reshaped(axes, isOneFrame ? [frames, ...options.shape] : options.shape);
    if (isOneFrame) axes[0].role = 't';
  }
  if (options.axes) nameAxes(axes, options.axes);
  const hasTime = (): boolean => axes.some(({ role }) => role === 't');
  if (!hasTime() && axes.length > Math.max(1, hints.rulers.length)) {
    const listed = axes.filter(({ side, role, ruler }) => side === hints.frames && !role && !ruler);
    const time = listed.at(hints.isTimeLast ? -1 : 0);
    if (time) time.role = 't';
  }
  attachRulers(axes, hints.rulers);
  if (options.frame !== undefined && !hasTime() && !isLoneFrame)
    axes = inferTime(axes, values, Boolean(hints.isTimeLast));

  const time = axes.find(({ role }) => role === 't');
  if (time && options.frame === undefined)
    throw new InputError(
      `It holds ${time.side} frames. Choose one with --frame last, or --frame 0 to ${time.side - 1}.`,
    );
  const frame = time ? frameAmong(time.side, options.frame ?? 0) : 0;
  const unused = GRID_AXIS_NAMES.filter((name) => !axes.some(({ role }) => role === name));
  const roles = axes.map(({ role }) => role ?? unused.shift() ?? '?');
  const strides = stridesOf(axes.map(({ side }) => side));
  const rank = (at: number): number => [...GRID_AXIS_NAMES, '?'].indexOf(roles[at]);
  const order = [...axes.keys()].filter((at) => axes[at] !== time).sort((a, b) => rank(a) - rank(b));
  const shape = order.map((at) => axes[at].side);
  const isAsStored = !time && order.every((at, place) => at === place);
  const start = time ? frame * strides[axes.indexOf(time)] : 0;
  return {
    shape,
    values: isAsStored
      ? values
      : rearranged(values.subarray(start), shape, (axis, index) => index * strides[order[axis]]),
    rulers: order.map((at) => axes[at].ruler),
    isCellData: array.isCellData || axes.some(({ isEdges }) => isEdges),
    frame: time && `frame ${frame} of 0 to ${time.side - 1}`,
    order: isAsStored ? undefined : roles.join(','),
  };
}
