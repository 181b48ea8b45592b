// What a table of numbers is: a list of points, a matrix, or bare values.

import type { Note } from '../../formats/notes.ts';
import type { Table } from '../../formats/table.ts';
import { InputError } from '../../model/errors.ts';
import { MAX_GRID_DIM, product } from '../../model/problem.ts';
import type { Candidate } from './candidate.ts';
import { isUsualCount } from './ends.ts';
import { orderedAxisOf } from './even-axis.ts';
import { asWord, axisNamed, namesBookkeeping, namesTime } from './names.ts';
import type { ReadOptions } from './options.ts';
import { columnOf, noGrid, pointListOf } from './point-list.ts';

/** No useful grid has so few columns. */
const MOST_LIST_COLUMNS = MAX_GRID_DIM + 1;
/** Nor, with up to this many, so many more rows than columns. */
const NARROW = { columns: 16, rowsEach: 16 };

function withoutFirstColumn({ columns, cells, headings }: Table): Table {
  return { columns: columns - 1, cells: cells.filter((_, at) => at % columns > 0), headings: headings?.slice(1) };
}

/** Drops the row and column numbers that pandas writes. */
function withoutLabels(table: Table): Table {
  const { columns, cells, headings } = table;
  const isCounting = (values: Float64Array): boolean => values.length > 3 && values.every((value, at) => value === at);
  if (headings?.[0] === '' && columns > 1 && isCounting(columnOf(table, 0))) return withoutFirstColumn(table);
  return !headings && isCounting(cells.subarray(0, columns)) ? { columns, cells: cells.subarray(columns) } : table;
}

/** pandas heads a lone column with 0, which would pass for a sample. */
function refuseZeroHeading({ columns, cells, headings }: Table): void {
  const [first, second, third] = cells;
  const step = Math.max(Math.abs(third - second), Math.abs(cells[cells.length - 1] - second));
  if (columns === 1 && !headings && first === 0 && Math.abs(second) > 10 * step && !Number.isInteger(second))
    throw new InputError('Its first number, 0, looks like a heading and not a sample. Put # before it, or remove it.');
}

/** In a lone column, an empty cell is a blank line. The count shows which was meant. */
function refuseMissingValues({ cells, blankLines = [] }: Table): void {
  const isFew = blankLines.length > 0 && blankLines.length < cells.length / 4;
  if (
    isFew &&
    !isUsualCount(cells.length) &&
    [0, 1].some((end) => isUsualCount(cells.length + blankLines.length - end)) &&
    !isUsualCount(cells.length - 1)
  )
    throw new InputError(
      `Line ${blankLines[0]} is blank, and its ${cells.length} numbers suggest that a value is missing there. Fill it in, or if none is, remove the line.`,
    );
}

/** A matrix may carry its coordinates down its first column, or along its first row, or both. */
function matrixOf(table: Table): Candidate {
  const { columns, cells } = table;
  const rows = cells.length / columns;
  const isEven = (line: Float64Array): boolean => line.length > 5 && orderedAxisOf(line.subarray(1)) !== undefined;
  const [down, along] = [columnOf(table, 0), cells.subarray(0, columns)];
  // In a ramp, the next line rises evenly too.
  const hasRow = isEven(along) && !isEven(cells.subarray(columns, 2 * columns));
  const hasColumn = isEven(down) && !isEven(columnOf(table, 1));
  const body = { columns, cells: cells.subarray(hasRow ? columns : 0) };
  const read = (): Float64Array => (hasColumn ? withoutFirstColumn(body) : body).cells;
  const rulers = [
    hasColumn ? orderedAxisOf(down.subarray(Number(hasRow))) : undefined,
    hasRow ? orderedAxisOf(along.subarray(Number(hasColumn))) : undefined,
  ];
  const timeAxis = hasColumn && namesTime(table.headings?.[0] ?? '') ? 0 : undefined;
  return { name: '', shape: [rows - Number(hasRow), columns - Number(hasColumn)], rulers, timeAxis, read };
}

function bareColumnsOf(table: Table): Candidate[] {
  return Array.from({ length: table.columns }, (_, column) => {
    const name = table.headings?.[column] || String(column + 1);
    const read = (): Float64Array => columnOf(table, column);
    return {
      name,
      shape: [table.cells.length / table.columns],
      read,
      isAside: namesBookkeeping(name) || namesTime(name) || (axisNamed(name) ?? 3) < 3,
    };
  });
}

/** A setting may be repeated down a column of its own. */
export function notesInColumns({ columns, cells, headings = [] }: Table): Note[] {
  return headings.map((name, column) => ({
    place: '',
    name: name.replace(/\s*[([].*/, ''),
    read: () => (cells.every((cell, at) => at % columns !== column || cell === cells[column]) ? [cells[column]] : []),
  }));
}

export function arraysOfTable(given: Table, { shape, array, asIs }: ReadOptions): Candidate[] {
  refuseZeroHeading(given);
  if (!shape && !asIs) refuseMissingValues(given);
  const table = withoutLabels(given);
  const { columns, cells, headings } = table;
  const rows = cells.length / columns;
  const name = (columns === 1 && headings?.[0]) || '';
  if (columns === 1 && (axisNamed(name) ?? 3) < 3)
    throw new InputError(`It holds only the coordinate ${asWord(name)}. Add a column of values.`);
  if (columns === 1 || rows === 1 || (shape && product(shape) === cells.length))
    return [{ name, shape: [cells.length], read: () => cells }];
  try {
    const points = pointListOf(table);
    if (points) return points;
  } catch (error) {
    // The user's word stands in for coordinates that cannot be read.
    if (!(error instanceof InputError && shape && product(shape) === rows)) throw error;
  }
  const isList = columns <= MOST_LIST_COLUMNS || (columns <= NARROW.columns && rows >= NARROW.rowsEach * columns);
  if (array !== undefined || (shape && product(shape) === rows)) return bareColumnsOf(table);
  if (!isList || shape) return [matrixOf(table)];
  // Without its coordinates, a list of points would pass for one long profile.
  if (!headings || table.headings?.some((_, column) => new Set(columnOf(table, column)).size <= rows / 4))
    throw noGrid();
  return bareColumnsOf(table);
}
