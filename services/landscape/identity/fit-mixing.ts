// Where the symmetries among the fields are continuous, or too many to try, the best is fitted.

import { EigenvalueDecomposition, Matrix, solve } from 'ml-matrix';
import { followedBy, type Group, type Motion } from '../../energy/symmetry/group.ts';
import { chained, flowed, type Mixing, rowsOf } from '../../field/mixing.ts';
import { type Series, seriesOf, synthesize, truncate } from '../../field/series.ts';
import { valueAt } from '../../field/series-point.ts';
import { fastSize } from '../../model/grid.ts';
import { product } from '../../model/problem.ts';
import { type Comparable, covariancesOf, meansOf, mixedComparable } from './comparable.ts';
import { correlate } from './distance.ts';
import { highPeaks, movedAlong } from './peaks.ts';

/** A combination of the fields with less than this share of the largest variance is noise. */
const LEAST_VARIANCE = 1e-7;
const MOST_PEAKS = 8;
/** Turns are followed from this many of the best listed mixings, since not all lead to each other. */
const STARTS = 6;

/** Brings each column of `from` near that of `onto`. The last column is a point, and the others are differences. */
interface Task {
  from: number[][];
  onto: number[][];
}

/** Linear in `mixing`. */
function imagesOf(mixing: Mixing, from: number[][]): number[] {
  const last = from[0].length - 1;
  return rowsOf(mixing).flatMap((row) =>
    from[0].map((_, column) =>
      from.reduce((sum, own, at) => sum + row[at] * own[column], column === last ? row[from.length] : 0),
    ),
  );
}

function missOf(mixing: Mixing, { from, onto }: Task): number {
  const wanted = onto.flat();
  return imagesOf(mixing, from).reduce((sum, each, at) => sum + (each - wanted[at]) ** 2, 0);
}

function moved(mixing: Mixing, from: number[][]): number[][] {
  const [images, width] = [imagesOf(mixing, from), from[0].length];
  return from.map((_, row) => images.slice(row * width, (row + 1) * width));
}

/** Gauss–Newton steps along the turns. */
function turnedToFit(start: Mixing, turns: readonly Mixing[], task: Task): Mixing {
  let [mixing, miss] = [start, missOf(start, task)];
  for (let steps = 0; turns.length > 0 && steps < 30 && miss > 1e-24; steps++) {
    const here = moved(mixing, task.from);
    const slopes = new Matrix(turns.map((rates) => imagesOf(rates, here)));
    const gap = Matrix.columnVector(task.onto.flat()).sub(Matrix.columnVector(here.flat()));
    const normal = slopes.mmul(slopes.transpose());
    const amounts = solve(normal.add(Matrix.eye(turns.length).mul(1e-9 * normal.trace() + 1e-20)), slopes.mmul(gap));
    const rates = mixing.map((_, at) => turns.reduce((sum, each, turn) => sum + amounts.get(turn, 0) * each[at], 0));
    const tried = [1, 0.3, 0.05].map((share) => chained(mixing, flowed(rates, share)));
    const better = tried.find((each) => missOf(each, task) < (1 - 1e-6) * miss);
    if (!better) break;
    [mixing, miss] = [better, missOf(better, task)];
  }
  return mixing;
}

function bestMixing({ mixings, generators, isListed, turns }: Group, task: Task): Mixing {
  const ranked = (all: readonly Mixing[]): Mixing[] =>
    all
      .map((mixing) => ({ mixing, miss: missOf(mixing, task) }))
      .sort((a, b) => a.miss - b.miss)
      .map(({ mixing }) => mixing);
  const neighboursOf = (mixing: Mixing): Mixing[] => [mixing, ...generators.map((each) => chained(mixing, each))];
  let starts = ranked(mixings);
  for (let last: Mixing | undefined; !isListed && last !== starts[0]; starts = ranked(neighboursOf(last)))
    [last] = starts;
  if (turns.length === 0) return starts[0];
  // A turn has no slope at its worst place, so a start a little way along it is tried too.
  const aside = chained(starts[0], ...turns.map((rates) => flowed(rates, 1)));
  return ranked([...starts.slice(0, STARTS), aside].map((start) => turnedToFit(start, turns, task)))[0];
}

/** Uncorrelated combinations of the fields, each of variance 1, and how to make the fields from those. */
function whitened(given: Comparable): { parts: Series[]; from: number[][] } {
  const [means, count] = [meansOf(given), given.parts.length];
  const { realEigenvalues: variances, eigenvectorMatrix } = new EigenvalueDecomposition(covariancesOf(given), {
    assumeSymmetric: true,
  });
  const least = Math.max(1e-14, LEAST_VARIANCE * Math.max(...variances));
  const kept = [...variances.keys()].filter((at) => variances[at] > least);
  const rows = means.map((_, at) => {
    const row = eigenvectorMatrix
      .getColumn(at)
      .map((each) => (kept.includes(at) ? (each * count) / Math.sqrt(variances[at]) : 0));
    return [...row, -row.reduce((sum, each, field) => sum + each * means[field], 0)];
  });
  const { parts } = mixedComparable(given, rows.flat());
  return {
    // Larger by the root of their number, by which the parts that they meet are smaller.
    parts: kept.map((at) => parts[at]),
    from: means.map((mean, field) => [
      ...kept.map((at) => eigenvectorMatrix.get(field, at) * Math.sqrt(variances[at])),
      mean,
    ]),
  };
}

function sumOfSquares(all: readonly Series[]): Series {
  const shape = all[0].reach.map((reach) => (reach === 0 ? 1 : fastSize(4 * reach + 1)));
  const values = new Float64Array(product(shape));
  for (const series of all) for (const [at, value] of synthesize(series, shape).entries()) values[at] += value * value;
  const reach = all[0].reach.map((each) => 2 * each);
  return truncate(seriesOf({ shape, lengths: shape, values }), reach);
}

/**
 * The motions with this placing that may bring `a` within `bound` of `b`. Their shifts are those at which some linear
 * map of a's fields explains most of b's, which takes no knowledge of the map.
 */
export function fittedMotions(group: Group, placing: Motion, a: Comparable, b: Comparable, bound: number): Motion[] {
  const { order, shift: start = order.map(() => 0) } = placing;
  const reach = order.map((from, axis) =>
    Math.min(a.parts[0].reach[from], b.parts[0].reach[axis], Math.max(a.searchReach[from], b.searchReach[axis])),
  );
  const cut = (given: Comparable, limit: number[]): Comparable => ({
    ...given,
    parts: given.parts.map((part) => truncate(part, limit)),
  });
  const [first, second] = [
    cut(
      a,
      order.map((_, axis) => reach[order.indexOf(axis)]),
    ),
    cut(b, reach),
  ];
  const { parts, from } = whitened(placing.mixing ? mixedComparable(first, placing.mixing) : first);
  const slides = [...group.screws.map(({ shift }) => shift), ...group.slides];
  const crosses = second.parts.map((own) =>
    parts.map((part) =>
      correlate({ ...first, parts: [part] }, { ...second, parts: [own] }, { ...placing, slides }, false),
    ),
  );
  const variance = covariancesOf(second).reduce((sum, row, at) => sum + row[at], 0);
  const canWin = (explained: number): boolean => (variance - explained) / from.length < bound ** 2 + 1e-6 * variance;
  const peaks = parts.length > 0 ? [] : [slides.map(() => 0)];
  for (const { shift } of parts.length > 0 ? highPeaks(sumOfSquares(crosses.flat()), canWin) : [])
    if (peaks.push(shift) === MOST_PEAKS) break;
  const means = meansOf(second);
  return peaks.map((amounts) => {
    const screwed = chained(group.mixings[0], ...group.screws.map(({ rates }, at) => flowed(rates, amounts[at])));
    const onto = crosses.map((row, field) => [...row.map((cross) => valueAt(cross, amounts)), means[field]]);
    const mixing = chained(screwed, bestMixing(group, { from: moved(screwed, from), onto }));
    return { ...followedBy(placing, mixing), shift: movedAlong(start, slides, amounts) };
  });
}
