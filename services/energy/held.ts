import { removeComponents } from '../optimize/lobpcg.ts';
import type { Energy } from './energy.ts';

/** The same energy, with these methods in place of its own. */
export function altered(
  energy: Energy,
  methods: Pick<Energy, 'evaluate' | 'precondition' | 'hessianAt' | 'quickened'>,
): Energy {
  const { problem, space, profile, stepping, precision, magnitude } = energy;
  return {
    ...{ problem, space, profile, stepping, precision, magnitude, ...methods },
    integral: (sum) => energy.integral(sum),
    discounted: (gradient) => energy.discounted(gradient),
  };
}

/** The energy of fields that may not move along these orthonormal directions. */
export function held(energy: Energy, directions: readonly Float64Array[]): Energy {
  const hold = (vector: Float64Array): void => removeComponents(vector, directions);
  const precondition = (vector: Float64Array): void => {
    energy.precondition(vector);
    hold(vector);
  };
  return altered(energy, {
    precondition,
    quickened: () => held(energy.quickened?.() ?? energy, directions),
    evaluate(u, gradient) {
      const value = energy.evaluate(u, gradient);
      hold(gradient);
      return value;
    },
    hessianAt(u) {
      const { apply, isPartial } = energy.hessianAt(u);
      return {
        precondition,
        isPartial,
        apply(vector, out) {
          apply(vector, out);
          hold(out);
        },
      };
    },
  });
}

/**
 * The energy of fields that may not shift from where they begin. A grid pulls a pattern very gently towards its own
 * points: following that pull takes thousands of steps, and gains less than the grid's error.
 */
export function anchored(energy: Energy): Energy {
  return held(energy, energy.space.nullModes());
}
