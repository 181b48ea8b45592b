// The box that a field's own waves ask for.
import { Matrix, solve } from 'ml-matrix';
import { reduce } from '../../functional/reduced.ts';
import type { Problem } from '../../model/problem.ts';
import { thinned } from '../precision.ts';
import { isQuartic, type Line, lineOf, slopesOf, slopeWeights, variableOf } from './balance.ts';
import type { Variable } from './reading.ts';
import type { Spectrum } from './spectrum.ts';

const MOST_WAVES = 400;
/** Of the strongest wave's power. Harmonics stay below it. */
const STRONG = 0.15;

/** The places in the spectrum of its strongest waves. */
export function strongestWaves({ periods, powers: [amplitudes] }: Spectrum): number[] {
  const sizes = thinned(amplitudes, 50_000).map(Math.abs).sort();
  const least = sizes[Math.max(0, sizes.length - MOST_WAVES - 1)];
  const places: number[] = [];
  for (let at = 0; at < amplitudes.length; at++)
    if (Math.abs(amplitudes[at]) >= Math.max(least, 1e-9) && periods.some((each) => each[at] > 0)) places.push(at);
  return places.sort((a, b) => Math.abs(amplitudes[b]) - Math.abs(amplitudes[a])).slice(0, MOST_WAVES);
}

/** Damped Gauss–Newton steps from zero. An unknown that the residuals do not depend on stays there. */
function leastSquares(count: number, residualsAt: (unknowns: number[]) => number[]): number[] {
  const NUDGE = 1e-7;
  let unknowns = Array<number>(count).fill(0);
  let [residuals, damping] = [residualsAt(unknowns), 1e-2];
  for (let step = 0; step < 80; step++) {
    const slopes = new Matrix(
      unknowns.map((each, at) =>
        residualsAt(unknowns.with(at, each + NUDGE)).map((value, row) => (value - residuals[row]) / NUDGE),
      ),
    );
    const normal = slopes.mmul(slopes.transpose());
    if (!(normal.trace() > 0 && normal.trace() < Number.POSITIVE_INFINITY)) break;
    const damped = normal.add(Matrix.eye(count).mul(damping * normal.trace()));
    const change = solve(damped, slopes.mmul(Matrix.columnVector(residuals))).to1DArray();
    const next = unknowns.map((each, at) => each - change[at] / Math.max(1, Math.hypot(...change) / 0.3));
    const tried = residualsAt(next);
    const [before, after] = [residuals, tried].map((each) => Math.hypot(...each));
    if (after < before) [unknowns, residuals] = [next, tried];
    damping = Math.max(1e-12, damping * (after < before ? 0.1 : 10));
    if (Math.abs(after - before) < 1e-7 * before || Math.hypot(...change) < 1e-10) break;
  }
  return unknowns;
}

/** By a strain for each side, or one for all. */
function stretched(lengths: readonly number[], strains: readonly number[]): number[] {
  return lengths.map((length, axis) => length * Math.exp(strains[axis] ?? strains[0]));
}

function squaredWaveNumber(periods: readonly number[], lengths: readonly number[]): number {
  return periods.reduce((sum, each, axis) => sum + each * ((2 * Math.PI) / lengths[axis]) ** 2, 0);
}

/** Where its strongest wave is the leading one with cubic cells, and where all its strong waves are. */
export function waveBoxes(
  spectrum: Spectrum,
  places: readonly number[],
  cells: number[],
  wave: number,
): { cubic: number[]; free: number[] } {
  // The transform shares a wave's power among the signs of its periods.
  const waves = new Map<string, { periods: number[]; power: number }>();
  for (const at of places) {
    const periods = spectrum.periods.map((each) => each[at]);
    const power = spectrum.powers[0][at] ** 2 / 2 ** periods.filter(Boolean).length;
    waves.set(String(periods), { periods, power: power + (waves.get(String(periods))?.power ?? 0) });
  }
  const sorted = [...waves.values()].sort((a, b) => b.power - a.power);
  const spacing = Math.sqrt(squaredWaveNumber(sorted[0]?.periods ?? [1], cells)) / wave;
  const cubic = cells.map((count) => count * spacing);
  const strong = sorted.filter(({ power }) => power >= STRONG * sorted[0].power);
  const residualsIn = (lengths: number[]): number[] => [
    ...strong.map(
      ({ periods, power }) =>
        Math.sqrt(power / sorted[0].power) * Math.log(squaredWaveNumber(periods, lengths) / wave ** 2),
    ),
    ...lengths.map((length, axis) => 0.05 * Math.log(length / cubic[axis])),
  ];
  return {
    cubic,
    free: stretched(
      cubic,
      leastSquares(cubic.length, (strains) => residualsIn(stretched(cubic, strains))),
    ),
  };
}

/** The box near the problem's in which these waves best obey the steady equation, and if that is free too, the variable. */
export function steadiestBox(
  problem: Problem,
  spectrum: Spectrum,
  places: readonly number[],
  variable: Variable,
  free: { sidesApart: boolean; variable: boolean },
): { lengths: number[]; variable: Variable } {
  const { symbol, width, well } = reduce(problem);
  const start = problem.domain.lengths;
  if (places.length === 0) return { lengths: start, variable };
  const waves = places.map((at) => {
    const periods = spectrum.periods.map((each) => each[at]);
    return { at, periods, damping: Math.exp(-squaredWaveNumber(periods, start) * (width / 2) ** 2) };
  });
  const sides = free.sidesApart ? start.length : 1;
  const slopes = free.variable && isQuartic(well) ? undefined : slopesOf(problem, spectrum, variable);
  const [scale, offset] = lineOf(problem, spectrum, variable);
  const lineAt = (unknowns: number[]): Line => [scale * Math.exp(unknowns[sides]), offset + unknowns[sides + 1]];
  const [first, second, third] = spectrum.powers;
  const found = leastSquares(sides + (slopes ? 0 : 2), (unknowns) => {
    const lengths = stretched(start, unknowns.slice(0, sides));
    const [a, b, c] = slopes ? [] : slopeWeights(well, lineAt(unknowns));
    return waves.map(({ at, periods, damping }) => {
      const slope = slopes ? slopes[at] : a * first[at] + b * second[at] + c * third[at];
      return damping * (symbol(squaredWaveNumber(periods, lengths)) * first[at] + slope);
    });
  });
  return {
    lengths: stretched(start, found.slice(0, sides)),
    variable: slopes ? variable : { ...variableOf(problem, spectrum, lineAt(found)), oddity: 0 },
  };
}
