import { join } from 'node:path';
import { Piscina } from 'piscina';
import type { Database } from '../../../db/database.ts';
import { addImportedRun } from '../../../db/operations/add-runs.ts';
import { createCampaign } from '../../../db/operations/create-campaign.ts';
import { readKindredProblems } from '../../../db/operations/read-problems.ts';
import { writeWithFields } from '../../../db/stored-field.ts';
import type { ImportPlan } from '../../intake/import-plan.ts';
import { inKnownProblem, refuseKnownRival } from '../../intake/known-problems.ts';
import { InputError } from '../../model/errors.ts';
import { OneAtATime } from '../../model/one-at-a-time.ts';
import { packageRoot } from '../../model/package.ts';
import type { Field } from '../../model/problem.ts';
import type { JobQueue } from '../../queue/queue.ts';
import type { ImportOptions } from '../../wire/service.ts';
import type { Judged } from './import-thread.ts';

/** Up to here, judging a field takes less than starting a thread would. */
const MOST_POINTS_JUDGED_HERE = 2 ** 14;

/** Turns a caller's field into a campaign of one run. */
export class Importer {
  private readonly turns = new OneAtATime();

  constructor(
    private readonly database: Database,
    private readonly queue: JobQueue,
  ) {}

  /** Returns the campaign's id. */
  async import(given: Field, options: ImportOptions): Promise<string> {
    const { database } = this;
    const planned = await this.judge(given, options);
    await this.queue.check(planned.plan);
    const known = await readKindredProblems(database.queries, planned.plan.problem);
    refuseKnownRival(planned, known);
    const { plan, field, warnings } = inKnownProblem(planned, known);
    return writeWithFields(database, [field], async (queries) => {
      const id = await createCampaign(queries, plan);
      await addImportedRun(queries, id, plan.problem, field, warnings);
      return id;
    });
  }

  private async judge(field: Field, options: ImportOptions): Promise<ImportPlan> {
    if (!(field?.values?.length > MOST_POINTS_JUDGED_HERE))
      return (await import('../../intake/plan-stored.ts')).planGiven(field, options);
    // One at a time, and on a thread that then ends, so that the memory which it takes is soon given back.
    const judged = await this.turns.run(() => {
      const filename = join(packageRoot, 'dist/services/coordinator/running/import-thread.js');
      const thread = new Piscina<[Field, ImportOptions], Judged>({ filename, minThreads: 0, maxThreads: 1 });
      return thread.run([field, options]).finally(() => thread.destroy());
    });
    if ('refusal' in judged) throw new InputError(judged.refusal);
    return judged;
  }
}
