import { existsSync } from 'node:fs';
import { openEmbedded } from '../../db/embedded.ts';
import { FolderLock } from '../../db/folder-lock.ts';
import { Coordinator } from '../coordinator/coordinator.ts';
import { LocalQueue } from '../queue/local.ts';
import { defaultThreads } from '../worker/capacity.ts';

export interface CatalogOptions {
  data: string;
  json?: boolean;
  threads?: number;
}

/** Opens the catalog for the length of `work`. Only with `creates` does a missing folder come into being. */
export async function withCatalog<Result>(
  options: CatalogOptions & { creates?: boolean },
  work: (catalog: Coordinator) => Promise<Result>,
): Promise<Result> {
  const lock = options.creates || existsSync(options.data) ? FolderLock.acquire(options.data) : undefined;
  try {
    const catalog = await Coordinator.start(
      await openEmbedded(lock),
      new LocalQueue(options.threads ?? defaultThreads()),
    );
    try {
      return await work(catalog);
    } finally {
      await catalog.close();
    }
  } finally {
    lock?.release();
  }
}
