// NetCDF's conventions for packed values and coordinates. Plain HDF5 files use them too.
import { InputError } from '../../model/errors.ts';
import { damaged, quoted } from '../bytes/limits.ts';
import { widthOf } from '../bytes/numbers.ts';
import type { StoredArray } from '../contents.ts';
import { type Entry, textOf } from './entries.ts';
import { marksOf } from './missing.ts';

const MAX_SCALE_LENGTH = 2 ** 20;

/** A dimension without coordinates is stored as a dataset that holds nothing. */
export function isBareDimension(entry: Entry): boolean {
  return textOf(entry, 'NAME').startsWith('This is a netCDF dimension but not a netCDF variable');
}

function unpack(entry: Entry, stored: Float64Array): Float64Array {
  const { path, attributes, type } = entry;
  const numberOf = (name: string, otherwise: number): number => {
    const [value, ...more] = attributes.get(name) ?? [otherwise];
    if (typeof value === 'number' && more.length === 0) return value;
    throw new InputError(`The ${name} of ${quoted(path)} is not one number. Save the plain values as float64.`);
  };
  const [scale, offset] = [numberOf('scale_factor', 1), numberOf('add_offset', 0)];
  const wrap = textOf(entry, '_Unsigned') === 'true' && type?.[0] === 'i' ? 256 ** widthOf(type) : 0;
  if (scale === 1 && offset === 0 && wrap === 0) return stored;
  return stored.map((value) => (value < 0 ? value + wrap : value) * scale + offset);
}

/** With its values as they were before they were packed, and NaN for those that are missing. */
export function unpackedArray(entry: Entry, array: StoredArray, isNetCdf: boolean): StoredArray {
  const found = new Set<string>();
  const read = (): Float64Array => {
    const stored = array.read();
    for (const { quote, matches } of marksOf(entry, isNetCdf, stored)) {
      if (!stored.some(matches)) continue;
      found.add(quote);
      for (let at = 0; at < stored.length; at++) if (matches(stored[at])) stored[at] = Number.NaN;
    }
    return unpack(entry, stored);
  };
  return { ...array, read, marksFound: () => [...found] };
}

/** Reads each axis's dataset once, however many arrays share it. */
export class Scales {
  readonly #entries: Map<string, Entry>;
  readonly #values = new Map<string, Float64Array>();
  #spareLength = 16 * MAX_SCALE_LENGTH;

  constructor(entries: readonly Entry[]) {
    this.#entries = new Map(entries.map((entry) => [entry.path, entry]));
  }

  /** Undefined unless the dataset is a list of `length` coordinates. */
  valuesOf(path: string | undefined, length: number): Float64Array | undefined {
    const entry = this.#entries.get(path ?? '');
    const array = entry?.array;
    if (!array || isBareDimension(entry) || String(array.shape) !== String(length) || length > MAX_SCALE_LENGTH)
      return undefined;
    if (!this.#values.has(entry.path)) {
      this.#spareLength -= length;
      if (this.#spareLength < 0) throw damaged('its coordinates are too many');
      this.#values.set(entry.path, unpackedArray(entry, array, false).read());
    }
    return this.#values.get(entry.path);
  }

  /** The axis's own label, and all that its scale is called. */
  #namesOf({ attributes, scales = [] }: Entry, axis: number): string[] {
    const label = String(attributes.get('DIMENSION_LABELS')?.[axis] ?? '');
    const scale = this.#entries.get(scales[axis] ?? '');
    if (!scale?.array) return [label].filter(Boolean);
    const name = scale.path.replace(/.*\//, '');
    if (isBareDimension(scale)) return [label, name].filter(Boolean);
    const others = ['NAME', 'axis', 'standard_name', 'long_name'].map((key) => textOf(scale, key));
    const isDated = /\bsince\b|^(s|ms|seconds?)$/.test(textOf(scale, 'units'));
    return [label, name, ...others, isDated ? 'time' : ''].filter(Boolean);
  }

  /** What an array's labels and attached scales say of its axes. */
  axesOf(entry: Entry, shape: readonly number[]): Pick<StoredArray, 'coordinates' | 'axisNames'> {
    const coordinates = shape.map((side, axis) => this.valuesOf(entry.scales?.[axis], side));
    const axisNames = shape.map((_, axis) => this.#namesOf(entry, axis));
    return {
      ...(coordinates.some(Boolean) && { coordinates }),
      ...(axisNames.some(({ length }) => length > 0) && { axisNames }),
    };
  }
}
