// Every functional in one form, so that the solvers need one set of thresholds.
import {
  type Field,
  type Problem,
  periodsOf,
  placedIn,
  type ReducedField,
  type Samples,
  valuesOf,
  volumeOf,
} from '../model/problem.ts';
import type { FourierSymbol, Scales } from './definition.ts';
import { functionalOf } from './registry.ts';
import type { ScaledWell } from './well.ts';

/**
 * A problem as the integral of ½ u·S u + W(u), in the reduced variable u, whose phases lie near ±1. That integral is
 * never negative. Lengths stay the user's. For Ginzburg–Landau it is the problem itself.
 */
export interface Reduced extends Pick<ScaledWell, 'centre' | 'half' | 'unit' | 'well'>, Scales {
  /** The mean of u. */
  mass: number;
  /** S, at a squared wave number. It is 0 for the mean, which cannot change. */
  symbol(kSquared: number): number;
  symbolTerms: FourierSymbol;
  /** Set if S is this times k², so that the energy needs only a field's slope at each point. */
  gradientCoefficient?: number;
  isFourthOrder: boolean;
  /** Whether u → −u maps the problem onto itself. */
  hasNegation: boolean;
  /** The stiffness of the longest wave on a flat interface: the scale of the low eigenvalues. */
  softness: number;
  /** What the fixed mean adds, in the user's units: to the energy, to its quadratic part, and to the potential. */
  base: { energy: number; quadratic: number; potential: number };
}

function build(problem: Problem): Reduced {
  const [functional, values] = [functionalOf(problem), valuesOf(problem)];
  const scaled = functional.well(values);
  const { centre, half, unit, height, slope, well, isEven } = scaled;
  const scales = functional.scales(values, scaled);
  const given = functional.symbol(values);
  const terms = given.map(({ power, coefficient }) => ({ power, coefficient: (coefficient * half ** 2) / unit }));
  const ofMean = given.find(({ power }) => power === 0)?.coefficient ?? 0;
  // Rounding must not break the symmetry of a mass midway between the phases.
  const mass =
    Math.abs(values.mass - centre) <= 4 * Number.EPSILON * Math.abs(centre) ? 0 : (values.mass - centre) / half;
  // A relaxed cell is a few leading waves long.
  const longest = problem.domain.cell ? (4 * Math.PI) / Number(scales.wave) : Math.max(...periodsOf(problem));
  const quadratic = (volumeOf(problem) * ofMean * values.mass ** 2) / 2;
  return {
    ...{ centre, half, unit, well, mass, ...scales },
    symbol(kSquared: number): number {
      let sum = 0;
      for (const { power, coefficient } of terms) sum += coefficient * (power === 1 ? kSquared : kSquared ** power);
      return kSquared && Math.max(0, sum);
    },
    symbolTerms: terms,
    gradientCoefficient: terms.length === 1 && terms[0].power === 1 ? terms[0].coefficient : undefined,
    isFourthOrder: terms.some(({ power }) => power > 1),
    hasNegation: isEven && mass === 0,
    softness: ((2 * Math.PI * scales.width) / longest) ** 2,
    base: {
      energy: volumeOf(problem) * (height + slope * (values.mass - centre)) + quadratic,
      quadratic,
      potential: slope + ofMean * values.mass,
    },
  };
}

const known = new WeakMap<Problem, Reduced>();

export function reduce(problem: Problem): Reduced {
  const reduced = known.get(problem) ?? build(problem);
  known.set(problem, reduced);
  return reduced;
}

/** A reduced residual that leaves a run about equally close to its state, however thin the interfaces are. */
export function defaultTolerance(problem: Problem): number {
  const { softness, wave } = reduce(problem);
  // Patterns with a size of their own have defects that creep, and a looser run would stop on a plateau.
  return Math.max(1e-8, Math.min(wave ? 1e-6 : 1e-5, 6.4e-4 * softness));
}

function mapped(field: Samples, scale: number, offset: number): Samples {
  return scale === 1 && offset === 0
    ? field
    : { ...field, values: field.values.map((value) => scale * value + offset) };
}

export function toReduced(problem: Problem, field: Field): ReducedField {
  const { centre, half } = reduce(problem);
  return mapped(placedIn(problem, field), 1 / half, -centre / half);
}

export function fromReduced(problem: Problem, field: ReducedField): Field {
  const { centre, half } = reduce(problem);
  return mapped(field, half, centre);
}

/** The factors that take reduced quantities to the user's units. */
export function unitsOf(problem: Problem): { field: number; potential: number; eigenvalue: number } {
  const { half, unit } = reduce(problem);
  return { field: half, potential: unit / half, eigenvalue: unit / half ** 2 };
}

export function energyFromReduced(problem: Problem, energy: number): number {
  const { unit, base } = reduce(problem);
  const total = unit * energy + base.energy;
  // What is left when the two cancel is rounding.
  return Math.abs(total) < 1e-13 * Math.abs(base.energy) ? 0 : total;
}

export function energyToReduced(problem: Problem, energy: number): number {
  const { unit, base } = reduce(problem);
  return Math.max(0, (energy - base.energy) / unit);
}
