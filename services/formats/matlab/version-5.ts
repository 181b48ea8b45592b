// What `save` writes with -v6 and -v7: nested elements, each tagged with its type and size.
import { product } from '../../model/problem.ts';
import { inflateExactly, inflateHead } from '../bytes/inflate.ts';
import {
  checkArrayCount,
  cutShort,
  damaged,
  MAX_AXES,
  MAX_NESTING,
  MAX_UNPACKED_BYTES,
  sliceOf,
} from '../bytes/limits.ts';
import { decodeNumbers, fromColumnMajor, type NumberType, numberAt, widthOf } from '../bytes/numbers.ts';
import { type Contents, checkedCount, type StoredArray } from '../contents.ts';
import { MAX_NOTE_BYTES, type Note, noteAt, rowsOfCodes, textOfCodes } from '../notes.ts';

const HEADER_BYTES = 128;
const TAG_BYTES = 8;
/** Enough for a variable's flags, shape and name. */
const DESCRIPTION_BYTES = 4096;

const MATRIX = 14;
const COMPRESSED = 15;
const NUMBER_TYPES: Record<number, NumberType> = {
  1: 'i1',
  2: 'u1',
  3: 'i2',
  4: 'u2',
  5: 'i4',
  6: 'u4',
  7: 'f4',
  9: 'f8',
  12: 'i8',
  13: 'u8',
  16: 'u1',
  17: 'u2',
  18: 'u4',
};

const CELL = 1;
const STRUCT = 2;
const TEXT = 4;
const FIRST_NUMERIC = 6;
const LAST_NUMERIC = 15;
const OPAQUE = 17;
const OTHER_CLASSES: Record<number, string> = { 1: 'cell', 2: 'struct array', 4: 'text', 5: 'sparse', 16: 'function' };
const COMPLEX_FLAG = 0x800;

interface Element {
  type: number;
  data: Buffer;
  /** Where the next begins. */
  end: number;
}

/** The body of a matrix element, which may not be unpacked yet. */
interface Variable {
  head: Buffer;
  size: number;
  whole(): Buffer;
}

interface Description {
  name: string;
  shape: number[];
  arrayClass: number;
  isComplex: boolean;
  end: number;
}

interface Listing {
  isLittle: boolean;
  arrays: StoredArray[];
  others: string[];
  notes: Note[];
  /** A struct has to be unpacked to be listed, so all of them share one limit. */
  spareBytes: number;
}

export function isMatlab5(bytes: Buffer): boolean {
  const isWhole = ['\0\x01IM', '\x01\0MI'].includes(bytes.toString('latin1', 124, HEADER_BYTES));
  return isWhole || (bytes.length < HEADER_BYTES && bytes.toString('latin1').startsWith('MATLAB 5.0 MAT-file'));
}

function elementAt(bytes: Buffer, at: number, isLittle: boolean): Element {
  const word = numberAt(bytes, at, 'u4', isLittle);
  // Up to four bytes of data may share the tag.
  if (word > 0xffff) return { type: word & 0xffff, data: sliceOf(bytes, at + 4, word >>> 16), end: at + TAG_BYTES };
  const size = numberAt(bytes, at + 4, 'u4', isLittle);
  const padded = word === COMPRESSED ? size : 8 * Math.ceil(size / 8);
  return { type: word, data: sliceOf(bytes, at + TAG_BYTES, size), end: at + TAG_BYTES + padded };
}

function variableOf({ type, data }: Element, isLittle: boolean): Variable {
  if (type === MATRIX) return { head: data, size: data.length, whole: () => data };
  const head = type === COMPRESSED ? inflateHead(data, 'zlib', DESCRIPTION_BYTES) : undefined;
  if (!head || numberAt(head, 0, 'u4', isLittle) !== MATRIX) throw damaged('it has an element that is not a variable');
  const size = numberAt(head, 4, 'u4', isLittle);
  const whole = (): Buffer => inflateExactly(data, 'zlib', TAG_BYTES + size).subarray(TAG_BYTES);
  return { head: Buffer.from(head.subarray(TAG_BYTES, DESCRIPTION_BYTES)), size, whole };
}

const textOf = (bytes: Buffer): string => bytes.toString('latin1', 0, DESCRIPTION_BYTES).split('\0', 1)[0];

function describe(head: Buffer, isLittle: boolean): Description {
  const first = elementAt(head, 0, isLittle);
  const flags = numberAt(first.data, 0, 'u4', isLittle);
  const arrayClass = flags & 0xff;
  const sides = arrayClass === OPAQUE ? { ...first, data: Buffer.alloc(0) } : elementAt(head, first.end, isLittle);
  const axes = sides.data.length >> 2;
  if (axes > MAX_AXES) throw damaged(`an array declares ${axes} axes`);
  const shape = [...decodeNumbers(sides.data, 'u4', axes, isLittle)];
  const { data, end } = elementAt(head, sides.end, isLittle);
  return { name: textOf(data), shape, arrayClass, isComplex: (flags & COMPLEX_FLAG) !== 0, end };
}

/** The element's own type counts, not the class: MATLAB stores whole numbers of class double in fewer bytes. */
function readValues(variable: Variable, { shape, end }: Description, isLittle: boolean): Float64Array {
  const count = checkedCount(shape);
  const mismatch = damaged('an array is not of the size that its shape implies');
  if (variable.size > end + 2 * TAG_BYTES + 8 * count) throw mismatch;
  const { type, data } = elementAt(variable.whole(), end, isLittle);
  const numberType = NUMBER_TYPES[type];
  if (!numberType || data.length !== count * widthOf(numberType)) throw mismatch;
  return fromColumnMajor(decodeNumbers(data, numberType, count, isLittle), shape);
}

/** The texts of a char array, or of a cell array of them. */
function readTexts(variable: Variable, description: Description, isLittle: boolean): string[] {
  const { shape, arrayClass, end } = description;
  const body = variable.whole();
  if (arrayClass === TEXT) {
    const { type, data } = elementAt(body, end, isLittle);
    const letter = NUMBER_TYPES[type] ?? 'u1';
    const codes = decodeNumbers(data, letter, Math.floor(data.length / widthOf(letter)), isLittle);
    return codes.length === product(shape)
      ? rowsOfCodes(fromColumnMajor(codes, shape), shape[0])
      : [textOfCodes(codes)];
  }
  const texts: string[] = [];
  for (let at = end; at < body.length; ) {
    const cell = elementAt(body, at, isLittle);
    const inner = cell.type === MATRIX && cell.data.length > 0 ? describe(cell.data, isLittle) : undefined;
    if (inner?.arrayClass !== TEXT) return [];
    texts.push(...readTexts(variableOf(cell, isLittle), inner, isLittle));
    at = cell.end;
  }
  return texts;
}

function listFields(listing: Listing, body: Buffer, start: number, path: string[]): void {
  const { isLittle } = listing;
  const width = elementAt(body, start, isLittle);
  const nameBytes = numberAt(width.data, 0, 'u4', isLittle);
  const names = elementAt(body, width.end, isLittle);
  for (let at = names.end, from = 0; nameBytes > 0 && from < names.data.length; from += nameBytes) {
    const field = elementAt(body, at, isLittle);
    if (field.type !== MATRIX) throw damaged('a struct has a field that is not a variable');
    const name = textOf(names.data.subarray(from, from + nameBytes));
    if (field.data.length > 0) list(listing, variableOf(field, isLittle), [...path, name]);
    at = field.end;
  }
}

function list(listing: Listing, variable: Variable, fieldPath?: string[]): void {
  const description = describe(variable.head, listing.isLittle);
  const { shape, arrayClass, isComplex, end } = description;
  const path = fieldPath ?? [description.name];
  const name = path.join('.');
  // MATLAB keeps the insides of objects in a variable without a name.
  if (name === '') return;
  if (arrayClass === STRUCT && product(shape) === 1) {
    const cost = fieldPath ? 0 : variable.size;
    if (path.length > MAX_NESTING) listing.others.push(`${name} (nested too deeply)`);
    else if (cost > listing.spareBytes) listing.others.push(`${name} (too large a struct)`);
    else {
      listing.spareBytes -= cost;
      listFields(listing, variable.whole(), end, path);
    }
  } else if (arrayClass < FIRST_NUMERIC || arrayClass > LAST_NUMERIC) {
    listing.others.push(`${name} (${OTHER_CLASSES[arrayClass] ?? 'object'})`);
    if ([TEXT, CELL].includes(arrayClass) && variable.size <= MAX_NOTE_BYTES)
      listing.notes.push(noteAt(name, () => readTexts(variable, description, listing.isLittle)));
  } else if (isComplex) listing.others.push(`${name} (complex)`);
  else listing.arrays.push({ name, shape, read: () => readValues(variable, description, listing.isLittle) });
  checkArrayCount(listing.arrays.length + listing.others.length);
}

export function openMatlab5(bytes: Buffer): Contents {
  if (bytes.length < HEADER_BYTES) throw cutShort();
  const isLittle = bytes.toString('latin1', 126, HEADER_BYTES) === 'IM';
  const listing: Listing = { isLittle, arrays: [], others: [], notes: [], spareBytes: MAX_UNPACKED_BYTES };
  for (let at = HEADER_BYTES, count = 1; at < bytes.length; count++) {
    checkArrayCount(count);
    const element = elementAt(bytes, at, isLittle);
    list(listing, variableOf(element, isLittle));
    at = element.end;
  }
  return { format: 'MATLAB 5', arrays: listing.arrays, others: listing.others, notes: listing.notes };
}
