// What a field looks like, whatever its units: its noise, its plateaus and the width of its interfaces.
import { filterOf } from '../../field/filter.ts';
import { coordinatesOf, rearranged, stridesOf } from '../../field/indexing.ts';
import { rangeOf } from '../../field/statistics.ts';
import { product } from '../../model/problem.ts';
import { spreadIndexes, thinned } from '../precision.ts';
import type { Grid } from '../slices.ts';

/** A plateau holds this share of its side's samples within a window this wide, of the range. A sine puts a third there. */
const PLATEAU = { share: 0.45, window: 0.07 };
/** Of the range. More is smoothed away before anything is measured. */
const SLIGHT_NOISE = 0.005;
/** Beyond this, tanh is too flat to invert. */
const SATURATION = 0.995;
/** Interfaces are measured in a window of at most this many samples. */
const WINDOW = 2 ** 18;
const MOST_CROSSINGS = 4000;

export interface Level {
  /** That of its plateau, or if it has none, its extreme. */
  value: number;
  isFlat: boolean;
  /** The share of the box that is nearer to this level than to the other. */
  share: number;
}

/** In the file's own numbers, and in cells, so that it serves every reading. */
export interface Look extends Pick<Appearance, 'low' | 'high' | 'hasPattern'> {
  /** The standard deviation of white noise on the samples. */
  noise: number;
  /** The slope of artanh along each axis, at some of the places where the field crosses its middle. */
  slopes: number[][];
  /** For each axis, the share of the steps along it that cross the middle. */
  crossings: number[];
}

export interface Appearance {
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
function noiseOf({ values }: Grid): number {
  const fourth = Float64Array.from(spreadIndexes(Math.max(1, values.length - 4), 20_000), (at) =>
    Math.abs(values[at] - 4 * values[at + 1] + 6 * values[at + 2] - 4 * values[at + 3] + values[at + 4]),
  );
  return median(fourth) / (0.6745 * Math.sqrt(70)) || 0;
}

/** A small field whole, or the part of a large one round a steep place. */
function windowOf(grid: Grid): Grid {
  const { shape, values } = grid;
  if (values.length <= WINDOW) return grid;
  const strides = stridesOf(shape);
  const steepness = (at: number): number => Math.max(...strides.map((by) => Math.abs(values[at + by] - values[at])));
  const places = spreadIndexes(values.length - strides[0], 20_000);
  const slopes = Float64Array.from(places, steepness);
  const centre = coordinatesOf(places[slopes.indexOf(rangeOf(slopes).max)], shape);
  let sides = shape;
  while (product(sides) > WINDOW) sides = sides.with(sides.indexOf(Math.max(...sides)), Math.max(...sides) >> 1);
  const starts = sides.map((side, axis) => Math.max(0, Math.min(shape[axis] - side, centre[axis] - (side >> 1))));
  return { shape: sides, values: rearranged(values, sides, (axis, index) => (starts[axis] + index) * strides[axis]) };
}

/** Under a Gaussian of one cell. */
function smoothed({ shape, values }: Grid): Float64Array {
  const waves = filterOf({ shape, walls: shape.map(() => true) });
  const term = (axis: number, frequency: number): number => ((2 * Math.PI * frequency) / shape[axis]) ** 2;
  return waves.filter(
    values,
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
function interfacesOf({ shape, values }: Grid, low: number, high: number): Pick<Look, 'slopes' | 'crossings'> {
  const middle = (low + high) / 2;
  const depth = (at: number): number =>
    Math.atanh(Math.max(-SATURATION, Math.min(SATURATION, (values[at] - middle) / (high - middle))));
  const strides = stridesOf(shape);
  const isLast = (at: number, axis: number): boolean =>
    Math.floor(at / strides[axis]) % shape[axis] === shape[axis] - 1;
  const found = strides.map((stride, axis) => {
    const places: number[] = [];
    for (let at = 0; at + stride < values.length; at++)
      if (values[at] > middle !== values[at + stride] > middle && !isLast(at, axis)) places.push(at);
    return places;
  });
  const all = found.flat();
  const slopeAt = (at: number): number[] =>
    strides.map((by, axis) => depth(isLast(at, axis) ? at - by : at + by) - depth(at));
  return {
    slopes: spreadIndexes(all.length, MOST_CROSSINGS).map((index) => slopeAt(all[index])),
    crossings: found.map(({ length }) => length / values.length),
  };
}

export function lookOf(grid: Grid, raw: { min: number; max: number }): Look {
  const noise = noiseOf(grid);
  const isNoisy = noise > SLIGHT_NOISE * (raw.max - raw.min);
  const part = windowOf(grid);
  const window = isNoisy ? { ...part, values: smoothed(part) } : part;
  const { min, max } = isNoisy ? rangeOf(window.values) : raw;
  const sorted = thinned((isNoisy ? window : grid).values, 50_000).toSorted();
  const above = sorted.findIndex((value) => value > (min + max) / 2);
  const split = above < 0 ? sorted.length : above;
  const low = levelOf(sorted.subarray(0, split), min, max - min, sorted.length);
  const high = levelOf(sorted.subarray(split), max, max - min, sorted.length);
  const interfaces = interfacesOf(window, low.value, high.value);
  return { noise, low, high, ...interfaces, hasPattern: max - min > 5 * noise && interfaces.slopes.length > 0 };
}

/** With cells of these sides, in the variable that `mapped` gives. */
export function appearanceOf(look: Look, spacings: readonly number[], mapped: (value: number) => number): Appearance {
  const [low, high] = [look.low, look.high]
    .map((level) => ({ ...level, value: mapped(level.value) }))
    .sort((a, b) => a.value - b.value);
  const size = (parts: number[]): number =>
    Math.sqrt(parts.reduce((sum, part, axis) => sum + (part / spacings[axis]) ** 2, 0));
  return {
    ...{ low, high, hasPattern: look.hasPattern },
    width: Math.SQRT1_2 / median(Float64Array.from(look.slopes, size)),
    thickness: Math.min(low.share, high.share) / size(look.crossings),
  };
}
