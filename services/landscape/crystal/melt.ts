import { energyOn } from '../../energy/choose.ts';
import { uniformField } from '../../energy/uniform.ts';
import { componentsOf } from '../../field/components.ts';
import { reduce } from '../../functional/reduced.ts';
import { volumeOf } from '../../functional/volume.ts';
import { fixedIn, type Problem, type ReducedField } from '../../model/problem.ts';
import { type Refinement, settle } from '../descent/relax.ts';

const SAMPLES = 8;
const TOLERANCE = 1e-12;

/** The uniform state that a flat field all but is. It has no axes, and its energy is a density. */
export function meltOf(problem: Problem, flat: ReducedField): Refinement {
  const shape = Array<number>(problem.domain.dim).fill(SAMPLES);
  const box = fixedIn(
    problem,
    shape.map((side) => side * reduce(problem).width),
  );
  const uniform = uniformField(box, shape, flat);
  const { field, energy, residual } = settle(energyOn(box, uniform), TOLERANCE);
  const levels = reduce(problem).fields.map(({ mass }, at) => mass ?? componentsOf(field)[at].values[0]);
  return {
    ...{ outcome: 'converged', energy: energy / volumeOf(box), residual, steps: 0 },
    field: { shape: [], lengths: [], values: Float64Array.from(levels) },
  };
}
