import { expect, it } from 'vitest';
import { isPlainlyIrregular } from '../../services/landscape/crystal/irregular.ts';
import { OF_FILES, OF_STATES, operationsOf } from '../../services/landscape/crystal/operations.ts';
import { peaksOf } from '../../services/landscape/crystal/peaks.ts';
import { Random } from '../../services/model/random.ts';
import { fieldOf, wave } from '../support/shapes.ts';

/** A ring of waves with random phases, moved off the origin. */
function speckle(seed) {
  const random = new Random(seed, 'speckle');
  const waves = Array.from({ length: 30 }, () => {
    const [angle, length] = [2 * Math.PI * random.uniform(), 3 + 3 * random.uniform()];
    return [Math.round(length * Math.cos(angle)), Math.round(length * Math.sin(angle)), random.uniform()];
  });
  return (x, y) => waves.reduce((sum, [k, l, phase]) => sum + wave(k * x + l * y + phase), 0) / 5;
}

const sampled = (height) => fieldOf([24, 24], (x, y) => height(x + 0.137, y - 0.291));
const SEEDS = [1, 2, 3, 4, 5, 6];

it('shows a field with no symmetry to be irregular, as all its peaks do', () => {
  for (const field of SEEDS.map((seed) => sampled(speckle(seed)))) {
    expect(isPlainlyIrregular(field, OF_STATES)).toBe(true);
    expect(operationsOf(peaksOf(field, OF_STATES.field), OF_STATES)).toHaveLength(1);
  }
});

it.each([
  ['a centre', (x, y) => [-x, -y]],
  ['a mirror', (x, y) => [y, x]],
  ['a glide', (x, y) => [x + 0.5, -y]],
  ['a repeat', (x, y) => [x + 0.5, y + 0.5]],
])('never says so of one with %s, even to the edge of the tolerance', (_, image) => {
  for (const tolerance of [OF_STATES, OF_FILES]) {
    for (const [own, flaw] of SEEDS.map((seed) => [speckle(seed), speckle(-seed)])) {
      const height = (x, y) => own(x, y) + own(...image(x, y)) + 1.4 * tolerance.field * flaw(x, y);
      expect(isPlainlyIrregular(sampled(height), tolerance)).toBe(false);
    }
  }
});
