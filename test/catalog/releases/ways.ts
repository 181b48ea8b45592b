// The ways in which what an earlier commit stored can be opened.
import { createReadStream } from 'node:fs';
import { Coordinator } from '../../../services/coordinator/coordinator.ts';
import { FolderLock, openEmbedded, openPostgres } from '../../../services/coordinator/storage.ts';
import { SILENT_LOG } from '../../../services/model/log.ts';
import { LocalQueue } from '../../../services/queue/local.ts';
import { emptyDatabase } from '../../support/catalog.ts';
import { sharedPostgres } from '../../support/cluster.ts';
import { scratchFolder } from '../../support/processes.ts';
import { unpackFolder } from './record.mjs';

/** These runs are so short that a second thread would only take time to warm up. */
function start(database) {
  return Coordinator.start(database, new LocalQueue(1));
}

async function restoredInto(database, fixtures) {
  const catalog = await start(database);
  await catalog.restore(createReadStream(`${fixtures}/archive.gz`));
  return catalog;
}

export const WAYS = {
  folder: async (fixtures) =>
    start(await openEmbedded(FolderLock.acquire(unpackFolder(`${fixtures}/folder.tar.br`, scratchFolder())))),
  archive: async (fixtures) => restoredInto(await emptyDatabase(), fixtures),
  'archive in Postgres': async (fixtures) =>
    restoredInto(await openPostgres(await sharedPostgres.newDatabase(), SILENT_LOG, () => {}), fixtures),
};
