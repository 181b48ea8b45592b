import { expect, it } from 'vitest';
import { weighedCatalog } from '../support/footprint.ts';

it('stays small while a 2 MB row is replaced 750 times', async () => {
  const { database, put, gained } = await weighedCatalog();
  const peak = { log: 0, tables: 0 };
  for (let count = 0; count < 750; count++) {
    await put(1);
    for (const [part, megabytes] of Object.entries(gained())) peak[part] = Math.max(peak[part], megabytes);
  }
  await database.close();
  console.log('Megabytes gained', { peak, closed: gained() });
  expect(Math.max(peak.log, peak.tables)).toBeLessThan(150);
});
