// Which stored values NetCDF's conventions mark as missing.
import { rangeOf } from '../../field/statistics.ts';
import { type NumberType, widthOf } from '../bytes/numbers.ts';
import type { Entry } from './entries.ts';

const FLOAT_FILL = 1.875 * 2 ** 122;
/** What NetCDF leaves where nothing was written, unless `_FillValue` says otherwise. */
const DEFAULT_FILLS: Partial<Record<NumberType, number>> = {
  i1: -127,
  u1: 255,
  i2: -32767,
  u2: 65535,
  i4: -2147483647,
  u4: 4294967295,
  i8: -(2 ** 63),
  u8: 2 ** 64,
  f4: FLOAT_FILL,
  f8: FLOAT_FILL,
};
/** A solver may overshoot the range that it declares by this share of it. */
const OVERSHOOT = 0.1;

export interface Mark {
  quote: string;
  matches(value: number): boolean;
}

/** A field packed into the whole range of its type reaches the default fill too, but gradually. */
function isReached(stored: Float64Array, fill: number, type: NumberType): boolean {
  const { min, max } = rangeOf(stored.filter((value) => value !== fill));
  const isByte = widthOf(type) === 1;
  if (min === max) return isByte;
  let [within, onto] = [0, 0];
  for (let at = 1; at < stored.length; at++) {
    const step = Math.abs(stored[at] - stored[at - 1]);
    if (stored[at] === fill || stored[at - 1] === fill) onto = Math.max(onto, step);
    else within = Math.max(within, step);
  }
  const gap = Math.max(min - fill, fill - max);
  return gap <= (isByte ? 0.1 : 0.002) * (max - min) && onto <= 1.1 * within;
}

/** In plain HDF5, an integer has no default fill. */
export function marksOf({ attributes, type = 'f8' }: Entry, isNetCdf: boolean, stored: Float64Array): Mark[] {
  const numbers = (name: string): number[] => (attributes.get(name) ?? []).map(Number);
  const markOf = (quote: string, mark: number): Mark => {
    const exact = type === 'f4' ? Math.fround(mark) : mark;
    return { quote, matches: (value) => value === exact || (Number.isNaN(exact) && Number.isNaN(value)) };
  };
  const marks = ['_FillValue', 'missing_value'].flatMap((name) =>
    numbers(name).map((mark) => markOf(`${name} = ${mark}`, mark)),
  );
  const fill = attributes.has('_FillValue') || (!isNetCdf && type[0] !== 'f') ? undefined : DEFAULT_FILLS[type];
  if (fill !== undefined && stored.includes(fill) && (type[0] === 'f' || !isReached(stored, fill, type)))
    marks.push(markOf(`${fill}, NetCDF's default fill value for its type`, fill));
  const [low, high] = [...numbers('valid_range'), ...numbers('valid_min'), ...numbers('valid_max')];
  if (high > low && !attributes.has('_Unsigned')) {
    const slack = OVERSHOOT * (high - low);
    const matches = (value: number): boolean => value < low - slack || value > high + slack;
    // Some writers give the range of the unpacked values, which would exclude nearly all.
    if (stored.filter(matches).length < stored.length / 2)
      marks.push({ quote: `a valid range of ${low} to ${high}`, matches });
  }
  return marks;
}
