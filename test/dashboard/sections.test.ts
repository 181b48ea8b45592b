import { expect, it } from 'vitest';
import { expectDrawn, explore, sees, visit } from './browser.ts';

const QUICK = {
  epsilon: 0.04,
  mass: 0.5,
  runs: 1,
  network: { width: 16, blocks: 2 },
  training: { innerSteps: 50, points: 128 },
};

it('draws a state of six dimensions, and its run, on a section', async () => {
  const { states, runs } = await explore({
    ...QUICK,
    lengths: [1, 1, 1, 1, 1, 1],
    features: { kind: 'ball', axes: 2 },
  });
  const page = await visit(`/states/${states[0].id}`);
  await expectDrawn(page.locator('.heat-map canvas'), 1);
  for (const text of ['2-ball times a 4-torus', 'A section on x, y, of 6 axes.', 'Lowest eigenvalues'])
    await sees(page, text);
  await expectDrawn((await visit('/')).locator('.card img'), 1);
  const run = await visit(`/runs/${runs[0].id}`);
  await expect.poll(() => run.getByText('A section on').count(), { timeout: 30_000 }).toBe(3);
});

it('marks a network as uncertified, and gives its error', async () => {
  const { states } = await explore({ ...QUICK, dim: 1, method: 'network', features: 'ball' });
  const page = await visit(`/states/${states[0].id}`);
  for (const text of ['Layer (uncertified)', 'stability unknown', /0\.075\d* ± \de-\d/, 'It may be a saddle'])
    await sees(page, text);
  expect(await page.getByText('Morse index').count()).toBe(0);
});
