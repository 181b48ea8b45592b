// What every reader of a file format gives: the arrays as they are stored, with nothing assumed about them.

import { MAX_GRID_POINTS } from '../model/choices.ts';
import { InputError } from '../model/errors.ts';
import { product } from '../model/problem.ts';
import type { Note } from './notes.ts';

/** More than a grid may have, since an array may hold several frames. */
export const MAX_STORED_VALUES = 4 * MAX_GRID_POINTS;

export interface StoredArray {
  /** What `--array` calls it. Empty where the format has no names. */
  name: string;
  /** As the program that wrote it indexes it: a[i, j] in Python, a(i, j) in MATLAB, and x first in VTK. */
  shape: number[];
  /** Last axis fastest. Nothing is decoded, and no size refused, until this is called. */
  read(): Float64Array;
  /** For each axis, where its samples lie, if the format itself says so. */
  coordinates?: (Float64Array | undefined)[];
  /** For each axis, all that the format calls it. */
  axisNames?: string[][];
  /** Set if it is a grid's values as one list, x fastest, and the file does not have the grid's shape. */
  isFlattened?: boolean;
  /** Once it has been read, the words by which the file marks as missing the values that came back as NaN. */
  marksFound?(): string[];
  /** Set if the format says that the samples are those of cells, so that no end repeats. */
  isCellData?: boolean;
}

export interface Contents {
  /** Such as "VTK image data". */
  format: string;
  /** Every array of real numbers, however small. */
  arrays: StoredArray[];
  /** What else it holds that a user might have meant, each with why it cannot be a field, such as "v (complex)". */
  others?: string[];
  /** Its attributes and texts. */
  notes?: Note[];
}

/** The number of values, refused if it is more than may be allocated. */
export function checkedCount(shape: readonly number[]): number {
  const count = product(shape);
  if (shape.every((side) => Number.isInteger(side) && side >= 0) && count <= MAX_STORED_VALUES) return count;
  throw new InputError(
    `It declares a shape of ${shape.join('×')}, and the limit is ${MAX_STORED_VALUES} values. Save one frame, or a coarser grid.`,
  );
}
