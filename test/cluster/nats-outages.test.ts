import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, it } from 'vitest';
import { Link } from '../../bench/chaos/link.ts';
import { RitzscapeClient } from '../../services/index.ts';
import { SILENT_LOG } from '../../services/model/log.ts';
import { connectNats } from '../../services/queue/nats/connect.ts';
import { workFolder } from '../support/catalog.ts';
import { logOf, QUICK } from '../support/cluster.ts';
import { scratchFolder, startCli, until } from '../support/processes.ts';
import { startNats, startServer } from '../support/servers.ts';

const LOST = 'lost NATS; reconnecting';
/** The deadline is 9 s. */
const NOTICE_SECONDS = 12;

async function startBoth(natsUrl) {
  const worker = startCli(['worker', '--nats-url', natsUrl, '--threads', '1']);
  const coordinator = await startServer(['--nats-url', natsUrl], { cwd: workFolder() });
  await worker.printed(/joined the coordinator/);
  return [coordinator, worker];
}

async function expectWorking([coordinator, worker]) {
  const client = new RitzscapeClient({ address: coordinator.grpc });
  const { id } = await client.launch({ ...QUICK, runs: 2 });
  const isDone = async () => (await client.campaign(id)).runs.converged === 2;
  await until(isDone, () => `the campaign:\n${coordinator.stderr}${worker.stderr}`, 30).finally(() => client.close());
}

it.concurrent('carries on after NATS comes back with a wrong password, then the right one', async () => {
  const config = join(scratchFolder(), 'nats.conf');
  const setPassword = (password) => writeFileSync(config, `authorization { user: lab, password: ${password} }`);
  setPassword('right');
  const nats = await startNats('--config', config);
  const both = await startBoth(`nats://lab:right@127.0.0.1:${nats.port}`);
  const restartWith = async (password) => {
    await nats.process.stop('SIGKILL');
    setPassword(password);
    await nats.start();
  };
  await restartWith('wrong');
  await sleep(4000);
  await restartWith('right');
  await expectWorking(both);
  for (const each of both) {
    expect(logOf(each, 'NATS answered with an error')).toMatchObject([{ reason: 'Authorization Violation' }]);
    expect(logOf(each, LOST)).toHaveLength(1);
  }
});

it.concurrent('replaces connections that have gone silent', async () => {
  const link = await Link.open((await startNats()).port);
  const both = await startBoth(`nats://${link.address}`);
  link.sever();
  await until(() => both.every((each) => logOf(each, LOST).length > 0), 'both to notice', NOTICE_SECONDS);
  await expectWorking(both);
  link.close();
});

it.concurrent('notices a frozen server even with more to send than the socket takes', async () => {
  const nats = await startNats();
  const warnings = [];
  const log = { ...SILENT_LOG, warn: (_, message) => warnings.push(message) };
  const { connection } = await connectNats({ natsUrl: nats.url, natsNamespace: 'lab' }, log);
  nats.process.signal('SIGSTOP');
  for (let chunk = 0; chunk < 64; chunk++) connection.publish('field', new Uint8Array(512 * 1024));
  await until(() => warnings.includes(LOST), 'it to notice', NOTICE_SECONDS);
  nats.process.signal('SIGCONT');
  await until(() => connection.rtt().then(Number.isFinite, () => false), 'it to reconnect', 10);
  await connection.close();
});

it.concurrent('waits for a frozen server that never greets it, and still ends on SIGTERM', async () => {
  const nats = await startNats();
  nats.process.signal('SIGSTOP');
  const worker = startCli(['worker', '--nats-url', nats.url, '--threads', '1']);
  await worker.printed(/Cannot connect to NATS/);
  expect(await Promise.race([worker.stop(), sleep(8000, 'still running')])).toMatchObject({ code: 0 });
});
