// From an array as it was stored to one frame, with its axes in the order x, y, z, w.
import { rearranged, stridesOf } from '../../field/indexing.ts';
import { InputError } from '../../model/errors.ts';
import { GRID_AXIS_NAMES } from '../../model/problem.ts';
import type { Candidate } from './candidate.ts';
import type { EvenAxis } from './even-axis.ts';
import type { ReadOptions } from './options.ts';
import { axesWithRoles, type Hints, isSpatial } from './roles.ts';
import type { Warn } from './stated/statement.ts';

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
  /** The file's letter for each axis, such as x and z for a plane. */
  letters: string[];
  /** Whether the file or the user said which axis is x. */
  isOrderKnown: boolean;
  /** Where each axis was stored, among those of space. */
  storedAt: number[];
}

export function frameAmong(count: number, frame: number): number {
  if (frame >= count || frame < -count)
    throw new InputError(`It has ${count} frames. Give --frame from 0 to ${count - 1}, or --frame last.`);
  return (frame + count) % count;
}

export function arrange(array: Candidate, hints: Hints, options: ReadOptions, warn: Warn): Arranged {
  const values = array.read();
  const axes = axesWithRoles(array, values, hints, options, warn);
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
    letters: order.map((at) => roles[at]),
    isOrderKnown: axes.filter(isSpatial).length > Number(order.length > 1),
    storedAt: order.map((at) => order.filter((other) => other < at).length),
  };
}
