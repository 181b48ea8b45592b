import { beforeAll, expect, it } from 'vitest';
import { expectDrawn, explore, SLOW, sees, server, visit } from './browser.ts';

const LINE = { dim: 1, runs: 1, method: 'grid' };
const NAME = '<b>layers</b>';
const made = {};

const titlesOf = (page) => page.locator('.sweep > header h2, .problem > header :is(h2, h3)').allInnerTexts();
const expectTitles = (page, titles) => expect.poll(() => titlesOf(page), SLOW).toEqual(titles);
const points = (epsilon, masses) => masses.map((mass) => `ε ${epsilon} · mass ${mass}`);
const FIRST_PAGE = [...points(0.04, ['−0.1', 0, 0.1, 0.9]), ...points(0.05, ['−0.1', 0])];

beforeAll(async () => {
  made.oldest = await explore({ ...LINE, epsilon: 0.07 });
  made.sweep = await explore({ ...LINE, name: NAME, epsilon: [0.05, 0.04], mass: [0.9, 0.1, -0.1, 0] });
  made.within = await explore({ ...LINE, epsilon: 0.04, mass: [0, 0.1] });
  await explore({ ...LINE, epsilon: 0.05, mass: 0.1 });
  await explore({ ...LINE, epsilon: 0.06 });
});

it('shows a sweep as one ordered group with its own pages, among the other problems', async () => {
  const page = await visit('/');
  const around = (titles) => ['1D · ε 0.06 · mass 0', NAME, ...titles, '1D · ε 0.07 · mass 0'];
  await expectTitles(page, around(FIRST_PAGE));
  await expectDrawn(page.locator('.sweep .card img').first(), 1);
  await page.locator('.sweep').getByRole('button', { name: 'Next' }).click();
  await page.reload();
  await expectTitles(page, around(points(0.05, [0.1, 0.9])));
  await page.setViewportSize({ width: 380, height: 800 });
  await expect.poll(() => page.evaluate(() => document.documentElement.scrollWidth)).toBe(380);
  await page.getByRole('link', { name: NAME }).click();
  expect(page.url()).toBe(`${server.url}/campaigns/${made.sweep.campaign.id}`);
});

it('keeps the group under filters, from its first page', async () => {
  const page = await visit(`/?stability=minimizer&page-${made.sweep.campaign.id}=2`);
  await page.getByLabel('Morphology').first().selectOption('uniform');
  await expectTitles(page, [NAME, ...points(0.04, [0.9]), ...points(0.05, [0.9])]);
  await sees(page, '2 of the 8 problems of a sweep');
  expect(page.url()).not.toContain('page-');
});

it('shows a sweep within another when its campaign is chosen', async () => {
  const page = await visit(`/?campaign=${made.within.campaign.id}`);
  await expectTitles(page, ['1D · ε 0.04 · mass 0 and 0.1', 'mass 0', 'mass 0.1']);
});

it('shows both of two sweeps that overlap whole, and a chosen problem once', async () => {
  const { campaign } = await explore({ ...LINE, name: 'closer', epsilon: 0.04, mass: [0.1, 0.15] });
  const page = await visit('/');
  const others = ['1D · ε 0.06 · mass 0', NAME, ...FIRST_PAGE, '1D · ε 0.07 · mass 0'];
  await expectTitles(page, ['closer', 'mass 0.1', 'mass 0.15', ...others]);
  await page.getByLabel('Problem', { exact: false }).first().selectOption(campaign.problemId);
  await expectTitles(page, ['closer', 'mass 0.1']);
});

it('maps the lowest phases, and opens the nearest point on a click or from the keyboard', async () => {
  const page = await visit(`/campaigns/${made.sweep.campaign.id}`);
  const map = page.getByRole('application', { name: /Map of/ });
  await expect.poll(() => map.locator('.region title').allTextContents(), SLOW).toEqual(['layer', 'uniform']);
  await sees(page, 'Chance of a new one');
  const corner = await map.locator('.points circle').last().boundingBox();
  await page.mouse.click(corner.x - 40, corner.y + 40);
  await sees(page, '1D · ε 0.05 · mass 0.9 · p-');
  await page.goBack();
  for (const key of ['ArrowDown', 'ArrowRight', 'ArrowRight', 'ArrowUp']) await map.press(key);
  await sees(page, 'ε 0.05 · mass 0.1: the lowest is layer');
  await map.press('Enter');
  await sees(page, '1D · ε 0.05 · mass 0.1 · p-');
});

it("serves a sweep's diagram and boundaries, which one problem does not have", async () => {
  const fileOf = ({ campaign }, file) => fetch(`${server.url}/api/v1/campaigns/${campaign.id}/${file}`);
  const svg = await fileOf(made.sweep, 'phases.svg');
  expect(svg.headers.get('content-type')).toContain('image/svg+xml');
  expect(await svg.text()).toContain('<title>&#60;b&#62;layers');
  expect(await (await fileOf(made.sweep, 'boundaries.csv')).text()).toMatch(/^0\.04,mass,[\d.]+,layer,uniform,false,/m);
  for (const file of ['phases.svg', 'boundaries.csv']) {
    const refusal = await fileOf(made.oldest, file);
    expect([refusal.status, (await refusal.json()).error.message]).toEqual([
      409,
      expect.stringContaining('needs a sweep'),
    ]);
  }
});
