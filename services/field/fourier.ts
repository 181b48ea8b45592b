import { LRUCache } from 'lru-cache';
import { hasOnlySmallFactors } from '../model/grid.ts';
import { product } from '../model/problem.ts';
import { addon } from '../native/addon.ts';
import { allocate } from '../native/vectors.ts';
import { sumOverAxes } from './indexing.ts';
import { type FourierKernels, portableFourier } from './portable-fft.ts';

export function signedFrequency(index: number, size: number): number {
  return 2 * index <= size ? index : index - size;
}

/** Real transforms of one grid. The spectrum, `re` and `im`, keeps the non-negative frequencies of axis 0. */
export class Fourier {
  readonly size: number;
  readonly norm: number;
  readonly modeShape: number[];
  readonly re: Float64Array;
  readonly im: Float64Array;
  private readonly kernels: FourierKernels;
  private readonly roughFilter: FourierKernels['filter'];

  constructor(readonly shape: readonly number[]) {
    this.size = product(shape);
    this.norm = 1 / this.size;
    this.modeShape = [Math.floor(shape[0] / 2) + 1, ...shape.slice(1)];
    this.re = allocate(product(this.modeShape));
    this.im = allocate(this.re.length);
    const native = shape.every((side) => hasOnlySmallFactors(side)) ? addon().kernels : undefined;
    this.kernels = native ?? portableFourier;
    this.roughFilter = native?.filterRoughly ?? portableFourier.filter;
  }

  /** Leaves the Fourier coefficients, times `size`, in the spectrum. */
  forward(values: Float64Array): void {
    this.kernels.forward(this.shape, values, this.re, this.im);
  }

  /** Sums the series whose coefficients are in the spectrum, and overwrites them. */
  inverse(out: Float64Array = allocate(this.size)): Float64Array {
    this.kernels.inverse(this.shape, this.re, this.im, out);
    return out;
  }

  /** A multiplier for `filter`, from a function of the sum over axes of term(axis, frequency). */
  symbol(term: (axis: number, frequency: number) => number, ofSum: (sum: number) => number): Float64Array {
    const symbol = sumOverAxes(this.modeShape, (axis, index) => term(axis, signedFrequency(index, this.shape[axis])));
    for (let at = 0; at < symbol.length; at++) symbol[at] = ofSum(symbol[at]) / this.size;
    return symbol;
  }

  /** `out` may be `values`. */
  filter(values: Float64Array, symbol: Float64Array, out: Float64Array = allocate(this.size)): Float64Array {
    this.kernels.filter(this.shape, values, symbol, this.re, this.im, out);
    return out;
  }

  filterRoughly(values: Float64Array, symbol: Float64Array, out: Float64Array): Float64Array {
    this.roughFilter(this.shape, values, symbol, this.re, this.im, out);
    return out;
  }

  derivative(values: Float64Array, axis: number, length: number): Float64Array {
    const side = this.shape[axis];
    const wavenumbers = sumOverAxes(this.modeShape, (each, index) =>
      each === axis && 2 * index !== side ? (2 * Math.PI * signedFrequency(index, side)) / length : 0,
    );
    this.forward(values);
    const { re, im, size } = this;
    for (let at = 0; at < re.length; at++) {
      const real = re[at];
      re[at] = (-wavenumbers[at] * im[at]) / size;
      im[at] = (wavenumbers[at] * real) / size;
    }
    return this.inverse();
  }
}

const recent = new LRUCache<string, Fourier>({ max: 8, maxSize: 2 ** 22, sizeCalculation: ({ size }) => size });

/** A shared transform. Its spectrum holds whatever its last user left. */
export function fourierOf(shape: readonly number[]): Fourier {
  const fourier = recent.get(String(shape)) ?? new Fourier(shape);
  recent.set(String(shape), fourier);
  return fourier;
}
