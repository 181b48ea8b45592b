import { expect, it } from 'vitest';
import { weighedCatalog } from '../support/footprint.ts';
import { until } from '../support/processes.ts';

it('gives back the space of replaced rows and their log while it stays open', async () => {
  const { database, put, gained } = await weighedCatalog();
  for (let count = 0; count < 22; count++) await put(1);
  await until(() => gained().tables < 12 && gained().log < 36, 'the catalog to shrink', 10);
  await database.close();
});

it('gives back the space of deleted rows, even if it closes at once', async () => {
  const { database, put, gained } = await weighedCatalog();
  for (let id = 1; id <= 5; id++) await put(id);
  expect(gained().tables).toBeGreaterThan(10);
  // The last row stays, so that cutting off the file's end is not enough.
  await database.write((queries) => queries.execute('delete from large where id < 5'));
  await database.close();
  expect(gained().tables).toBeLessThan(4);
});
