// Which of a container's arrays are fields, and which give their coordinates.

import { reverseAxes, stridesOf } from '../../field/indexing.ts';
import type { Contents, StoredArray } from '../../formats/contents.ts';
import { MAX_NOTE_VALUES } from '../../formats/notes.ts';
import { obliqueCell } from '../../formats/oblique.ts';
import { InputError } from '../../model/errors.ts';
import { product } from '../../model/problem.ts';
import { type Axis, axesOf, type Ruler } from './axes.ts';
import { type Candidate, squeezed } from './candidate.ts';
import { evenAxisOf, orderedAxisOf } from './even-axis.ts';
import { asWord, axisNamed, groupOf, namesTime } from './names.ts';
import { fieldsOnNodes, namesCells } from './node-table.ts';
import { pointListOf } from './point-list.ts';

const LEAST_VALUES = 4;
const MOST_COLUMNS = 8;

function uneven(name: string): InputError {
  return new InputError(`Its coordinates ${name} are not evenly spaced. Resample the field onto an even grid.`);
}

/** Whether a mesh rises steadily along more than one axis. */
function isSlanted(values: Float64Array, shape: readonly number[]): boolean {
  const strides = stridesOf(shape);
  const steps = strides.map((stride, axis) => (values[stride * (shape[axis] - 1)] - values[0]) / (shape[axis] - 1));
  const largest = Math.max(...steps.map(Math.abs));
  const rise = steps.reduce((sum, step, axis) => sum + step * (shape[axis] - 1), 0);
  const isPlane = Math.abs(values[values.length - 1] - values[0] - rise) < 0.05 * largest;
  return isPlane && steps.filter((step) => Math.abs(step) > 0.01 * largest).length > 1;
}

function rulerOf(array: StoredArray): Ruler | undefined {
  const { name } = array;
  const direction = axisNamed(name);
  const shape = squeezed(array.shape);
  if (direction === undefined || shape.length === 0) return undefined;
  const values = array.read();
  const axis = shape.length === 1 ? orderedAxisOf(values) : evenAxisOf(values);
  const along = stridesOf(shape).findIndex((stride) => Math.abs(values[stride] - values[0]) > (axis?.spacing ?? 0) / 2);
  if (direction < 3 && isSlanted(values, shape))
    throw obliqueCell(`Its coordinates ${asWord(name)} change along two of its axes`);
  if (axis && axis.side === shape[along])
    return { name, direction, axis, fromEnd: shape.length > 1 ? shape.length - along : undefined };
  if (direction === 3 || values.every((value) => value === values[0])) return undefined;
  throw uneven(asWord(name));
}

/** Columns or rows of coordinates and values, as numpy.c_[x, y, u] makes. */
function tableIn(array: StoredArray): Candidate[] | undefined {
  const shape = squeezed(array.shape);
  const columns = Math.min(...shape);
  if (shape.length !== 2 || columns > MOST_COLUMNS || array.coordinates) return undefined;
  const cells = columns === shape[1] ? array.read() : reverseAxes(array.read(), shape);
  const named = (column: Candidate): Candidate => ({
    ...column,
    name: [array.name, column.name].filter(Boolean).join(':'),
  });
  return pointListOf({ columns, cells })?.map(named);
}

/** Vectors of one length, such as x, y and u of a mesh's nodes. */
function tableOf(arrays: readonly StoredArray[]): Candidate[] | undefined {
  const vectors = arrays.filter(({ shape }) => squeezed(shape).length === 1);
  const rows = product(vectors.find(({ name }) => axisNamed(name) === 0)?.shape ?? [0]);
  const columns = vectors.filter(({ shape }) => product(shape) === rows);
  const isList =
    columns.length >= 3 && columns.length <= 2 * MOST_COLUMNS && columns.some(({ name }) => axisNamed(name) === 1);
  if (!isList || arrays.some(({ shape }) => product(shape) > rows)) return undefined;
  const cells = new Float64Array(rows * columns.length);
  for (const [column, array] of columns.entries())
    for (const [row, value] of array.read().entries()) cells[row * columns.length + column] = value;
  return pointListOf({ columns: columns.length, cells, headings: columns.map(({ name }) => name) });
}

export function arraysOfContents({ arrays }: Contents): Candidate[] {
  const large = arrays.filter(({ shape }) => product(shape) >= LEAST_VALUES);
  const hasLarger = arrays.some(({ shape }) => product(shape) > MAX_NOTE_VALUES);
  const isCoordinate = ({ name, shape, coordinates }: StoredArray): boolean =>
    (!coordinates || squeezed(shape).length === 1) && (namesTime(name) || (axisNamed(name) ?? 3) < 3);
  const scales = new Set(arrays.flatMap(({ axisNames = [] }) => axisNames.flat()));
  const isAside = (array: StoredArray): boolean =>
    isCoordinate(array) ||
    (hasLarger && product(array.shape) <= MAX_NOTE_VALUES) ||
    (squeezed(array.shape).length === 1 && scales.has(array.name.replace(/.*\//, '')));
  const offered = large.length > 0 ? large : arrays;
  // A dimension that numbers the nodes does not place them.
  const loose = offered.filter(
    (array) => !array.coordinates || !axesOf(array).some(({ role, ruler }) => ruler && role && role !== 't'),
  );
  const table = loose.length === offered.length ? tableOf(offered.filter(({ name }) => !namesCells(name))) : undefined;
  if (table) return table;
  const onNodes = fieldsOnNodes(loose);
  return offered.flatMap((array) => onNodes.get(array) ?? tableIn(array) ?? [{ ...array, isAside: isAside(array) }]);
}

/** The arrays beside the field that are named as coordinates, and how many times it has. Those of its own group come first. */
export function companionsOf({ arrays }: Contents, field: Candidate): { rulers: Ruler[]; frames?: number } {
  const isPlaced = ({ side, role, ruler, isUneven }: Axis): boolean =>
    Boolean(side === 1 || role === 't' || ruler || isUneven);
  if (field.rulers || axesOf(field).every(isPlaced)) return { rulers: [] };
  const isBeside = ({ name }: StoredArray): number => Number(groupOf(name) === groupOf(field.name));
  const others = arrays.filter(({ name }) => name !== field.name).sort((a, b) => isBeside(b) - isBeside(a));
  const rulers = [0, 1, 2, 3].flatMap((direction) => {
    const named = others.filter(({ name }) => axisNamed(name) === direction);
    const nearest = named.filter((each) => isBeside(each) === isBeside(named[0]));
    // A mesh says more than a vector does.
    const [best] = nearest.sort((a, b) => product(b.shape) - product(a.shape));
    return (best && product(best.shape) <= product(field.shape) + 1 && rulerOf(best)) || [];
  });
  const times = others.find(({ name, shape }) => namesTime(name) && squeezed(shape).length === 1);
  return { rulers, frames: times && product(times.shape) };
}
