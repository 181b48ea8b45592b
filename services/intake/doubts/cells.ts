// Is the array laid out as was said?
import { differenceNorms } from '../../field/statistics.ts';
import { LEAST_SAMPLES_PER_WIDTH } from '../../functional/grid.ts';
import { reduce } from '../../functional/reduced.ts';
import { AXIS_NAMES, product } from '../../model/problem.ts';
import { stackedFramesIn } from '../frames.ts';
import { largestOf, stepsAlong } from '../slices.ts';
import { about, type Subject, spacingsOf, spreadOf } from './subject.ts';

const LEAST_ROW = 16;

/** Frames of a run that had settled make a field that is flat along time, and steady too. */
function doubtFlatAxis({ problem, field, appearance: { low, high, hasPattern } }: Subject): string | undefined {
  const { shape } = field;
  const spacings = spacingsOf(field);
  const axis = [0, shape.length - 1].find((each) => {
    const isOdd = spacings.every((spacing, other) => other === each || spreadOf([spacing, spacings[each]]) > 1.5);
    // The catalog's own grids are multiples of 8, and may be finer along some axes.
    const couldBeOurs = shape[each] % 8 === 0 && reduce(problem).width / spacings[each] >= LEAST_SAMPLES_PER_WIDTH;
    return (
      isOdd &&
      !couldBeOurs &&
      largestOf(stepsAlong(field, each).map(({ max }) => max)) * shape[each] < 0.05 * (high.value - low.value)
    );
  });
  if (axis === undefined || !hasPattern) return undefined;
  return `Nothing changes along axis ${axis}, and its ${shape[axis]} samples do not suit the others. If it is time, give --axes ${AXIS_NAMES.slice(0, shape.length - 1).toSpliced(axis, 0, 't')} --frame last; if it is space, give --as-is.`;
}

/** Cells are nearly always cubes, so others suggest that the box or the axes are not what was said. */
export function doubtCells(subject: Subject): string | undefined {
  const { field, isBalanced, isBoxAssumed, appearance } = subject;
  const { shape, lengths } = field;
  if (spreadOf(spacingsOf(field)) < 1.2) return undefined;
  const isCube = spreadOf(lengths) === 1;
  const samples = `${shape.join('×')} samples`;
  const frames = isCube && !isBalanced ? stackedFramesIn(field) : undefined;
  const cubic = shape.map((side) => about((side * lengths[0]) / Math.min(...shape), 12));
  if (frames)
    return `Its ${samples} look like ${frames} frames, one after another. Choose one with --frame last. If it is one field, give its box, such as --lengths ${cubic}.`;
  const flat = isCube ? doubtFlatAxis(subject) : undefined;
  if (flat || isBalanced || !appearance.hasPattern) return flat;
  if (isBoxAssumed)
    return `Its ${samples} would make unequal cells in the assumed box of side 1. Give the box: --lengths ${cubic} for equal cells, or --lengths ${lengths}.`;
  if (spreadOf(spacingsOf({ ...field, lengths: lengths.toReversed() })) > 1.05) return undefined;
  return `Its ${samples} suit a box of ${lengths.toReversed().join('×')}, and not ${lengths.join('×')}. If its last index runs along x, give --axes ${AXIS_NAMES.slice(0, shape.length).reverse()}.`;
}

/** A grid that was saved as one long vector comes back to its values a row later, or changes only between rows. */
export function doubtFlattened({ field: { shape, values }, isBalanced, appearance }: Subject): string | undefined {
  if (shape.length > 1 || !appearance.hasPattern) return undefined;
  const count = values.length;
  const changeOver = (lag: number): number => differenceNorms(values.subarray(lag), values.subarray(0, count - lag)).l2;
  const isRowLength = (row: number): boolean => {
    if (count % row !== 0) return false;
    if (!isBalanced && changeOver(row) < changeOver(row >> 1) / 2) return true;
    const starts = values.filter((_, at) => at % row === 0);
    return (
      new Set(starts).size > 3 && values.every((value, at) => Math.abs(value - starts[Math.floor(at / row)]) < 1e-6)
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
