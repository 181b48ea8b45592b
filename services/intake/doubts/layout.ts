// Is the array laid out as was said? With the wrong axes, no reading means anything.
import { differenceNorms, rangeOf } from '../../field/statistics.ts';
import { LEAST_SAMPLES_PER_WIDTH } from '../../functional/grid.ts';
import { reduce } from '../../functional/reduced.ts';
import { GRID_AXIS_NAMES, product } from '../../model/problem.ts';
import { stackedFramesIn, timeLikeAxis } from '../frames.ts';
import type { Exhibit } from '../judging/reading.ts';
import { about, type Subject, spreadOf } from '../judging/subject.ts';
import { largestOf, sliceOf, stepsAlong } from '../slices.ts';

const LEAST_ROW = 16;
/** In samples for each interface width. */
const TOO_COARSE = 0.7;
/** A series of frames is further than this from the steady equation of one more dimension. */
const ONE_FIELD = 0.02;

/** The flag that gives each axis of the field a new name. The file may store them in another order. */
export function axesFlag({ shape, order }: Exhibit, names: readonly string[] = GRID_AXIS_NAMES): string {
  const stored = order?.split(',') ?? GRID_AXIS_NAMES.slice(0, shape.length);
  return `--axes ${stored.map((role) => names[GRID_AXIS_NAMES.indexOf(role)] ?? role)}`;
}

function withTime(exhibit: Exhibit, axis: number): string {
  return axesFlag(exhibit, GRID_AXIS_NAMES.toSpliced(axis, 0, 't'));
}

export function doubtTime(
  exhibit: Exhibit,
  best: Pick<Subject, 'imbalance' | 'appearance' | 'inReduced'>,
): string | undefined {
  const axis = timeLikeAxis(exhibit);
  if (axis === undefined || best.imbalance < ONE_FIELD) return undefined;
  // A droplet on a wall also changes fast and then settles, but to nothing.
  const { min, max } = rangeOf(sliceOf(exhibit, axis, -1));
  const { low, high } = best.appearance;
  if (Math.abs(best.inReduced(max) - best.inReduced(min)) < 0.25 * (high.value - low.value)) return undefined;
  return `Axis ${axis} looks like time: it changes fast at first, then settles, and does not join up with itself. Choose one of its ${exhibit.shape[axis]} frames with --frame last ${withTime(exhibit, axis)}. If it is space, give ${axesFlag(exhibit)}.`;
}

/** A spacing gives a side to any axis, even to one that counts frames. */
function hasOnlySpacings({ shape, lengths, rulers }: Exhibit): boolean {
  return shape.length > 1 && !lengths && rulers.every((ruler) => Number.isNaN(ruler?.first));
}

/** Frames make an outer axis that is far too coarse for space, or if the run had settled, flat. */
function doubtOuterAxis(exhibit: Exhibit, { problem, spacings, appearance, inFile }: Subject): string | undefined {
  const { shape } = exhibit;
  const axis = [0, shape.length - 1].find((each) => {
    const others = spacings.toSpliced(each, 1);
    const samples = reduce(problem).width / spacings[each];
    if (samples < TOO_COARSE && others.every((spacing) => spacings[each] > 2 * spacing)) return true;
    // The catalog's own grids are multiples of 8, and may be finer along some axes.
    const couldBeOurs = shape[each] % 8 === 0 && samples >= LEAST_SAMPLES_PER_WIDTH;
    const change = (): number => largestOf(stepsAlong(exhibit, each).map(({ max }) => max)) * shape[each];
    const isOdd = hasOnlySpacings(exhibit)
      ? shape.toSpliced(each, 1).every((side) => spreadOf([side, shape[each]]) > 3)
      : !couldBeOurs && others.every((spacing) => spreadOf([spacing, spacings[each]]) > 1.5);
    return isOdd && change() < 0.05 * Math.abs(inFile(appearance.high.value) - inFile(appearance.low.value));
  });
  if (axis === undefined || !appearance.hasPattern) return undefined;
  return `Axis ${axis} may be time: its ${shape[axis]} samples do not suit the others. If it is, give ${withTime(exhibit, axis)} --frame last. If it is space, give ${axesFlag(exhibit)}.`;
}

/** Cells are nearly always cubes, so others suggest that the axes are not what was said. */
function doubtCells(exhibit: Exhibit, plain: Subject, best: Subject): string | undefined {
  const { shape, values } = exhibit;
  const { lengths } = plain.box;
  if (spreadOf(plain.spacings) < 1.2) return undefined;
  const isCube = spreadOf(lengths) === 1;
  const samples = `${shape.join('×')} samples`;
  // A crystal repeats as frames do.
  const mayBeStacked = isCube && !plain.isBalanced && !(best.isBalanced && reduce(best.problem).wave);
  const side = Math.round(Math.cbrt(values.length));
  if (mayBeStacked && shape.length === 2 && side ** 3 === values.length && shape.includes(side))
    return `Its ${samples} look like the slices of a cube, or like ${side} frames. Give --shape ${side},${side},${side}, and for frames also --frame last.`;
  const frames = mayBeStacked ? stackedFramesIn(exhibit) : undefined;
  const cubic = shape.map((each) => about((each * lengths[0]) / Math.min(...shape), 12));
  if (frames)
    return `Its ${samples} look like ${frames} frames, one after another. Choose one with --frame last. If they are the slices of one field, give --shape ${[frames, shape[0] / frames, ...shape.slice(1)]}; if it is one long field, its box, such as --lengths ${spreadOf(best.box.lengths) > 1 ? best.box.lengths : cubic}.`;
  const flat = isCube && !exhibit.isSpace ? doubtOuterAxis(exhibit, plain) : undefined;
  if (flat || plain.isBalanced || !plain.appearance.hasPattern) return flat;
  const exchanged = plain.spacings.map(
    (spacing, axis) => (spacing * lengths[lengths.length - 1 - axis]) / lengths[axis],
  );
  if (spreadOf(exchanged) > 1.05) return undefined;
  return `Its ${samples} suit a box of ${lengths.toReversed().join('×')}, and not ${lengths.join('×')}. If its axes are the other way round, give ${axesFlag(exhibit, GRID_AXIS_NAMES.slice(0, shape.length).reverse())}.`;
}

/** A grid that was saved as one long vector comes back to its values a row later, or changes only between rows. */
export function doubtFlattened(
  { shape, values }: Exhibit,
  { isBalanced, appearance, inReduced }: Pick<Subject, 'isBalanced' | 'appearance' | 'inReduced'>,
): string | undefined {
  if (shape.length > 1 || !appearance.hasPattern) return undefined;
  const [count, scale] = [values.length, Math.abs(inReduced(1) - inReduced(0))];
  const changeOver = (lag: number): number => differenceNorms(values.subarray(lag), values.subarray(0, count - lag)).l2;
  const isRowLength = (row: number): boolean => {
    if (count % row !== 0) return false;
    if (!isBalanced && changeOver(row) < changeOver(row >> 1) / 2) return true;
    const starts = values.filter((_, at) => at % row === 0);
    return (
      new Set(starts).size > 3 &&
      values.every((value, at) => Math.abs(value - starts[Math.floor(at / row)]) * scale < 1e-6)
    );
  };
  const cubes = [2, 3]
    .map((dim) => Array<number>(dim).fill(Math.round(count ** (1 / dim))))
    .filter((sides) => product(sides) === count);
  const rows = Array.from({ length: Math.min(1024, count >> 4) + 1 }, (_, row) => row).slice(LEAST_ROW);
  const oblongs = cubes.length > 0 ? [] : rows.filter((row) => count % row === 0).map((row) => [count / row, row]);
  const found = [...cubes, ...oblongs].filter((sides) => sides[1] >= LEAST_ROW && isRowLength(sides[1]));
  if (found.length === 0) return undefined;
  const shapes = cubes.length > 0 ? found : found.slice(0, 1);
  return `Its ${count} values look like a grid that was flattened. Give its shape, last axis fastest, such as ${shapes.map((sides) => `--shape ${sides}`).join(' or ')}.`;
}

/** `plain` is the field as it stands, and `best` under the reading that suits it most. */
export function doubtLayout(exhibit: Exhibit, plain: Subject, best: Subject): string | undefined {
  const time = exhibit.isSpace
    ? undefined
    : (doubtTime(exhibit, best) ?? (hasOnlySpacings(exhibit) ? doubtOuterAxis(exhibit, plain) : undefined));
  return (
    time ??
    doubtCells(exhibit, plain, best) ??
    doubtFlattened(exhibit, { ...plain, isBalanced: plain.isBalanced || best.imbalance < ONE_FIELD / 20 })
  );
}
