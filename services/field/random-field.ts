import type { Samples } from '../model/problem.ts';
import type { Random } from '../model/random.ts';
import { combine, dot } from '../native/vectors.ts';
import { filterOf, radialSymbol } from './filter.ts';
import { sumOverAxes } from './indexing.ts';
import { powerOf, sidesOf, synthesize } from './series.ts';
import { transformAxis } from './walls.ts';

type Box = Omit<Samples, 'values'>;

/** A wave's amplitude, from its periods per unit length. There is none beyond `highest`. */
interface Spectrum {
  highest: number;
  amplitude(frequency: number): number;
}

function periodicNoise({ shape, lengths }: Box, { highest, amplitude }: Spectrum, random: Random): Float64Array {
  const reach = lengths.map((length, axis) => Math.min(Math.ceil(highest * length), Math.floor((shape[axis] - 1) / 2)));
  const squares = sumOverAxes(sidesOf(reach), (axis, index) => ((index - reach[axis]) / lengths[axis]) ** 2);
  const last = squares.length - 1;
  const re = new Float64Array(squares.length);
  const im = new Float64Array(squares.length);
  for (let at = 0; 2 * at < last; at++) {
    const size = amplitude(Math.sqrt(squares[at]));
    re[at] = re[last - at] = size * random.normal();
    im[at] = size * random.normal();
    im[last - at] = -im[at];
  }
  const scale = 1 / Math.sqrt(powerOf({ reach, re, im }));
  return synthesize({ reach, re: re.map((each) => scale * each), im: im.map((each) => scale * each) }, shape);
}

function noiseBetweenWalls(box: Box, { highest, amplitude }: Spectrum, random: Random): Float64Array {
  const values = radialSymbol(filterOf(box), box.lengths, (kSquared) => Math.sqrt(kSquared) / (2 * Math.PI));
  const limit = Math.max(highest, 1 / Math.max(...box.lengths));
  for (let at = 1; at < values.length; at++)
    values[at] = values[at] > limit ? 0 : amplitude(values[at]) * random.normal();
  combine([values], [values], [Math.sqrt(values.length / dot(values, values))]);
  for (const axis of box.shape.keys()) transformAxis(box, axis, 'inverse', values, values);
  return values;
}

/** Gaussian, with mean 0 and variance 1. */
function noise(box: Box, spectrum: Spectrum, random: Random): Float64Array {
  return (box.walls ? noiseBetweenWalls : periodicNoise)(box, spectrum, random);
}

/** Noise whose amplitudes fall as exp(−(λ|k|/2π)²/2) for `wavelength` λ. */
export function smoothRandomValues(box: Box, wavelength: number, random: Random): Float64Array {
  return noise(
    box,
    { highest: 3 / wavelength, amplitude: (frequency) => Math.exp(-((wavelength * frequency) ** 2) / 2) },
    random,
  );
}

/** Noise whose waves are mostly within a share `spread` of `wavelength`. */
export function shellRandomValues(box: Box, wavelength: number, spread: number, random: Random): Float64Array {
  const amplitude = (frequency: number): number => 1 / (1 + ((wavelength * frequency - 1) / spread) ** 4);
  return noise(box, { highest: (1 + 3 * spread) / wavelength, amplitude }, random);
}
