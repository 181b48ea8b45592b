import { reduce } from '../../functional/reduced.ts';
import { wellSlope, wellValue } from '../../functional/well.ts';
import type { Guess } from '../../model/guess.ts';
import { type Problem, periodsOf } from '../../model/problem.ts';
import type { RunSettings } from '../../model/settings.ts';
import { regimeOf } from '../../regimes/choose.ts';
import { gridless } from '../../regimes/gridless.ts';
import { familiesOf } from './families.ts';

/** The field is tried this far to each side of its mean, and the wave number this far in its logarithm from the leading one. */
const REACH = { field: 3, wave: 1.5 };
const SAMPLES = 100;

function samplesWithin(reach: number): number[] {
  return Array.from({ length: 2 * SAMPLES + 1 }, (_, at) => reach * (at / SAMPLES - 1));
}

/**
 * No wave costs less than the symbol's least value. If the well, stiffened by that much, lies above its tangent at the
 * mean, then no field lies below the uniform one.
 */
function isUniformLowest(problem: Problem): boolean {
  const { symbol, well, mass, wave = 0, general } = reduce(problem);
  if (general) return false;
  const least = problem.domain.cell ? 0 : (2 * Math.PI) / Math.max(...periodsOf(problem));
  const cost = Math.min(
    ...samplesWithin(REACH.wave).map((each) => symbol(Math.max(least, wave * Math.exp(each)) ** 2)),
  );
  const [height, slope] = [wellValue(well, mass), wellSlope(well, mass)];
  return samplesWithin(REACH.field).every(
    (change) => wellValue(well, mass + change) + (cost * change ** 2) / 2 >= height + slope * change,
  );
}

/** The most promising first. It runs on the coordinator's thread for each point of a sweep, so it must be cheap. */
export function guessesFor(problem: Problem, settings: RunSettings): Guess[] {
  if (regimeOf(problem, settings) === gridless || isUniformLowest(problem)) return [];
  return Object.values(familiesOf(problem))
    .flatMap((family) => family.propose(problem))
    .sort((a, b) => b.promise - a.promise)
    .map(({ guess }) => guess);
}
