// How nearly a field obeys the steady equation S u + W'(u) = constant, as it is read or at its best scale.
import { reduce } from '../../functional/reduced.ts';
import { type Well, wellSlope } from '../../functional/well.ts';
import type { Problem } from '../../model/problem.ts';
import type { Variable } from './reading.ts';
import type { Spectrum } from './spectrum.ts';

/** The reduced variable is u = scale·s + offset. */
export type Line = [scale: number, offset: number];

/** The least size of the equation's terms, as a share of the field's own. */
const LEAST_TERMS = 0.01;

export interface Fit extends Pick<Variable, 'scale' | 'offset'> {
  /** What is left of the equation, as a share of its quadratic term. */
  misfit: number;
  /** How many times more is left by the best well that has no curve. A lone sine fits any well at some scale. */
  curve: number;
  /** How many times more is left by the variable that it set out from. */
  gain: number;
  /** Half its range, in the reduced variable. */
  size: number;
}

export function lineOf(problem: Problem, { middle, half }: Spectrum, { scale, offset }: Variable): Line {
  const reduced = reduce(problem);
  return [(scale * half) / reduced.half, (scale * middle + offset - reduced.centre) / reduced.half];
}

export function variableOf(problem: Problem, spectrum: Spectrum, line: Line): Pick<Variable, 'scale' | 'offset'> {
  const { centre, half } = reduce(problem);
  const scale = (line[0] * half) / spectrum.half;
  return { scale, offset: centre + half * line[1] - scale * spectrum.middle };
}

export function isQuartic({ entropies, polynomial }: Well): boolean {
  return entropies.length === 0 && polynomial.length === 5;
}

/** W'(u) over the scale, as the weights of s, s² and s³. */
export function slopeWeights({ polynomial: [, , c2, c3, c4] }: Well, [scale, offset]: Line): number[] {
  return [2 * c2 + 6 * c3 * offset + 12 * c4 * offset ** 2, (3 * c3 + 12 * c4 * offset) * scale, 4 * c4 * scale ** 2];
}

/** The amplitudes of W'(u) over the scale, so that the equation is S s + slope = 0. */
export function slopesOf(problem: Problem, spectrum: Spectrum, variable: Variable): Float64Array {
  const { well } = reduce(problem);
  const [scale, offset] = lineOf(problem, spectrum, variable);
  if (!isQuartic(well)) return spectrum.of((s) => wellSlope(well, scale * s + offset) / scale);
  const [[a, b, c], [first, second, third]] = [slopeWeights(well, [scale, offset]), spectrum.powers];
  const slopes = new Float64Array(first.length);
  for (let at = 0; at < slopes.length; at++) slopes[at] = a * first[at] + b * second[at] + c * third[at];
  return slopes;
}

/** The products of S s and the other terms, with waves shorter than so many widths damped, so that noise counts for little. */
function productsOf(
  problem: Problem,
  { periods, powers }: Spectrum,
  others: Float64Array[],
  widths: number,
  leastWave: number = 0,
): number[][] {
  const { symbol, width } = reduce(problem);
  const units = problem.domain.lengths.map((length) => ((2 * Math.PI) / length) ** 2);
  const count = others.length + 1;
  const [sums, terms] = [new Float64Array(count * count), new Float64Array(count)];
  for (let at = 0; at < powers[0].length; at++) {
    let kSquared = 0;
    for (let axis = 0; axis < units.length; axis++) kSquared += units[axis] * periods[axis][at];
    const decay = kSquared * (widths * width) ** 2;
    if (kSquared <= leastWave ** 2 || decay > 30) continue;
    const damping = Math.exp(-decay);
    terms[0] = damping * symbol(kSquared) * powers[0][at];
    for (let a = 1; a < count; a++) terms[a] = damping * others[a - 1][at];
    for (let a = 0; a < count; a++) for (let b = 0; b < count; b++) sums[a * count + b] += terms[a] * terms[b];
  }
  return Array.from(terms, (_, a) => [...sums.subarray(a * count, (a + 1) * count)]);
}

/** The two terms' sum as a share of their sizes: near 0 for a steady state, and near 1 for a stranger. */
export function imbalanceOf(problem: Problem, spectrum: Spectrum, variable: Variable): number {
  const terms = [slopesOf(problem, spectrum, variable), spectrum.powers[0]];
  const [[aa, ab], [, bb], [, , own]] = productsOf(problem, spectrum, terms, 1);
  // On layers at exactly the leading wave both terms vanish, and rounding would be all that is compared.
  const size = Math.max(Math.sqrt(aa) + Math.sqrt(bb), LEAST_TERMS * Math.sqrt(own));
  // A uniform field, or the averages of a slanted one, have no waves to judge.
  return size > 1e-10 ? Math.sqrt(Math.max(0, aa + bb + 2 * ab)) / size : 1;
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

export interface Fitter {
  /** The variable that leaves least of the equation. */
  best(): Fit;
  at(variable: Variable): Fit;
}

/** For a quartic well. Light damping keeps the harmonics that tell a weak pattern's scale, and heavy damping sees through noise. */
export function fitterOf(
  problem: Problem,
  spectrum: Spectrum,
  start: Variable,
  widths: number,
  leastWave?: number,
): Fitter | undefined {
  const { well } = reduce(problem);
  if (!isQuartic(well)) return undefined;
  const products = productsOf(problem, spectrum, spectrum.powers, widths, leastWave);
  const size = products[0][0];
  if (!(size > 1e-20)) return undefined;
  const misfitAt = (line: Line): number => {
    const weights = [1, ...slopeWeights(well, line)];
    let sum = 0;
    for (let a = 0; a < 4; a++) for (let b = 0; b < 4; b++) sum += weights[a] * weights[b] * products[a][b];
    return line[0] > 0 ? Math.sqrt(Math.max(1e-15, sum / size)) : Number.POSITIVE_INFINITY;
  };
  const straight = Math.sqrt(Math.max(0, 1 - products[0][1] ** 2 / (size * products[1][1])));
  const fitAt = (line: Line): Fit => {
    const misfit = misfitAt(line);
    const own = misfitAt(lineOf(problem, spectrum, start));
    return {
      ...{ ...variableOf(problem, spectrum, line), misfit, size: line[0] },
      curve: straight > 1e-4 ? straight / misfit : 0,
      gain: own > 0.01 ? own / misfit : 0,
    };
  };
  return {
    best(): Fit {
      const offsetFor = (each: number): number => leastPoint((at) => misfitAt([each, at]), 0, 1);
      const scale = leastPoint((each) => misfitAt([each, offsetFor(each)]), 1, 1);
      return fitAt([scale, offsetFor(scale)]);
    },
    at: (variable) => fitAt(lineOf(problem, spectrum, variable)),
  };
}
