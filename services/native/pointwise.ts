import { addon, type Kernels } from './addon.ts';

type Vector = Float64Array;

export const portablePointwise: Pick<Kernels, 'addWell' | 'weigh'> = {
  addWell(u: Vector, gradient: Vector, profile: Vector, sums: Vector): void {
    let energy = 0;
    let potentials = 0;
    let min = u[0];
    let max = u[0];
    for (let at = 0; at < u.length; at++) {
      const well = u[at] * u[at] - 1;
      energy += 0.5 * u[at] * gradient[at] + 0.25 * well * well;
      gradient[at] += u[at] * well;
      potentials += gradient[at];
      min = Math.min(min, u[at]);
      max = Math.max(max, u[at]);
    }
    const mean = potentials / u.length;
    // Both phases lie μ/2 above ±1. A field that has not separated has no interface.
    const separation = Math.min(1, (max - min) / 2) ** 2;
    let weights = 0;
    for (let at = 0; at < u.length; at++) {
      gradient[at] -= mean;
      profile[at] = separation * Math.max(0, 1 - (u[at] - mean / 2) ** 2);
      weights += profile[at];
    }
    sums.set([energy, mean, weights]);
  },

  weigh(out: Vector, keep: number, weights: Vector, input: Vector, shift: number): void {
    for (let at = 0; at < out.length; at++) out[at] = (keep && keep * out[at]) + weights[at] * (input[at] - shift);
  },
};

export function pointwise(): typeof portablePointwise {
  return addon().kernels ?? portablePointwise;
}
