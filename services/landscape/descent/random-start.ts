import { joined } from '../../field/components.ts';
import { shellRandomValues, smoothRandomValues } from '../../field/random-field.ts';
import { randomCouplings, randomMeans } from '../../functional/mixtures.ts';
import { reduce } from '../../functional/reduced.ts';
import { fieldIn, type Problem, periodsOf, type ReducedField, wallsOf } from '../../model/problem.ts';
import { Random } from '../../model/random.ts';
import { withinBounds } from './within-bounds.ts';

/** The smoothing length, as a share of the longest side, is drawn between these. */
const SHORTEST = 0.3;
const LONGEST = 1.2;
/** Likewise the half-width of a shell about the leading wave, as a share of its number. */
const THINNEST = 0.08;
const THICKEST = 0.3;

function squeezed(noise: Float64Array, mean: number): Float64Array {
  return noise.map((value) => {
    const raised = 2 * value + 3 * mean;
    return raised / Math.sqrt(1 + raised * raised);
  });
}

/** Random fields squeezed between the phases, near the problem's masses: a start with no network. */
export function randomStart(problem: Problem, shape: number[], seed: number): ReducedField {
  const { mass, wave, general } = reduce(problem);
  const random = new Random(seed, 'field');
  const between = (least: number, most: number): number => least * (most / least) ** random.uniform();
  const box = { shape, lengths: problem.domain.lengths, walls: wallsOf(problem) };
  const longest = Math.max(...periodsOf(problem));
  const scale = wave ? between(THINNEST, THICKEST) : between(SHORTEST, LONGEST);
  const noise = (): Float64Array =>
    wave
      ? shellRandomValues(box, Math.min(longest, (2 * Math.PI) / wave), scale, random)
      : smoothRandomValues(box, longest * scale, random);
  if (!general) return fieldIn(problem, shape, squeezed(noise(), mass));
  const [means, couplings] = [randomMeans(problem, random), randomCouplings(problem, random)];
  const noises = couplings[0].map(noise);
  const fields = couplings.map((weights, field) => {
    const own = noises[0].map((_, at) => weights.reduce((sum, weight, each) => sum + weight * noises[each][at], 0));
    return fieldIn(problem, shape, squeezed(own, means[field]));
  });
  return withinBounds(problem, joined(fields));
}
