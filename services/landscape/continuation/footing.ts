// The grid that one stretch of a curve is solved on.

import { energyOn } from '../../energy/choose.ts';
import { hasTanhInterfaces, interfaceError, measuredGridError } from '../../energy/grid-error.ts';
import { atLevels, hasPlainWaves, isNearlyUniform, levelsOf } from '../../energy/uniform.ts';
import { resample } from '../../field/series.ts';
import { defaultGrid, samplesPerWidth, wantedAccuracy } from '../../functional/grid.ts';
import { reduce, toReduced } from '../../functional/reduced.ts';
import { fastSize } from '../../model/grid.ts';
import { type Problem, product, type ReducedField } from '../../model/problem.ts';
import type { FollowTask } from '../../model/stretch.ts';
import { problemAt } from '../../model/sweep.ts';
import { coarseShape } from '../descent/from-rough.ts';
import { flatten } from '../stability/flatten.ts';
import { correct, moved, numberAxis, type Solution, type Station, withTangent } from './corrector.ts';
import { Family } from './family.ts';
import { type Gauge, modeGauge, waveGauge } from './gauges.ts';

const GROWTH = 1.25;
const MOST_GROWTHS = 4;
const MOST_POINTS = 2 ** 22;
/** A grid that must grow grows by this much more, to last for some steps. */
const HEADROOM = 1.15;
/** A branch that has only just left a uniform or a layered state must not be taken for one. */
const EXACTLY = { uniform: 1e-9, flat: 1e-12 };
const UNIFORM_SAMPLES = 8;

export interface Footing {
  family: Family;
  gauge: Gauge;
  /** Whether the next stretch should be on a finer grid. */
  isOutgrown(solution: Solution): boolean;
}

function errorAt({ slice, place }: Solution, flat: readonly boolean[]): number {
  const [{ problem }, field] = [slice, slice.fieldAt(place)];
  if (!hasTanhInterfaces(problem)) return measuredGridError(problem, field, energyOn(problem, field).total(), flat);
  return interfaceError(samplesPerWidth(problem, field.shape, flat));
}

/** The task's point, solved again on this family's grid. */
function stationIn(family: Family, { behind, heading }: FollowTask): Station | undefined {
  const ahead = behind
    ? moved(family.origin, family.placeOf(behind.field, behind.value), -1)
    : numberAxis(family, heading);
  const solution = correct(family, family.origin, ahead);
  return solution && withTangent(family, solution, ahead);
}

function onWaves(problem: Problem, field: ReducedField, task: FollowTask): Footing & { start?: Station } {
  const few = field.shape.map(() => UNIFORM_SAMPLES);
  const family = new Family(problem, atLevels(problem, few, levelsOf(problem, field)), task.here.value, task.along);
  const wavesOf = (each: Problem): number[] => coarseShape(each, defaultGrid(each));
  const shape = wavesOf(problem).map((side) => fastSize(HEADROOM * side));
  const isOutgrown = ({ slice }: Solution): boolean => wavesOf(slice.problem).some((side, axis) => side > shape[axis]);
  return { family, gauge: waveGauge(shape), isOutgrown, start: stationIn(family, task) };
}

/** `start` is absent at a fork, and where the task's point is no steady state on any grid that was tried. */
export function footingFor(base: Problem, task: FollowTask): Footing & { start?: Station } {
  const { along, here, behind, isFork } = task;
  const problems = [here.value, along.from, along.to].map((value) => problemAt(base, { [along.name]: value }));
  const [problem, given] = [problems[0], toReduced(problems[0], here.field)];
  if (!isFork && isNearlyUniform(given, EXACTLY.uniform) && problems.every(hasPlainWaves))
    return onWaves(problem, given, task);
  const shape = defaultGrid(problem).map((side, axis) =>
    side > given.shape[axis] ? fastSize((behind && !isFork ? HEADROOM : 1) * side) : given.shape[axis],
  );
  const whole = resample(given, shape);
  // A template may be absent at just this value.
  const variedIn = (each: Problem): number => reduce(each).general?.variedAxes.length ?? 0;
  const [mostVaried] = problems.toSorted((a, b) => variedIn(b) - variedIn(a));
  const { flat, field } = isFork ? { flat: [], field: whole } : flatten(mostVaried, whole, EXACTLY.flat);
  const solvedOn = (sides: number[]): { family: Family; start?: Station; error: number } => {
    const family = new Family(problem, resample(field, sides), here.value, along);
    const start = isFork ? undefined : stationIn(family, task);
    return { family, start, error: start ? errorAt(start, flat) : wantedAccuracy(problem) / 2 };
  };
  const allowed = wantedAccuracy(problem) / 2;
  let best = solvedOn(field.shape);
  for (let growths = 0; best.error > allowed && growths < MOST_GROWTHS; growths++) {
    const sides = best.family.field.shape.map((side, axis) => (flat[axis] ? side : fastSize(GROWTH * side)));
    const finer = product(sides) <= MOST_POINTS ? solvedOn(sides) : undefined;
    // An error that a finer grid hardly lowers comes from a kink, and would make it grow without end.
    if (!finer?.start || finer.error > best.error / 2) break;
    best = finer;
  }
  const { family, start, error } = best;
  return {
    ...{ family, start, gauge: modeGauge(Math.min(error, allowed), flat) },
    isOutgrown: (solution) =>
      defaultGrid(solution.slice.problem).some((side, axis) => !flat[axis] && side > family.field.shape[axis]) ||
      errorAt(solution, flat) > Math.max(allowed, 2 * error),
  };
}
