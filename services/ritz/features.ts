import type { Problem } from '../model/problem.ts';
import type { Random } from '../model/random.ts';
import type { FeatureSettings } from '../model/settings.ts';

// k and −k give the same cosine and sine, and k = 0 is the bias, so each set keeps half of its modes.

function separable(dim: number, maxFrequency: number): number[][] {
  return Array.from({ length: dim * maxFrequency }, (_, index) =>
    Array.from({ length: dim }, (_, axis) => (axis === index % dim ? Math.floor(index / dim) + 1 : 0)),
  );
}

function cartesian(dim: number, maxFrequency: number): number[][] {
  const side = 2 * maxFrequency + 1;
  return Array.from({ length: (side ** dim - 1) / 2 }, (_, index) =>
    Array.from({ length: dim }, (_, axis) => maxFrequency - (Math.floor(index / side ** axis) % side)),
  );
}

function gaussian(
  lengths: readonly number[],
  { count, scale, integer }: { count: number; scale: number; integer: boolean },
  random: Random,
): number[][] {
  return Array.from({ length: count }, () => {
    const frequency = lengths.map((length) => scale * length * random.normal());
    if (!integer) return frequency;
    const rounded = frequency.map((each) => Math.round(each) + 0);
    // A zero frequency would be one more bias; the strongest axis gets one period instead.
    const strongest = frequency.map(Math.abs).indexOf(Math.max(...frequency.map(Math.abs)));
    rounded[strongest] ||= 1;
    return rounded;
  });
}

function frequenciesIn(settings: FeatureSettings, lengths: readonly number[], random: Random): number[][] {
  switch (settings.kind) {
    case 'none':
      return [];
    case 'separable':
      return separable(lengths.length, settings.maxFrequency);
    case 'cartesian':
      return cartesian(lengths.length, settings.maxFrequency);
    case 'random':
      return gaussian(lengths, settings, random);
    case 'hybrid':
      return [...separable(lengths.length, settings.maxFrequency), ...gaussian(lengths, settings, random)];
  }
}

/** One row for each cosine and sine pair, in periods of the box. Empty for the boundary-penalty mode. */
export function frequenciesFor(settings: FeatureSettings, { dim, lengths }: Problem, random: Random): number[][] {
  const axes = [...lengths.keys()];
  while (axes.length > (settings.axes ?? dim)) axes.splice(Math.floor(random.uniform() * axes.length), 1);
  const rows = frequenciesIn(
    settings,
    axes.map((axis) => lengths[axis]),
    random,
  );
  return rows.map((row) => lengths.map((_, axis) => row[axes.indexOf(axis)] ?? 0));
}
