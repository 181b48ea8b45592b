// Tables with a row for each point: some columns are coordinates, and the others values.

import { stridesOf } from '../../field/indexing.ts';
import { rangeOf } from '../../field/statistics.ts';
import type { Table } from '../../formats/table.ts';
import { InputError } from '../../model/errors.ts';
import { MAX_GRID_DIM, product } from '../../model/problem.ts';
import type { Candidate } from './candidate.ts';
import { type EvenAxis, evenAxisOf, indexAlong } from './even-axis.ts';
import { axisNamed, namesBookkeeping, namesField, namesTime } from './names.ts';

/** A wider table is a list of points only if its headings say so. */
const MOST_UNNAMED_COLUMNS = 16;
/** A column that varies by less than this share of the table's largest number holds only round-off. */
const ROUND_OFF = 1e-14;

interface Column {
  /** Its heading, or its number. */
  name: string;
  cells: Float64Array;
  isConstant: boolean;
}

interface Coordinate extends Column {
  axis: EvenAxis;
}

export function columnOf({ columns, cells }: Table, column: number): Float64Array {
  return new Float64Array(cells.length / columns).map((_, row) => cells[row * columns + column]);
}

function columnsOf(table: Table): Column[] {
  const { min, max } = rangeOf(table.cells);
  return Array.from({ length: table.columns }, (_, column) => {
    const cells = columnOf(table, column);
    const range = rangeOf(cells);
    const isConstant = range.max - range.min <= ROUND_OFF * Math.max(max, -min);
    return { name: table.headings?.[column] || String(column + 1), cells, isConstant };
  });
}

function coordinatesAmong(columns: readonly Column[]): Coordinate[] {
  return columns.flatMap((column) => {
    const axis = column.isConstant ? undefined : evenAxisOf(column.cells);
    return axis ? [{ ...column, axis }] : [];
  });
}

/** For each row, its place on the grid, and how many earlier rows have that place. Nothing if a place has no row. */
function placeRows(
  axes: readonly Coordinate[],
): { places: Int32Array; turns: Int32Array; visits: Int32Array } | undefined {
  const shape = axes.map(({ axis }) => axis.side);
  const rows = axes[0].cells.length;
  if (product(shape) > rows) return undefined;
  const strides = stridesOf(shape);
  const visits = new Int32Array(product(shape));
  const places = new Int32Array(rows).map((_, row) =>
    axes.reduce((at, { axis, cells }, each) => at + indexAlong(axis, cells[row]) * strides[each], 0),
  );
  const turns = places.map((place) => visits[place]++);
  return visits.includes(0) ? undefined : { places, turns, visits };
}

export interface Placing {
  shape: number[];
  rulers: EvenAxis[];
  /** For each axis, which of the vectors it follows. */
  directions: number[];
  places: Int32Array;
}

/** The even grid that points fill, in any order. Its axes nest as the points do, so that --shape and --axes keep their sense. */
export function placingOf(vectors: readonly Float64Array[]): Placing | undefined {
  const spans = vectors.map(rangeOf).map(({ min, max }) => max - min);
  const columns = vectors.map((cells, at) => ({
    name: String(at),
    cells,
    isConstant: spans[at] <= 1e-9 * Math.max(...spans),
  }));
  const firstStep = ({ axis, cells }: Coordinate): number =>
    cells.findIndex((cell) => indexAlong(axis, cell) !== indexAlong(axis, cells[0]));
  const axes = coordinatesAmong(columns).sort((a, b) => firstStep(b) - firstStep(a));
  const isEven = axes.length > 0 && axes.length === columns.filter(({ isConstant }) => !isConstant).length;
  const places = isEven ? placeRows(axes)?.places : undefined;
  const rulers = axes.map(({ axis }) => axis);
  return (
    places && {
      shape: rulers.map(({ side }) => side),
      rulers,
      directions: axes.map(({ name }) => Number(name)),
      places,
    }
  );
}

function* subsetsOf<Item>(items: readonly Item[], size: number): Generator<Item[]> {
  if (size === 0) yield [];
  else
    for (const [at, item] of items.entries())
      for (const rest of subsetsOf(items.slice(at + 1), size - 1)) yield [item, ...rest];
}

const isCounter = ({ axis }: Coordinate): boolean => axis.spacing === 1 && (axis.first === 0 || axis.first === 1);

/** The most columns that fill a grid. Of a row counter and a true coordinate, it takes the coordinate. */
function findAxes(columns: readonly Column[]): Coordinate[] | undefined {
  const even = coordinatesAmong(columns).filter(({ axis }) => axis.side >= 4);
  const rows = even[0]?.cells.length;
  for (let size = MAX_GRID_DIM; size >= 1; size--) {
    const filling = [...subsetsOf(even, size)].filter((axes) => {
      const points = product(axes.map(({ axis }) => axis.side));
      return rows % points === 0 && placeRows(axes)?.visits.every((visits) => visits === rows / points);
    });
    const counters = (axes: Coordinate[]): number => axes.filter(isCounter).length;
    // A row counter fills any table, and must not hide coordinates that fail to.
    const hidesGrid = size === 1 && filling.length > 0 && even.some(({ axis }) => axis.side < rows);
    if (filling.length > 0 && !(hidesGrid && filling.some(([{ axis }]) => axis.side === rows)))
      return filling.reduce((best, each) => (counters(each) < counters(best) ? each : best));
  }
  return undefined;
}

export function noGrid(names: string = 'Its coordinates'): InputError {
  return new InputError(
    `${names} do not fill an evenly spaced grid, each point once. It may be cut short, or from an uneven mesh or an oblique cell, which must be resampled. For bare values, give --shape.`,
  );
}

/** "w" is also what mixed schemes call the chemical potential, so it is a coordinate only if it acts as one. */
function namedAxes(columns: readonly Column[]): Coordinate[] | undefined {
  const named = columns.filter(({ name, isConstant }) => axisNamed(name) !== undefined && !isConstant);
  const inOrder = named.toSorted((a, b) => Number(axisNamed(a.name)) - Number(axisNamed(b.name)));
  const spatial = inOrder.filter(({ name }) => Number(axisNamed(name)) < 3);
  if (spatial.length === 0) return undefined;
  const axes = [inOrder, spatial]
    .map((wanted) => ({ wanted, even: coordinatesAmong(wanted) }))
    .find(({ wanted, even }) => even.length === wanted.length && placeRows(even))?.even;
  if (!axes) throw noGrid(`Its coordinates (${spatial.map(({ name }) => name).join(', ')})`);
  return axes;
}

/** Whether a column only repeats one of the axes, as an index or in other units does. */
function repeatsAnAxis(column: Column, axes: readonly Coordinate[]): boolean {
  const own = evenAxisOf(column.cells);
  if (!own) return false;
  const follows = ({ axis, cells }: Coordinate): boolean =>
    column.cells.every((cell, row) => indexAlong(own, cell) === indexAlong(axis, cells[row]));
  return own.side === column.cells.length || axes.some(follows);
}

function candidatesOn(axes: readonly Coordinate[], others: readonly Column[]): Candidate[] {
  const axisNames = axes.map(({ name }) => (axisNamed(name) === undefined ? [] : [name]));
  const { places, turns, visits } = placeRows(axes) as NonNullable<ReturnType<typeof placeRows>>;
  const frames = visits.every((count) => count === visits[0]) ? visits[0] : 1;
  const time = others.find(({ name, isConstant }) => namesTime(name) && !isConstant);
  if (time) {
    const times = [...new Set(time.cells)].sort((a, b) => a - b);
    if (times.length !== frames) throw noGrid(`At each ${time.name}, its coordinates`);
    const frameAt = new Map(times.map((each, frame) => [each, frame]));
    for (const [row, each] of time.cells.entries()) turns[row] = frameAt.get(each) as number;
  }
  const rulers = axes.map(({ axis }) => axis);
  return others.map(({ name, cells, isConstant }, at): Candidate => {
    const last = new Float64Array(visits.length);
    for (const [row, place] of places.entries()) last[place] = cells[row];
    // Pieces of a mesh each list the nodes that they share.
    const isOneFrame = places.every((place, row) => Math.abs(cells[row] - last[place]) <= 1e-9 * Math.abs(last[place]));
    const shape = rulers.map(({ side }) => side);
    const isAside =
      namesTime(name) ||
      namesBookkeeping(name) ||
      (isConstant && !namesField(name)) ||
      (!namesField(name) && repeatsAnAxis(others[at], axes));
    if (isOneFrame) return { name, isAside, shape, rulers, axisNames, read: () => last };
    const read = (): Float64Array => {
      const values = new Float64Array(frames * visits.length).fill(Number.NaN);
      for (const [row, place] of places.entries()) values[turns[row] * visits.length + place] = cells[row];
      if (values.length !== cells.length || values.some(Number.isNaN)) throw noGrid();
      return values;
    };
    return {
      name,
      isAside,
      shape: [frames, ...shape],
      rulers: [undefined, ...rulers],
      axisNames: [['t'], ...axisNames],
      read,
    };
  });
}

/** A field for each column of values, or nothing if the table has no coordinates. */
export function pointListOf(table: Table): Candidate[] | undefined {
  const isNamed = table.headings?.some((heading) => axisNamed(heading) !== undefined);
  if (table.columns < 2 || table.cells.length < 4 * table.columns) return undefined;
  if (table.columns > MOST_UNNAMED_COLUMNS && !isNamed) return undefined;
  const columns = columnsOf(table);
  const axes = namedAxes(columns) ?? findAxes(columns.filter(({ name }) => !namesTime(name) && !namesField(name)));
  if (!axes) return undefined;
  const mask = columns.find(({ name }) => /^vtkValidPointMask$/i.test(name));
  if (mask?.cells.includes(0))
    throw new InputError(`Its ${mask.name} marks some points as outside the mesh. Sample only inside it.`);
  const others = columns.filter(({ cells }) => !axes.some((axis) => axis.cells === cells));
  return others.length > 0 ? candidatesOn(axes, others) : undefined;
}
