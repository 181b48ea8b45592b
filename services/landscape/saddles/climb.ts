import { energyOn } from '../../energy/choose.ts';
import { MEMORY } from '../../energy/grid-energy.ts';
import { held } from '../../energy/held.ts';
import { differenceNorms, largestSize } from '../../field/statistics.ts';
import type { ReducedField } from '../../model/problem.ts';
import { allocate, combine, copyOf, dot, dots, type Vector } from '../../native/vectors.ts';
import { minimize } from '../../optimize/lbfgs.ts';
import { squaredSize } from '../../optimize/residual.ts';
import type { Refinement } from '../descent/relax.ts';
import { furtherInstability, push, type Searcher, steering, toleranceAfter, turnModes } from './modes.ts';

// Hybrid eigenvector following: uphill along the lowest modes, and downhill along all the others.

/** The most that a step uphill may change u, at first and at best. */
const REACH = 0.25;
/** The same for the way down between two such steps. It is let out while the modes hold still, since a ridge that bends is easily lost. */
const LEASH = { least: 0.15, most: 1, steadyOverlap: 0.95 };
const MOST_ROUNDS = 120;
const STEPS_DOWN = 8;
const STEPS_TO_TURN = { first: 20, later: 5 };
/** How often a search leaves a saddle whose index is too high. */
const MOST_ESCAPES = 3;
const ESCAPE_PUSH = 0.2;

/** A saddle with as many unstable modes as there are `guesses` at them. */
export async function climb(
  searcher: Searcher,
  start: ReducedField,
  guesses: Vector[],
): Promise<Refinement & { modes: Vector[] }> {
  const { problem, limits } = searcher;
  const energy = energyOn(problem, start);
  const [u, quick] = [energy.space.start(), steering(energy)];
  const gradient = allocate(u.length);
  let [modes, reach, tolerance, steps, escapes] = [guesses, REACH, limits.tolerance, 0, 0];
  let leash = LEASH.least;
  let lastMove: Vector | undefined;
  for (let round = 0; ; round++) {
    const [field, before] = [energy.space.fieldAt(u), modes.map(copyOf)];
    const { values, vectors } = turnModes(problem, field, modes, STEPS_TO_TURN[round === 0 ? 'first' : 'later']);
    modes = vectors;
    const overlap = Math.hypot(...dots(before, modes)) / Math.sqrt(modes.length);
    leash =
      round > 0 && overlap > LEASH.steadyOverlap && values[modes.length - 1] < 0
        ? Math.min(LEASH.most, 1.5 * leash)
        : LEASH.least;
    const value = energy.evaluate(u, gradient);
    const residual = Math.sqrt(squaredSize(energy, gradient) / u.length);
    const here = { outcome: 'converged' as const, field, energy: energy.integral(value), residual, steps, modes };
    if (!Number.isFinite(residual)) return { ...here, outcome: 'stalled' };
    if (round === MOST_ROUNDS || steps >= limits.maxSteps) return { ...here, outcome: 'step-limit' };
    if (residual <= tolerance) {
      const further = !limits.isPreliminary && escapes++ < MOST_ESCAPES && furtherInstability(searcher, here, modes);
      if (!further) return here;
      tolerance = toleranceAfter(push(u, further.vector, ESCAPE_PUSH), further.value, tolerance);
      [reach, lastMove] = [REACH, undefined];
      continue;
    }

    const slopes = Array.from(dots(modes, [gradient]));
    // Along a mode that still curves upwards there is no top to aim for, so the step is as long as allowed.
    const lengths = slopes.map((slope, at) => {
      const longest = REACH / largestSize(modes[at]);
      return Math.sign(slope) * (values[at] < 0 ? Math.min(longest, Math.abs(slope / values[at])) : longest);
    });
    const move = allocate(u.length);
    combine([move], modes, lengths);
    const hasOvershot = lastMove && dot(move, lastMove) < -0.5 * dot(lastMove, lastMove);
    reach = hasOvershot ? largestSize(lastMove as Vector) / 2 : Math.min(REACH, 1.5 * reach);
    combine([move], [move], [Math.min(1, reach / largestSize(move))]);
    combine([u], [u, move], [1, 1]);
    lastMove = move;

    const pull = Math.hypot(...slopes) / Math.sqrt(u.length);
    const from = copyOf(u);
    const hasStrayed = (): boolean => differenceNorms(from, u).max > leash * 0.99;
    const options = {
      hasStrayed,
      memory: MEMORY,
      maxSteps: STEPS_DOWN,
      tolerance: Math.max(tolerance / 2, pull / 20),
      reach: Math.min(leash, REACH),
    };
    steps += 1 + (await minimize(held(quick, modes), u, options)).steps;
  }
}
