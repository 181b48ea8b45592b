import { reverseAxes } from '../../field/indexing.ts';
import { sliceOf } from './limits.ts';

type Getter = (view: DataView, at: number, isLittle: boolean) => number;

function halfPrecision(bits: number): number {
  const sign = bits & 0x8000 ? -1 : 1;
  const exponent = (bits >> 10) & 31;
  const fraction = bits & 1023;
  if (exponent === 31) return fraction ? Number.NaN : sign * Number.POSITIVE_INFINITY;
  return sign * (exponent ? (1024 + fraction) * 2 ** (exponent - 25) : fraction * 2 ** -24);
}

const GETTERS = {
  i1: (view, at) => view.getInt8(at),
  u1: (view, at) => view.getUint8(at),
  i2: (view, at, isLittle) => view.getInt16(at, isLittle),
  u2: (view, at, isLittle) => view.getUint16(at, isLittle),
  i4: (view, at, isLittle) => view.getInt32(at, isLittle),
  u4: (view, at, isLittle) => view.getUint32(at, isLittle),
  i8: (view, at, isLittle) => Number(view.getBigInt64(at, isLittle)),
  u8: (view, at, isLittle) => Number(view.getBigUint64(at, isLittle)),
  f2: (view, at, isLittle) => halfPrecision(view.getUint16(at, isLittle)),
  f4: (view, at, isLittle) => view.getFloat32(at, isLittle),
  f8: (view, at, isLittle) => view.getFloat64(at, isLittle),
} satisfies Record<string, Getter>;

/** As NumPy writes it: signed, unsigned or floating, then the width in bytes. */
export type NumberType = keyof typeof GETTERS;

export function isNumberType(code: string): code is NumberType {
  return Object.hasOwn(GETTERS, code);
}

export function widthOf(type: NumberType): number {
  return Number(type[1]);
}

const viewOf = (bytes: Buffer): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

export function numberAt(bytes: Buffer, at: number, type: NumberType, isLittle: boolean = true): number {
  return GETTERS[type](viewOf(sliceOf(bytes, at, widthOf(type))), 0, isLittle);
}

/** The first `count` numbers. Nothing is allocated unless they are all there. */
export function decodeNumbers(bytes: Buffer, type: NumberType, count: number, isLittle: boolean): Float64Array {
  const width = widthOf(type);
  const view = viewOf(sliceOf(bytes, 0, count * width));
  const get = GETTERS[type];
  const values = new Float64Array(count);
  for (let at = 0; at < count; at++) values[at] = get(view, at * width, isLittle);
  return values;
}

/** From first axis fastest to last axis fastest. An empty array may declare sides too long to walk. */
export function fromColumnMajor(values: Float64Array, shape: readonly number[]): Float64Array {
  return values.length === 0 ? values : reverseAxes(values, shape.toReversed());
}
