// The parts that the model's schemas are made of. Every object is strict, so that no key can vanish on its way.
import { z } from 'zod';
import { MAX_DIM } from './choices.ts';

export const count = z
  .int()
  .min(0)
  .max(2 ** 31 - 1);
export const text = z
  .string()
  .max(2000)
  .regex(/^[^\0]*$/);
export const real = z.number();
export const numbers = z.array(real);
export const lengths = z.array(real.positive()).max(MAX_DIM);
export const axisFlags = z.array(z.boolean()).max(MAX_DIM);

function isAllFinite(values: Float64Array): boolean {
  for (let at = 0; at < values.length; at++) if (!Number.isFinite(values[at])) return false;
  return true;
}

export const finiteArray = z
  .custom<Float64Array>((value) => value instanceof Float64Array, { error: 'must be a Float64Array.', abort: true })
  .refine(isAllFinite, 'must all be finite, but hold NaN or an infinity.');
