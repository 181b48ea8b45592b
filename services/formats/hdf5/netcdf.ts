// NetCDF's conventions for packed values, missing values and coordinates. Plain HDF5 files use them too.
import { InputError } from '../../model/errors.ts';
import { damaged, quoted } from '../bytes/limits.ts';
import { widthOf } from '../bytes/numbers.ts';
import type { StoredArray } from '../contents.ts';
import type { Entry } from './entries.ts';

/** What NetCDF leaves where no float was written, unless `_FillValue` says otherwise. */
const DEFAULT_FILL = 1.875 * 2 ** 122;
const MAX_SCALE_LENGTH = 2 ** 20;

/** A dimension without coordinates is stored as a dataset that holds nothing. */
export function isBareDimension({ attributes }: Entry): boolean {
  return String(attributes.get('NAME')).startsWith('This is a netCDF dimension but not a netCDF variable');
}

function unpack({ path, attributes, type }: Entry, stored: Float64Array): Float64Array {
  const numberOf = (name: string, otherwise: number): number => {
    const value = attributes.has(name) ? attributes.get(name) : otherwise;
    if (typeof value === 'number') return value;
    throw new InputError(`The ${name} of ${quoted(path)} is not one number. Save the plain values as float64.`);
  };
  const marks = [numberOf('_FillValue', DEFAULT_FILL), numberOf('missing_value', DEFAULT_FILL)];
  const [fill, missing] = type === 'f4' ? marks.map(Math.fround) : marks;
  if (stored.includes(fill) || stored.includes(missing))
    throw new InputError(`Some values of ${quoted(path)} are marked as missing. Save a field that fills its box.`);
  const [scale, offset] = [numberOf('scale_factor', 1), numberOf('add_offset', 0)];
  const wrap = attributes.get('_Unsigned') === 'true' && type?.[0] === 'i' ? 256 ** widthOf(type) : 0;
  if (scale === 1 && offset === 0 && wrap === 0) return stored;
  return stored.map((value) => (value < 0 ? value + wrap : value) * scale + offset);
}

/** With its values as they were before they were packed. */
export function unpackedArray(entry: Entry, array: StoredArray): StoredArray {
  return { ...array, read: () => unpack(entry, array.read()) };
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
      this.#values.set(entry.path, unpackedArray(entry, array).read());
    }
    return this.#values.get(entry.path);
  }

  /** What the scales attached to an array say of its axes. */
  axesOf({ scales = [] }: Entry, shape: readonly number[]): Pick<StoredArray, 'coordinates' | 'frameAxis'> {
    const time = scales.findIndex((path) => /(^|\/)(t|times?|steps?|frames?)$/i.test(path ?? ''));
    const axes = shape.map(
      (side, axis) =>
        this.valuesOf(scales[axis], side) ??
        (axis === time && side <= MAX_SCALE_LENGTH ? new Float64Array(side).map((_, frame) => frame) : undefined),
    );
    const isLocated = axes.length > 0 && axes.every((axis) => axis !== undefined);
    return { ...(isLocated && { coordinates: axes }), ...(time >= 0 && { frameAxis: time }) };
  }
}
