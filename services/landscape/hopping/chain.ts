// Basin hopping: disturb the field, relax it, and keep the result if it is lower.
import { energyOn } from '../../energy/choose.ts';
import type { Energy } from '../../energy/energy.ts';
import { resample } from '../../field/series.ts';
import { reduce } from '../../functional/reduced.ts';
import type { Problem, ReducedField } from '../../model/problem.ts';
import type { Random } from '../../model/random.ts';
import { type LbfgsResult, minimize } from '../../optimize/lbfgs.ts';
import { ANNEALING, COARSE_RESIDUAL, COARSE_STEPS, coarseShape } from '../descent/from-rough.ts';
import { raisedBy } from '../descent/raised-by.ts';
import { Hopper } from './hopper.ts';
import { terrainsOf } from './terrain.ts';

/** As a share of the energy. A loose relaxation leaves one state's energy about this uncertain. */
export const LEAST_GAIN = 1e-6;
/** A chain's length, in steps of relaxation. It grows with the pattern, which has more defects to mend. */
const CHAIN_STEPS = { forEachCell: 40, least: 1000, most: 6000 };
/** Drawing a hop takes about as long as this many. */
const DRAWING_STEPS = 3;
/** A hop is given up once it would stay too high even if it fell `times` as far again as in its last `steps`. */
const PATIENCE = { steps: 8, times: 4 };

/** Relaxes `values` loosely, in place, for as long as they may end below `bar`. */
function relaxBelow(energy: Energy, values: Float64Array, bar: number): Promise<LbfgsResult> {
  const { memory } = energy.stepping;
  const reach = reduce(energy.problem).general && energy.stepping.reach;
  const path: number[] = [];
  return minimize(energy, values, {
    ...{ memory, reach, tolerance: COARSE_RESIDUAL, maxSteps: COARSE_STEPS },
    afterStep: (_, value) => void path.push(value),
    hasStrayed() {
      const [earlier, now] = [path[path.length - 1 - PATIENCE.steps], path[path.length - 1]];
      return now - PATIENCE.times * (earlier - now) > bar;
    },
  });
}

/** Hops on a coarse grid. `lower` is the lowest field that it came to, unless that is the source. */
export async function hopFrom(
  problem: Problem,
  source: ReducedField,
  random: Random,
): Promise<{ lower?: ReducedField; steps: number }> {
  const samples = reduce(problem).wave && problem.domain.dim <= 2 ? ANNEALING.samplesPerWidth : undefined;
  const coarse = resample(source, coarseShape(problem, source.shape, samples));
  const plain = energyOn(problem, coarse, 'rough');
  const energy = plain.quickened?.() ?? plain;
  const hopper = new Hopper(problem, random);
  const { forEachCell, least, most } = CHAIN_STEPS;
  const budget = Math.min(most, Math.max(least, forEachCell * hopper.cells));

  const { space } = energy;
  const start = space.start();
  let { value: lowest, steps } = await relaxBelow(energy, start, Number.POSITIVE_INFINITY);
  const first = space.fieldAt(start);
  let [field, terrains] = [first, terrainsOf(problem, first, hopper.period)];
  for (let hops = 0; steps + DRAWING_STEPS * hops < budget; hops++) {
    const x = space.unknownsOf({ ...coarse, values: hopper.propose(terrains) });
    space.mendMasses?.(x);
    const landed = await relaxBelow(energy, x, lowest);
    const { values } = space.fieldAt(x);
    steps += landed.steps;
    hopper.learn(field.values, values);
    if (!(landed.value < raisedBy(lowest, -LEAST_GAIN))) continue;
    [field, lowest] = [{ ...coarse, values }, landed.value];
    terrains = terrainsOf(problem, field, hopper.period);
  }
  return { lower: field === first ? undefined : field, steps };
}
