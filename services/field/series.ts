import { componentCount, product, type Samples } from '../model/problem.ts';
import { EXACT } from './chart/exact.ts';
import { eachComponent } from './components.ts';
import { type Fourier, fourierOf, signedFrequency } from './fourier.ts';
import { gather, offsetTable, stridesOf, sumOverAxes, wrap } from './indexing.ts';
import { resampleBetweenWalls } from './walls.ts';

/**
 * A real field as Σ cₖ exp(2πi k·x), x in box periods, with |kᵢ| ≤ reach[i] and no grid.
 * Coefficients run from −reach to reach on every axis, so entry `last − i` is the conjugate of entry i.
 */
export interface Series {
  reach: number[];
  re: Float64Array;
  im: Float64Array;
}

export function sidesOf(reach: readonly number[]): number[] {
  return reach.map((each) => 2 * each + 1);
}

/** Where each coefficient with k₀ ≥ 0 falls in a grid's spectrum. */
function spectrumOffsets(reach: readonly number[], shape: readonly number[]): Int32Array {
  const strides = stridesOf(shape);
  return offsetTable([reach[0] + 1, ...sidesOf(reach).slice(1)], (axis, index) =>
    axis === 0 ? index * strides[0] : wrap(index - reach[axis], shape[axis]) * strides[axis],
  );
}

/** For each axis, an upper bound on the power at each |k| along it, from a transformed grid. */
function spectrumProfiles({ shape, modeShape, re, im, size }: Fourier): Float64Array[] {
  const profiles = shape.map((side) => new Float64Array(Math.floor(side / 2) + 1));
  // Summed over the last axis, then over the one before, and so on.
  let powers = new Float64Array(re.length);
  const scale = 2 / size ** 2;
  for (let at = 0; at < re.length; at++) powers[at] = scale * (re[at] * re[at] + im[at] * im[at]);
  for (let axis = shape.length - 1; axis >= 0; axis--) {
    const side = modeShape[axis];
    const byIndex = new Float64Array(side);
    const rest = new Float64Array(powers.length / side);
    for (let row = 0, at = 0; row < rest.length; row++) {
      let sum = 0;
      for (let index = 0; index < side; index++, at++) {
        byIndex[index] += powers[at];
        sum += powers[at];
      }
      rest[row] = sum;
    }
    for (const [index, power] of byIndex.entries())
      profiles[axis][Math.abs(signedFrequency(index, shape[axis]))] += power;
    powers = rest;
  }
  return profiles;
}

/**
 * The trigonometric interpolant of a field. A Nyquist mode is shared between its two signs. With
 * `negligible`, the highest modes of each axis are left out, as far as they hold at most that power.
 */
export function seriesOf(field: Samples, negligible?: number): Series {
  const { shape } = field;
  const fourier = fourierOf(shape);
  fourier.forward(field.values);
  const reach =
    negligible === undefined
      ? shape.map((side) => Math.floor(side / 2))
      : reachHolding(spectrumProfiles(fourier), negligible);
  const offsets = spectrumOffsets(reach, shape);
  const halvings = offsetTable([reach[0] + 1, ...sidesOf(reach).slice(1)], (axis, index) =>
    Number(2 * Math.abs(axis === 0 ? index : index - reach[axis]) === shape[axis]),
  );
  const count = product(sidesOf(reach));
  const re = new Float64Array(count);
  const im = new Float64Array(count);
  for (let from = 0, to = count - offsets.length; to < count; from++, to++) {
    const scale = 1 / (fourier.size * (1 << halvings[from]));
    re[to] = re[count - 1 - to] = scale * fourier.re[offsets[from]];
    im[to] = scale * fourier.im[offsets[from]];
    im[count - 1 - to] = -im[to];
  }
  return { reach, re, im };
}

export function truncate(series: Series, limit: readonly number[]): Series {
  const reach = series.reach.map((each, axis) => Math.min(each, limit[axis]));
  if (reach.every((each, axis) => each === series.reach[axis])) return series;
  const strides = stridesOf(sidesOf(series.reach));
  const offsets = offsetTable(
    sidesOf(reach),
    (axis, index) => (index - reach[axis] + series.reach[axis]) * strides[axis],
  );
  return { reach, re: gather(series.re, offsets), im: gather(series.im, offsets) };
}

/** Samples the modes that the grid can hold. */
export function synthesize(series: Series, shape: readonly number[]): Float64Array {
  const { reach, re, im } = truncate(
    series,
    shape.map((side) => Math.floor(side / 2)),
  );
  const fourier = fourierOf(shape);
  fourier.re.fill(0);
  fourier.im.fill(0);
  const offsets = spectrumOffsets(reach, shape);
  // The inverse transform counts the Nyquist plane of axis 0 once, but it stands for two.
  const nyquistStart = 2 * reach[0] === shape[0] ? offsets.length - re.length / (shape[0] + 1) : offsets.length;
  for (let to = 0, from = re.length - offsets.length; to < offsets.length; to++, from++) {
    const copies = to < nyquistStart ? 1 : 2;
    fourier.re[offsets[to]] += copies * re[from];
    fourier.im[offsets[to]] += copies * im[from];
  }
  return fourier.inverse();
}

/** Where the waves of one axis go when its side changes. A Nyquist wave is shared between its two signs. */
function movesAlong(axis: number, before: number, after: number): { from: number; to: number; weight: number }[] {
  const reach = Math.min(before, after) >> 1;
  const first = axis === 0 ? 0 : -reach;
  return Array.from({ length: reach - first + 1 }, (_, at) => {
    const k = first + at;
    // The inverse transform counts the Nyquist plane of axis 0 once, but it stands for two.
    const copies = axis === 0 && 2 * k === after ? 2 : 1;
    return { from: wrap(k, before), to: wrap(k, after), weight: copies / (2 * Math.abs(k) === before ? 2 : 1) };
  });
}

/** What `synthesize` makes of the field's series, straight from one grid's spectrum to another's. */
function regridded({ shape: given, values }: Samples, shape: readonly number[]): Float64Array {
  const [source, target] = [fourierOf(given), fourierOf(shape)];
  const moves = shape.map((side, axis) => movesAlong(axis, given[axis], side));
  source.forward(values);
  target.re.fill(0);
  target.im.fill(0);
  const carry = (axis: number, sourceRow: number, targetRow: number, scale: number): void => {
    for (const { from, to, weight } of moves[axis]) {
      const read = sourceRow * source.modeShape[axis] + from;
      const written = targetRow * target.modeShape[axis] + to;
      if (axis < shape.length - 1) carry(axis + 1, read, written, scale * weight);
      else {
        target.re[written] += scale * weight * source.re[read];
        target.im[written] += scale * weight * source.im[read];
      }
    }
  };
  carry(0, 0, 0, 1 / source.size);
  return target.inverse();
}

export function resample<Given extends Samples>(field: Given, shape: readonly number[]): Given {
  const [result, exact] = [resampled(field, shape), EXACT.get(field.values)];
  if (exact) EXACT.set(result.values, exact);
  return result;
}

function resampled<Given extends Samples>(field: Given, shape: readonly number[]): Given {
  if (shape.every((side, axis) => side === field.shape[axis])) return field;
  if (componentCount(field) > 1) return eachComponent(field, (each) => resample(each, shape));
  // An axis whose side stays is untouched by either step, whatever its ends.
  const partly = resampleBetweenWalls(field, shape);
  if (shape.every((side, axis) => side === partly.shape[axis])) return partly as Given;
  return { ...field, shape: [...shape], values: regridded(partly, shape) };
}

/** Moves the field forward by `shift` box periods. */
export function translate(series: Series, shift: readonly number[]): Series {
  const { reach } = series;
  const angles = sumOverAxes(sidesOf(reach), (axis, index) => -2 * Math.PI * (index - reach[axis]) * shift[axis]);
  const re = new Float64Array(angles.length);
  const im = new Float64Array(angles.length);
  for (let at = 0; at < angles.length; at++) {
    const cos = Math.cos(angles[at]);
    const sin = Math.sin(angles[at]);
    re[at] = series.re[at] * cos - series.im[at] * sin;
    im[at] = series.re[at] * sin + series.im[at] * cos;
  }
  return { reach, re, im };
}

/** The mean of the field's square. */
export function powerOf({ re, im }: Series): number {
  let power = 0;
  for (let at = 0; at < re.length; at++) power += re[at] * re[at] + im[at] * im[at];
  return power;
}

/** For each axis, the power at each |k| along it. */
export function powerProfiles({ reach, re, im }: Series): Float64Array[] {
  const sides = sidesOf(reach);
  return stridesOf(sides).map((stride, axis) => {
    const profile = new Float64Array(reach[axis] + 1);
    for (let at = 0; at < re.length; ) {
      for (let index = 0; index < sides[axis]; index++) {
        let power = 0;
        for (const end = at + stride; at < end; at++) power += re[at] * re[at] + im[at] * im[at];
        profile[Math.abs(index - reach[axis])] += power;
      }
    }
    return profile;
  });
}

/** For each axis, the least reach that leaves at most `power` beyond it. */
export function reachHolding(profiles: readonly Float64Array[], power: number): number[] {
  return profiles.map((profile) => {
    let reach = profile.length - 1;
    for (let dropped = profile[reach]; reach > 0 && dropped <= power; dropped += profile[reach]) reach--;
    return reach;
  });
}
