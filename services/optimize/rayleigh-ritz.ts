import { dots, type Vector } from '../native/vectors.ts';
import { addMultiple, type Eigenpairs, eigenpairsOf, inner, type Rows, zeros } from './small-eigen.ts';

/** Of a vector's squared norm. Directions nearer than this to the rest would turn roundoff into false eigenvalues. */
const LEAST_INDEPENDENCE = 1e-8;
const BAND = 6;

/** left·rightᵀ where that is known to be symmetric, so only one triangle is summed. */
function symmetricOverlaps(left: readonly Vector[], right: readonly Vector[]): Rows {
  const size = left.length;
  const overlaps = left.map(() => zeros(size));
  for (let first = 0; first < size; first += BAND) {
    const band = dots(left.slice(first, first + BAND), right.slice(first));
    for (let i = first, at = 0; at < band.length; i++) {
      for (let j = first; j < size; j++, at++) overlaps[i][j] = overlaps[j][i] = band[at];
    }
  }
  return overlaps;
}

/**
 * Orthonormal combinations of vectors with these overlaps, by Gram–Schmidt. The most independent vector always goes
 * next, so that no combination has large coefficients unless it must.
 */
function whiteningOf(gram: Rows): Rows {
  const size = gram.length;
  const left = gram.map((_, i) => ({ i, row: zeros(size).fill(1, i, i + 1), share: gram[i][i] > 0 ? 1 : 0 }));
  const kept: Rows = [];
  while (left.length > 0) {
    let best = 0;
    for (let at = 1; at < left.length; at++) if (left[at].share > left[best].share) best = at;
    const [{ i, row, share }] = left.splice(best, 1);
    if (!(share > LEAST_INDEPENDENCE)) break;
    const scale = 1 / Math.sqrt(share * gram[i][i]);
    for (let at = 0; at < size; at++) row[at] *= scale;
    kept.push(row);
    for (const other of left) {
      const overlap = inner(row, gram[other.i]);
      addMultiple(other.row, -overlap, row);
      if (overlap !== 0) other.share -= (overlap * overlap) / gram[other.i][other.i];
    }
  }
  return kept;
}

function combined(coefficients: readonly number[], rows: Rows): number[] {
  const sum = zeros(rows[0].length);
  for (let at = 0; at < rows.length; at++) if (coefficients[at] !== 0) addMultiple(sum, coefficients[at], rows[at]);
  return sum;
}

/** The lowest `count` Ritz values in the span of `basis`, each with a row of coefficients. */
export function rayleighRitz(basis: readonly Vector[], images: readonly Vector[], count: number): Eigenpairs {
  const whitening = whiteningOf(symmetricOverlaps(basis, basis));
  const operator = symmetricOverlaps(basis, images);
  const reduced = whitening.map(() => zeros(whitening.length));
  for (let i = 0; i < whitening.length; i++) {
    const image = combined(whitening[i], operator);
    for (let j = 0; j <= i; j++) reduced[i][j] = reduced[j][i] = inner(image, whitening[j]);
  }
  const { values, vectors } = eigenpairsOf(reduced);
  return { values: values.slice(0, count), vectors: vectors.slice(0, count).map((row) => combined(row, whitening)) };
}
