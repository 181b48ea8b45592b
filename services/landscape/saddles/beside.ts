import { energyOn } from '../../energy/choose.ts';
import { isNearlyUniform } from '../../energy/uniform.ts';
import { differenceNorms } from '../../field/statistics.ts';
import type { ReducedField } from '../../model/problem.ts';
import { allocate, combine, copyOf } from '../../native/vectors.ts';
import { relaxFromRough } from '../descent/from-rough.ts';
import type { Refinement } from '../descent/relax.ts';
import { ballIn } from './balls.ts';
import { saddleBetween } from './between.ts';
import { climb } from './climb.ts';
import { slideDown } from './follow.ts';
import { push, randomModes, type Searcher, STEPS_AT_A_SADDLE, turnModes } from './modes.ts';

// From one stationary field to a neighbour of another Morse index.

const PUSH = 0.3;
/** A search sets out along one of this many modes, or a blend of them. */
const CHOICES = 4;

/** The uniform state's lowest modes are plane waves, which lead to no nucleus. The way to a droplet does. */
async function nucleusOf(searcher: Searcher, uniform: ReducedField): Promise<Refinement | undefined> {
  const { problem, limits, random } = searcher;
  const { field } = await relaxFromRough(problem, ballIn(problem, uniform, random), limits);
  const hasMelted = isNearlyUniform(field) && differenceNorms(field.values, uniform.values).max < PUSH;
  return hasMelted ? undefined : (await saddleBetween(searcher, [uniform, field], 0)).saddle;
}

/** Pushes off along modes that the neighbour is to have, or not to have, and climbs the lowest `to` of them. */
export async function stateBeside(
  searcher: Searcher,
  source: ReducedField,
  { from, to }: { from: number; to: number },
): Promise<Refinement | undefined> {
  const { problem, random } = searcher;
  if (from === 0 && isNearlyUniform(source)) return nucleusOf(searcher, source);
  const [first, last] = to < from ? [to, Math.min(from, to + CHOICES)] : [from, from + CHOICES];
  const drawn = randomModes(problem, source, last + 1, random);
  const { values, vectors } = turnModes(problem, source, drawn, STEPS_AT_A_SADDLE);
  const choices = vectors.slice(first, last);
  const only = random.uniform() < 0.5 ? Math.floor(random.uniform() * choices.length) : undefined;
  const direction = allocate(vectors[0].length);
  combine(
    [direction],
    choices,
    choices.map((_, at) => (only === undefined || only === at ? random.normal() : 0)),
  );
  if (to === 0) return slideDown(searcher, source, { value: values[last - 1], vector: direction });
  const { space } = energyOn(problem, source);
  const start = copyOf(space.origin);
  push(start, direction, PUSH);
  const guesses = to < from ? vectors.slice(0, to) : [...vectors.slice(0, from), direction];
  return climb(searcher, space.fieldAt(start), guesses);
}
