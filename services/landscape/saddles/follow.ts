import { energyOn } from '../../energy/choose.ts';
import { MEMORY } from '../../energy/grid-energy.ts';
import type { Problem, ReducedField } from '../../model/problem.ts';
import { Random } from '../../model/random.ts';
import { allocate, combine, copyOf, dot } from '../../native/vectors.ts';
import { minimize } from '../../optimize/lbfgs.ts';
import type { Limits, Refinement } from '../descent/relax.ts';
import {
  furtherInstability,
  type Mode,
  push,
  randomModes,
  type Searcher,
  STEPS_AT_A_SADDLE,
  toleranceAfter,
  turnModes,
} from './modes.ts';

// The way down from a saddle, by steps too short to cross a ridge.

/** No step changes u by more than this, which moves an interface by a twentieth of its thickness. */
const REACH = 0.1;
const FIRST_PUSH = 0.03;
/** How many more saddles a path may pass, where symmetry leads it onto them. */
const MOST_SADDLES = 4;

/** It is given each point of the path, with its reduced energy, and must copy what it keeps. */
export type OnPoint = (values: Float64Array, energy: number) => void;

/** Goes on from a stationary field along an unstable mode, until nothing more is unstable. */
export async function slideDown(
  searcher: Searcher,
  saddle: ReducedField,
  first: Mode,
  onPoint?: OnPoint,
): Promise<Refinement> {
  const { problem, limits } = searcher;
  const energy = energyOn(problem, saddle);
  const x = copyOf(energy.space.origin);
  const gradient = allocate(x.length);
  let steps = 0;
  for (let [mode, passed] = [first, 0]; ; passed++) {
    const [top, stationary] = [energy.evaluate(x, gradient), copyOf(x)];
    let moved = push(x, mode.vector, FIRST_PUSH);
    // The next minimizer may be nearer than that.
    for (let size = FIRST_PUSH / 4; size > 1e-4 && energy.evaluate(x, gradient) > top; size /= 4) {
      x.set(stationary);
      moved = push(x, mode.vector, size);
    }
    const { value, ...reached } = await minimize(energy, x, {
      memory: MEMORY,
      reach: REACH,
      tolerance: toleranceAfter(moved, mode.value, limits.tolerance),
      maxSteps: limits.maxSteps - steps,
      afterStep: (_: number, sum: number): void => onPoint?.(energy.space.fieldAt(x).values, energy.integral(sum)),
    });
    steps += reached.steps;
    const here = { ...reached, field: energy.space.fieldAt(x), energy: energy.integral(value), steps };
    const further =
      here.residual <= limits.tolerance && passed < MOST_SADDLES && furtherInstability(searcher, here, []);
    if (!further) return here;
    mode = further;
  }
}

/** Down one side, 0 or 1, of a transition state. It takes no seed, so a saddle's ends are the same in every campaign. */
export function followSide(
  problem: Problem,
  saddle: ReducedField,
  side: number,
  limits: Limits,
  onPoint?: OnPoint,
): Promise<Refinement> {
  const random = new Random(0, 'downhill');
  const guesses = randomModes(problem, saddle, 2, random);
  // An eigenvector's own sign hangs on rounding.
  const signpost = copyOf(guesses[0]);
  const { values, vectors } = turnModes(problem, saddle, guesses, STEPS_AT_A_SADDLE);
  combine([vectors[0]], [vectors[0]], [dot(signpost, vectors[0]) > 0 === (side === 0) ? 1 : -1]);
  return slideDown({ problem, limits, random }, saddle, { value: values[0], vector: vectors[0] }, onPoint);
}
