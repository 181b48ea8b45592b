// Figures say what they show, and save as the screen has them.
import { readFileSync } from 'node:fs';
import { decode } from 'fast-png';
import { expect, it } from 'vitest';
import { fullVersion } from '../../services/model/package.ts';
import { finish } from '../support/catalog.ts';
import { coordinator, expectDrawn, explore, SLOW, sees, visit } from './browser.ts';

async function saved(page, title, format) {
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    page
      .getByRole('button', { name: new RegExp(`^Save ${title}.* as ${format}$`) })
      .first()
      .click(),
  ]);
  return readFileSync(await download.path());
}

/** The share of pixels in which the saved SVG, drawn by itself, differs clearly from the figure on the screen. */
async function unlikeScreen(page, figure, svg) {
  await page.mouse.move(0, 0);
  const [shot, { width, height }] = [await figure.screenshot(), await figure.boundingBox()];
  const alone = await page
    .context()
    .browser()
    .newPage({ viewport: { width: Math.ceil(width), height: Math.ceil(height) } });
  await alone.setContent(`<body style="margin:0">${svg}`);
  const [one, other] = [shot, await alone.screenshot()].map((png) => decode(png));
  await alone.close();
  // Fonts differ, and a figure may lie between two pixels, so only colour is compared, and in blocks.
  const colourOf = ({ data, channels, width: side }, left, top) => {
    let sum = 0;
    for (let y = top; y < top + 16; y++)
      for (let x = left; x < left + 16; x++)
        sum += Math.abs(data[channels * (y * side + x)] - data[channels * (y * side + x) + 2]) > 60;
    return sum;
  };
  let [apart, all] = [0, 0];
  for (let top = 0; top + 17 < height; top += 16)
    for (let left = 0; left + 17 < width; left += 16) {
      const [a, b] = [colourOf(one, left, top), colourOf(other, left, top)];
      [apart, all] = [apart + Math.abs(a - b), all + a + b];
    }
  return apart / all;
}

const sweep = await explore({ dim: 1, epsilon: 0.02, mass: [0.5, 0.7, 0.9], runs: 4, method: 'grid', connect: true });
const plane = await explore({ dim: 2, epsilon: 0.04, mass: 0.3, runs: 8, method: 'grid' });
const search = await finish(coordinator, (await coordinator.connect(plane.campaign.id, { patience: 0 })).id);
const [low, high] = plane.states;

it('saves every chart of a page as it is shown, with its words, its data and the version', async () => {
  const pages = {
    [`/campaigns/${sweep.campaign.id}?energies=relative`]: [
      ['Phase diagram', '.phase-map svg', 'm, the mass'],
      ['Energy of each branch', '[aria-label^="Energy of each"] > svg', 'energy above the lowest'],
      ['Barriers against', '[aria-label^="Barriers against"] > svg', 'barrier, at most'],
    ],
    [`/campaigns/${plane.campaign.id}`]: [
      ['Distinct states', '[aria-label^="Distinct states"] > svg', 'runs'],
      ['Runs by final', '[aria-label="Runs against final energy"]', 'lamellar'],
    ],
    [`/problems/${low.problemId}?from=${high.id}`]: [
      ['Energy levels', '.levels > svg', 'droplet'],
      ['Disconnectivity', '.graph svg', 'stripe'],
    ],
  };
  for (const [path, figures] of Object.entries(pages)) {
    const page = await visit(path);
    for (const [title, selector, words] of figures) {
      const svg = String(await saved(page, title, 'SVG'));
      expect([svg.includes(words), svg.includes(fullVersion()), svg.includes('var(')], title).toEqual([
        true,
        true,
        false,
      ]);
      expect(await unlikeScreen(page, page.locator(selector).first(), svg), title).toBeLessThan(0.15);
      expect(
        String(await saved(page, title, 'CSV'))
          .trim()
          .split('\n').length,
        title,
      ).toBeGreaterThan(1);
    }
  }
});

it('saves a field with its axes and its colour bar, as a large PNG too', async () => {
  const page = await visit(`/states/${low.id}`);
  await page.getByLabel('2×2').first().check();
  expect(String(await saved(page, 'Heat map', 'SVG'))).toMatch(/>2<.*>x<.*>y<.*linearGradient.*>u</s);
  const png = decode(await saved(page, 'Heat map', 'PNG'));
  expect([Math.max(png.width, png.height), JSON.parse(png.text.Ritzscape).ritzscape]).toEqual([2400, fullVersion()]);
  const rows = String(await saved(page, 'Heat map', 'CSV'))
    .trim()
    .split('\n')
    .slice(1);
  expect(rows.reduce((sum, row) => sum + Number(row.split(',')[2]), 0) / rows.length).toBeCloseTo(0.3, 9);
});

it('opens a point of the phase that is clicked, however near another lies', async () => {
  const page = await visit(`/campaigns/${sweep.campaign.id}`);
  const [{ crossings, lowest }] = await coordinator.phaseDiagrams(sweep.campaign.id);
  const region = await page.locator('.phase-map .region').last().boundingBox();
  expect(crossings[0].from).toBe(lowest[1].name);
  await page.locator('.phase-map').scrollIntoViewIfNeeded();
  const top = (await page.locator('.phase-map .region').last().boundingBox()).y;
  await page.mouse.move(region.x - 6, top + 10);
  await sees(page, `mass 0.7: the lowest is ${lowest[1].name}`);
  await page.mouse.move(region.x + 6, top + 10);
  await sees(page, 'mass 0.9: the lowest is uniform');
});

it("names the point of each of a sweep's runs", async () => {
  const page = await visit(`/campaigns/${sweep.campaign.id}`);
  await expect.poll(() => page.locator('td[data-heading=Point]').first().innerText(), SLOW).toBe('mass 0.5');
});

it("opens a route's step the way it goes, gives values on hover, and plays on from where it is", async () => {
  const page = await visit(`/states/${high.id}`, { viewport: { width: 380, height: 700 } });
  const barrier = await page.locator('td[data-heading=Barrier]').first().boundingBox();
  expect(barrier.x + barrier.width).toBeLessThan(380);
  await page.getByRole('link', { name: 'Find the lowest route' }).click();
  await expect.poll(async () => Math.abs((await page.locator('#route').boundingBox()).y), SLOW).toBeLessThan(2);
  await page.locator('#route td a').first().click();
  await expect.poll(() => page.locator('.facts dd a').first().getAttribute('href'), SLOW).toBe(`/states/${high.id}`);
  await page.getByRole('application').hover();
  await page.getByRole('application').press('ArrowRight');
  await sees(page, /energy: 0\.\d+, at distance/);
  await page.getByLabel('Along the path', { exact: true }).fill('9');
  await page.getByRole('button', { name: 'Play' }).click();
  await page.getByRole('button', { name: 'Pause' }).click();
  expect(Number(await page.getByLabel('Along the path', { exact: true }).inputValue())).toBeGreaterThanOrEqual(9);
  expect(search.states.length).toBeGreaterThan(plane.states.length);
});

it('shows one section of two 4D states, lets a slice be seen, and keeps 5D states out of Compare', async () => {
  await explore({
    dim: 4,
    epsilon: 0.11,
    mass: 0,
    runs: 1,
    method: 'grid',
    start: ['u=cos(2*pi*w)', 'u=cos(2*pi*(x + y))'],
  });
  const { runs } = await explore({ dim: 5, epsilon: 0.1, runs: 2, starts: 'random' });
  const page = await visit('/compare');
  const held = () => page.getByLabel('Hold').evaluateAll((menus) => menus.map(({ value }) => value));
  await page.getByLabel('Hold').nth(2).selectOption('y');
  await expect.poll(held, SLOW).toEqual(['y', 'y', 'y']);
  await page.getByLabel('Slice').first().selectOption('x');
  expect(await page.getByLabel('Opacity').first().inputValue()).toBe('0.25');
  expect(
    await page
      .locator('canvas.solid')
      .first()
      .evaluate((each) => getComputedStyle(each).touchAction),
  ).toBe('pan-y');
  expect(String(await saved(page, 'Isosurface', 'SVG'))).toMatch(/data:image\/png.*y = 0\.5/s);

  for (const { id } of runs) {
    await page.goto(page.url().replace(/\/(compare|runs).*/, `/runs/${id}`));
    await sees(page, 'A section on');
    await expectDrawn(
      page.locator('.panel', { hasText: 'Initial field' }).locator('canvas, .chart svg[role=img]').first(),
      1,
    );
    // A section that missed the start's own axes would be cut at the level of its ripples.
    expect(await page.locator('.panel', { hasText: 'Initial field' }).innerText()).not.toMatch(/u [<>] [-−]?0\.[5-9]/);
    for (const chart of await page.locator('.chart').all())
      expect(await chart.locator('svg svg path, circle').count()).toBeGreaterThan(0);
  }
});
