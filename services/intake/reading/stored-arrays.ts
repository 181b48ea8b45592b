// Which of a container's arrays are fields, and which give their coordinates.

import { reverseAxes, stridesOf } from '../../field/indexing.ts';
import type { Contents, StoredArray } from '../../formats/contents.ts';
import { InputError } from '../../model/errors.ts';
import { product } from '../../model/problem.ts';
import type { Candidate } from './candidate.ts';
import { type EvenAxis, evenAxisOf, orderedAxisOf } from './even-axis.ts';
import { asWord, axisNamed, namesTime } from './names.ts';
import { pointListOf } from './point-list.ts';

const LEAST_VALUES = 4;
const MOST_COLUMNS = 8;

/** An array of its own that gives the coordinates along one axis. */
export interface Ruler {
  name: string;
  /** 0 for x, 1 for y, and so on. */
  direction: number;
  axis: EvenAxis;
  /** Known from a mesh, which varies along that axis of the field alone. Counted from the last. */
  fromEnd?: number;
}

const squeezed = (shape: readonly number[]): number[] => shape.filter((side) => side !== 1);

function uneven(name: string): InputError {
  return new InputError(`Its coordinates ${name} are not evenly spaced. Resample the field onto an even grid.`);
}

function rulerOf(array: StoredArray): Ruler | undefined {
  const { name } = array;
  const direction = axisNamed(name);
  const shape = squeezed(array.shape);
  if (direction === undefined || shape.length === 0) return undefined;
  const values = array.read();
  const axis = shape.length === 1 ? orderedAxisOf(values) : evenAxisOf(values);
  const along = stridesOf(shape).findIndex((stride) => Math.abs(values[stride] - values[0]) > (axis?.spacing ?? 0) / 2);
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

export interface StoredCandidate extends Candidate {
  coordinates?: Float64Array[];
}

export function arraysOfContents({ arrays }: Contents): StoredCandidate[] {
  const large = arrays.filter(({ shape }) => product(shape) >= LEAST_VALUES);
  const isCoordinate = ({ name, shape, coordinates }: StoredArray): boolean =>
    (!coordinates || squeezed(shape).length === 1) && (namesTime(name) || (axisNamed(name) ?? 3) < 3);
  const offered = large.length > 0 ? large : arrays;
  return (
    (offered.some(({ coordinates }) => coordinates) ? undefined : tableOf(offered)) ??
    offered.flatMap(
      (array) => tableIn(array) ?? [{ ...array, timeAxis: array.frameAxis, isAside: isCoordinate(array) }],
    )
  );
}

/** The rulers that the format itself gives. */
export function ownRulersOf({ rulers, coordinates, timeAxis }: StoredCandidate): Candidate['rulers'] {
  return (
    rulers ??
    coordinates?.map((each, axis) => {
      if (axis === timeAxis) return undefined;
      const ruler = orderedAxisOf(each);
      if (!ruler && each.length > 1) throw uneven(`along axis ${axis}`);
      return ruler;
    })
  );
}

/** The arrays beside the field that are named as coordinates, and how many times it has. Those of its own group come first. */
export function companionsOf({ arrays }: Contents, field: Candidate): { rulers: Ruler[]; frames?: number } {
  const groupOf = (name: string): string => name.replace(/[^/]*$/, '');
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
