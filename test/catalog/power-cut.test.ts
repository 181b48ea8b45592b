import { expect, it, onTestFinished } from 'vitest';
import { openEmbedded } from '../../db/embedded.ts';
import { FolderLock } from '../../db/folder-lock.ts';
import { SimulatedDisk } from '../support/disk.ts';
import { expectToSurvivePowerCuts } from '../support/power-cuts.ts';
import { scratchFolder } from '../support/processes.ts';

it('keeps every commit through a simulated power cut', async () => {
  const moments = [/commit of step 0/, /sync of .*pg_control after step 1[3-6]/, /commit of step 17/];
  await expectToSurvivePowerCuts(1, (moment) => moments[0]?.test(moment) && moments.shift());
  expect(moments).toEqual([]);
});

it('fails a commit that the disk refuses and all that follow, and opens again afterwards', async () => {
  const disk = new SimulatedDisk(scratchFolder());
  onTestFinished(() => disk.remove());
  const lock = FolderLock.acquire(disk.folder);
  const database = await openEmbedded(lock);
  const write = (statement) => database.write((queries) => queries.execute(statement));
  await write('create table kept as select 1 as id');
  disk.beforeSync = () => {
    throw new Error('no space left');
  };
  await expect(write('insert into kept values (2)')).rejects.toThrow(/cannot be saved \(no space left/);
  disk.beforeSync = () => {};
  await expect(write('insert into kept values (3)')).rejects.toThrow(/cannot be saved/);
  await database.close();

  const { queries, close } = await openEmbedded(lock);
  expect((await queries.execute('select id from kept where id <> 2')).rows).toEqual([{ id: 1 }]);
  await close();
});
