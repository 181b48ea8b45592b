import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { openSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { FolderLock } from '../coordinator/storage.ts';
import { UnavailableError } from '../model/errors.ts';
import { packageRoot } from '../model/package.ts';
import { type CatalogOptions, type Needs, type Session, withCatalog, withSession } from './connect.ts';
import { interruption } from './signals.ts';
import { tokenFrom } from './token.ts';
import { reportCampaign, watchCampaign } from './watch-campaign.ts';

export interface RunOptions extends CatalogOptions {
  threads?: number;
  detach?: boolean;
  httpPort?: number;
  keepServing?: boolean;
}

/** Launches or resumes a campaign, and returns its id. */
type Begin = (session: Session) => Promise<string>;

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

async function runInForeground(session: Session, options: RunOptions, begin: Begin): Promise<void> {
  const { host } = session;
  const dashboard = await host?.showDashboard(options.httpPort, tokenFrom(options), options.data);
  if (dashboard) (options.json ? console.error : console.log)(`Dashboard: ${dashboard}`);
  const id = await begin(session);
  const signal = interruption();
  await watchCampaign(session, id, options, signal);
  if (dashboard && options.keepServing && process.stdout.isTTY && !signal.aborted) {
    console.error(`\nThe dashboard stays at ${dashboard} until you press Ctrl-C.`);
    await once(signal, 'abort');
  }
  await host?.linger(signal, id);
}

/** Starts a campaign, and then follows it or leaves it running. */
export async function runCampaign(options: RunOptions, needs: Needs, begin: Begin): Promise<void> {
  if (!options.detach)
    return withSession(options, { ...needs, expectsJobs: true }, (session) => runInForeground(session, options, begin));
  const handedOver = await withSession(options, needs, async (session) => {
    const id = await begin(session);
    if (session.host) return id;
    await reportCampaign(session.catalog, id, options);
    return undefined;
  });
  if (!handedOver) return;
  await resumeInBackground(handedOver, options.data, needs.threads);
  await withCatalog(options, (catalog) => reportCampaign(catalog, handedOver, options));
}
