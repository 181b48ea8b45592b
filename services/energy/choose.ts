import { reduce } from '../functional/reduced.ts';
import { ROUGH_STIFFNESS, softened } from '../functional/well.ts';
import type { Problem, ReducedField } from '../model/problem.ts';
import { hasShape, isConfined } from '../model/walls.ts';
import type { BoxEnergy, Finish } from './energy.ts';
import { chartLayout } from './formula/chart-layout.ts';
import { FormulaEnergy } from './formula/formula-energy.ts';
import { GridEnergy } from './grid-energy.ts';

/** One whose unknowns are the field's samples. It has real walls only to first order, and no shape. */
export function energyOnSamples(problem: Problem, field: ReducedField, finish: Finish): BoxEnergy {
  const { general, well } = reduce(problem);
  if (general) return new FormulaEnergy(problem, field, finish);
  return new GridEnergy(problem, field, finish === 'rough' ? softened(well, ROUGH_STIFFNESS) : well);
}

/** The problem's energy at the fineness of the field's grid, for a solve that begins at that field. */
export function energyOn(problem: Problem, field: ReducedField, finish: Finish = 'exact'): BoxEnergy {
  const needsChart = hasShape(problem) || (isConfined(problem) && finish === 'exact');
  return needsChart
    ? new FormulaEnergy(problem, field, finish, chartLayout(problem, field))
    : energyOnSamples(problem, field, finish);
}
