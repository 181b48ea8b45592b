import { join } from 'node:path';
import { expect, it } from 'vitest';
import { FolderLock } from '../../db/folder-lock.ts';
import { essence, workFolder } from '../support/catalog.ts';
import { cliJson } from '../support/in-process.ts';
import { cliJson as inOwnProcess, startCli, until } from '../support/processes.ts';

const EXPLORE = 'explore --dim 2 --epsilon 0.02 --mass 0.1 --runs 24 --seed 2 --threads 1';
const expected = await cliJson(EXPLORE, { cwd: workFolder() });

it.each(['SIGINT', 'SIGKILL'])('keeps finished runs through %s, and resume gives the same catalog', async (signal) => {
  const cwd = workFolder();
  const explore = startCli(EXPLORE, { cwd });
  const [, id] = await explore.printed(/Campaign (c-\w+).*found.*found/s);
  const { stdout, stderr } = await explore.stop(signal);
  if (signal === 'SIGINT') expect(stdout).toContain(`ritzscape resume ${id}`);

  const before = await cliJson(`status ${id}`, { cwd });
  expect(before.campaign).toMatchObject({ status: 'running', active: false });
  expect(before.states.length).toBeGreaterThanOrEqual(stderr.match(/found/g).length);
  const { runs: kept } = await cliJson(`runs ${id} --status converged`, { cwd });
  expect(kept.length).toBeGreaterThan(1);
  expect(kept.length).toBeLessThan(24);

  if (signal === 'SIGINT') expect((await cliJson(`cancel ${id}`, { cwd })).campaign.status).toBe('cancelled');
  const after = await cliJson(`resume ${id}`, { cwd });
  expect(after.campaign).toMatchObject({ status: 'completed', runs: expected.campaign.runs });
  expect(essence(after.states)).toEqual(essence(expected.states));
  expect((await cliJson(`runs ${id}`, { cwd })).runs).toEqual(expect.arrayContaining(kept));
});

it('serves other commands on the folder while it runs, and stays for their campaigns', async () => {
  const cwd = workFolder();
  const first = startCli(`${EXPLORE} --runs 5000`, { cwd });
  const [, id] = await first.printed(/Campaign (c-\w+).*found/s);
  expect((await cliJson('list', { cwd })).states.length).toBeGreaterThan(0);
  const second = startCli('explore --preset paper-1d --runs 12 --json', { cwd });
  await second.printed(/on the running coordinator/);
  await cliJson(`cancel ${id}`, { cwd });
  expect(JSON.parse((await second.ended).stdout).campaign.status).toBe('completed');
  expect(await first.ended).toMatchObject({ code: 1, stdout: expect.stringContaining('cancelled') });
});

it('goes on in the background with --detach', async () => {
  const cwd = workFolder();
  const { campaign } = await inOwnProcess(`${EXPLORE} --detach`, { cwd });
  expect(campaign).toMatchObject({ status: 'running', active: true });
  expect(essence((await cliJson(`status ${campaign.id} --watch`, { cwd })).states)).toEqual(essence(expected.states));
  await until(() => !FolderLock.holderOf(join(cwd, '.ritzscape')), 'the background process to end');
});
