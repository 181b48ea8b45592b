import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { cleanUp, scratchFolder } from './processes.ts';
import { startNats } from './servers.ts';

/** More than a run has clusters. */
const ACCOUNTS = 100;

/** One server for the whole run, with an account for each cluster. A test that stops it or sets it up starts its own. */
export async function setup({ provide }) {
  const file = join(scratchFolder(), 'nats.conf');
  const account = (_, at) => `lab${at}: { jetstream: enabled, users: [{ user: lab${at}, password: lab }] }`;
  writeFileSync(file, `accounts {\n${Array.from({ length: ACCOUNTS }, account).join('\n')}\n}\n`);
  provide('natsPort', (await startNats('-c', file)).port);
  provide('natsClaims', scratchFolder());
  return cleanUp;
}
