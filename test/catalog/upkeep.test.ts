import { expect, it } from 'vitest';
import { weighedCatalog } from '../support/footprint.ts';
import { until } from '../support/processes.ts';

it('gives back the space of replaced rows and their log while it stays open', async () => {
  const { database, put, gained } = await weighedCatalog();
  for (let count = 0; count < 30; count++) await put(1);
  await until(() => gained().tables < 12 && gained().log < 40, 'the catalog to shrink', 10);
  await database.close();
});

it.each(['stays open', 'closes at once'])('gives back the space of deleted rows if it %s', async (how) => {
  const { database, put, gained } = await weighedCatalog();
  for (let id = 1; id <= 8; id++) await put(id);
  expect(gained().tables).toBeGreaterThan(16);
  // The last row stays, so that cutting off the file's end is not enough.
  await database.write((queries) => queries.execute('delete from large where id < 8'));
  if (how === 'closes at once') await database.close();
  await until(() => gained().tables < 4, 'the catalog to shrink', 10);
  if (how === 'stays open') await database.close();
});
