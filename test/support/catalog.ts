import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { inject } from 'vitest';
import { openEmbedded } from '../../db/embedded.ts';
import { FolderLock } from '../../db/folder-lock.ts';
import { Coordinator } from '../../services/coordinator/coordinator.ts';
import { collect } from '../../services/wire/pages.ts';
import { scratchFolder } from './processes.ts';

/** What two catalogs must share to be the same, down to the last digit. */
export function essence(states) {
  return states.map(({ createdAt, foundBy, ...state }) => ({ ...state, founder: foundBy.split('-').at(-1) }));
}

export async function finish(coordinator, id) {
  for await (const _ of coordinator.watch(id));
  return {
    campaign: await coordinator.campaign(id),
    states: await collect((page) => coordinator.states({ ...page, campaignId: id })),
    runs: await collect((page) => coordinator.runs({ ...page, campaignId: id })),
  };
}

/** Empties the database, runs one campaign on it, and leaves it open. */
export async function exploreOn(database, queue, input) {
  await database.queries.execute('truncate problems cascade');
  const coordinator = await Coordinator.start({ ...database, close: async () => {} }, queue);
  try {
    return await finish(coordinator, (await coordinator.launch(input)).id);
  } finally {
    await coordinator.close();
  }
}

/** A working folder with an empty catalog in the default place. */
export function workFolder() {
  const folder = scratchFolder();
  cpSync(inject('emptyCatalog'), join(folder, '.ritzscape'), { recursive: true });
  return folder;
}

export function emptyDatabase() {
  return openEmbedded(FolderLock.acquire(join(workFolder(), '.ritzscape')));
}
