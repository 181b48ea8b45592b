import { removeComponents } from '../../optimize/lobpcg.ts';
import type { Landscape } from './energy.ts';
/** The energy of fields that may not move along these orthonormal directions. */
export function held(energy: Landscape, directions: readonly Float64Array[]): Landscape {
  const hold = (vector: Float64Array): void => removeComponents(vector, directions);
  const precondition = (vector: Float64Array): void => {
    energy.precondition(vector);
    hold(vector);
  };
  return {
    precision: energy.precision,
    magnitude: energy.magnitude,
    precondition,
    integral: (sum) => energy.integral(sum),
    evaluate(u, gradient) {
      const value = energy.evaluate(u, gradient);
      hold(gradient);
      return value;
    },
    hessianAt(u) {
      const { apply } = energy.hessianAt(u);
      return {
        precondition,
        apply(vector, out) {
          apply(vector, out);
          hold(out);
        },
      };
    },
  };
}
