import { createHash } from 'node:crypto';
import { describeShape } from '../../services/functional/describe.ts';
import { reduce } from '../../services/functional/reduced.ts';
import { type JobKey, runId } from '../../services/model/jobs.ts';
import type { Landing } from '../../services/model/outcomes.ts';
import type { Problem } from '../../services/model/problem.ts';
import { encodePacket } from '../../services/wire/packet.ts';
import type { Queries } from '../database.ts';
import { runs, stateFields, states } from '../schema.ts';
import { atStep } from './advance-run.ts';
import { nextVariant } from './name-states.ts';
import type { CatalogEntry } from './read-states.ts';

/**
 * Enters a run's certified landing as a new state, unless the run has moved on. The id comes from what
 * the state is, so catalogs made apart mostly agree on it.
 */
export async function admitState(
  queries: Queries,
  key: JobKey,
  problem: Problem,
  { field, summary, certificate }: Required<Landing>,
): Promise<CatalogEntry | undefined> {
  const [run] = await queries.select({ problemId: runs.problemId }).from(runs).where(atStep(key)).for('update');
  if (!run) return undefined;
  const { problemId } = run;
  const shape = describeShape(problem, summary.topology);
  // Patterns with a size of their own have many states of one signature, close in energy.
  const digits = reduce(problem).wave ? 6 : 4;
  for (let attempt = 0; ; attempt++) {
    const identity = `${problemId}/${summary.signature}/${summary.energy.toPrecision(digits)}/${attempt}`;
    const id = `s-${createHash('sha256').update(identity).digest('hex').slice(0, 10)}`;
    const [inserted] = await queries
      .insert(states)
      .values({
        ...{ id, problemId, summary, certificate, shape, variant: nextVariant(problemId, shape) },
        energy: summary.energy,
        morphology: summary.topology.morphology,
        stability: certificate.stability,
        foundBy: runId(key.campaignId, key.runIndex),
      })
      .onConflictDoNothing({ target: states.id })
      .returning({ serial: states.serial });
    if (!inserted) continue;
    await queries.insert(stateFields).values({ stateId: id, field: encodePacket(field) });
    return { id, serial: inserted.serial, summary, certificate };
  }
}
