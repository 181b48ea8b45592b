// Plain descent, with its fastest waves slowed so that explicit steps can follow it.

import { energyOn } from '../../energy/choose.ts';
import { GridEnergy } from '../../energy/grid-energy.ts';
import { filterOf, radialSymbol } from '../../field/filter.ts';
import { rangeOf } from '../../field/statistics.ts';
import { reduce } from '../../functional/reduced.ts';
import { ROUGH_STIFFNESS, softened, wellCurvature } from '../../functional/well.ts';
import type { Problem, ReducedField } from '../../model/problem.ts';
import { Random } from '../../model/random.ts';
import { allocate, combine, dot, type Vector } from '../../native/vectors.ts';
import type { Flow } from '../../optimize/gradient-flow.ts';

/** Waves that decay faster than this, or than the well's steepest part, are slowed to it. They only follow the rest. */
const LEAST_TOP_RATE = 6;
/** Power iterations for the first estimate of a rate, and for each that goes on from the last. */
const ITERATIONS = { first: 12, later: 2 };
/** They approach the rate from below. */
const RATE_MARGIN = 1.2;

export interface Flows {
  /** About the fastest decay near u. */
  topRate(u: Vector): number;
  /** For fields whose top rate stays below this one. */
  below(fastestRate: number): Flow;
}

function rootMeanSquare(vector: Vector): number {
  return Math.sqrt(dot(vector, vector) / vector.length);
}

/** ∂u/∂t = −μ at fixed mass. */
function standardFlows(problem: Problem, start: ReducedField): Flows {
  const { symbol, well: given } = reduce(problem);
  const well = softened(given, Math.max(ROUGH_STIFFNESS, 2 * given.stiffness));
  const [energy, waves] = [new GridEnergy(problem, start, well), filterOf(start)];
  return {
    topRate: (u) => Math.max(LEAST_TOP_RATE, ...Object.values(rangeOf(u)).map((end) => wellCurvature(well, end))),
    below(fastestRate: number): Flow {
      const mobility = radialSymbol(waves, problem.domain.lengths, (k2) => k2 && 1 / (1 + symbol(k2) / fastestRate));
      const slope = (u: Vector, out: Vector): number => {
        energy.evaluate(u, out);
        waves.filter(out, mobility, out);
        return rootMeanSquare(out);
      };
      return { fastestRate, slope };
    },
  };
}

/** Each wave is slowed by its stiffness in the phases. No well says how fast the rest can be, so that is measured. */
function generalFlows(problem: Problem, start: ReducedField): Flows {
  const energy = energyOn(problem, start, 'rough');
  const random = new Random(0, 'flow');
  const [mode, image] = [allocate(energy.profile.length), allocate(energy.profile.length)];
  for (let at = 0; at < mode.length; at++) mode[at] = random.normal();
  let iterations = ITERATIONS.first;
  const slope = (u: Vector, out: Vector): number => {
    energy.evaluate(u, out);
    const residual = rootMeanSquare(out);
    energy.preconditionBulk(out);
    return residual;
  };
  return {
    topRate(u: Vector): number {
      const hessian = energy.hessianAt(u);
      let rate = 1;
      for (; iterations > 0; iterations--) {
        hessian.apply(mode, image);
        energy.preconditionBulk(image);
        rate = rootMeanSquare(image) / rootMeanSquare(mode);
        if (rate > 0 && Number.isFinite(rate)) combine([mode], [image], [1 / rootMeanSquare(image)]);
      }
      iterations = ITERATIONS.later;
      return RATE_MARGIN * Math.max(1, rate);
    },
    below: (fastestRate) => ({ fastestRate, slope }),
  };
}

export function flowsOf(problem: Problem, start: ReducedField): Flows {
  return (reduce(problem).general ? generalFlows : standardFlows)(problem, start);
}
