// An untrained network may stray to where a polynomial falls without bound. Training sees a bowl there instead.
import type { BoxEnergy } from '../energy/energy.ts';
import { confine } from '../functional/mixtures.ts';
import { reduce } from '../functional/reduced.ts';
import { copyOf } from '../native/vectors.ts';

/** Twice a quartic well's in its phases. */
const BOWL_STIFFNESS = 4;

/** As `energy.evaluate`, so that the gradient leaves out `energy.meanPotentials`. */
export function fencedEnergy(energy: BoxEnergy, values: Float64Array, gradient: Float64Array): number {
  const fence = reduce(energy.problem).general?.fence;
  if (!fence) return energy.evaluate(values, gradient);
  const inside = confine(copyOf(values), fence);
  const size = values.length / fence.length;
  let sum = energy.evaluate(inside, gradient);
  for (let at = 0; at < values.length; at++) {
    const excess = values[at] - inside[at];
    if (excess === 0) continue;
    sum += (BOWL_STIFFNESS * excess ** 2) / 2;
    gradient[at] = BOWL_STIFFNESS * excess - energy.meanPotentials[Math.floor(at / size)];
  }
  return sum;
}
