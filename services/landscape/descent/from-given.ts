// A field that the user gave must end where plain descent takes it. L-BFGS alone takes long steps, which can leave that basin.

import { GridEnergy } from '../../energy/grid-energy.ts';
import { filterOf, radialSymbol } from '../../field/filter.ts';
import { rangeOf, spreadOf } from '../../field/statistics.ts';
import { defaultTolerance, reduce } from '../../functional/reduced.ts';
import { ROUGH_STIFFNESS, softened, wellCurvature } from '../../functional/well.ts';
import type { Problem, ReducedField } from '../../model/problem.ts';
import { dot, type Vector } from '../../native/vectors.ts';
import { type Flow, followFlow } from '../../optimize/gradient-flow.ts';
import { type Limits, type Refinement, relax, stationaryNear } from './relax.ts';

/** Waves that decay faster than this, or than the well's steepest part, are slowed to it. They only follow the rest. */
const LEAST_TOP_RATE = 6;
/** The flow hands over at this many default tolerances, for each unit of the field's spread: a faint pattern moves faintly. */
const HANDOVER = 10;
const FADED = 1e-10;
const EVALUATIONS_A_STEP = 2;
/** After the flow, no step changes u by more than this share of its range. */
const REACH = 0.1;

/** ∂u/∂t = −μ at fixed mass, for fields whose values stay where the well's curvature is below `fastestRate`. */
function flowOf(energy: GridEnergy, fastestRate: number): Flow {
  const { problem, space } = energy;
  const { symbol } = reduce(problem);
  const waves = filterOf(space.field);
  const mobility = radialSymbol(waves, problem.domain.lengths, (k2) => k2 && 1 / (1 + symbol(k2) / fastestRate));
  return {
    fastestRate,
    slope(u: Vector, out: Vector): number {
      energy.evaluate(u, out);
      waves.filter(out, mobility, out);
      return Math.sqrt(dot(out, out) / u.length);
    },
  };
}

/** Moves u along the flow until it only creeps. The flow is made anew whenever its stiffness has changed much. */
function flowToRest(problem: Problem, start: ReducedField, u: Vector, maxSteps: number): number {
  const given = reduce(problem).well;
  const well = softened(given, Math.max(ROUGH_STIFFNESS, 2 * given.stiffness));
  const energy = new GridEnergy(problem, start, well);
  const topRate = (): number =>
    Math.max(LEAST_TOP_RATE, ...Object.values(rangeOf(u)).map((end) => wellCurvature(well, end)));
  const creep = HANDOVER * defaultTolerance(problem);
  const spent = { steps: 0, evaluations: 0 };
  for (let isOutdated = true; isOutdated; ) {
    const rate = 1.25 * topRate();
    isOutdated = false;
    const { steps, evaluations } = followFlow(flowOf(energy, rate), u, {
      maxSteps: (maxSteps >> 1) - spent.steps,
      maxEvaluations: EVALUATIONS_A_STEP * maxSteps - spent.evaluations,
      isDone(_, residual) {
        const [spread, top] = [spreadOf(u), topRate()];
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
  const energy = new GridEnergy(problem, start);
  const steady = stationaryNear(energy, limits.tolerance);
  if (steady) return steady;
  const u = energy.space.start();
  const steps = flowToRest(problem, start, u, limits.maxSteps);
  const { min, max } = rangeOf(u);
  const reach = REACH * Math.max(max - min, 0.1);
  const rest = await relax(energy, { ...limits, maxSteps: limits.maxSteps - steps, reach }, u);
  return { ...rest, steps: steps + rest.steps };
}
