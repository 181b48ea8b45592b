// A field that the user gave must end where plain descent takes it. L-BFGS alone takes long steps, which can leave that basin.

import { energyOn } from '../../energy/choose.ts';
import { slicesOf, spreadAmong } from '../../field/components.ts';
import { rangeOf } from '../../field/statistics.ts';
import { defaultTolerance } from '../../functional/reduced.ts';
import type { Problem, ReducedField } from '../../model/problem.ts';
import type { Vector } from '../../native/vectors.ts';
import { followFlow } from '../../optimize/gradient-flow.ts';
import { flowsOf } from './flows.ts';
import { type Limits, type Refinement, relax, stationaryNear } from './relax.ts';

/** The flow hands over at this many default tolerances, for each unit of the field's spread: a faint pattern moves faintly. */
const HANDOVER = 10;
const FADED = 1e-10;
const EVALUATIONS_A_STEP = 2;
/** After the flow, no step changes u by more than this share of its range. */
const REACH = 0.1;

/** Moves u along the flow until it only creeps. The flow is made anew whenever its stiffness has changed much. */
function flowToRest(problem: Problem, start: ReducedField, u: Vector, maxSteps: number): number {
  const flows = flowsOf(problem, start);
  const creep = HANDOVER * defaultTolerance(problem);
  const spent = { steps: 0, evaluations: 0 };
  for (let isOutdated = true; isOutdated; ) {
    const rate = 1.25 * flows.topRate(u);
    isOutdated = false;
    const { steps, evaluations } = followFlow(flows.below(rate), u, {
      maxSteps: (maxSteps >> 1) - spent.steps,
      maxEvaluations: EVALUATIONS_A_STEP * maxSteps - spent.evaluations,
      isDone(_, residual) {
        const [spread, top] = [spreadAmong(u, problem.fields.length), flows.topRate(u)];
        isOutdated = top > rate || top < rate / 3;
        return isOutdated || spread < FADED || residual <= creep * spread;
      },
    });
    spent.steps += steps;
    spent.evaluations += evaluations;
  }
  return spent.steps;
}

/** The steady state that the field all but is, even a saddle, or else the one that it flows to. */
export async function relaxFromGiven(problem: Problem, start: ReducedField, limits: Limits): Promise<Refinement> {
  const energy = energyOn(problem, start);
  const steady = stationaryNear(energy, limits.tolerance);
  if (steady) return steady;
  const { space } = energyOn(problem, start, 'rough');
  const u = space.start();
  const steps = flowToRest(problem, start, u, limits.maxSteps);
  const ranges = slicesOf(u, problem.fields.length).map(rangeOf);
  const reach = REACH * Math.max(...ranges.map(({ min, max }) => max - min), 0.1);
  const rest = await relax(
    energy,
    { ...limits, maxSteps: limits.maxSteps - steps, reach },
    energy.space.unknownsOf(space.fieldAt(u)),
  );
  return { ...rest, steps: steps + rest.steps };
}
