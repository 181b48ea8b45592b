import { product } from '../model/problem.ts';
import type { Kernels } from '../native/addon.ts';
import type { Vector } from '../native/vectors.ts';

function smallestRadix(n: number): number {
  if (n % 4 === 0) return 4;
  let radix = 2;
  while (n % radix !== 0) radix++;
  return radix;
}

/** Stockham's FFT of one line of any length. Fill `re` and `im`, call `run`, read them again. */
class LineTransform {
  re: Vector;
  im: Vector;
  private spareRe: Vector;
  private spareIm: Vector;
  private readonly cos: Vector;
  private readonly sin: Vector;

  constructor(private readonly n: number) {
    this.re = new Float64Array(n);
    this.im = new Float64Array(n);
    this.spareRe = new Float64Array(n);
    this.spareIm = new Float64Array(n);
    this.cos = this.re.map((_, k) => Math.cos((2 * Math.PI * k) / n));
    this.sin = this.re.map((_, k) => -Math.sin((2 * Math.PI * k) / n));
  }

  run(): void {
    for (let stride = 1; stride < this.n; ) {
      const radix = smallestRadix(this.n / stride);
      if (radix === 4) this.passOfFour(stride);
      else this.pass(radix, stride);
      const { re, im } = this;
      this.re = this.spareRe;
      this.im = this.spareIm;
      this.spareRe = re;
      this.spareIm = im;
      stride *= radix;
    }
  }

  private put(at: number, re: number, im: number, twiddle: number): void {
    this.spareRe[at] = re * this.cos[twiddle] - im * this.sin[twiddle];
    this.spareIm[at] = re * this.sin[twiddle] + im * this.cos[twiddle];
  }

  private passOfFour(stride: number): void {
    const { re, im } = this;
    const span = this.n >> 2;
    for (let base = 0; base < span; base += stride) {
      for (let a = base, to = 4 * base; a < base + stride; a++, to++) {
        const b = a + span;
        const c = b + span;
        const d = c + span;
        const evenRe = re[a] - re[c];
        const evenIm = im[a] - im[c];
        const oddRe = im[b] - im[d];
        const oddIm = re[d] - re[b];
        this.spareRe[to] = re[a] + re[c] + re[b] + re[d];
        this.spareIm[to] = im[a] + im[c] + im[b] + im[d];
        this.put(to + stride, evenRe + oddRe, evenIm + oddIm, base);
        this.put(to + 2 * stride, re[a] + re[c] - re[b] - re[d], im[a] + im[c] - im[b] - im[d], 2 * base);
        this.put(to + 3 * stride, evenRe - oddRe, evenIm - oddIm, 3 * base);
      }
    }
  }

  private pass(radix: number, stride: number): void {
    const { re, im, cos, sin, n } = this;
    const span = (n / radix) | 0;
    for (let base = 0; base < span; base += stride) {
      for (let q = 0; q < stride; q++) {
        for (let k = 0; k < radix; k++) {
          let sumRe = 0;
          let sumIm = 0;
          for (let from = base + q, root = 0; from < n; from += span) {
            sumRe += re[from] * cos[root] - im[from] * sin[root];
            sumIm += re[from] * sin[root] + im[from] * cos[root];
            root += k * span;
            if (root >= n) root -= n;
          }
          this.put(radix * base + q + k * stride, sumRe, sumIm, base * k);
        }
      }
    }
  }
}

const lines = new Map<number, LineTransform>();

export function lineOf(n: number): LineTransform {
  const line = lines.get(n) ?? new LineTransform(n);
  lines.set(n, line);
  return line;
}

function transformOtherAxes(shape: readonly number[], re: Vector, im: Vector): void {
  for (let axis = 1; axis < shape.length; axis++) {
    const n = shape[axis];
    const stride = product(shape.slice(axis + 1));
    const line = lineOf(n);
    for (let block = 0; block < re.length; block += n * stride) {
      for (let start = block; start < block + stride; start++) {
        for (let j = 0, at = start; j < n; j++, at += stride) {
          line.re[j] = re[at];
          line.im[j] = im[at];
        }
        line.run();
        for (let j = 0, at = start; j < n; j++, at += stride) {
          re[at] = line.re[j];
          im[at] = line.im[j];
        }
      }
    }
  }
}

// Along axis 0, two real columns share one complex transform.
function forward(shape: readonly number[], input: Vector, re: Vector, im: Vector): void {
  const n = shape[0];
  const columns = input.length / n;
  const line = lineOf(n);
  for (let column = 0; column < columns; column += 2) {
    const paired = column + 1 < columns;
    for (let j = 0, at = column; j < n; j++, at += columns) {
      line.re[j] = input[at];
      line.im[j] = paired ? input[at + 1] : 0;
    }
    line.run();
    for (let k = 0, at = column; 2 * k <= n; k++, at += columns) {
      const mirror = k && n - k;
      re[at] = (line.re[k] + line.re[mirror]) / 2;
      im[at] = (line.im[k] - line.im[mirror]) / 2;
      if (!paired) continue;
      re[at + 1] = (line.im[k] + line.im[mirror]) / 2;
      im[at + 1] = (line.re[mirror] - line.re[k]) / 2;
    }
  }
  transformOtherAxes(shape, re, im);
}

// An inverse transform is the forward one with real and imaginary parts exchanged.
function inverse(shape: readonly number[], re: Vector, im: Vector, out: Vector): void {
  transformOtherAxes(shape, im, re);
  const n = shape[0];
  const columns = out.length / n;
  const line = lineOf(n);
  for (let column = 0; column < columns; column += 2) {
    const paired = column + 1 < columns;
    for (let k = 0, at = column; 2 * k <= n; k++, at += columns) {
      const mirror = k && n - k;
      const secondRe = paired ? re[at + 1] : 0;
      const firstIm = mirror === k ? 0 : im[at];
      const secondIm = mirror === k || !paired ? 0 : im[at + 1];
      line.re[k] = secondRe + firstIm;
      line.im[k] = re[at] - secondIm;
      line.re[mirror] = secondRe - firstIm;
      line.im[mirror] = re[at] + secondIm;
    }
    line.run();
    for (let j = 0, at = column; j < n; j++, at += columns) {
      out[at] = line.im[j];
      if (paired) out[at + 1] = line.re[j];
    }
  }
}

export type FourierKernels = Pick<Kernels, 'forward' | 'inverse' | 'filter'>;

export const portableFourier: FourierKernels = {
  forward,
  inverse,
  filter(shape: readonly number[], input: Vector, symbol: Vector, re: Vector, im: Vector, out: Vector): void {
    forward(shape, input, re, im);
    for (let at = 0; at < symbol.length; at++) {
      re[at] *= symbol[at];
      im[at] *= symbol[at];
    }
    inverse(shape, re, im, out);
  },
};
