import { decode } from 'fast-png';
import { beforeAll, describe, expect, it } from 'vitest';
import { DIVERGING } from '../../services/pictures/colours.ts';
import { finish } from '../support/catalog.ts';
import { COPOLYMER, twoGrains } from '../support/patterns.ts';
import { coordinator, database, expectDrawn, explore, SLOW, sees, server, visit } from './browser.ts';

const WELL = { functional: 'double-well', kappa: 2, rho: 5, phases: [0.3, 0.7], mass: 0.45, method: 'grid' };
const textOf = async (locator) => (await locator.innerText()).replace(/\s+/g, ' ');
const expectCount = (locator, count) => expect.poll(() => locator.count(), SLOW).toBe(count);

describe("a problem in its user's units, with walls on one axis", () => {
  const made = {};
  beforeAll(async () => {
    Object.assign(made, await explore({ ...WELL, lengths: [40, 30], boundary: ['periodic', 'no-flux'], runs: 2 }));
  });

  it('is drawn in its own variable, and tiled only along the periodic axis', async () => {
    const page = await visit(`/states/${made.states[0].id}`);
    const canvas = page.locator('.heat-map canvas');
    await expectDrawn(canvas, 1);
    expect(await textOf(page.locator('.legend'))).toBe('c 0.3 0.7');
    expect(await page.locator('.heat-map .box').getAttribute('data-walls')).toBe('ends');
    await canvas.hover({ position: { x: 5, y: 1 } });
    await sees(page, /c = 0\.[37] at x = /);
    await page.getByLabel('2×1').check();
    await sees(page, 'x to the right, 0 to 80; y up, 0 to 30');
    expect(await textOf(page.locator('.formula'))).toContain('ρ(c − a)²(b − c)²');
    for (const text of ['Energy density', 'c-rich']) await sees(page, text);
  });

  it('doubts a lowest state that one start found, and gives the command to look further', async () => {
    const { campaign, states } = await explore({ ...WELL, lengths: [40], runs: 1 });
    const page = await visit(`/campaigns/${campaign.id}`);
    for (const text of [
      `${states[0].id}, was reached once, by 1 random start.`,
      'a lower state is likely',
      `ritzscape deepen ${campaign.id}`,
    ])
      await sees(page, text);
    await page.close();
    await coordinator.delete(campaign.id);
  });

  it('has pictures of states, runs and comparisons that reach both ends of the colours', async () => {
    const [{ id }] = made.states;
    const coloursOf = async (path) => {
      const { data } = decode(await (await fetch(`${server.url}/api/v1${path}.png?size=64`)).arrayBuffer());
      const pixels = new Set(
        Array.from({ length: data.length / 4 }, (_, at) => String(data.subarray(4 * at, 4 * at + 3))),
      );
      return [0, 3, 6].map((index) => pixels.has(String(DIVERGING[index])));
    };
    for (const path of [
      `/states/${id}/field`,
      `/runs/${made.runs[0].id}/refined`,
      `/states/${id}/compare/${id}/aligned`,
    ])
      expect(await coloursOf(path)).toEqual([true, expect.anything(), true]);
    expect(await coloursOf(`/states/${id}/compare/${id}/difference`)).toEqual([false, true, false]);
  });

  it('has a page that its states, its campaigns and the catalog lead to', async () => {
    const { campaign, states } = made;
    const page = await visit('/');
    for (const path of [`/states/${states[0].id}`, `/campaigns/${campaign.id}`, '/campaigns', '/']) {
      await page.goto(server.url + path);
      await page.locator(`a[href="/problems/${campaign.problemId}"]`).waitFor();
    }
    await page.setViewportSize({ width: 380, height: 800 });
    await page.getByRole('link', { name: 'double-well · 2D · κ 2' }).click();
    await page.getByRole('link', { name: campaign.id }).waitFor();
    await expectCount(page.locator('.card'), states.length);
    const text = await textOf(page.locator('main'));
    for (const part of [
      'E[c] = ∫',
      'the two phases 0.3, 0.7',
      'held fixed 0.45',
      'x periodic 40',
      'y no-flux walls 30',
    ])
      expect(text).toContain(part);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(380);
  });
});

it("has a key to the marks on a pattern's defects", async () => {
  const { states } = await finish(
    coordinator,
    (await coordinator.import(twoGrains(), { ...COPOLYMER, asIs: true })).id,
  );
  const page = await visit(`/states/${states[0].id}`);
  expect(await textOf(page.getByRole('list', { name: 'Defects' }))).toBe(
    'fewer than six neighbours (2) more than six neighbours (2)',
  );
});

it('draws a 3D state between walls, which cannot be tiled', async () => {
  const { states } = await explore({ ...WELL, lengths: [20, 20, 20], boundary: 'no-flux', runs: 1 });
  const page = await visit(`/states/${states[0].id}`);
  await expectDrawn(page.locator('canvas.solid'), 1);
  await sees(page, 'The solid is c > 0.5.');
  expect(await page.getByRole('checkbox').count()).toBe(0);
  await page.getByLabel('Slice').selectOption('x');
  await page.getByLabel('x = ').fill('0');
  await sees(page, `x = ${(10 / states[0].grid[0]).toPrecision(3)}`);
});

it('draws a sweep over two other parameters, through negative and zero energies', async () => {
  const crystal = {
    functional: 'landau-brazovskii',
    lengths: [4 * Math.PI],
    xi: [1, 2],
    tau: [-0.4, -0.2, 0.2],
    gamma: 0,
  };
  const { campaign } = await explore({ ...crystal, runs: 1, method: 'grid' });
  const page = await visit(`/campaigns/${campaign.id}`);
  for (const text of ['τ, the reduced temperature', 'at 95% confidence', 'ξ 2 · τ −0.4']) await sees(page, text);
  const links = () => page.locator('.chart svg circle').evaluateAll((all) => all.map((dot) => dot.getAttribute('cy')));
  const before = await links();
  expect(before.length).toBeGreaterThanOrEqual(3);
  await page.getByLabel('Xi').selectOption('2');
  await expect.poll(links).not.toEqual(before);
  expect(page.url()).toContain('xi=2');
  await page.getByLabel('Measure from the lowest').check();
  expect(await page.locator('main').innerHTML()).not.toMatch(/NaN|Infinity/);
  await page.getByRole('link', { name: 'Its states in the catalog' }).click();
  await expectCount(page.locator('.levels'), 6);
  expect(await page.locator('main').innerHTML()).not.toMatch(/NaN|Infinity/);
});

it("keeps the sign of a run's negative energies", async () => {
  const blend = { functional: 'flory-huggins', dim: 1, kappa: 1e-3, chi: 2.5, boundary: 'no-flux' };
  const { runs } = await explore({ ...blend, runs: 1, training: { outerSteps: 2 } });
  const page = await visit(`/runs/${runs[0].id}`);
  await expectDrawn(page.locator('.chart svg[role=img]'), 6);
  const labelsOf = (name) =>
    page
      .getByRole('img', { name })
      .last()
      .locator('text')
      .allTextContents()
      .then((all) => all.join(' '));
  expect(await labelsOf('Energy against step')).toMatch(/ −0\.\d/);
  expect(await labelsOf('c against x')).toMatch(/ 0\.8/);
});

describe('a problem with 2,000 states', () => {
  const campaign = {};
  beforeAll(async () => {
    const made = await explore({ dim: 1, epsilon: 0.1, runs: 8, method: 'grid' });
    Object.assign(campaign, made.campaign);
    const copies = 'generate_series(1, 1999) n where';
    const { id } = made.states[0];
    for (const statement of [
      `insert into states (id, problem_id, energy, morphology, stability, shape, variant, summary, certificate, found_by)
        select 's-' || n, problem_id, energy + n / 1e5, morphology, stability, 'shape ' || n % 40, 1 + n / 40, summary, certificate, found_by
        from states, ${copies} id = '${id}'`,
      `insert into state_fields select 's-' || n, field from state_fields, ${copies} state_id = '${id}'`,
      `insert into campaign_states (campaign_id, state_id, hits, visits, first_run)
        select campaign_id, 's-' || n, 1, 0, n from campaign_states, ${copies} state_id = '${id}'`,
    ])
      await database.queries.execute(statement);
  });

  it('is grouped by shape, lowest first, and paged in the URL', async () => {
    const page = await visit(`/problems/${campaign.problemId}`, { viewport: { width: 1280, height: 2400 } });
    await sees(page, '2,000 states in 41 shapes');
    await expect.poll(() => page.asked.filter((url) => url.includes('.png')).length, SLOW).toBe(12);
    expect(await page.locator('.level').count()).toBeLessThan(60);
    await page.getByRole('button', { name: 'Next' }).click();
    await sees(page, '13–24 of 41 shapes');
    await page.getByRole('button', { name: '50 states of this shape' }).first().click();
    await sees(page, '1–12 of 50 states');
    await page.getByRole('button', { name: 'Last' }).click();
    await page.reload();
    await expect
      .poll(() => page.locator('.card h3').allInnerTexts(), SLOW)
      .toEqual([49, 50].map((each) => `Shape 12 (variant\u00a0${each})`));
    await page.getByRole('button', { name: 'All shapes' }).click();
    await sees(page, '1–12 of 41 shapes');
  });

  it('is listed by energy with ranks, and Back and a reload keep the page, the scroll and the focus', async () => {
    const page = await visit(`/problems/${campaign.problemId}`, { viewport: { width: 1280, height: 700 } });
    await page.getByLabel('Show').selectOption('table');
    await page.getByLabel('Page of 80').fill('41');
    await page.getByRole('button', { name: 'Go' }).click();
    const ranks = () => page.locator('td[data-heading=Rank]').allInnerTexts();
    await expect.poll(async () => (await ranks())[0], SLOW).toBe('1,001');
    const next = page.getByRole('button', { name: 'Next' });
    await next.click();
    expect((await next.boundingBox()).y).toBeLessThan(700);

    const link = page.locator('td[data-heading=State] a').nth(20);
    await link.focus();
    const place = () => page.evaluate(() => [Math.round(scrollY), document.activeElement.getAttribute('href')]);
    const before = await place();
    await page.keyboard.press('Enter');
    await sees(page, '1,046 of 2,000');
    await page.goBack();
    await expect.poll(place, SLOW).toEqual(before);
    await page.reload();
    await expect.poll(place, SLOW).toEqual(before);
    expect([before[0] > 0, (await ranks())[0]]).toEqual([true, '1,026']);
  });

  it('lets no hidden filter empty the catalog, and tells campaigns apart in its menu', async () => {
    const page = await visit(`/?campaign=${campaign.id}&problem=p-0&morphology=round`);
    await sees(page, '2,000 states in 41 shapes');
    expect(await page.getByLabel('Campaign').locator('option:checked').innerText()).toBe(
      `1D · ε 0.1 · mass 0 · ${campaign.id}`,
    );
  });

  it("keeps its campaign's page small, and bounds the unseen chance", async () => {
    const page = await visit(`/campaigns/${campaign.id}`);
    for (const text of [/at most \d+% with 95% confidence/, 'commonest of 2,000 states']) await sees(page, text);
    expect(await page.locator('main *').count()).toBeLessThan(1000);
  });

  it('is picked from by shape, and only against states that it can be compared with', async () => {
    const page = await visit('/compare?a=s-45');
    await page.getByLabel('Second shape').selectOption({ label: 'shape 7 (50)' });
    await page.getByLabel('Second state').selectOption('s-47');
    await page.getByRole('link', { name: 'Shape 7 (variant 2)' }).waitFor();
    expect(await page.getByLabel('Second problem').locator('option').count()).toBe(1);
    expect(await page.locator('option').count()).toBeLessThan(250);
  });
});

it('jumps among many runs, and comes back to that page of them', async () => {
  const { campaign } = await explore({ dim: 1, epsilon: 0.2, runs: 120, method: 'grid', name: 'long'.repeat(50) });
  const page = await visit(`/campaigns/${campaign.id}`);
  await page.getByLabel('Run', { exact: true }).fill('95');
  await page.keyboard.press('Enter');
  await page.getByRole('link', { name: 'Run 104' }).click();
  await sees(page, 'Refined field');
  await page.goBack();
  await page.getByRole('link', { name: 'Run 95' }).waitFor();
  await page.getByRole('link', { name: 'Campaigns', exact: true }).click();
  expect((await page.getByRole('link', { name: /^longlong/ }).boundingBox()).width).toBeLessThan(700);
});
