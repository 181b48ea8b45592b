import { meanOf, setMean } from '../../services/field/statistics.ts';
import { reduce } from '../../services/functional/reduced.ts';
import { extruded } from '../../services/landscape/crystal/boxes.ts';
import { crystallize } from '../../services/landscape/crystal/crystallize.ts';
import { fieldOf } from '../support/shapes.ts';
import { CRYSTALS } from './fields.ts';

export const LIMITS = { tolerance: 1e-6, maxSteps: 10_000 };

/** A weak pattern whose peaks are of the lesser phase. */
export function startFrom(problem, valueAt, lengths, amplitude = 0.3) {
  const field = fieldOf(
    lengths.map(() => 24),
    valueAt,
    lengths,
  );
  setMean(field.values, 0);
  const scale =
    (-amplitude * Math.sign(reduce(problem).mass || 1)) / Math.sqrt(meanOf(field.values.map((value) => value ** 2)));
  return { ...field, values: field.values.map((value) => reduce(problem).mass + scale * value) };
}

export async function grown(problem, phase, side, amplitude) {
  if (phase === 'uniform')
    return extruded(problem, { shape: [], lengths: [], values: Float64Array.of(reduce(problem).mass) });
  const { valueAt, lengths } = CRYSTALS.find((each) => each.phase === phase);
  const start = startFrom(
    problem,
    valueAt,
    lengths.map((each) => side * each),
    amplitude,
  );
  return extruded(problem, (await crystallize(problem, start, 'near', LIMITS)).field);
}
