// The reduced form of ½ ∫ c S c + f(c), for one conserved field.

import { massOf, type Problem, periodsOf } from '../model/problem.ts';
import type { FourierSymbol, Scales } from './definition.ts';
import type { Reduced } from './reduced-form.ts';
import { volumeOf } from './volume.ts';
import type { ScaledWell } from './well.ts';

/** In the user's units. */
export interface StandardForm {
  scaled: ScaledWell;
  /** S for every wave but the mean. Where it is no sum of powers, there are no terms, and `symbol` gives it. */
  terms: FourierSymbol;
  symbol?(kSquared: number): number;
  ofMean: number;
}

export function softnessOf(problem: Problem, { width, wave }: Scales): number {
  // A relaxed cell is a few leading waves long.
  const longest = problem.domain.cell ? (4 * Math.PI) / Number(wave) : Math.max(...periodsOf(problem));
  return ((2 * Math.PI * width) / longest) ** 2;
}

export function reduceStandard(problem: Problem, form: StandardForm, scales: Scales): Reduced {
  const [{ centre, half, unit, height, slope, well, isEven }, mean] = [form.scaled, massOf(problem)];
  const terms = form.terms.map(({ power, coefficient }) => ({ power, coefficient: (coefficient * half ** 2) / unit }));
  // Rounding must not break the symmetry of a mass midway between the phases.
  const mass = Math.abs(mean - centre) <= 4 * Number.EPSILON * Math.abs(centre) ? 0 : (mean - centre) / half;
  const quadratic = (volumeOf(problem) * form.ofMean * mean ** 2) / 2;
  return {
    ...{ centre, half, unit, well, mass, ...scales },
    ...{ fields: [{ centre, half, mass }], lead: 0, hasSections: true },
    symbol(kSquared: number): number {
      let sum = form.symbol ? (form.symbol(kSquared) * half ** 2) / unit : 0;
      for (const { power, coefficient } of terms) sum += coefficient * (power === 1 ? kSquared : kSquared ** power);
      // Only rounding is cut off, should a typed symbol have a dip too narrow to have been seen.
      return kSquared && (sum < -1e-9 && problem.energy.formula ? sum : Math.max(0, sum));
    },
    symbolTerms: terms,
    gradientCoefficient: terms.length === 1 && terms[0].power === 1 ? terms[0].coefficient : undefined,
    isFourthOrder: terms.some(({ power }) => power > 1),
    hasNegation: isEven && mass === 0,
    softness: softnessOf(problem, scales),
    base: {
      energy: volumeOf(problem) * (height + slope * (mean - centre)) + quadratic,
      quadratic,
      potential: slope + form.ofMean * mean,
    },
  };
}
