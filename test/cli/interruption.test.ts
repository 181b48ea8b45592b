import { expect, it } from 'vitest';
import { essence } from '../support/catalog.ts';
import { cli, cliJson, scratchFolder, startCli } from '../support/processes.ts';

const EXPLORE = 'explore --dim 2 --epsilon 0.02 --mass 0.1 --runs 40 --seed 2 --threads 1';
const expected = await cliJson(EXPLORE, { cwd: scratchFolder() });

it.each(['SIGINT', 'SIGKILL'])('keeps finished runs through %s, and resume gives the same catalog', async (signal) => {
  const cwd = scratchFolder();
  const explore = startCli(EXPLORE, { cwd });
  const [, id] = await explore.printed(/Campaign (c-\w+).*found.*found/s);
  const { stdout, stderr } = await explore.stop(signal);
  if (signal === 'SIGINT') expect(stdout).toContain(`ritzscape resume ${id}`);

  const before = await cliJson(`status ${id}`, { cwd });
  expect(before.campaign).toMatchObject({ status: 'running', active: false });
  expect(before.states.length).toBeGreaterThanOrEqual(stderr.match(/found/g).length);
  const { runs: kept } = await cliJson(`runs ${id} --status converged`, { cwd });
  expect(kept.length).toBeGreaterThan(1);
  expect(kept.length).toBeLessThan(40);

  if (signal === 'SIGINT') expect((await cliJson(`cancel ${id}`, { cwd })).campaign.status).toBe('cancelled');
  const after = await cliJson(`resume ${id}`, { cwd });
  expect(after.campaign).toMatchObject({ status: 'completed', runs: expected.campaign.runs });
  expect(essence(after.states)).toEqual(essence(expected.states));
  expect((await cliJson(`runs ${id}`, { cwd })).runs).toEqual(expect.arrayContaining(kept));
});

it('never lets a second process open a folder that is in use', async () => {
  const cwd = scratchFolder();
  const explore = startCli(`${EXPLORE} --runs 5000`, { cwd });
  await explore.printed(/Campaign/);
  expect((await cli('list', { cwd })).stderr).toContain(`in use by process ${explore.pid}`);
  await explore.stop();
});
