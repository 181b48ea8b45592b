import { InputError } from '../model/errors.ts';
import { type Field, product } from '../model/problem.ts';
import { checkArrayCount, cutShort, damaged, MAX_AXES, sliceOf } from './bytes/limits.ts';
import { decodeNumbers, fromColumnMajor, isNumberType, type NumberType, numberAt, widthOf } from './bytes/numbers.ts';
import { type Contents, checkedCount, type StoredArray } from './contents.ts';
import { MAX_NOTE_VALUES, textOfCodes } from './notes.ts';
import { pickledData } from './pickled.ts';

const MAGIC = '\x93NUMPY';
const MAX_HEADER_BYTES = 2 ** 16;
const OTHER_KINDS: Record<string, string> = {
  c: 'complex',
  f: 'extended precision',
  O: 'Python objects',
  S: 'text',
  U: 'text',
  M: 'dates',
  m: 'durations',
};

/** NumPy's format 1.0: float64 in C order, so axis i is coordinate i. */
export function encodeNpy({ shape, values }: Field): Buffer {
  const description = `{'descr': '<f8', 'fortran_order': False, 'shape': (${shape.join(', ')}${shape.length === 1 ? ',' : ''}), }`;
  const prefix = Buffer.from(`${MAGIC}\x01\x00\x00\x00`, 'latin1');
  const headerLength = Math.ceil((prefix.length + description.length + 1) / 64) * 64 - prefix.length;
  prefix.writeUInt16LE(headerLength, 8);
  const header = Buffer.from(`${description.padEnd(headerLength - 1)}\n`, 'latin1');
  return Buffer.concat([prefix, header, new Uint8Array(values.buffer, values.byteOffset, values.byteLength)]);
}

export function isNpy(bytes: Buffer): boolean {
  return bytes.toString('latin1', 0, MAGIC.length) === MAGIC;
}

interface RealHeader {
  /** Where the values begin. */
  start: number;
  shape: number[];
  type: NumberType;
  isLittle: boolean;
  isFortran: boolean;
}

/** Or what the array holds in place of real numbers. */
type Header = RealHeader | { unusable: string; textsIn?(whole: Buffer): string[] };

/** Versions 1 to 3. `head` gives at least so many of the first bytes, if there are so many. */
export function readNpyHeader(head: (size: number) => Buffer): Header {
  const prefix = sliceOf(head(12), 0, 12);
  if (!isNpy(prefix)) throw damaged('an array does not begin as NumPy begins one');
  const [from, length] = prefix[6] === 1 ? [10, numberAt(prefix, 8, 'u2')] : [12, numberAt(prefix, 8, 'u4')];
  if (length > MAX_HEADER_BYTES) throw damaged(`a header declares ${length} bytes`);
  const text = sliceOf(head(from + length), from, length)
    .toString('latin1')
    .replaceAll('"', "'");
  if (/'descr':\s*\[/.test(text)) return { unusable: 'structured records' };
  const sides = /'shape':\s*\(([\d\s,L]*)\)/.exec(text)?.[1];
  const [, endianness, kind, width] = /'descr':\s*'([<>=|]?)([a-zA-Z])(\d*)/.exec(text) ?? [];
  const order = /'fortran_order':\s*(True|False)/.exec(text)?.[1];
  if (sides === undefined || !kind || !order)
    throw new InputError('Its header gives no shape, type or order. Save it again with numpy.save.');
  const shape = (sides.match(/\d+/g) ?? []).map(Number);
  if (shape.length > MAX_AXES) throw damaged(`an array declares ${shape.length} axes`);
  const start = from + length;
  const type = kind + width === 'b1' ? 'u1' : kind + width;
  if ('SU'.includes(kind) && product(shape) <= MAX_NOTE_VALUES) {
    const textsIn = (whole: Buffer): string[] =>
      Array.from({ length: product(shape) }, (_, at) => {
        const letter = kind === 'U' ? 'u4' : 'u1';
        const from = start + at * Number(width) * widthOf(letter);
        return textOfCodes(decodeNumbers(whole.subarray(from), letter, Number(width), endianness !== '>'));
      });
    return { unusable: 'text', textsIn };
  }
  if (kind === 'O')
    return { unusable: OTHER_KINDS.O, textsIn: (whole) => [JSON.stringify(pickledData(whole.subarray(start)))] };
  if (!isNumberType(type)) return { unusable: OTHER_KINDS[kind] ?? 'not numbers' };
  return { start, shape, type, isLittle: endianness !== '>', isFortran: order === 'True' };
}

/** The bytes of the header and the values together. */
export function npySize({ start, shape, type }: RealHeader): number {
  return start + product(shape) * widthOf(type);
}

export function npyArray(name: string, header: RealHeader, whole: () => Buffer): StoredArray {
  const { start, shape, type, isLittle, isFortran } = header;
  const read = (): Float64Array => {
    const count = checkedCount(shape);
    const values = decodeNumbers(whole().subarray(start), type, count, isLittle);
    return isFortran ? fromColumnMajor(values, shape) : values;
  };
  return { name, shape, read };
}

/** Calling numpy.save again on an open file appends an array, so there may be many. */
export function openNpy(bytes: Buffer): Contents {
  const format = 'NumPy array';
  const arrays: StoredArray[] = [];
  for (let at = 0; at < bytes.length; ) {
    const rest = bytes.subarray(at);
    if (!isNpy(rest))
      throw rest.length < MAGIC.length ? cutShort() : damaged(`${rest.length} stray bytes follow its array`);
    const header = readNpyHeader(() => rest);
    if ('unusable' in header) {
      if (at > 0) return { format, arrays, others: [`${arrays.length} (${header.unusable}) and any after it`] };
      throw new InputError(
        `It is a NumPy array, but not of plain real numbers (${header.unusable}). Save the field alone, with .astype("float64").`,
      );
    }
    checkArrayCount(arrays.push(npyArray(String(arrays.length), header, () => rest)));
    at += npySize(header);
  }
  return { format, arrays: arrays.length === 1 ? [{ ...arrays[0], name: '' }] : arrays };
}
