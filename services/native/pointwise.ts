import { WELL_COEFFICIENTS, WELL_ENTROPIES, type Well, wellSlope, wellValue } from '../functional/well.ts';
import { addon, type Kernels } from './addon.ts';
import type { Vector } from './vectors.ts';

export interface Pointwise extends Pick<Kernels, 'weigh' | 'centre'> {
  /**
   * Given S u in `gradient`, makes it μ less its mean, and writes the interfaces' profile. `sums` gets the
   * summed energy density, the mean of μ, and the sum of the profile.
   */
  addWell(well: Well, u: Vector, gradient: Vector, profile: Vector, sums: Vector): void;
}

export const portablePointwise: Pointwise = {
  addWell(well: Well, u: Vector, gradient: Vector, profile: Vector, sums: Vector): void {
    let energy = 0;
    let potentials = 0;
    let min = u[0];
    let max = u[0];
    for (let at = 0; at < u.length; at++) {
      energy += 0.5 * u[at] * gradient[at] + wellValue(well, u[at]);
      gradient[at] += wellSlope(well, u[at]);
      potentials += gradient[at];
      min = Math.min(min, u[at]);
      max = Math.max(max, u[at]);
    }
    const mean = potentials / u.length;
    // Both phases lie μ/W'' above ±1. A field that has not separated has no interface.
    const separation = Math.min(1, (max - min) / 2) ** 2;
    let weights = 0;
    for (let at = 0; at < u.length; at++) {
      gradient[at] -= mean;
      profile[at] = separation * Math.max(0, 1 - (u[at] - mean / well.stiffness) ** 2);
      weights += profile[at];
    }
    sums.set([energy, mean, weights]);
  },

  weigh(out: Vector, keep: number, weights: Vector, input: Vector, shift: number): void {
    for (let at = 0; at < out.length; at++) out[at] = (keep && keep * out[at]) + weights[at] * (input[at] - shift);
  },

  centre(values: Vector): void {
    let sum = 0;
    for (let at = 0; at < values.length; at++) sum += values[at];
    for (let at = 0; at < values.length; at++) values[at] -= sum / values.length;
  },
};

const packedWells = new WeakMap<Well, Vector>();

/** The numbers of the kernels' `struct Well`. */
export function packWell(well: Well): Vector {
  const known = packedWells.get(well);
  if (known) return known;
  const { polynomial, entropies, stiffness } = well;
  if (polynomial.length > WELL_COEFFICIENTS || entropies.length > WELL_ENTROPIES)
    throw new RangeError('The well has more terms than the kernels hold.');
  const packed = new Float64Array(WELL_COEFFICIENTS + 4 * WELL_ENTROPIES + 1);
  packed.set(polynomial);
  packed.set(
    entropies.flatMap(({ weight, at, slope, floor }) => [weight, at, slope, floor]),
    WELL_COEFFICIENTS,
  );
  packed[packed.length - 1] = stiffness;
  packedWells.set(well, packed);
  return packed;
}

export function nativePointwise({ addWell, weigh, centre }: Kernels): Pointwise {
  return {
    weigh,
    centre,
    addWell(well: Well, u: Vector, gradient: Vector, profile: Vector, sums: Vector): void {
      addWell(packWell(well), u, gradient, profile, sums);
    },
  };
}

export function pointwise(): Pointwise {
  const { kernels } = addon();
  return kernels ? nativePointwise(kernels) : portablePointwise;
}
