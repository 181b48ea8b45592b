import { valueAt } from '../../formula/point.ts';
import { type Problem, periodsOf, volumeOf } from '../../model/problem.ts';
import type { Reduced } from '../reduced-form.ts';
import { quartic } from '../well.ts';
import { sourceOf } from './source.ts';

/** Takes the scales that the user gave. */
export function reduceTyped(problem: Problem): Reduced {
  const { width = Math.min(...problem.domain.lengths) / 32, wave, phases: given } = problem.energy.scales ?? {};
  const phases = given ?? [-1, 1].map((value) => problem.fields.map(() => value));
  const fields = problem.fields.map(({ mass }, index) => {
    const values = phases.map((phase) => phase[index]);
    const [centre, half] = [1, -1].map((sign) => (Math.max(...values) + sign * Math.min(...values)) / 2);
    return { centre, half, mass: mass === undefined ? undefined : (mass - centre) / half };
  });
  const at = (field: number[]): number => valueAt(sourceOf(problem).density, { field });
  const least = Math.min(...phases.map(at));
  return {
    ...{ ...fields[0], mass: fields[0].mass ?? 0, fields, lead: 0, width, wave, well: quartic() },
    unit: 4 * Math.abs(at(fields.map(({ centre }) => centre)) - least),
    symbol: (kSquared) => width ** 2 * kSquared,
    symbolTerms: [],
    ...{ isFourthOrder: false, hasNegation: false, hasSections: false },
    softness: ((2 * Math.PI * width) / Math.max(...periodsOf(problem))) ** 2,
    base: { energy: volumeOf(problem) * least, quadratic: 0, potential: 0 },
    general: {
      phases: phases.map((phase) => fields.map(({ centre, half }, index) => (phase[index] - centre) / half)),
    },
  };
}
