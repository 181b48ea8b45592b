import { Piscina } from 'piscina';
import type { ImportPlan } from '../../intake/import-plan.ts';
import { intakeFor } from '../../intake/intake.ts';
import { InputError } from '../../model/errors.ts';
import type { Field } from '../../model/problem.ts';
import type { ImportOptions } from '../../wire/service.ts';

/** An error loses its class between threads, so a refusal comes back as its words. */
export type Judged = ImportPlan | { refusal: string };

export default function judge([field, options]: [Field, ImportOptions]): unknown {
  try {
    const planned = intakeFor(options).plan(field, options);
    const { buffer } = planned.field.values;
    const moved = buffer instanceof ArrayBuffer ? [buffer] : [];
    return Piscina.move({ [Piscina.transferableSymbol]: moved, [Piscina.valueSymbol]: planned } as never);
  } catch (error) {
    if (error instanceof InputError) return { refusal: error.message };
    throw error;
  }
}
