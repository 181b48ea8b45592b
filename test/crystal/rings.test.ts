import { expect, it } from 'vitest';
import { crystalIn, relaxedCrystalIn } from '../../services/landscape/crystal/describe.ts';
import { OF_STATES } from '../../services/landscape/crystal/operations.ts';
import { Random } from '../../services/model/random.ts';
import { describeRingLimits, ringLimitsOf, withRingLimits } from '../../services/model/ring-limits.ts';
import { fieldOf, relativeError, wave } from '../support/shapes.ts';

/** Layers whose nth harmonic has the nth of these amplitudes. */
function layers(amplitudes) {
  return fieldOf([1024], (x) => amplitudes.reduce((sum, amplitude, at) => sum + amplitude * wave((at + 1) * x), 0));
}

it('lists every ring down to a millionth of the strongest, with its own intensity', () => {
  const amplitudes = Array.from({ length: 100 }, (_, at) => (at % 3 === 2 ? 0.1 : 1) / (at + 1));
  const { peaks } = crystalIn(layers(amplitudes), OF_STATES);
  expect(peaks.map(({ indices }) => indices[0])).toEqual(amplitudes.map((_, at) => at + 1));
  for (const [at, { intensity }] of peaks.entries())
    expect(relativeError(intensity, amplitudes[at] ** 2)).toBeLessThan(1e-9);
});

it('keeps the strongest of too many, however far out, and leaves out none above the limit that it states', () => {
  const random = new Random(1, 'rings');
  const amplitudes = Array.from({ length: 300 }, (_, at) => (at === 249 ? 1 : 0.02 + 0.2 * random.uniform()));
  const { peaks } = relaxedCrystalIn(layers(amplitudes));
  const listed = peaks.map(({ indices }) => indices[0]);
  expect(peaks.find(({ intensity }) => intensity === 1).indices).toEqual([250]);
  const left = amplitudes.filter((_, at) => !listed.includes(at + 1));
  expect(Math.max(...left) ** 2).toBeLessThan(ringLimitsOf(peaks).intensity);
});

it('says how far the short list of an earlier release goes', () => {
  const peaks = Array.from({ length: 16 }, (_, at) => ({ q: at + 1, intensity: at === 7 ? 0.017 : 1 / (at + 1) }));
  expect(withRingLimits({ peaks }).peakLimits).toEqual({ q: 16, intensity: 0.017 });
  expect(describeRingLimits(peaks)).toContain('weaker than 1.7e-2 of the strongest, or beyond q 16.00');
});
