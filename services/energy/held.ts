import { combine, dot } from '../native/vectors.ts';
import { removeComponents } from '../optimize/lobpcg.ts';
import type { SymmetricOperator } from '../optimize/minres.ts';
import type { Energy, Space } from './energy.ts';

/** In place, moves any unknowns to the masses that are held. */
export function mendMasses(space: Space, x: Float64Array): void {
  const right = space.start();
  for (const mode of space.heldModes()) combine([x], [x, mode], [1, dot(mode, right) - dot(mode, x)]);
}

/** The same energy, with these methods in place of its own. */
export function altered(
  energy: Energy,
  methods: Pick<Energy, 'evaluate' | 'precondition' | 'hessianAt'> &
    Partial<Pick<Energy, 'quickened' | 'stepping' | 'precision'>>,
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
  const holding =
    (apply: SymmetricOperator['apply']) =>
    (vector: Float64Array, out: Float64Array): void => {
      apply(vector, out);
      hold(out);
    };
  return altered(energy, {
    precondition,
    quickened: (slack) => held(energy.quickened?.(slack) ?? energy, directions),
    evaluate(u, gradient) {
      const value = energy.evaluate(u, gradient);
      hold(gradient);
      return value;
    },
    hessianAt(u) {
      const { apply, applyRoughly, isPartial } = energy.hessianAt(u);
      return { precondition, isPartial, apply: holding(apply), applyRoughly: applyRoughly && holding(applyRoughly) };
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
