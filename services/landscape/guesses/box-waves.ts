// The sets of a box's own waves that come nearest to a pattern's. A wall is a mirror, so a set must be its own image.

import { reduce } from '../../functional/reduced.ts';
import { type Problem, periodsOf, wallsOf } from '../../model/problem.ts';

/** Whole periods along each axis. Between walls they are counted over the box and its image. */
type Counts = number[];

interface BoxWave {
  counts: Counts;
  vector: number[];
  size: number;
  /** The square of the logarithm of its size, as a share of the wanted one. */
  strain: number;
  /** Linear in the counts, so that the key of a sum is the sum of the keys. A wave and its opposite are kept as one. */
  key: number;
}

interface WaveSet {
  waves: BoxWave[];
  strain: number;
  /** Equal for two sets that are the same pattern, turned. */
  metric: number[];
}

/** The sets that one pattern can make of these waves, with at most this strain. */
export type Grouping = (waves: BoxWave[], mostStrain: number) => Iterable<WaveSet>;

/** The search widens from the first of these strains until it has enough sets, or has passed the best by the second. */
const STRAINS = { first: 2.5e-5, pastBest: 0.2, last: 8 };
/** A rhomb costs little more than a square, since its waves keep their size. */
const SKEW_STRAIN = 0.1;

export const singles: Grouping = (waves) =>
  waves.map((wave) => ({ waves: [wave], strain: wave.strain, metric: [wave.size] }));

/** Two at about a right angle. */
export const pairs: Grouping = function* (waves, mostStrain) {
  for (const [at, one] of waves.entries()) {
    for (let next = 0; next < at && one.strain + waves[next].strain <= mostStrain; next++) {
      const other = waves[next];
      const overlap = one.vector.reduce((sum, each, axis) => sum + each * other.vector[axis], 0);
      const skew = (overlap / (one.size * other.size)) ** 2;
      const strain = one.strain + other.strain + SKEW_STRAIN * skew;
      if (strain <= mostStrain && skew < 0.9)
        yield { waves: [one, other], strain, metric: [one.size, other.size, 1 + skew] };
    }
  }
};

/** Three that sum to zero, and do not lie on one line. */
export const triples: Grouping = function* (waves, mostStrain) {
  const places = new Map(waves.map(({ key }, at) => [key, at]));
  for (const [at, one] of waves.entries()) {
    for (let next = 0; next < at && one.strain + waves[next].strain <= mostStrain; next++) {
      for (const key of [one.key + waves[next].key, Math.abs(one.key - waves[next].key)]) {
        const last = places.get(key);
        if (last === undefined || last >= next) continue;
        const set = [one, waves[next], waves[last]];
        const strain = one.strain + waves[next].strain + waves[last].strain;
        const [a, b, c] = set.map(({ size }) => size).sort((x, y) => x - y);
        if (strain <= mostStrain && c < 0.99 * (a + b)) yield { waves: set, strain, metric: [a, b, c] };
      }
    }
  }
};

/** Least strained first. */
function wavesNear(problem: Problem, wanted: number, mostStrain: number): BoxWave[] {
  const steps = periodsOf(problem).map((period) => (2 * Math.PI) / period);
  const walls = wallsOf(problem);
  const [least, most] = [-1, 1].map((sign) => (wanted * Math.exp(sign * Math.sqrt(mostStrain))) ** 2);
  const found: BoxWave[] = [];
  const extend = (counts: Counts, square: number, key: number): void => {
    const axis = counts.length;
    if (axis === steps.length) {
      // With its images, a wave that slants to more walls than this makes no flat pattern.
      const kinds = new Set(counts.flatMap((count, each) => (count ? [walls?.[each] ? each : -1] : [])));
      const size = Math.sqrt(square);
      const vector = counts.map((count, each) => count * steps[each]);
      if (kinds.size <= 2) found.push({ counts, vector, size, key, strain: Math.log(size / wanted) ** 2 });
      return;
    }
    const reach = Math.floor(Math.sqrt(most) / steps[axis]);
    for (let count = key > 0 ? -reach : 0; count <= reach; count++) {
      const sum = square + (count * steps[axis]) ** 2;
      if (sum <= most && (axis < steps.length - 1 || sum >= least))
        extend([...counts, count], sum, key * (4 * reach + 1) + count);
    }
  };
  extend([], 0, 0);
  return found.sort((a, b) => a.strain - b.strain);
}

function isOwnImage(problem: Problem, { waves }: WaveSet): boolean {
  const holds = (image: Counts): boolean =>
    waves.some(({ counts }) => [1, -1].some((sign) => counts.every((count, axis) => count === sign * image[axis])));
  return (wallsOf(problem) ?? []).every(
    (isWall, axis) => !isWall || waves.every(({ counts }) => holds(counts.with(axis, -counts[axis]))),
  );
}

function axesUsedBy({ waves }: WaveSet): number {
  return waves[0].counts.filter((_, axis) => waves.some(({ counts }) => counts[axis] !== 0)).length;
}

/** Up to `count` different patterns, least strained first, each as its wave vectors. */
export function fittingWaves(problem: Problem, grouping: Grouping, wanted: number, count: number): number[][][] {
  for (let limit = STRAINS.first; ; limit *= 2) {
    const distinct = new Map<string, WaveSet>();
    for (const set of grouping(wavesNear(problem, wanted, limit), limit)) {
      if (!isOwnImage(problem, set)) continue;
      const name = reduce(problem).hasSections
        ? set.metric.map((each) => each.toPrecision(9)).join()
        : set.waves.map(({ counts }) => counts).join(' ');
      const twin = distinct.get(name);
      // On fewer axes it is cheaper to relax.
      if (!twin || axesUsedBy(set) < axesUsedBy(twin)) distinct.set(name, set);
    }
    const sets = [...distinct.values()].sort((a, b) => a.strain - b.strain);
    const enough = Math.min(STRAINS.last, (sets[0]?.strain ?? STRAINS.last) + STRAINS.pastBest);
    if (sets.length >= count || limit >= enough)
      return sets
        .filter(({ strain }) => strain <= enough)
        .slice(0, count)
        .map(({ waves }) => waves.map(({ vector }) => vector));
  }
}
