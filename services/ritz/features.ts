import { coordinatesOf, sumOverAxes } from '../field/indexing.ts';
import { sidesOf } from '../field/series.ts';
import { reduce } from '../functional/reduced.ts';
import { type Problem, periodsOf, product } from '../model/problem.ts';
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

/** A random few of the waves whose numbers are near `wave`, or as near as the box allows. */
function shell(
  lengths: readonly number[],
  wave: number,
  { count, spread }: { count: number; spread: number },
  random: Random,
): number[][] {
  const target = wave / (2 * Math.PI);
  const reach = lengths.map((length) => Math.ceil((1 + spread) * target * length) || 1);
  const sides = sidesOf(reach);
  const gaps = sumOverAxes(sides, (axis, index) => ((index - reach[axis]) / lengths[axis]) ** 2)
    .subarray(0, product(sides) >> 1)
    .map((square) => Math.abs(Math.sqrt(square) - target));
  // A small box may have too few waves within the spread to vary along every axis.
  const nearest = gaps.toSorted()[Math.min(gaps.length, count, lengths.length ** 2) - 1];
  const places = [...gaps.keys()].filter((at) => gaps[at] <= Math.max(spread * target, 1.000001 * nearest));
  const draw = (): number => places.splice(Math.floor(random.uniform() * places.length), 1)[0];
  return Array.from({ length: Math.min(count, places.length) }, () =>
    coordinatesOf(draw(), sides).map((index, axis) => index - reach[axis]),
  );
}

function frequenciesIn(
  settings: FeatureSettings,
  lengths: readonly number[],
  wave: number,
  random: Random,
): number[][] {
  switch (settings.kind) {
    case 'none':
      return [];
    case 'ball':
      return separable(lengths.length, 1);
    case 'separable':
      return separable(lengths.length, settings.maxFrequency);
    case 'cartesian':
      return cartesian(lengths.length, settings.maxFrequency);
    case 'shell':
      return shell(lengths, wave, settings, random);
    case 'random':
      return gaussian(lengths, settings, random);
    case 'hybrid':
      return [...separable(lengths.length, settings.maxFrequency), ...gaussian(lengths, settings, random)];
  }
}

/**
 * One row for each cosine and sine pair, in periods of the box. Empty for the boundary-penalty mode.
 * They are chosen for the mirrored box, so between walls they go in halves.
 */
export function frequenciesFor(settings: FeatureSettings, problem: Problem, random: Random): number[][] {
  const { dim, lengths } = problem.domain;
  const periods = periodsOf(problem);
  const axes = [...lengths.keys()];
  const seen = settings.kind === 'ball' ? dim : (settings.axes ?? dim);
  while (axes.length > seen) axes.splice(Math.floor(random.uniform() * axes.length), 1);
  const rows = frequenciesIn(
    settings,
    axes.map((axis) => periods[axis]),
    reduce(problem).wave ?? 0,
    random,
  );
  return rows.map((row) => lengths.map((length, axis) => (row[axes.indexOf(axis)] ?? 0) * (length / periods[axis])));
}
