import { reduce } from '../functional/reduced.ts';
import { ROUGH_STIFFNESS, softened } from '../functional/well.ts';
import type { Problem, ReducedField } from '../model/problem.ts';
import type { BoxEnergy, Finish } from './energy.ts';
import { FormulaEnergy } from './formula/formula-energy.ts';
import { GridEnergy } from './grid-energy.ts';

/** The problem's energy on the field's grid, for a solve that begins at that field. */
export function energyOn(problem: Problem, field: ReducedField, finish: Finish = 'exact'): BoxEnergy {
  const { general, well } = reduce(problem);
  if (general) return new FormulaEnergy(problem, field, finish);
  return new GridEnergy(problem, field, finish === 'rough' ? softened(well, ROUGH_STIFFNESS) : well);
}
