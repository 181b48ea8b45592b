import { createHash } from 'node:crypto';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { sql } from 'drizzle-orm';
import { expect } from 'vitest';
import { openEmbedded } from '../../db/embedded.ts';
import { FolderLock } from '../../db/folder-lock.ts';
import { Random } from '../../services/model/random.ts';
import { SimulatedDisk } from './disk.ts';
import { scratchFolder } from './processes.ts';

const [STEPS, ROWS, ROW_BYTES] = [18, 12, 500_000];

const open = (folder) => openEmbedded(FolderLock.acquire(join(folder, 'data')));
const bytesOf = (step) => createHash('shake256', { outputLength: ROW_BYTES }).update(String(step)).digest();
const digestOf = (step) => createHash('md5').update(bytesOf(step)).digest('hex');

/** Step 0 makes the table. Each later one writes a row, and the one after the table is full also empties most of it. */
async function takeStep(queries, step) {
  if (step === 0) return queries.execute('create table steps (step int primary key, bytes bytea)');
  await queries.execute(sql`insert into steps values (${step}, ${bytesOf(step)})`);
  if (step === ROWS + 1) await queries.execute(sql`delete from steps where step < ${ROWS}`);
}

function rowsAfter(last) {
  const steps = Array.from({ length: last }, (_, index) => index + 1).filter((step) => last <= ROWS || step >= ROWS);
  return steps.map((step) => ({ step, digest: digestOf(step) }));
}

/** A catalog's life: made, written, emptied and rewritten, closed, opened and written again. */
async function live(folder, onCommit) {
  let database = await open(folder);
  for (let step = 0; step <= STEPS; step++) {
    await database.write((queries) => takeStep(queries, step));
    onCommit(step);
    if (step === ROWS + 2) await database.tidy();
    if (step !== ROWS + 4) continue;
    await database.close();
    rmSync(join(folder, 'data/lock.1'));
    database = await open(folder);
  }
  await database.close();
}

async function expectRecovery({ folder, committed }) {
  const database = await open(folder);
  const ask = async (query) => (await database.queries.execute(query)).rows;
  try {
    expect(await ask('select from states')).toEqual([]);
    if (committed < 0) return;
    const query = 'select step, md5(bytes) as digest from steps order by step';
    const rows = await ask(query);
    // The step under way may have reached the disk too.
    expect([rowsAfter(committed), rowsAfter(committed + 1)]).toContainEqual(rows);
    await ask('set enable_seqscan = off');
    expect(await ask(query)).toEqual(rows);
    await database.write((queries) => takeStep(queries, 1000));
  } finally {
    await database.close();
    rmSync(folder, { recursive: true });
  }
}

/**
 * Cuts the power in simulation, before each sync and after each commit for which `isCut(moment, random)` holds.
 * Every commit must be in what is left. Returns the moments that it tried.
 */
export async function expectToSurvivePowerCuts(seed, isCut) {
  const random = new Random(seed, 'power cuts');
  const disk = new SimulatedDisk(scratchFolder());
  const cuts = [];
  let committed = -1;
  const reach = (moment) => {
    if (!isCut(moment, random)) return;
    const [folder, share] = [scratchFolder(), [0, 0.5, 0.95][cuts.length % 3]];
    disk.cutInto(folder, () => random.uniform() < share);
    cuts.push({ folder, committed, moment });
  };
  disk.beforeSync = (path) => reach(`sync of ${path.slice(disk.folder.length)} after step ${committed}`);
  try {
    await live(disk.folder, (step) => {
      committed = step;
      reach(`commit of step ${step}`);
    });
  } finally {
    disk.remove();
  }
  for (const cut of cuts) {
    await expectRecovery(cut).catch((cause) => {
      throw new Error(`A cut at the ${cut.moment} lost work`, { cause });
    });
  }
  return cuts.map(({ moment }) => moment);
}
