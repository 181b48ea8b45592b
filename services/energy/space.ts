import { setMean } from '../field/statistics.ts';
import { reduce } from '../functional/reduced.ts';
import type { Problem, ReducedField } from '../model/problem.ts';
import { allocate } from '../native/vectors.ts';
import type { Space } from './energy.ts';
import { nullModesOf } from './symmetry/null-modes.ts';

/** The samples of each field, and after them `extra` unknowns that begin at 0. */
export function spaceOf(problem: Problem, field: ReducedField, extra: number = 0): Space {
  const samples = field.values.length;
  const { fields } = reduce(problem);
  const size = samples / fields.length;
  const held = fields.flatMap(({ mass }, at) => (mass === undefined ? [] : [{ mass, from: at * size }]));
  const padded = (vector: Float64Array): Float64Array => {
    const whole = allocate(samples + extra);
    whole.set(vector);
    return whole;
  };
  return {
    field,
    origin: field.values,
    start(): Float64Array {
      const x = padded(field.values);
      for (const { mass, from } of held) setMean(x.subarray(from, from + size), mass);
      return x;
    },
    fieldAt: (values) => ({ ...field, values }),
    unknownsOf: ({ values }) => (extra > 0 ? padded(values) : values),
    heldModes: () => held.map(({ from }) => allocate(samples + extra).fill(1 / Math.sqrt(size), from, from + size)),
    nullModes: () => (extra > 0 ? nullModesOf(problem, field).map(padded) : nullModesOf(problem, field)),
  };
}
