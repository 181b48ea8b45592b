// Is the array laid out as was said?
import { differenceNorms } from '../../field/statistics.ts';
import { LEAST_SAMPLES_PER_WIDTH } from '../../functional/grid.ts';
import { reduce } from '../../functional/reduced.ts';
import { GRID_AXIS_NAMES, product } from '../../model/problem.ts';
import { stackedFramesIn } from '../frames.ts';
import { largestOf, stepsAlong } from '../slices.ts';
import { about, type Subject, spacingsOf, spreadOf } from './subject.ts';

const LEAST_ROW = 16;
/** In samples for each interface width. */
const TOO_COARSE = 0.7;

/** Frames make an outer axis that is far too coarse for space, or if the run had settled, flat. */
function doubtOuterAxis({ problem, field, appearance: { low, high, hasPattern } }: Subject): string | undefined {
  const { shape } = field;
  const spacings = spacingsOf(field);
  const axis = [0, shape.length - 1].find((each) => {
    const others = spacings.toSpliced(each, 1);
    const samples = reduce(problem).width / spacings[each];
    if (samples < TOO_COARSE && others.every((spacing) => spacings[each] > 2 * spacing)) return true;
    // The catalog's own grids are multiples of 8, and may be finer along some axes.
    const couldBeOurs = shape[each] % 8 === 0 && samples >= LEAST_SAMPLES_PER_WIDTH;
    const change = (): number => largestOf(stepsAlong(field, each).map(({ max }) => max)) * shape[each];
    return (
      !couldBeOurs &&
      others.every((spacing) => spreadOf([spacing, spacings[each]]) > 1.5) &&
      change() < 0.05 * (high.value - low.value)
    );
  });
  if (axis === undefined || !hasPattern) return undefined;
  const axes = GRID_AXIS_NAMES.slice(0, shape.length - 1).toSpliced(axis, 0, 't');
  return `Axis ${axis} may be time: its ${shape[axis]} samples do not suit the others. If it is, give --axes ${axes} --frame last. If it is space, give each side of the box in --lengths.`;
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
  const side = Math.round(Math.cbrt(field.values.length));
  const sliced =
    shape.length === 2 && side ** 3 === field.values.length && shape.includes(side)
      ? `--shape ${side},${side},${side}`
      : undefined;
  if (sliced && isCube && !isBalanced)
    return `Its ${samples} look like the slices of a cube, or like ${side} frames. Give ${sliced}, and for frames also --frame last.`;
  if (frames)
    return `Its ${samples} look like ${frames} frames, one after another. Choose one with --frame last. If they are the slices of one field, give --shape ${[frames, shape[0] / frames, ...shape.slice(1)]}; if it is one long field, its box, such as --lengths ${cubic}.`;
  const flat = isCube ? doubtOuterAxis(subject) : undefined;
  if (flat || isBalanced || !appearance.hasPattern) return flat;
  if (isBoxAssumed)
    return `Its ${samples} would make unequal cells in the assumed box of side 1. Give the box: --lengths ${cubic} for equal cells, or --lengths ${lengths}. If an axis is time, give --frame last.`;
  if (spreadOf(spacingsOf({ ...field, lengths: lengths.toReversed() })) > 1.05) return undefined;
  return `Its ${samples} suit a box of ${lengths.toReversed().join('×')}, and not ${lengths.join('×')}. If its last index runs along x, give --axes ${GRID_AXIS_NAMES.slice(0, shape.length).reverse()}.`;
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
