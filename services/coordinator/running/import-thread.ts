import { Piscina } from 'piscina';
import type { ImportPlan } from '../../intake/import-plan.ts';
import { planGiven } from '../../intake/plan-stored.ts';
import { InputError } from '../../model/errors.ts';
import type { Field } from '../../model/problem.ts';
import type { ImportOptions } from '../../wire/service.ts';

/** An error loses its class between threads, so a refusal comes back as its words. */
export type Judged = ImportPlan | { refusal: string };

export default async function judge([field, options]: [Field, ImportOptions]): Promise<unknown> {
  try {
    const planned = await planGiven(field, options);
    const { buffer } = planned.field.values;
    const moved = buffer instanceof ArrayBuffer ? [buffer] : [];
    return Piscina.move({ [Piscina.transferableSymbol]: moved, [Piscina.valueSymbol]: planned } as never);
  } catch (error) {
    if (error instanceof InputError) return { refusal: error.message };
    throw error;
  }
}
