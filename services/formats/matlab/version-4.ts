// Matrices one after another, each behind five integers and its name. The file has no signature.
import { checkArrayCount, cutShort, damaged } from '../bytes/limits.ts';
import { decodeNumbers, fromColumnMajor, type NumberType, widthOf } from '../bytes/numbers.ts';
import { type Contents, checkedCount, type StoredArray } from '../contents.ts';
import { type Note, noteAt, rowsOfCodes } from '../notes.ts';

const HEADER_BYTES = 20;
const MAX_NAME_BYTES = 256;
const TYPES: NumberType[] = ['f8', 'f4', 'i4', 'i2', 'u2', 'u1'];
const KINDS = [undefined, 'text', 'sparse'];

interface Matrix {
  name: string;
  shape: number[];
  type: NumberType;
  isLittle: boolean;
  unusable?: string;
  start: number;
  end: number;
}

function matrixAt(bytes: Buffer, at: number): Matrix | undefined {
  if (at + HEADER_BYTES > bytes.length) return undefined;
  // The decimal digits of the first integer give the byte order, a zero, the type and the kind.
  const isLittle = bytes.readUInt32LE(at) < 1000;
  const [digits, rows, columns, isComplex, nameBytes] = decodeNumbers(bytes.subarray(at), 'u4', 5, isLittle);
  const code = digits - (isLittle ? 0 : 1000);
  const type = TYPES[Math.floor(code / 10)];
  if (!type || code % 10 >= KINDS.length || isComplex > 1 || nameBytes > MAX_NAME_BYTES) return undefined;
  const start = at + HEADER_BYTES + nameBytes;
  const name = /^([A-Za-z_][\w.]*)\0+$/.exec(bytes.toString('latin1', at + HEADER_BYTES, start))?.[1];
  if (!name) return undefined;
  const end = start + rows * columns * widthOf(type) * (1 + isComplex);
  return {
    name,
    shape: [rows, columns],
    type,
    isLittle,
    unusable: isComplex ? 'complex' : KINDS[code % 10],
    start,
    end,
  };
}

export function isMatlab4(bytes: Buffer): boolean {
  return matrixAt(bytes, 0) !== undefined;
}

export function openMatlab4(bytes: Buffer): Contents {
  const arrays: StoredArray[] = [];
  const others: string[] = [];
  const notes: Note[] = [];
  for (let at = 0; at < bytes.length; ) {
    const matrix = matrixAt(bytes, at);
    if (!matrix) throw at + HEADER_BYTES > bytes.length ? cutShort() : damaged('a matrix has no proper header');
    const { name, shape, type, isLittle, unusable, start, end } = matrix;
    if (end > bytes.length) throw cutShort();
    const read = (): Float64Array =>
      fromColumnMajor(decodeNumbers(bytes.subarray(start), type, checkedCount(shape), isLittle), shape);
    if (unusable === 'text') notes.push(noteAt(name, () => rowsOfCodes(read(), shape[0])));
    if (unusable) others.push(`${name} (${unusable})`);
    else arrays.push({ name, shape, read });
    checkArrayCount(arrays.length + others.length);
    at = end;
  }
  return { format: 'MATLAB 4', arrays, others, notes };
}
