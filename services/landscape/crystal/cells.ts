import type { CellFreedom } from '../../model/choices.ts';
import type { Problem, ReducedField } from '../../model/problem.ts';
import { type CellEnergy, strainsOf } from './cell-energy.ts';
import { FormulaCell } from './formula-cell.ts';
import type { Rows } from './metric.ts';
import { hasPowerSymbol, SymbolCell } from './symbol-cell.ts';

export function cellEnergy(
  problem: Problem,
  field: ReducedField,
  strains: readonly Rows[],
  leash?: number,
): CellEnergy {
  return new (hasPowerSymbol(problem) ? SymbolCell : FormulaCell)(problem, field, strains, leash);
}

/** With the freedom that the problem gives its sides. */
export function sidesEnergy(problem: Problem, field: ReducedField, leash?: number): CellEnergy {
  return cellEnergy(problem, field, strainsOf(problem.domain.cell as CellFreedom, field.shape.length), leash);
}
