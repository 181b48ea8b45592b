import { encodeNpy } from '../../services/formats/npy.ts';
import { planImport } from '../../services/intake/plan-import.ts';
import { readField } from '../../services/intake/reading/read-field.ts';
import { fieldOf } from '../support/shapes.ts';

export const profile = (depth, epsilon) => Math.tanh(depth / (Math.SQRT2 * epsilon));

/** Samples a function of the indexes. */
export function gridOf(shape, valueAt) {
  return fieldOf(shape, (...at) => valueAt(...at.map((each, axis) => Math.round(each * shape[axis]))), []);
}

export const npyOf = (shape, valueAt) => encodeNpy(gridOf(shape, valueAt));

/** A line for each point, with the first index fastest, as most codes list them. */
export function pointsOf(
  shape,
  rowAt,
  { heading = '', separator = ',', print = (value) => value.toPrecision(15) } = {},
) {
  const rows = [];
  gridOf(shape.toReversed(), (...at) =>
    rows.push(
      rowAt(...at.toReversed())
        .map(print)
        .join(separator),
    ),
  );
  return `${heading && `${heading}\n`}${rows.join('\n')}\n`;
}

/** Reads and sizes up, with no catalog. */
export async function sizedUp(contents, options) {
  const { field, warnings, settled } = await readField(Buffer.from(contents), options);
  const planned = planImport(field, { ...options, ...settled });
  return { ...planned, problem: planned.plan.problem, warnings: [...warnings, ...planned.warnings] };
}

/** The first flag that a refusal names, with its value. */
export function flagIn(message) {
  return /--(?:no-)?endpoint|--[a-z]+ [^\s]*[\w]/.exec(message)[0];
}
