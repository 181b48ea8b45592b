import type { Queries } from '../../../db/database.ts';
import { readEarlierRevisions } from '../../../db/operations/read-states.ts';
import { composed } from '../../field/symmetry.ts';
import type { Run } from '../../model/catalog.ts';
import type { Page } from '../../wire/pages.ts';

/** A run keeps its alignment from the field that its state had then. This gives that from the state's present field. */
export async function realigned(queries: Queries, page: Page<Run & { stateRevision?: number }>): Promise<Page<Run>> {
  const stateIds = page.items.flatMap(({ stateId, alignment }) => (stateId && alignment ? [stateId] : []));
  const revisions = await readEarlierRevisions(queries, [...new Set(stateIds)]);
  const items = page.items.map(({ stateRevision = 0, ...run }) => {
    for (const { alignment } of revisions.get(run.stateId ?? '')?.slice(stateRevision) ?? [])
      if (alignment && run.alignment) run.alignment = composed(alignment, run.alignment);
    return run;
  });
  return { ...page, items };
}
