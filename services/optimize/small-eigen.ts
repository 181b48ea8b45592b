// The eigenpairs of a small dense symmetric matrix, which an iterative solver needs at every step.

export type Rows = number[][];

export interface Eigenpairs {
  /** Ascending. */
  values: number[];
  /** Orthonormal, a row for each value. */
  vectors: Rows;
}

/** An eigenvalue settles in two or three. Only a matrix with a NaN needs more. */
const MOST_SWEEPS = 50;

export function inner(a: readonly number[], b: readonly number[], from: number = 0): number {
  let sum = 0;
  for (let at = from; at < a.length; at++) sum += a[at] * b[at];
  return sum;
}

export function addMultiple(row: number[], factor: number, other: readonly number[], from: number = 0): void {
  for (let at = from; at < row.length; at++) row[at] += factor * other[at];
}

export function zeros(length: number): number[] {
  // A half makes it an array of doubles from the start, so that the compiled loops meet only one kind.
  const row: number[] = [];
  for (let at = 0; at < length; at++) row.push(0.5);
  return row.fill(0);
}

/** Householder's reflections, in place. In the basis that they return, a row for each vector, the matrix is tridiagonal. */
function tridiagonalize(matrix: Rows): Rows {
  const size = matrix.length;
  const basis = matrix.map(() => zeros(size));
  for (let row = 0; row < size; row++) basis[row][row] = 1;
  const [normal, image] = [zeros(size), zeros(size)];
  for (let next = 1; next < size - 1; next++) {
    const row = matrix[next - 1];
    const kept = (row[next] > 0 ? -1 : 1) * Math.sqrt(inner(row, row, next));
    const scale = 1 / Math.sqrt(kept * (kept - row[next]));
    if (!Number.isFinite(scale)) continue;
    row[next] -= kept;
    for (let at = next; at < size; at++) normal[at] = scale * row[at];
    row[next] = kept;
    for (let at = next; at < size; at++) image[at] = inner(matrix[at], normal, next);
    addMultiple(image, -inner(image, normal, next) / 2, normal, next);
    for (let at = next; at < size; at++) {
      addMultiple(matrix[at], -normal[at], image, next);
      addMultiple(matrix[at], -image[at], normal, next);
    }
    image.fill(0);
    for (let at = next; at < size; at++) addMultiple(image, normal[at], basis[at]);
    for (let at = next; at < size; at++) addMultiple(basis[at], -normal[at], image);
  }
  return basis;
}

function rotate(a: number[], b: number[], cos: number, sin: number): void {
  for (let at = 0; at < a.length; at++) {
    const first = a[at];
    a[at] = cos * first + sin * b[at];
    b[at] = cos * b[at] - sin * first;
  }
}

/** One implicit QR step with Wilkinson's shift, on the rows from `low` to `high`. `beside[i]` joins i and i + 1. */
function sweep(diagonal: number[], beside: number[], basis: Rows, low: number, high: number): void {
  const half = (diagonal[high - 1] - diagonal[high]) / 2;
  const square = beside[high - 1] ** 2;
  let lead = diagonal[low] - diagonal[high] + square / (half + (half < 0 ? -1 : 1) * Math.sqrt(half * half + square));
  let bulge = beside[low];
  for (let at = low; at < high; at++) {
    const norm = Math.sqrt(lead * lead + bulge * bulge);
    const cos = norm > 0 ? lead / norm : 1;
    const sin = norm > 0 ? bulge / norm : 0;
    if (at > low) beside[at - 1] = norm;
    const gap = diagonal[at + 1] - diagonal[at];
    const gain = sin * (sin * gap + 2 * cos * beside[at]);
    diagonal[at] += gain;
    diagonal[at + 1] -= gain;
    beside[at] = lead = cos * sin * gap + (cos * cos - sin * sin) * beside[at];
    bulge = sin * beside[at + 1];
    beside[at + 1] *= cos;
    rotate(basis[at], basis[at + 1], cos, sin);
  }
}

/** It overwrites `matrix`. */
export function eigenpairsOf(matrix: Rows): Eigenpairs {
  const basis = tridiagonalize(matrix);
  const [diagonal, beside] = [zeros(matrix.length), zeros(matrix.length)];
  for (let at = 0; at < matrix.length; at++) diagonal[at] = matrix[at][at];
  for (let at = 1; at < matrix.length; at++) beside[at - 1] = matrix[at - 1][at];
  for (let high = matrix.length - 1; high > 0; high--) {
    for (let sweeps = 0; sweeps < MOST_SWEEPS; sweeps++) {
      let low = high;
      while (
        low > 0 &&
        Math.abs(beside[low - 1]) > Number.EPSILON * (Math.abs(diagonal[low - 1]) + Math.abs(diagonal[low]))
      )
        low--;
      if (low === high) break;
      sweep(diagonal, beside, basis, low, high);
    }
  }
  const order = [...diagonal.keys()].sort((a, b) => diagonal[a] - diagonal[b]);
  return { values: order.map((at) => diagonal[at]), vectors: order.map((at) => basis[at]) };
}
