import type { Energy } from '../../energy/energy.ts';
import { isNearlyUniform } from '../../energy/uniform.ts';
import { resample } from '../../field/series.ts';
import type { ReducedField } from '../../model/field.ts';
import { fastSize } from '../../model/grid.ts';
import { product } from '../../model/problem.ts';
import { type Limits, polish, type Refinement } from '../descent/relax.ts';

export const POLISH_TOLERANCE = 1e-8;
const GRID_GROWTH = 1.25;

export interface GridRules {
  energyOf(field: ReducedField): Energy;
  limits: Limits;
  /** A polish that stops above this residual has failed. */
  tolerance: number;
  /** Axes that keep their samples, since the field is constant along them. */
  flat?: readonly boolean[];
  /** Whether a field needs no grid. By default that is any which is nearly uniform. */
  isFlat?(field: ReducedField): boolean;
  mostPoints: number;
  mostGrowths: number;
  /** The grid's error, as a share of the reduced energy, and whether that will do. */
  errorOf(polished: Refinement): { gridError: number; isAccurate: boolean; isKinked?: boolean };
}

export interface Resolved extends Refinement, Partial<ReturnType<GridRules['errorOf']>> {
  growths: number;
  /** The next grid, if there is room for it. */
  finer?: number[];
}

/** Polishes a field on finer and finer grids, until its energy is accurate. One that fails or goes flat stops there, unmeasured. */
export async function resolve(start: ReducedField, rules: GridRules, earlierGrowths: number = 0): Promise<Resolved> {
  for (let [field, steps, growths] = [start, 0, earlierGrowths]; ; growths++) {
    const polished = await polish(rules.energyOf(field), rules.limits);
    steps += polished.steps;
    if (!(polished.residual <= rules.tolerance) || (rules.isFlat ?? isNearlyUniform)(polished.field))
      return { ...polished, steps, growths };
    const shape = field.shape.map((side, axis) => (rules.flat?.[axis] ? side : fastSize(GRID_GROWTH * side)));
    const finer = product(shape) <= rules.mostPoints ? shape : undefined;
    const error = rules.errorOf(polished);
    if (error.isAccurate || !finer || growths >= rules.mostGrowths)
      return { ...polished, ...error, steps, growths, finer };
    field = resample(polished.field, finer);
  }
}
