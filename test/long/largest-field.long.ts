import { expect, it, onTestFinished } from 'vitest';
import { readStateField } from '../../db/operations/read-states.ts';
import { openPostgres } from '../../db/postgres.ts';
import { stateFields } from '../../db/schema.ts';
import { SILENT_LOG } from '../../services/model/log.ts';
import { encodePacket } from '../../services/wire/packet.ts';
import { emptyDatabase } from '../support/catalog.ts';
import { startPostgres } from '../support/servers.ts';

const POINTS = 2 ** 24;
const postgres = await startPostgres();

it.each([
  ['Postgres', async () => openPostgres(await postgres.newDatabase(), SILENT_LOG, () => {})],
  ['the embedded catalog', emptyDatabase],
])('writes and reads the largest field on %s', async (_, open) => {
  const database = await open();
  onTestFinished(() => database.close());
  const values = Float64Array.from({ length: POINTS }, (_, at) => Math.sin(at));
  const field = encodePacket({ shape: [256, 256, 256], lengths: [1, 1, 1], values });
  const store = async (queries) => {
    await queries.execute(`insert into problems values ('p-1', '{}') on conflict do nothing`);
    await queries.execute(`insert into states (id, problem_id, energy, morphology, stability, summary, certificate, found_by)
      values ('s-1', 'p-1', 0, '', '', '{}', '{}', '') on conflict do nothing`);
    await queries.insert(stateFields).values({ stateId: 's-1', field });
  };
  await database.write(store);
  const read = await readStateField(database.queries, 's-1');
  expect(Buffer.from(read.values.buffer).equals(Buffer.from(values.buffer))).toBe(true);
  // drizzle spells a failed statement's parameters out, which must not bury the cause.
  expect(await database.write(store).catch((error) => error.cause?.code)).toBe('23505');
});
