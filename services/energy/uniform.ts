import { componentsOf, joined } from '../field/components.ts';
import { meanOf, rangeOf } from '../field/statistics.ts';
import { reduce } from '../functional/reduced.ts';
import { densityAt, eigenvaluesAbout, steadyLevelsNear } from '../functional/typed/uniform-states.ts';
import { wellCurvature, wellValue } from '../functional/well.ts';
import { fieldIn, type Problem, product, type ReducedField, wallsOf } from '../model/problem.ts';
import { allocate } from '../native/vectors.ts';

/** Even at a critical point, a run within its tolerance is nearer than this to its state. */
const FARTHEST_SETTLING = 0.1;

/** Conserved fields are at their masses, and free ones at their means in `near`, or else midway between the phases. */
export function levelsOf(problem: Problem, near?: ReducedField): number[] {
  return reduce(problem).fields.map(({ mass }, at) => mass ?? (near ? meanOf(componentsOf(near)[at].values) : 0));
}

export function atLevels(problem: Problem, shape: number[], levels: readonly number[]): ReducedField {
  return joined(levels.map((level) => fieldIn(problem, shape, allocate(product(shape)).fill(level))));
}

export function uniformField(problem: Problem, shape: number[], near?: ReducedField): ReducedField {
  return atLevels(problem, shape, levelsOf(problem, near));
}

export function isNearlyUniform(field: ReducedField, spread: number = 2e-3): boolean {
  return componentsOf(field).every(({ values }) => {
    const { min, max } = rangeOf(values);
    return max - min <= spread;
  });
}

/** The reduced value of each field in the lowest uniform state. */
export function lowestLevels(problem: Problem): number[] {
  const { general, fields } = reduce(problem);
  return general?.uniform[0] ?? fields.map(({ mass }) => mass ?? 0);
}

/** The reduced energy density of a uniform field. */
export function uniformDensity(problem: Problem, levels: readonly number[] = lowestLevels(problem)): number {
  const { general, well, mass } = reduce(problem);
  return general ? densityAt(problem, levels) : wellValue(well, mass);
}

/**
 * Whether the waves of the box are the modes of its uniform fields. Otherwise those are fields like any other, and seldom
 * steady: the energy depends on the position, or has a twist that a wall may break.
 */
export function hasPlainWaves(problem: Problem): boolean {
  const { general, hasSections } = reduce(problem);
  return !general || hasSections || (general.isHomogeneous && !wallsOf(problem));
}

/** The uniform state that a field all but is, if there is one whose figures have a closed form. */
export function uniformStateNear(
  problem: Problem,
  field: ReducedField,
  shape: number[] = field.shape,
): ReducedField | undefined {
  if (!hasPlainWaves(problem) || !isNearlyUniform(field)) return undefined;
  const near = levelsOf(problem, field);
  const levels = reduce(problem).general ? steadyLevelsNear(problem, near) : near;
  const isNear = levels?.every((level, at) => Math.abs(level - near[at]) < FARTHEST_SETTLING);
  return levels && isNear ? atLevels(problem, shape, levels) : undefined;
}

/** The reduced eigenvalues of a uniform field's Hessian on one wave, ascending. The wave 0 changes only free fields. */
export function waveEigenvalues(
  problem: Problem,
  levels: readonly number[] = lowestLevels(problem),
): (wave: readonly number[]) => number[] {
  const { general, symbol, well, mass } = reduce(problem);
  if (general) return eigenvaluesAbout(problem, levels);
  const curvature = wellCurvature(well, mass);
  return (wave) => (wave.some(Boolean) ? [symbol(wave.reduce((sum, k) => sum + k ** 2, 0)) + curvature] : []);
}
