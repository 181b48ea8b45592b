import { shellRandomValues, smoothRandomValues } from '../../field/random-field.ts';
import { reduce } from '../../functional/reduced.ts';
import { fieldIn, type Problem, periodsOf, type ReducedField, wallsOf } from '../../model/problem.ts';
import { Random } from '../../model/random.ts';

/** The smoothing length, as a share of the longest side, is drawn between these. */
const SHORTEST = 0.3;
const LONGEST = 1.2;
/** Likewise the half-width of a shell about the leading wave, as a share of its number. */
const THINNEST = 0.08;
const THICKEST = 0.3;

/** A random field squeezed between the two phases, near the problem's mass: a start with no network. */
export function randomStart(problem: Problem, shape: number[], seed: number): ReducedField {
  const { mass, wave } = reduce(problem);
  const random = new Random(seed, 'field');
  const between = (least: number, most: number): number => least * (most / least) ** random.uniform();
  const box = { shape, lengths: problem.domain.lengths, walls: wallsOf(problem) };
  const longest = Math.max(...periodsOf(problem));
  const values = wave
    ? shellRandomValues(box, Math.min(longest, (2 * Math.PI) / wave), between(THINNEST, THICKEST), random)
    : smoothRandomValues(box, longest * between(SHORTEST, LONGEST), random);
  for (let at = 0; at < values.length; at++) {
    const raised = 2 * values[at] + 3 * mass;
    values[at] = raised / Math.sqrt(1 + raised * raised);
  }
  return fieldIn(problem, shape, values);
}
