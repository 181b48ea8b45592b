// Whether a field's two levels are ones that its problem could show, be it steady, a snapshot or a drawn guess.
import { reduce } from '../../functional/reduced.ts';
import { functionalOf } from '../../functional/registry.ts';
import { trueRange, wellCurvature } from '../../functional/well.ts';
import type { Problem } from '../../model/problem.ts';
import type { Subject } from './subject.ts';

/** In the reduced variable, where the phases are −1 and 1. Curvature shifts a plateau, but not as far as this. */
const FARTHEST_PLATEAU = 1.4;
const FARTHEST_VALUE = 1.7;
const AT_A_PHASE = 0.02;

export type Pair = [number, number];

/** Whether --phases maps a file's values to −1 and 1. Where it is a parameter, it states the well instead. */
export function mapsPhases(problem: Problem): boolean {
  return 'epsilon' in functionalOf(problem).parameters;
}

function canLast({ problem }: Subject, value: number, side: number): boolean {
  return side * value > 0 && side * value < FARTHEST_PLATEAU && wellCurvature(reduce(problem).well, value) > 0;
}

/** A drawn guess has one level at a phase exactly, and the other there too or in a supersaturated matrix. */
export function looksDrawn(subject: Subject, [low, high]: Pair): boolean {
  const isAtPhase = Math.min(Math.abs(low + 1), Math.abs(high - 1)) < AT_A_PHASE;
  return isAtPhase && canLast(subject, low, -1) && canLast(subject, high, 1) && high - low < 2 + AT_A_PHASE;
}

/** Whether it is a spot, over less than this share of the box, on a background that can last. */
export function isNucleus(subject: Subject, most: number): boolean {
  const { low, high } = subject.appearance;
  const [matrix, spot, side] = low.share > high.share ? [low, high, -1] : [high, low, 1];
  return matrix.isFlat && spot.share < most && canLast(subject, matrix.value, side);
}

/** A small nucleus of the other phase, or a larger one that is nearer its phase than the matrix is. */
export function isSeed(subject: Subject): boolean {
  const { low, high } = subject.appearance;
  const [core, matrix] = low.share < high.share ? [-low.value, high.value] : [high.value, -low.value];
  return isNucleus(subject, core > 0.8 && core < 1.02 && core > matrix + 0.05 ? 0.45 : 0.12) && core > 0.4;
}

export function hasStrangeLevels(subject: Subject): boolean {
  const { problem, appearance, inFile } = subject;
  const { low, high, hasPattern } = appearance;
  const { wave, well, isFourthOrder } = reduce(problem);
  const allowed = trueRange(well);
  if (low.value < allowed.min - 0.05 || high.value > allowed.max + 0.05) return true;
  if (Math.max(-low.value, high.value) > (isFourthOrder ? 4 : 1) * FARTHEST_VALUE) return true;
  if (!hasPattern) return false;
  const spans = (slack: number): boolean =>
    [low, high].every(({ value }, end) => Math.abs(inFile(value) - end) < slack);
  // Fractions are so common that filling 0 to 1 is doubt enough.
  const isFraction = spans(0.06) || (spans(0.25) && !isNucleus(subject, 0.3) && low.value > -0.1 && high.value < 1.1);
  if (isFraction && mapsPhases(problem) && low.value > -0.5) return true;
  if (!low.isFlat || !high.isFlat) return false;
  // Patterns with a size of their own stop short of the phases.
  if (wave) return low.value > -0.25 || high.value < 0.25;
  if (isSeed(subject)) return false;
  const [centre, half] = [(low.value + high.value) / 2, (high.value - low.value) / 2];
  return Math.abs(centre) > 0.25 || Math.abs(half - 1) > 0.07 + 1.5 * centre ** 2;
}
