// A page never shows old data as current, and its commands work as they are pasted.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { packageRoot } from '../../services/model/package.ts';
import { NATS_AWAY } from '../../services/model/pulse.ts';
import { finish, workFolder } from '../support/catalog.ts';
import { cliJson } from '../support/in-process.ts';
import { scratchFolder, startCli, startProcess } from '../support/processes.ts';
import { coordinator, explore, SLOW, sees, server, visit } from './browser.ts';

const LINE = { dim: 1, epsilon: 0.04, mass: 0.6, method: 'grid', starts: 'random' };
const FLAGS = '--dim 1 --epsilon 0.04 --mass 0.6 --method grid --starts random --seed 1 --threads 1';
const REFUSED = /Failed to load resource/;

/** The tiles, the badge and the cards, against what `status` says. */
async function expectAgrees(page, { campaign, states }) {
  const shown = async () => ({
    tiles: (await page.locator('.tiles dd').allInnerTexts()).slice(0, 2),
    status: await page.locator('.heading .badge').innerText(),
    cards: await page.locator('a.card').evaluateAll((cards) => cards.map((card) => card.getAttribute('href'))),
    coverage: /(\d+) random starts? ended/.exec(await page.locator('main').innerText())?.[1],
  });
  await expect.poll(shown, SLOW).toEqual({
    ...{ tiles: [`${campaign.runs.total} of ${campaign.runs.total}`, String(states.length)], status: campaign.status },
    ...{ cards: states.map(({ id }) => `/states/${id}`), coverage: String(campaign.runs.converged) },
  });
}

/** In a shell of its own, in an unrelated folder. */
function paste(command) {
  const program = `ritzscape() { "${process.execPath}" "${join(packageRoot, 'dist/services/cli/main.js')}" "$@"; }`;
  return startProcess('bash', ['-c', `${program}; ${command}`], { cwd: scratchFolder() }).ended;
}

it('follows a short extension, and a deletion', async () => {
  const { campaign, ...first } = await explore({ ...LINE, runs: 1 });
  const page = await visit(`/campaigns/${campaign.id}`, { ignoredErrors: REFUSED });
  await expectAgrees(page, { campaign, ...first });
  await expectAgrees(page, await finish(coordinator, (await coordinator.extend(campaign.id, { runs: 11 })).id));
  await coordinator.delete(campaign.id);
  await sees(page, 'This has been deleted');
  expect(await page.locator('.tiles').count()).toBe(0);
});

describe('a server of its own', () => {
  const data = join(workFolder(), '.ritzscape');
  const serve = async (port, env) => {
    const process = startCli(`serve --json --threads 1 --grpc-port 0 --http-port ${port} --data ${data}`, { env });
    return { process, url: (await process.printed(/^\{"grpc".*"http":"(.*?)"/m))[1] };
  };

  it('is shown as frozen, catches up with a resume while it was down, and asks for a new token', async () => {
    const first = await serve(0);
    const { campaign } = await cliJson(`explore ${FLAGS} --runs 600 --detach --data ${data}`);
    await cliJson(`cancel ${campaign.id} --data ${data}`);
    const page = await visit(`/campaigns/${campaign.id}`, { origin: first.url, ignoredErrors: REFUSED });
    const command = await page.locator('.command code', { hasText: 'resume' }).innerText();

    first.process.signal('SIGSTOP');
    await sees(page, /does not answer\. This page is as of/);
    expect([await page.getByRole('alert').count(), await page.locator('main.stale').count()]).toEqual([1, 1]);
    first.process.signal('SIGCONT');
    await first.process.stop();

    const resumed = await paste(`${command} --json`);
    const second = await serve(new URL(first.url).port);
    await expectAgrees(page, JSON.parse(resumed.stdout));
    expect(await page.getByRole('alert').count()).toBe(0);

    await second.process.stop();
    const third = await serve(new URL(first.url).port, { RITZSCAPE_TOKEN: 'a-new-and-long-enough-token' });
    await page.getByRole('button', { name: 'Sign in' }).click();
    await page.getByLabel("Enter this server's token.").fill('a-new-and-long-enough-token');
    await page.keyboard.press('Enter');
    await sees(page, '600 of 600');
    await third.process.stop();
  });

  it('shows the end of a foreground explore', async () => {
    const running = startCli(`explore ${FLAGS} --runs 900 --http-port 0 --json --data ${data}`);
    const [, origin, id] = await running.printed(/Dashboard: (\S+).*Campaign (c-\w+)/s);
    const page = await visit(`/campaigns/${id}`, { origin, ignoredErrors: REFUSED });
    const { stdout } = await running.ended;
    await sees(page, 'does not answer');
    await expectAgrees(page, JSON.parse(stdout));
    expect(await page.getByRole('alert').count()).toBe(1);
  });
});

it('gives an import a campaign file that runs, and names no campaign that is gone', async () => {
  const values = Float64Array.from({ length: 128 }, (_, at) => Math.tanh((0.25 - Math.abs(at / 128 - 0.5)) / 0.07));
  const { id } = await coordinator.import({ shape: [128], lengths: [1], values }, { epsilon: 0.05 });
  const href = await (await visit(`/campaigns/${id}`)).getByRole('link', { name: /file/ }).getAttribute('href');
  const file = join(workFolder(), 'import.json');
  writeFileSync(file, await (await fetch(server.url + href)).text());
  const { campaign } = await cliJson(`explore ${file} --runs 1`, { cwd: join(file, '..') });
  expect(campaign.problemId).toBe((await coordinator.campaign(id)).problemId);

  const source = (await explore({ ...LINE, runs: 12 })).campaign;
  const search = await finish(coordinator, (await coordinator.connect(source.id, { patience: 0 })).id);
  await coordinator.delete(source.id);
  await sees(await visit(`/states/${search.states.at(-1).id}`), `ritzscape connect ${search.campaign.id}`);
});

it('blames NATS and not the workers when that is down', async () => {
  const { id } = await coordinator.launch({ ...LINE, runs: 100_000 });
  coordinator.queue.isConnected = () => false;
  try {
    const page = await visit(`/campaigns/${id}`);
    for (const text of [NATS_AWAY, 'waiting for NATS']) await sees(page, text);
    expect(await page.getByText('waiting for workers').count()).toBe(0);
  } finally {
    delete coordinator.queue.isConnected;
    await coordinator.cancel(id);
  }
});

it('shows no green for a campaign that fell short', async () => {
  const short = {
    'no run converged': { runs: 1, refine: { maxSteps: 1 } },
    'short of its stopping rule': { runs: 1, untilUnseen: 0.01 },
  };
  for (const [words, keys] of Object.entries(short)) {
    const page = await visit(`/campaigns/${(await explore({ ...LINE, mass: 0.1, ...keys })).campaign.id}`);
    expect(await page.locator('.heading .badge').getAttribute('data-kind')).toBe(`completed, but ${words}`);
  }
});
