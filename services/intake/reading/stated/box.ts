// The box that a file's settings give, or the boxes that they may mean.
import type { Arranged } from '../arrange.ts';
import { inOrder, MOST_EXTRA_SAMPLES, orderThatSuits, usualOrders } from './order.ts';
import { along, type Settings } from './settings.ts';
import { countsIn, type Size, sizesIn } from './sizes.ts';
import { quoteOf, type Stated, type Statement, type Warn } from './statement.ts';

const MOST_POSSIBLE = 6;
/** Numbers in a header may have been rounded by this share. */
const ROUNDING = 0.01;

type Box = Pick<Stated, 'lengths' | 'spacings' | 'possibleBoxes'>;

/** One way to lay a size over the axes. */
interface Option extends Statement<number[]> {
  kind: Size['kind'];
  isSure: boolean;
}

const boxOf = ({ kind, value, quote }: Option): Box => ({ [kind]: { value, quote } });

/** One number, where there are several axes, may serve them all, or be one side of a box of equal cells. */
function spread({ kind, numbers: [number] }: Size, shape: readonly number[]): number[][] {
  const equal = shape.map(() => number);
  if (kind === 'spacings' || shape.every((side) => side === shape[0])) return [equal];
  return [...[...new Set(shape)].map((own) => shape.map((side) => (number * side) / own)), equal];
}

function layoutsOf(size: Size, samples: Arranged, named: readonly string[]): number[][] {
  const { shape, isOrderKnown, storedAt } = samples;
  if (size.numbers.length === 1) return spread(size, shape);
  const numbers = along(size, named);
  if (!numbers) return [];
  if (size.letters ? isOrderKnown : storedAt.every((at, axis) => at === axis)) return [numbers];
  // Nothing says which axis is x, or whether a vector lists x first or follows the array.
  const orders = size.letters ? usualOrders(shape.length) : [[...shape.keys()], storedAt];
  const suited = size.kind === 'lengths' ? orderThatSuits(numbers, shape) : undefined;
  return (suited ? [suited] : orders).map((order) => inOrder(numbers, order));
}

/** Whether sides and spacings make a whole count of cells that the samples could be, to within `slack` of a cell. */
function makeCells(
  lengths: number[],
  spacings: number[],
  shape: readonly number[],
  slack: (side: number) => number,
): boolean {
  return shape.every((side, axis) => {
    const extra = side - lengths[axis] / spacings[axis];
    const whole = Math.max(0, Math.min(MOST_EXTRA_SAMPLES, Math.round(extra)));
    return Math.abs(extra - whole) <= slack(side);
  });
}

function agree(a: Option, b: Option, shape: readonly number[]): boolean {
  if (a.kind === b.kind) return a.value.every((each, axis) => Math.abs(each / b.value[axis] - 1) <= ROUNDING);
  const [lengths, spacings] = a.kind === 'lengths' ? [a, b] : [b, a];
  return makeCells(lengths.value, spacings.value, shape, (side) => ROUNDING * side);
}

/** Whether a side and a spacing bear each other out too well for chance. */
function confirm(lengths: Option, spacings: Option, shape: readonly number[]): boolean {
  const isPair = lengths.kind === 'lengths' && spacings.kind === 'spacings';
  const isLarge = shape.every((side, axis) => lengths.value[axis] / spacings.value[axis] > side / 2);
  return isPair && isLarge && makeCells(lengths.value, spacings.value, shape, () => 0.02);
}

/** Coordinates say more than settings do, unless they only count the samples. */
function besideCoordinates(options: Option[], spacings: number[], shape: readonly number[], warn: Warn): Box {
  const own: Option = { kind: 'spacings', value: spacings, quote: '', isSure: true };
  const sure = options.filter(({ isSure }) => isSure);
  const exact = sure.find(({ kind, value }) => kind === 'lengths' && makeCells(value, spacings, shape, () => 1e-9));
  if (exact) return boxOf(exact);
  if (sure.length === 0 || sure.some((option) => agree(option, own, shape))) return {};
  if (spacings.every((spacing) => spacing === 1)) return { possibleBoxes: sure.slice(0, MOST_POSSIBLE).map(boxOf) };
  warn(`The file states ${quoteOf(sure)}, which its coordinates contradict and overrule.`);
  return {};
}

export function boxIn(settings: Settings, samples: Arranged, warn: Warn): Box {
  const { shape, rulers } = samples;
  const counts = countsIn(settings);
  // Where ny = 1, the second axis is z.
  const letters = !samples.isOrderKnown && counts?.letters?.length === shape.length ? counts.letters : samples.letters;
  const isCount = ({ isSure, quote, numbers }: Size): boolean =>
    !isSure && /size/i.test(quote) && numbers.every((number) => shape.includes(number));
  const sizes = sizesIn(settings, shape.length).filter((size) => !isCount(size));
  const layouts = sizes.map((size) =>
    layoutsOf(size, samples, letters)
      .filter((value) => value.every((each) => each > 0))
      .map((value): Option => ({ kind: size.kind, value, quote: size.quote, isSure: size.isSure })),
  );
  const options = layouts.flat();
  if (rulers.every(Boolean))
    return besideCoordinates(
      options,
      rulers.map((ruler) => Number(ruler?.spacing)),
      shape,
      warn,
    );

  // A lone dx that suits Lx says nothing against Ly.
  const isImplied = ([own]: Option[], at: number): boolean =>
    own.kind === 'spacings' &&
    String(sizes[at].letters) === 'x' &&
    layouts.some(
      ([other], each) =>
        other?.isSure &&
        sizes[each].numbers.length > 1 &&
        other.kind === 'lengths' &&
        agree(other, own, shape.slice(0, 1)),
    );
  const sure = layouts.filter((each, at) => each[0]?.isSure && !isImplied(each, at));
  const suitsAll = (option: Option): boolean => sure.every((each) => each.some((other) => agree(option, other, shape)));
  const pairs = options
    .filter(suitsAll)
    .flatMap((lengths) => options.filter((each) => confirm(lengths, each, shape)).map((each) => [lengths, each]));
  if (pairs.length > 0 && pairs.every(([lengths]) => agree(lengths, pairs[0][0], shape)))
    return { ...boxOf(pairs[0][0]), ...boxOf(pairs[0][1]) };
  const offered = sure.length > 0 ? sure.flat() : options;
  const distinct = offered.filter((each, at) => !offered.slice(0, at).some((other) => agree(each, other, shape)));
  const settled = distinct.filter(suitsAll);
  if (sure.length > 0 && settled.length === 1) return boxOf(settled[0]);
  const unused = sizes.filter(({ isSure }, at) => isSure && layouts[at].length === 0);
  if (distinct.length === 0 && unused.length > 0)
    warn(`The file states ${quoteOf(unused)}, which gives no box for its ${shape.length} axes.`);
  return distinct.length > 0 ? { possibleBoxes: distinct.slice(0, MOST_POSSIBLE).map(boxOf) } : {};
}
