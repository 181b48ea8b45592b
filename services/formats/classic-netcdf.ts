// NetCDF's classic formats, CDF-1, 2 and 5: a big-endian header that lists dimensions, attributes and variables.
import { product } from '../model/problem.ts';
import { checkArrayCount, cutShort, damaged, MAX_AXES, sliceOf } from './bytes/limits.ts';
import { decodeNumbers, type NumberType, numberAt, widthOf } from './bytes/numbers.ts';
import { type Contents, checkedCount } from './contents.ts';
import { refusalOfExodus } from './foreign.ts';
import type { Entry } from './hdf5/entries.ts';
import { contentsOfEntries } from './hdf5/open-hdf5.ts';
import { MAX_NOTE_BYTES, MAX_NOTE_VALUES } from './notes.ts';
import { Cursor } from './vtk/cursor.ts';

/** By their numbers, from 1. */
const TYPES: NumberType[] = ['i1', 'u1', 'i2', 'i4', 'f4', 'f8', 'u1', 'u2', 'u4', 'i8', 'u8'];
const TEXT = 2;

interface Dimension {
  name: string;
  /** 0 for the one that counts records. */
  length: number;
}

interface Variable extends Pick<Entry, 'path' | 'attributes'> {
  dimensions: Dimension[];
  code: number;
  start: number;
}

const padded = (size: number): number => 4 * Math.ceil(size / 4);

function typeOf(code: number): NumberType {
  if (!TYPES[code - 1]) throw damaged('a variable has an unknown type');
  return TYPES[code - 1];
}

class Header {
  readonly #cursor: Cursor;
  readonly #version: number;

  constructor(bytes: Buffer) {
    this.#cursor = new Cursor(bytes, 4);
    this.#version = bytes[3];
  }

  #integer(isWide: boolean = false): number {
    return numberAt(this.#cursor.take(isWide ? 8 : 4), 0, isWide ? 'u8' : 'u4', false);
  }

  count(): number {
    return this.#integer(this.#version === 5);
  }

  #text(size: number = this.count()): string {
    return this.#cursor.take(padded(size)).toString('utf8', 0, Math.min(size, MAX_NOTE_BYTES)).split('\0', 1)[0];
  }

  /** Each list begins with a tag, which its place implies. */
  #list<Item>(item: () => Item): Item[] {
    this.#integer();
    const length = this.count();
    checkArrayCount(length);
    return Array.from({ length }, item);
  }

  dimensions(): Dimension[] {
    return this.#list(() => ({ name: this.#text(), length: this.count() }));
  }

  attributes(): Entry['attributes'] {
    return new Map(
      this.#list((): [string, (string | number)[]] => {
        const [name, code, count] = [this.#text(), this.#integer(), this.count()];
        if (code === TEXT) return [name, [this.#text(count)]];
        const stored = this.#cursor.take(padded(count * widthOf(typeOf(code))));
        return [name, count > MAX_NOTE_VALUES ? [] : [...decodeNumbers(stored, typeOf(code), count, false)]];
      }),
    );
  }

  variables(known: readonly Dimension[]): Variable[] {
    return this.#list(() => {
      const [path, length] = [this.#text(), this.count()];
      if (length > MAX_AXES) throw damaged(`an array declares ${length} axes`);
      const dimensions = Array.from({ length }, () => known[this.count()]);
      if (!dimensions.every(Boolean)) throw damaged('a variable has an unknown dimension');
      // The size that follows the type overflows for large variables, so their shapes give it.
      const [attributes, code, , start] = [
        this.attributes(),
        this.#integer(),
        this.count(),
        this.#integer(this.#version > 1),
      ];
      return { path, dimensions, attributes, code, start };
    });
  }
}

const hasRecords = ({ dimensions }: Variable): boolean => dimensions[0]?.length === 0;
const recordBytes = ({ dimensions, code }: Variable): number =>
  product(dimensions.map(({ length }) => length || 1)) * widthOf(typeOf(code));

export function isClassicNetCdf(bytes: Buffer): boolean {
  return bytes.toString('latin1', 0, 3) === 'CDF' && [1, 2, 5].includes(bytes[3]);
}

export function openClassicNetCdf(bytes: Buffer): Contents {
  const header = new Header(bytes);
  const [records, dimensions, attributes] = [header.count(), header.dimensions(), header.attributes()];
  if (dimensions.some(({ name }) => name === 'num_nodes')) throw refusalOfExodus();
  const variables = header.variables(dimensions);
  // A record holds one step of every such variable, each padded unless it is alone.
  const sizes = variables.filter(hasRecords).map(recordBytes);
  const stride = sizes.length === 1 ? sizes[0] : sizes.reduce((sum, size) => sum + padded(size), 0);

  const entries = variables.map((variable): Entry => {
    const { path, code, start } = variable;
    const [type, size] = [typeOf(code), recordBytes(variable)];
    const names = variable.dimensions.map(({ name }) => name);
    const shape = variable.dimensions.map(({ length }) => length || records);
    const steps = hasRecords(variable) ? records : 1;
    if (steps > 0 && start + (steps - 1) * stride + size > bytes.length) throw cutShort();
    const read = (): Float64Array => {
      const values = new Float64Array(checkedCount(shape));
      const count = size / widthOf(type);
      if (steps * count !== values.length) throw damaged('a variable counts its records along an inner axis');
      for (let step = 0; step < steps; step++)
        values.set(decodeNumbers(sliceOf(bytes, start + step * stride, size), type, count, false), step * count);
      return values;
    };
    const own = new Map([...variable.attributes, ['DIMENSION_LABELS', names]]);
    return code === TEXT
      ? { path, attributes: own, unusable: 'text' }
      : { path, attributes: own, type, scales: names, array: { name: path, shape, read } };
  });
  return { format: 'classic NetCDF', ...contentsOfEntries([{ path: '', attributes }, ...entries], true) };
}
