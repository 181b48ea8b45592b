import { roundest } from '../../input/numbers.ts';
import { InputError } from '../../model/errors.ts';
import { AXIS_NAMES, type Field, firstSample, MAX_DIM, product } from '../../model/problem.ts';
import { stridesOf } from '../indexing.ts';
import { readTable, type Table } from './table.ts';

/** Printed coordinates may be this far from their grid line, in cells. */
const COORDINATE_SLACK = 0.05;

/** One line for each point, with its coordinates, in pieces that a string can hold. */
export function* encodeCsv(field: Field, variable: string = 'u'): Generator<string> {
  const { shape, lengths, values } = field;
  const strides = stridesOf(shape);
  const labels = shape.map((side, axis) =>
    Array.from({ length: side }, (_, index) => String(((index + firstSample(field, axis)) * lengths[axis]) / side)),
  );
  yield `${AXIS_NAMES.slice(0, shape.length)},${variable}\n`;
  for (let start = 0; start < values.length; start += 4096) {
    const line = (value: number, offset: number): string =>
      `${strides.map((stride, axis) => labels[axis][Math.floor((start + offset) / stride) % shape[axis]])},${value}\n`;
    yield Array.from(values.subarray(start, start + 4096), line).join('');
  }
}

function columnOf({ columns, cells }: Table, column: number): Float64Array {
  return new Float64Array(cells.length / columns).map((_, row) => cells[row * columns + column]);
}

/** Drops the row and column numbers that pandas writes. */
function withoutLabels(table: Table): Table {
  const { columns, cells, headings } = table;
  const isCounting = (values: Float64Array): boolean => values.length > 3 && values.every((value, at) => value === at);
  if (headings?.[0] === '' && isCounting(columnOf(table, 0))) {
    return { columns: columns - 1, cells: cells.filter((_, at) => at % columns > 0), headings: headings.slice(1) };
  }
  const hasLabelRow = isCounting(cells.subarray(0, columns));
  return hasLabelRow ? { columns, cells: cells.subarray(columns) } : table;
}

interface Axis {
  side: number;
  spacing: number;
  indexes: Float64Array;
}

/** Nothing unless the coordinates are evenly spaced. */
function evenAxis(coordinates: Float64Array): Axis | undefined {
  const levels = Float64Array.from(new Set(coordinates)).sort();
  const spacing = (levels[levels.length - 1] - levels[0]) / (levels.length - 1);
  const isEven = levels.every((level, index) => Math.abs((level - levels[0]) / spacing - index) <= COORDINATE_SLACK);
  if (levels.length > 1 && !isEven) return undefined;
  return {
    side: levels.length,
    spacing: spacing || 1,
    indexes: coordinates.map((each) => Math.round((each - levels[0]) / spacing) || 0),
  };
}

/** Nothing unless the axes' points fill a grid exactly once, in any order. */
function onGrid(axes: readonly Axis[], given: Float64Array): Field | undefined {
  const shape = axes.map(({ side }) => side);
  if (product(shape) !== given.length) return undefined;
  const strides = stridesOf(shape);
  const values = new Float64Array(given.length).fill(Number.NaN);
  for (let row = 0; row < given.length; row++)
    values[axes.reduce((at, { indexes }, axis) => at + indexes[row] * strides[axis], 0)] = given[row];
  if (values.some(Number.isNaN)) return undefined;
  return { shape, lengths: axes.map(({ side, spacing }) => side * spacing), values };
}

/** Columns headed x, y, z or w are coordinates. With no such headings, all but the last may be. */
function fromCoordinates(table: Table): Field | undefined {
  const { columns, headings = [] } = table;
  const named = AXIS_NAMES.map((name) =>
    headings.findIndex((heading) => heading.replace(/\s*[([].*/, '') === name),
  ).filter((column) => column >= 0);
  const isNamed = named.length > 0;
  if (isNamed && named.length !== columns - 1)
    throw new InputError(`It has columns ${headings.join(', ')}. Keep the coordinates and one column of values.`);
  if (columns < 2 || columns > MAX_DIM + 1) return undefined;
  const all = Array.from({ length: columns }, (_, column) => column);
  const coordinates = isNamed ? named : all.slice(0, -1);
  const axes = coordinates.map((column) => evenAxis(columnOf(table, column)));
  const valueColumn = all.find((column) => !coordinates.includes(column)) as number;
  const field = axes.includes(undefined) ? undefined : onGrid(axes as Axis[], columnOf(table, valueColumn));
  // No useful grid has so few columns, so this was meant as a list of points.
  if (!field)
    throw new InputError(
      'Its coordinates do not fill an evenly spaced grid, each point once. It may be cut short; for bare values, give --shape.',
    );
  return field;
}

/**
 * A list of points with coordinates, a matrix with axis 0 down the rows, or one row or column. With
 * `shape`, bare values in C order. Lengths are known only from coordinates.
 */
export function decodeTextField(text: string, shape?: number[]): Field {
  const table = withoutLabels(readTable(text));
  const { columns, cells } = table;
  if (shape) {
    if (product(shape) !== cells.length)
      throw new InputError(`It holds ${cells.length} numbers, but --shape ${shape} needs ${product(shape)}.`);
    return { shape, lengths: [], values: cells };
  }
  return fromCoordinates(table) ?? { shape: [cells.length / columns, columns], lengths: [], values: cells };
}

/** A length from printed coordinates, as it was most likely meant. */
export function tidyLength(length: number, side: number): number {
  return roundest(length, Math.min(1e-4, COORDINATE_SLACK / side) * length);
}
