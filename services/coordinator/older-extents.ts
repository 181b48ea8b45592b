import type { Database } from '../../db/database.ts';
import { keepExtents, readUnmeasured } from '../../db/operations/keep-extents.ts';
import { readStateField } from '../../db/operations/read-states.ts';
import { giveWay } from '../../db/pieces.ts';
import { extentsOf } from '../field/extents.ts';
import { messageOf } from '../model/errors.ts';
import type { Log } from '../model/log.ts';
import type { Extent } from '../model/outcomes.ts';

const STATES_AT_ONCE = 64;

/** Measures the fields of the states that an earlier release stored. What an interruption leaves is done at the next start. */
export async function measureOlderFields(database: Database, log: Log): Promise<void> {
  const { queries } = database;
  try {
    for (let ids = await readUnmeasured(queries, '', STATES_AT_ONCE); ids.length > 0; ) {
      const measured = new Map<string, Extent[]>();
      for (const id of ids) {
        const field = await readStateField(queries, id);
        if (field) measured.set(id, extentsOf(field));
        await giveWay();
      }
      await database.write(async (transaction) => {
        for (const [id, extents] of measured) await keepExtents(transaction, id, extents);
      });
      ids = await readUnmeasured(queries, ids[ids.length - 1], STATES_AT_ONCE);
    }
  } catch (error) {
    // The catalog is sound without them, so this must not keep it shut.
    log.warn({ reason: messageOf(error) }, 'could not measure the fields of older states');
  }
}
