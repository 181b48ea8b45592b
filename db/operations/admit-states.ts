import { createHash } from 'node:crypto';
import { sql } from 'drizzle-orm';
import { reduce } from '../../services/functional/reduced.ts';
import type { Landing, Summary } from '../../services/model/outcomes.ts';
import type { Problem } from '../../services/model/problem.ts';
import type { EarlierRevision } from '../../services/model/revision.ts';
import { batchesOf } from '../batches.ts';
import type { Queries } from '../database.ts';
import { stateFields, states } from '../schema.ts';
import { packField } from '../stored-field.ts';
import { OutOfStepError } from './advance-runs.ts';

export interface NewState extends Required<Landing> {
  id: string;
  problemId: string;
  shape: string;
  variant: number;
  foundBy: string;
  /** Set if it takes the place of a state with this id. */
  earlier: EarlierRevision[] | null;
}

/** The id comes from what the state is, so catalogs made apart mostly agree on it. */
export function stateIdOf(
  problemId: string,
  problem: Problem,
  summary: Summary,
  isTaken: (id: string) => boolean,
): string {
  // Patterns with a size of their own have many states of one signature, close in energy.
  const digits = reduce(problem).wave ? 6 : 4;
  for (let attempt = 0; ; attempt++) {
    const identity = `${problemId}/${summary.signature}/${summary.energy.toPrecision(digits)}/${attempt}`;
    const id = `s-${createHash('sha256').update(identity).digest('hex').slice(0, 10)}`;
    if (!isTaken(id)) return id;
  }
}

const REVISED = [
  'serial',
  'energy',
  'morphology',
  'stability',
  'shape',
  'variant',
  'is_pattern_read',
  'summary',
  'certificate',
  'earlier',
];

/** Enters or revises them, in order. An id that another problem's state has is added to `takenIds`, and the transaction fails. */
export async function admitStates(
  queries: Queries,
  admitted: readonly NewState[],
  takenIds: Set<string>,
): Promise<void> {
  for (const batch of batchesOf(admitted, ({ field }) => field.values.byteLength)) {
    const rows = batch.map(({ field: _, ...state }) => ({
      ...state,
      isPatternRead: true,
      energy: state.summary.energy,
      morphology: state.summary.topology.morphology,
      stability: state.certificate.stability,
    }));
    const inserted = await queries
      .insert(states)
      .values(rows)
      .onConflictDoUpdate({
        target: states.id,
        set: Object.fromEntries(REVISED.map((column) => [column, sql`excluded.${sql.identifier(column)}`])),
        setWhere: sql`excluded.earlier is not null and excluded.problem_id = ${states.problemId}`,
      })
      .returning({ id: states.id });
    if (inserted.length < batch.length) {
      for (const { id } of batch) if (!inserted.some((row) => row.id === id)) takenIds.add(id);
      throw new OutOfStepError();
    }
    await queries
      .insert(stateFields)
      .values(batch.map(({ id, field }) => ({ stateId: id, field: packField(field) })))
      .onConflictDoUpdate({ target: stateFields.stateId, set: { field: sql`excluded.field` } });
  }
}
