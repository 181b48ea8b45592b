// What a field looks like, whatever its units: its noise, its plateaus and the width of its interfaces.
import { filterOf } from '../../field/filter.ts';
import { stridesOf } from '../../field/indexing.ts';
import { rangeOf } from '../../field/statistics.ts';
import { product, type ReducedField } from '../../model/problem.ts';
import { thinned } from '../precision.ts';

/** A plateau holds this share of its side's samples within a window this wide, of the range. A sine puts a third there. */
const PLATEAU = { share: 0.45, window: 0.07 };
/** Of the range. More is smoothed away before anything is measured. */
const SLIGHT_NOISE = 0.005;
/** Beyond this, tanh is too flat to invert. */
const SATURATION = 0.995;

export interface Level {
  /** That of its plateau, or if it has none, its extreme. */
  value: number;
  isFlat: boolean;
  /** The share of the box that is nearer to this level than to the other. */
  share: number;
}

export interface Appearance {
  /** The standard deviation of white noise on the samples. */
  noise: number;
  low: Level;
  high: Level;
  /** Whether there is a pattern under the noise. */
  hasPattern: boolean;
  /** The w of tanh(x/√2w) that fits its interfaces, in the box's units. */
  width: number;
  /** The lesser side's volume over the interfaces' area. */
  thickness: number;
}

function median(values: Float64Array): number {
  return values.toSorted()[values.length >> 1];
}

/** From the fourth difference along the last axis, which a resolved pattern hardly shows in. */
export function noiseOf({ values }: ReducedField): number {
  const fourth = new Float64Array(Math.max(1, values.length - 4)).map((_, at) =>
    Math.abs(values[at] - 4 * values[at + 1] + 6 * values[at + 2] - 4 * values[at + 3] + values[at + 4]),
  );
  return median(thinned(fourth, 20_000)) / (0.6745 * Math.sqrt(70)) || 0;
}

/** Under a Gaussian of one cell. */
function smoothed(field: ReducedField): Float64Array {
  const waves = filterOf(field);
  const term = (axis: number, frequency: number): number => ((2 * Math.PI * frequency) / field.shape[axis]) ** 2;
  return waves.filter(
    field.values,
    waves.symbol(term, (sum) => Math.exp(-sum / 2)),
  );
}

function levelOf(side: Float64Array, extreme: number, range: number, total: number): Level {
  let [start, count] = [0, 0];
  for (let from = 0, to = 0; from < side.length; from++) {
    while (to < side.length && side[to] - side[from] <= PLATEAU.window * range) to++;
    if (to - from > count) [start, count] = [from, to - from];
  }
  const value = side[start + (count >> 1)];
  const isFlat = count >= Math.max(3, PLATEAU.share * side.length) && Math.abs(value - extreme) < 0.15 * range;
  // A plateau nears its value from one side, so without noise the extreme is the better reading.
  const isClean = Math.abs(value - extreme) < 0.01 * range;
  return { value: isFlat && !isClean ? value : extreme, isFlat, share: side.length / total };
}

/** On a tanh, artanh rises at one slope throughout, so even a coarse grid measures it. */
function interfacesOf(
  { shape, lengths }: ReducedField,
  values: Float64Array,
  low: number,
  high: number,
): { width: number; area: number } {
  const middle = (low + high) / 2;
  const depth = (at: number): number =>
    Math.atanh(Math.max(-SATURATION, Math.min(SATURATION, (values[at] - middle) / (high - middle))));
  const strides = stridesOf(shape);
  const spacings = lengths.map((length, axis) => length / shape[axis]);
  const slopes: number[] = [];
  const areas = strides.map((stride, across) => {
    let crossings = 0;
    for (let at = 0; at + stride < values.length; at++) {
      if (values[at] > middle === values[at + stride] > middle) continue;
      const isLast = strides.map((each, axis) => Math.floor(at / each) % shape[axis] === shape[axis] - 1);
      if (isLast[across]) continue;
      crossings++;
      slopes.push(
        Math.hypot(
          ...strides.map((each, axis) => (depth(isLast[axis] ? at - each : at + each) - depth(at)) / spacings[axis]),
        ),
      );
    }
    return (crossings * product(spacings)) / spacings[across];
  });
  return { width: Math.SQRT1_2 / median(Float64Array.from(slopes)), area: Math.hypot(...areas) };
}

export function appearanceOf(field: ReducedField): Appearance {
  const noise = noiseOf(field);
  const raw = rangeOf(field.values);
  const values = noise > SLIGHT_NOISE * (raw.max - raw.min) ? smoothed(field) : field.values;
  const { min, max } = rangeOf(values);
  const sorted = thinned(values, 50_000).toSorted();
  const above = sorted.findIndex((value) => value > (min + max) / 2);
  const split = above < 0 ? sorted.length : above;
  const low = levelOf(sorted.subarray(0, split), min, max - min, sorted.length);
  const high = levelOf(sorted.subarray(split), max, max - min, sorted.length);
  const { width, area } = interfacesOf(field, values, low.value, high.value);
  const thickness = (Math.min(low.share, high.share) * product(field.lengths)) / area;
  return { noise, low, high, width, thickness, hasPattern: max - min > 5 * noise && width > 0 };
}
