import type { Queries } from '../../../db/database.ts';
import { type PendingRun, readImportedField, readOwedRuns } from '../../../db/operations/read-work.ts';
import type { Task } from '../../model/jobs.ts';
import { runSeed } from '../../model/random.ts';
import type { JobQueue } from '../../queue/queue.ts';
import { continuedField } from '../continued-field.ts';
import type { ActiveCampaign } from './active-campaign.ts';
import type { LandingFields } from './landing-fields.ts';

async function taskFor(
  queries: Queries,
  landings: LandingFields,
  { stage, key, problem, descents, sourceStateId, sourceNegated }: PendingRun,
): Promise<Task | undefined> {
  if (stage === 'start') return { kind: 'start' };
  if (stage === 'relax') {
    const start = await (sourceStateId
      ? continuedField(queries, problem, sourceStateId, Boolean(sourceNegated))
      : readImportedField(queries, key.campaignId));
    return start && { kind: 'relax', field: start, staysIfStationary: !sourceStateId };
  }
  const field = await landings.read(key);
  if (!field) return undefined;
  return stage === 'certify' ? { kind: 'certify', field } : { kind: 'descend', field, descents };
}

/** Fills the queue to its capacity, always from the campaign that has the fewest jobs in it. */
export async function dispatch(
  queries: Queries,
  landings: LandingFields,
  queue: JobQueue,
  active: Map<string, ActiveCampaign>,
): Promise<void> {
  const drained = new Set<ActiveCampaign>();
  for (;;) {
    const all = [...active.values()];
    const room = queue.capacity() - all.reduce((total, { submitted }) => total + submitted.size, 0);
    const hungry = all.filter((each) => !drained.has(each)).sort((a, b) => a.submitted.size - b.submitted.size);
    if (room <= 0 || hungry.length === 0) return;

    const [campaign] = hungry;
    const { id, rules, submitted } = campaign;
    // To the back of the line, so that ties take turns.
    active.delete(id);
    active.set(id, campaign);
    const wanted = Math.ceil(room / hungry.length);
    const owed = await readOwedRuns(queries, id, [...submitted.keys()], wanted);
    if (owed.length < wanted) drained.add(campaign);
    for (const run of owed) {
      const { key, problem } = run;
      const task = await taskFor(queries, landings, run);
      if (!task || active.get(id) !== campaign) continue;
      submitted.set(key.runIndex, run);
      try {
        await queue.submit({ key, problem, task, settings: rules.settings, seed: runSeed(rules.seed, key.runIndex) });
      } catch (error) {
        submitted.delete(key.runIndex);
        throw error;
      }
    }
  }
}
