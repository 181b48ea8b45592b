import { expect, it } from 'vitest';
import { finish } from '../support/catalog.ts';
import { coordinator, expectDrawn, explore, sees, visit } from './browser.ts';

it('draws a bifurcation diagram, and the field of a point that is chosen', async () => {
  const { states } = await explore({ dim: 2, epsilon: 0.2, mass: 0, runs: 1, method: 'grid' });
  const { id } = await coordinator.follow(states[0].id, { along: 'epsilon=0.2:0.1', switches: [1] });
  await finish(coordinator, id);
  const page = await visit(`/campaigns/${id}`);
  const chart = page.getByRole('application').first();
  await sees(page, "the state's own branch, unstable");
  expect(
    await chart
      .locator('svg svg path')
      .evaluateAll((lines) => lines.map((line) => line.hasAttribute('stroke-dasharray'))),
  ).toEqual([false, true, false]);
  await page.getByRole('link', { name: 'bifurcation 2' }).click();
  await sees(page, `follow ${id} --switch 2`);

  const { branch } = (await coordinator.continuation(id)).switched[0];
  const frame = await chart.locator('svg > g > rect').first().boundingBox();
  await page.mouse.click(frame.x + 1, frame.y + frame.height - 1);
  await sees(page, `Point ${branch.at(-1).id}`);
  await expectDrawn(page.locator('.heat-map canvas'), 1);
  await page.getByRole('link', { name: branch.at(-1).stateId }).click();
  await sees(page, 'Stripe normal to');
});

it("plots a sweep's barriers, and opens a transition from them", async () => {
  const { campaign } = await explore({
    dim: 1,
    epsilon: 0.02,
    mass: [0.6, 0.7],
    runs: 3,
    method: 'grid',
    connect: true,
  });
  const page = await visit(`/campaigns/${campaign.id}`);
  const chart = page.getByRole('application', { name: /Barriers against mass/ });
  await chart.press('ArrowRight');
  await sees(page, /→ .*: at most [\d.e−]+, at mass 0.6/);
  await chart.press('Enter');
  await page.waitForURL(/transitions/);
});
