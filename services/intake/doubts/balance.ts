// How nearly a field obeys the steady equation S u + W'(u) = constant, as it is or once rescaled.
import { filterOf, radialSymbol } from '../../field/filter.ts';
import { rangeOf } from '../../field/statistics.ts';
import { reduce } from '../../functional/reduced.ts';
import { wellSlope } from '../../functional/well.ts';
import type { Problem, ReducedField } from '../../model/problem.ts';
import { dot } from '../../native/vectors.ts';

/** Of the quadratic term. Finite differences and some noise leave less than this. */
const GOOD_FIT = 0.06;

type Pair = [number, number];

export interface Rescaling {
  /** The values of the field that stand for −1 and 1. */
  phases: Pair;
  /** What is left of the equation, as a share of its quadratic term. */
  misfit: number;
}

/** Damps the waves that are shorter than so many interface widths, so that noise counts for little, and removes the mean. */
function dampers(
  problem: Problem,
  field: ReducedField,
  widths: number = 1,
): Record<'plain' | 'quadratic', (values: Float64Array) => Float64Array> {
  const { symbol, width } = reduce(problem);
  const waves = filterOf(field);
  const damping = (kSquared: number): number => (kSquared ? Math.exp(-kSquared * (widths * width) ** 2) : 0);
  const plain = radialSymbol(waves, field.lengths, damping);
  const quadratic = radialSymbol(waves, field.lengths, (kSquared) => symbol(kSquared) * damping(kSquared));
  return { plain: (values) => waves.filter(values, plain), quadratic: (values) => waves.filter(values, quadratic) };
}

/** The two terms' sum as a share of their sizes: near 0 for a steady state, and near 1 for a stranger. */
export function imbalanceOf(problem: Problem, field: ReducedField): number {
  const { well } = reduce(problem);
  const { plain, quadratic } = dampers(problem, field);
  const [a, b] = [quadratic(field.values), plain(field.values.map((u) => wellSlope(well, u)))];
  const [aa, bb] = [dot(a, a), dot(b, b)];
  return Math.sqrt(Math.max(0, aa + bb + 2 * dot(a, b))) / (Math.sqrt(aa) + Math.sqrt(bb));
}

/** Where a cheap function is least, by grids that close in on it. */
function leastPoint(cost: (at: number) => number, middle: number, reach: number): number {
  let [best, least] = [middle, cost(middle)];
  for (let step = reach / 16, steps = 16; step > 1e-9; step /= 3, steps = 2) {
    for (let from = best, each = -steps; each <= steps; each++) {
      const value = cost(from + each * step);
      if (value < least) [best, least] = [from + each * step, value];
    }
  }
  return best;
}

function fitAt(problem: Problem, field: ReducedField, widths: number): Rescaling | undefined {
  const { polynomial, entropies } = reduce(problem).well;
  if (entropies.length > 0 || polynomial.length !== 5) return undefined;
  const { min, max } = rangeOf(field.values);
  const [centre, half] = [(min + max) / 2, (max - min) / 2];
  const s = field.values.map((value) => (value - centre) / half);
  const { plain, quadratic } = dampers(problem, field, widths);
  const terms = [quadratic(s), plain(s), plain(s.map((each) => each ** 2)), plain(s.map((each) => each ** 3))];
  const products = terms.map((a) => terms.map((b) => dot(a, b)));
  const size = products[0][0];
  // With u = scale·s + offset, the equation over the scale is a sum of those terms.
  const [, , c2, c3, c4] = polynomial;
  const squaresAt = ([scale, offset]: Pair): number => {
    const weights = [
      1,
      2 * c2 + 6 * c3 * offset + 12 * c4 * offset ** 2,
      (3 * c3 + 12 * c4 * offset) * scale,
      4 * c4 * scale ** 2,
    ];
    let sum = 0;
    for (let a = 0; a < 4; a++) for (let b = 0; b < 4; b++) sum += weights[a] * weights[b] * products[a][b];
    return scale > 0 ? Math.max(1e-15, sum / size) : Number.POSITIVE_INFINITY;
  };
  const offsetFor = (each: number): number => leastPoint((at) => squaresAt([each, at]), 0, 1);
  const scale = leastPoint((each) => squaresAt([each, offsetFor(each)]), 1, 1);
  const offset = offsetFor(scale);
  const squares = squaresAt([scale, offset]);
  // A lone sine fits any well at a small enough scale, so only the well's curve is evidence.
  const linear = 1 - products[0][1] ** 2 / (size * products[1][1]);
  const isCurved = scale > 0.2 && linear > Math.max((scale < 0.5 ? 100 : 4) * squares, 1e-8);
  const isFarBetter = squaresAt([half, centre]) > Math.max(64 * squares, 1e-4);
  if (!(isCurved && isFarBetter && squares < GOOD_FIT ** 2)) return undefined;
  const phases = [-1, 1].map((phase) => centre + (half * (phase - offset)) / scale) as Pair;
  return { phases, misfit: Math.sqrt(squares) };
}

/** For a quartic well, the change of variable that makes the field steady, if one does and the field as it stands is not. */
export function rescalingOf(problem: Problem, field: ReducedField): Rescaling | undefined {
  // Light damping keeps the harmonics that tell a weak pattern's scale, and heavy damping sees through noise.
  return fitAt(problem, field, 0.3) ?? fitAt(problem, field, 1);
}
