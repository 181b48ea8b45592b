// What a file's settings say of an array whose axes have no names: its shape, and which axis is which.
import { InputError } from '../../../model/errors.ts';
import { GRID_AXIS_NAMES, product } from '../../../model/problem.ts';
import { along, type PerAxis, type Settings } from './settings.ts';
import { countsIn, sizesIn } from './sizes.ts';

/** A repeated end, and three layers of ghost cells at each end. */
export const MOST_EXTRA_SAMPLES = 7;
const AXIS_LISTS =
  'axes|axis(?:order|names|labels)|dims|dim(?:ension)?(?:s|names|order|labels)|arraydimensions|order|layout';
const FRAME_COUNTS = 'n(?:um)?(?:t|times?|frames?|snap(?:shot)?s?|saves?|outputs?)';

/** Whether a file's lists with an entry for each axis start with x, or follow its array. */
export type ListOrder = 'x first' | 'as stored';

/** How far from cubes the cells would be. */
function spreadOf(lengths: readonly number[], shape: readonly number[]): number {
  const spacings = shape.map((side, axis) => lengths[axis] / side);
  return Math.max(...spacings) / Math.min(...spacings);
}

/** The orders that codes store axes in: x first, x last, and as MATLAB's meshgrid has them. Each undoes itself. */
export function usualOrders(dim: number): number[][] {
  const plain = [...Array(dim).keys()];
  return [plain, plain.toReversed(), ...(dim === 3 ? [[1, 0, 2]] : [])];
}

export function inOrder<Item>(items: readonly Item[], order: readonly number[]): Item[] {
  return order.map((at) => items[at]);
}

/** The one order in which the sides clearly suit the shape, since cells are nearly always cubes. */
export function orderThatSuits(lengths: readonly number[], shape: readonly number[]): number[] | undefined {
  const [best, ...rest] = usualOrders(shape.length)
    .map((order) => ({ order, sides: inOrder(lengths, order) }))
    .map((each) => ({ ...each, spread: spreadOf(each.sides, shape) }))
    .sort((a, b) => (Math.abs(a.spread - b.spread) < 1e-9 ? 0 : a.spread - b.spread));
  const next = rest.find(({ sides }) => String(sides) !== String(best.sides))?.spread ?? 0;
  const isClear = (best.spread < 1.5 && next > 1.15 * best.spread) || (best.spread < 1.001 && next > 1.01);
  return isClear ? best.order : undefined;
}

export function hasCounts(shape: readonly number[], counts: readonly number[]): boolean {
  const extra = shape[0] - counts[0];
  return (
    shape.length === counts.length &&
    extra >= -1 &&
    extra <= MOST_EXTRA_SAMPLES &&
    shape.every((side, axis) => side - counts[axis] === extra)
  );
}

/** From a list such as dims = "t, y, x" or axes = "zyx". */
export function axisNamesIn(settings: Settings, shape: readonly number[]): string[][] | undefined {
  const long = shape.filter((side) => side !== 1);
  for (const { values } of settings.all(AXIS_LISTS)) {
    const names = values.length === 1 && /^[txyz]+$/i.test(`${values}`) ? [...`${values}`] : values;
    if (names.some((name) => typeof name === 'number') || !names.some((name) => /^n?x$/i.test(`${name}`))) continue;
    if (names.length === shape.length) return names.map((name) => [`${name}`]);
    const rest = [...names];
    if (names.length === long.length) return shape.map((side) => (side === 1 ? [] : [`${rest.shift()}`]));
  }
  return undefined;
}

/** For a list of as many values as its counts make. */
export function shapeOfList(settings: Settings, count: number): number[] | undefined {
  const counts = countsIn(settings);
  if (!counts || counts.numbers.length < 2 || product(counts.numbers) !== count) return undefined;
  const { numbers, quote } = counts;
  if (numbers.every((side) => side === numbers[0])) return numbers;
  const reversed = GRID_AXIS_NAMES.slice(0, numbers.length).reverse();
  throw new InputError(
    `It states ${quote}, but not the order of its ${count} values. Give --shape ${numbers} if the last index runs fastest, or --shape ${numbers.toReversed()} --axes ${reversed} if x does.`,
  );
}

/** The outer axis that its counts leave over, unless that may be one more side of a cube. One count is enough beside that of the frames. */
export function spareAxisIn(settings: Settings, shape: readonly number[]): number | undefined {
  const counts = countsIn(settings)?.numbers ?? [];
  const frames = settings.numeric(FRAME_COUNTS).map(({ numbers }) => numbers[0]);
  return [0, shape.length - 1].find((axis) => {
    const rest = shape.toSpliced(axis, 1);
    if (rest.includes(shape[axis])) return false;
    if (counts.length > 1) return usualOrders(rest.length).some((order) => hasCounts(inOrder(rest, order), counts));
    const isCounted = frames.some((count) => count === shape[axis] || count + 1 === shape[axis]);
    return isCounted && counts.every((count) => rest.some((side) => hasCounts([side], [count])));
  });
}

/** All of a file's lists go by one order, which a list of sides or counts shows if it suits the samples in only one. */
export function listOrderIn(
  settings: Settings,
  shape: readonly number[],
  storedAt: readonly number[],
): ListOrder | undefined {
  if (storedAt.every((at, axis) => at === axis)) return 'x first';
  const isList = (each?: PerAxis): each is PerAxis => !each?.letters && each?.numbers.length === shape.length;
  const sides = sizesIn(settings, shape.length).find((each) => each.isSure && each.kind === 'lengths' && isList(each));
  const suited = sides && orderThatSuits(sides.numbers, shape);
  if (suited) return suited.every((at, axis) => at === axis) ? 'x first' : 'as stored';
  // Counts that follow the array may be just its shape.
  const counts = countsIn(settings);
  const isTelling = isList(counts) && !hasCounts(shape, inOrder(counts.numbers, storedAt));
  return isTelling && hasCounts(shape, counts.numbers) ? 'x first' : undefined;
}

/** The direction of each axis, if the counts or the sides show it. */
export function orderIn(settings: Settings, shape: readonly number[]): number[] | undefined {
  const letters = GRID_AXIS_NAMES.slice(0, shape.length);
  const sizes = sizesIn(settings, shape.length).filter(({ isSure }) => isSure);
  const [sides, steps] = ['lengths', 'spacings'].map((kind) => sizes.find((size) => size.kind === kind));
  const [lengths, spacings] = [sides, steps].map((size) => size && along(size, letters));
  const implied: Omit<PerAxis, 'quote'> | undefined = lengths &&
    spacings && {
      numbers: lengths.map((length, axis) => Math.round(length / spacings[axis])),
    };
  for (const counts of [countsIn(settings), implied]) {
    if (!counts) continue;
    const [first, ...more] = usualOrders(shape.length).filter((order) =>
      hasCounts(inOrder(shape, order), counts.numbers),
    );
    if (!first) continue;
    // A vector that equals the shape may be just that, in whatever order the axes are.
    const isTelling = first[0] !== 0 || (more.length === 0 && (counts.letters || counts === implied));
    if (isTelling) return first;
  }
  return lengths && orderThatSuits(lengths, shape);
}
