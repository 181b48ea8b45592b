import type { Random } from '../model/random.ts';
import { sumOverAxes } from './indexing.ts';
import { powerOf, sidesOf, synthesize } from './series.ts';

/** Gaussian noise with mean 0 and variance 1, whose amplitudes fall as exp(−(λ|k|/2π)²/2) for `wavelength` λ. */
export function smoothRandomValues(
  shape: readonly number[],
  lengths: readonly number[],
  wavelength: number,
  random: Random,
): Float64Array {
  const reach = lengths.map((length, axis) =>
    Math.min(Math.ceil((3 * length) / wavelength), Math.floor((shape[axis] - 1) / 2)),
  );
  const exponents = sumOverAxes(
    sidesOf(reach),
    (axis, index) => (((index - reach[axis]) * wavelength) / lengths[axis]) ** 2,
  );
  const last = exponents.length - 1;
  const re = new Float64Array(exponents.length);
  const im = new Float64Array(exponents.length);
  for (let at = 0; 2 * at < last; at++) {
    const amplitude = Math.exp(-exponents[at] / 2);
    re[at] = re[last - at] = amplitude * random.normal();
    im[at] = amplitude * random.normal();
    im[last - at] = -im[at];
  }
  const scale = 1 / Math.sqrt(powerOf({ reach, re, im }));
  return synthesize({ reach, re: re.map((each) => scale * each), im: im.map((each) => scale * each) }, shape);
}
