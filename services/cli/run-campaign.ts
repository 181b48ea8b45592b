import { spawn } from 'node:child_process';
import { openSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { FolderLock } from '../coordinator/storage.ts';
import { UnavailableError } from '../model/errors.ts';
import { packageRoot } from '../model/package.ts';
import { type CatalogOptions, type Needs, type Session, withCatalog, withSession } from './connect.ts';
import { follow, reportCampaign } from './follow.ts';

export interface RunOptions extends CatalogOptions {
  threads?: number;
  detach?: boolean;
}

/** Hands the folder to a background `resume`, and waits until that answers or has finished. */
async function resumeInBackground(id: string, folder: string, threads: number | undefined): Promise<void> {
  const logFile = join(folder, 'detached.log');
  const output = openSync(logFile, 'a');
  const words = ['resume', id, '--data', folder, ...(threads ? ['--threads', String(threads)] : [])];
  const child = spawn(process.execPath, [join(packageRoot, 'dist/services/cli/main.js'), ...words], {
    detached: true,
    stdio: ['ignore', output, output],
  });
  while (child.exitCode === null && child.signalCode === null && !FolderLock.holderOf(folder)?.endpoint)
    await sleep(50);
  child.unref();
  if (child.exitCode || child.signalCode) throw new UnavailableError(`The background process stopped. See ${logFile}.`);
}

/** Starts a campaign with `begin`, which returns its id, and then follows it or leaves it running. */
export async function runCampaign(
  options: RunOptions,
  needs: Needs,
  begin: (session: Session) => Promise<string>,
): Promise<void> {
  const handedOver = await withSession(options, needs, async (session) => {
    const id = await begin(session);
    if (!options.detach) await follow(session, id, options);
    else if (!session.host) await reportCampaign(session.catalog, id, options);
    return options.detach && session.host ? id : undefined;
  });
  if (!handedOver) return;
  await resumeInBackground(handedOver, options.data, needs.threads);
  await withCatalog(options, (catalog) => reportCampaign(catalog, handedOver, options));
}
