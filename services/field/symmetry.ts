import type { Alignment, Symmetry } from '../model/outcomes.ts';
import { componentCount, firstSample, type Samples } from '../model/problem.ts';
import { eachComponent } from './components.ts';
import { gather, offsetTable, stridesOf, wrap } from './indexing.ts';
import { chained, mixedBy, rowsOf, undone } from './mixing.ts';
import { seriesOf, sidesOf, synthesize, translate } from './series.ts';
import { resampleBetweenWalls } from './walls.ts';

export function permutations(items: readonly number[]): number[][] {
  if (items.length <= 1) return [[...items]];
  return items.flatMap((first) => permutations(items.filter((item) => item !== first)).map((rest) => [first, ...rest]));
}

/** Swaps of like axes, reflections and, if `withNegation`, u → −u. The identity is first. */
export function boxSymmetries(
  lengths: readonly number[],
  withNegation: boolean,
  walls?: readonly boolean[],
): Symmetry[] {
  const axes = lengths.map((_, axis) => axis);
  const orders = permutations(axes).filter((order) =>
    order.every((from, to) => lengths[from] === lengths[to] && walls?.[from] === walls?.[to]),
  );
  const reflections = Array.from({ length: 2 ** axes.length }, (_, bits) =>
    axes.map((axis) => ((bits >> axis) & 1) === 1),
  );
  return (withNegation ? [false, true] : [false]).flatMap((negate) =>
    orders.flatMap((order) => reflections.map((flips) => ({ order, flips, negate }))),
  );
}

export function turnVector(vector: readonly number[], { order, flips }: Symmetry): number[] {
  return order.map((from, axis) => (flips[axis] ? 0 - vector[from] : vector[from]));
}

function negateIf(negate: boolean, values: Float64Array): Float64Array {
  if (negate) for (let at = 0; at < values.length; at++) values[at] = -values[at];
  return values;
}

/** Where each coefficient of the turned series, out to `reach`, is found in the original. */
export function turnedOffsets(
  source: readonly number[],
  { order, flips }: Symmetry,
  reach: readonly number[],
): Int32Array {
  const strides = stridesOf(sidesOf(source));
  return offsetTable(sidesOf(reach), (axis, index) => {
    const k = flips[axis] ? reach[axis] - index : index - reach[axis];
    return (k + source[order[axis]]) * strides[order[axis]];
  });
}

/** Turns the samples themselves, then moves them by whole cells, so a stationary field stays stationary. */
export function turnField<Given extends Samples>(
  field: Given,
  symmetry: Symmetry,
  cells: readonly number[] = [],
): Given {
  const { mixing, ...ofBox } = symmetry;
  if (mixing) return turnField(mixedBy(field, rowsOf(mixing)), ofBox, cells);
  if (componentCount(field) > 1) return eachComponent(field, (each) => turnField(each, symmetry, cells));
  const { order, flips, negate } = symmetry;
  const shape = order.map((from) => field.shape[from]);
  const strides = stridesOf(field.shape);
  const offsets = offsetTable(shape, (axis, index) => {
    const unmoved = index - (cells[axis] ?? 0);
    return wrap(flips[axis] ? -unmoved - 2 * firstSample(field, axis) : unmoved, shape[axis]) * strides[order[axis]];
  });
  return { ...field, shape, values: negateIf(negate, gather(field.values, offsets)) };
}

export function align<Given extends Samples>(field: Given, alignment: Alignment, shape: readonly number[]): Given {
  const { mixing, ...ofBox } = alignment;
  if (mixing) return align(mixedBy(field, rowsOf(mixing)), ofBox, shape);
  if (componentCount(field) > 1) return eachComponent(field, (each) => align(each, alignment, shape));
  const turned = resampleBetweenWalls(turnField(field, alignment), shape);
  return { ...field, shape: [...shape], values: synthesize(translate(seriesOf(turned), alignment.shift), shape) };
}

/** The alignment that does `first`, and then `second`. */
export function composed(first: Alignment, second: Alignment): Alignment {
  const moved = second.order.map(
    (from, axis) => second.shift[axis] + (second.flips[axis] ? -1 : 1) * first.shift[from],
  );
  const mixings = [first, second].flatMap(({ mixing }) => (mixing ? [mixing] : []));
  return {
    ...(mixings.length > 0 && { mixing: chained(...mixings) }),
    order: second.order.map((from) => first.order[from]),
    flips: second.order.map((from, axis) => second.flips[axis] !== first.flips[from]),
    negate: first.negate !== second.negate,
    shift: moved.map((each) => each - Math.floor(each)),
  };
}

export function inverted({ order, flips, negate, mixing, shift }: Alignment): Alignment {
  const back = order.map((_, axis) => order.indexOf(axis));
  const unmoved = {
    order: [...order.keys()],
    flips: order.map(() => false),
    negate: false,
    ...(mixing && { mixing: undone(mixing) }),
    shift: shift.map((each) => -each),
  };
  return composed(unmoved, { order: back, flips: back.map((from) => flips[from]), negate, shift: order.map(() => 0) });
}
