import { setTimeout as sleep } from 'node:timers/promises';
import { expect, it, onTestFinished } from 'vitest';
import { RitzscapeClient } from '../../services/index.ts';
import { QUICK } from '../support/cluster.ts';
import { lockTable, sessionsWhere } from '../support/postgres-faults.ts';
import { startCli, until } from '../support/processes.ts';
import { startPostgres, startServer } from '../support/servers.ts';

const postgres = await startPostgres();
const serveWords = (url) => ['--database-url', url, '--threads', '1'];

it('counts every run once though its sessions are ended four times a second', async () => {
  const url = await postgres.newDatabase();
  const server = await startServer(serveWords(url));
  const client = new RitzscapeClient({ address: server.grpc });
  onTestFinished(() => client.close());
  const { id } = await client.launch({ ...QUICK, runs: 600 });
  for (let round = 0; round < 200; round++, await sleep(250))
    await postgres.query(url, sessionsWhere('true', 'pg_terminate_backend(pid)'));
  const statusOf = async () => (await client.campaign(id).catch(() => undefined))?.status;
  await until(
    async () => (await statusOf()) === 'completed',
    () => `the campaign:\n${server.stderr.slice(-2000)}`,
    300,
  );
  expect((await client.campaign(id)).runs).toMatchObject({ converged: 600 });
  expect(await postgres.query(url, 'select sum(hits)::int as hits from campaign_states')).toEqual([{ hits: 600 }]);
});

it('gives way to another half a minute after it froze, with no help', async () => {
  const url = await postgres.newDatabase();
  const frozen = await startServer(serveWords(url));
  frozen.signal('SIGSTOP');
  await sleep(30_000);
  await startServer(serveWords(url));
  frozen.signal('SIGCONT');
  expect(await frozen.ended).toMatchObject({ code: 1, stderr: expect.stringContaining('taken over') });
});

it("says that a stranger's lock keeps it from starting, and starts once that goes", async () => {
  const url = await postgres.newDatabase();
  await (await startServer(serveWords(url))).stop();
  const unlock = await lockTable(url, 'leadership');
  const server = startCli(['serve', '--grpc-port', '0', ...serveWords(url)]);
  await server.printed(/another session has locked the catalog/);
  await unlock();
  await server.printed(/"serving"/);
});
