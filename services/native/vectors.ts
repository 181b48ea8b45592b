import { addon } from './addon.ts';

export type Vector = Float64Array;

/** A zeroed vector that starts on a cache line, where the kernels read it fastest. */
export function allocate(length: number): Vector {
  const padded = new Float64Array(length + 7);
  const start = addon().kernels?.elementsToAlignment(padded) ?? 0;
  return padded.subarray(start, start + length);
}

const SPARE_BYTES = 384 * 2 ** 20;
let spares: Vector[] = [];

/** A vector with any contents. Fresh memory costs a page fault for every 512 numbers, so solvers reuse theirs. */
export function borrow(length: number): Vector {
  const at = spares.findLastIndex((spare) => spare.length === length);
  return at < 0 ? allocate(length) : spares.splice(at, 1)[0];
}

/** The caller must not touch them again. */
export function giveBack(vectors: readonly Vector[]): void {
  let bytes = 0;
  spares = [...vectors, ...spares].filter((spare) => {
    bytes += spare.byteLength + 2 ** 20;
    return bytes <= SPARE_BYTES;
  });
}

export function copyOf(vector: Vector): Vector {
  const copy = allocate(vector.length);
  copy.set(vector);
  return copy;
}

export function portableDots(left: readonly Vector[], right: readonly Vector[], out: Vector): void {
  for (let pair = 0; pair < out.length; pair++) {
    const a = left[Math.floor(pair / right.length)];
    const b = right[pair % right.length];
    let sum = 0;
    for (let at = 0; at < a.length; at++) sum += a[at] * b[at];
    out[pair] = sum;
  }
}

export function portableCombine(out: readonly Vector[], input: readonly Vector[], coefficients: Vector): void {
  const stretch = 512;
  const length = out[0]?.length ?? 0;
  const results = new Float64Array(out.length * stretch);
  for (let start = 0; start < length; start += stretch) {
    const count = Math.min(stretch, length - start);
    results.fill(0);
    for (let term = 0; term < coefficients.length; term++) {
      const source = input[term % input.length];
      const row = Math.floor(term / input.length) * stretch;
      const coefficient = coefficients[term];
      for (let at = 0; at < count; at++) results[row + at] += coefficient * source[start + at];
    }
    for (const [i, target] of out.entries()) {
      target.set(results.subarray(i * stretch, i * stretch + count), start);
    }
  }
}

/** A new small array costs more to hand to a kernel than a short vector does to sum, so one of each length is kept. */
const smallArrays: Vector[] = [];

function smallArray(length: number): Vector {
  smallArrays[length] ??= new Float64Array(length);
  return smallArrays[length];
}

/** Every left[i]·right[j], row by row. */
export function dots(left: readonly Vector[], right: readonly Vector[]): number[] {
  const out = smallArray(left.length * right.length);
  (addon().kernels?.dots ?? portableDots)(left, right, out);
  const copy: number[] = [];
  for (let at = 0; at < out.length; at++) copy.push(out[at]);
  return copy;
}

export function dot(a: Vector, b: Vector): number {
  return dots([a], [b])[0];
}

/** out[i] = Σⱼ coefficients[i·inputs + j] input[j]. An output may be one of the inputs. */
export function combine(out: readonly Vector[], input: readonly Vector[], coefficients: ArrayLike<number>): void {
  const packed = smallArray(coefficients.length);
  for (let at = 0; at < packed.length; at++) packed[at] = coefficients[at];
  (addon().kernels?.combine ?? portableCombine)(out, input, packed);
}
