import { get } from 'node:http';
import { describe, expect, it } from 'vitest';
import { QUICK } from '../support/cluster.ts';
import { coordinator, expectDrawn, explore, SLOW, sees, server, visit } from './browser.ts';

const HOSTILE_NAME = '<img src=x onerror=alert(1)>';

it('shows the command to run while the catalog is empty, and then fills in live', async () => {
  const catalog = await visit('/');
  await sees(catalog, 'ritzscape explore --preset zoo');
  const { id } = await coordinator.launch({ ...QUICK, runs: 5000 });
  const page = await visit(`/campaigns/${id}`);
  const ended = async () => Number.parseInt(await page.locator('.tiles dd').first().innerText(), 10);
  const before = await ended();
  await expect.poll(ended, SLOW).toBeGreaterThan(before);
  for (const text of ['Time left', 'native (', 'Which feature map found what']) await sees(page, text);
  await coordinator.cancel(id);
  await sees(page, `ritzscape resume ${id}`);
  await catalog.locator('.card').first().waitFor();
  expect(page.asked.filter((url) => !/\/(api|assets)\//.test(url))).toHaveLength(1);
});

describe('with campaigns in every dimension', () => {
  const made = {};

  it('lists them, with names as text', async () => {
    const features = [
      { kind: 'cartesian', maxFrequency: 2, amplitude: 3, weight: 3 },
      { kind: 'separable', amplitude: 100 },
    ];
    made.plane = await explore({
      name: HOSTILE_NAME,
      dim: 2,
      epsilon: 0.025,
      mass: 0.2,
      runs: 14,
      features,
      training: { outerSteps: 1, innerSteps: 10 },
    });
    made.cube = await explore({ dim: 3, epsilon: 0.035, mass: 0.5, runs: 3 });
    const longest = { kind: 'separable', maxFrequency: 1 };
    made.hyper = await explore({ lengths: [1, 0.6, 0.6, 0.6], epsilon: 0.07, runs: 1, features: longest });
    made.line = await explore({ ...QUICK, runs: 3 });
    const page = await visit('/campaigns');
    await page.getByRole('link', { name: HOSTILE_NAME, exact: true }).click();
    expect(await page.getByRole('heading', { level: 1, name: 'img' }).innerText()).toBe(HOSTILE_NAME);
    await sees(page, 'training diverged');
    await expectDrawn(page.locator('.chart svg[role=img]'), 1);
    expect(await page.locator('svg rect').count()).toBeGreaterThan(1);
    await page.getByRole('link', { name: 'Workers' }).click();
    await sees(page, 'Jobs a minute');
  });

  it('draws every card without a field, and keeps filters in the URL and the chart', async () => {
    const page = await visit('/', { viewport: { width: 1280, height: 2400 } });
    await expectDrawn(page.locator('.card img'), (await coordinator.states()).items.length);
    expect(page.asked.filter((url) => url.includes('.npy'))).toEqual([]);

    const { campaign, states } = made.plane;
    const droplets = states.filter(({ morphology }) => morphology === 'droplet');
    await page.getByLabel('Problem').selectOption(campaign.problemId);
    await page.getByLabel('Morphology', { exact: false }).first().selectOption('droplet');
    const again = await visit(page.url().slice(server.url.length));
    await expect.poll(() => again.locator('.card').count(), SLOW).toBe(droplets.length);
    expect(droplets.length).toBeLessThan(states.length);
    expect(await again.locator('.level').count()).toBe(droplets.length);
  });

  it('draws a 3D state that can be turned by keyboard, tiled and sliced', async () => {
    const page = await visit(`/states/${made.cube.states[0].id}`, { colorScheme: 'dark' });
    const canvas = page.locator('canvas.solid');
    await expectDrawn(canvas, 1);
    const changes = [
      () => canvas.press('ArrowLeft'),
      () => page.getByLabel('2×2×2').check(),
      () => page.getByLabel('Opacity').fill('0.4'),
      () => page.getByLabel('Slice').selectOption('z'),
    ];
    const picture = () => canvas.evaluate((element) => element.toDataURL());
    for (const change of changes) {
      const before = await picture();
      await change();
      await expect.poll(async () => (await picture()) !== before, SLOW).toBe(true);
    }
    await sees(page, /ritzscape explore --dim 3 --epsilon 0.035 --mass 0.5 --seed 1 --runs \d/);
    expect(await page.locator('html').getAttribute('data-theme')).toBe('dark');
  });

  it.each([
    ['line', '.chart svg[role=img]'],
    ['plane', '.heat-map canvas'],
    ['hyper', 'canvas.solid'],
  ])('draws a state of the %s on a narrow screen', async (name, selector) => {
    const page = await visit(`/states/${made[name].states[0].id}`, { viewport: { width: 380, height: 800 } });
    await expectDrawn(page.locator(selector), 1);
    await sees(page, 'Orientations seen');
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(380);
  });

  it('falls back to a picture and a slice without WebGL', async () => {
    const prepare = () => {
      const { getContext } = HTMLCanvasElement.prototype;
      HTMLCanvasElement.prototype.getContext = function (kind) {
        return kind === '2d' ? getContext.call(this, kind) : null;
      };
    };
    const page = await visit(`/states/${made.cube.states[0].id}`, { prepare });
    await expectDrawn(page.locator('.flat-volume img, .flat-volume canvas'), 2);
  });

  it('compares two states', async () => {
    const [first, second] = made.plane.states;
    const page = await visit(`/compare?a=${first.id}&b=${second.id}`);
    await sees(page, (await coordinator.views.compare(first.id, second.id)).l2.toPrecision(4));
    await expectDrawn(page.locator('.heat-map canvas'), 3);
  });

  it("draws a run's three fields and three histories", async () => {
    const page = await visit(`/runs/${made.plane.runs.find(({ stateId }) => stateId).id}`);
    await expectDrawn(page.locator('.heat-map canvas, .chart svg[role=img]'), 6);
  });

  it("draws a sweep's phase diagram, and a continued run", async () => {
    const { campaign, runs, states } = await explore({
      dim: 2,
      epsilon: 0.02,
      mass: [0.2, 0.35, 0.5],
      runs: 4,
      method: 'grid',
    });
    const page = await visit(`/campaigns/${campaign.id}`);
    for (const text of ['Lowest above it', 'Chance of a new one']) await sees(page, text);
    const chart = await page.getByRole('img', { name: 'Energy of each branch' }).textContent();
    for (const name of new Set(states.map((state) => state.name)))
      expect(chart.replaceAll('\u00a0', ' ')).toContain(name);
    await expectDrawn((await visit(`/runs/${runs.at(-1).id}`)).locator('.heat-map canvas'), 2);
  });

  it('says what is wrong with an id that names nothing', async () => {
    const page = await visit('/states/s-0', { expectedErrors: [expect.stringContaining('404')] });
    await sees(page, 'There is no state "s-0"');
  });

  it("offers a campaign file that finds the campaign's states again", async () => {
    const file = await (await fetch(`${server.url}/api/v1/campaigns/${made.plane.campaign.id}/file`)).json();
    expect((await explore(file)).states).toEqual(made.plane.states);
  });
});

describe('the server', () => {
  const answer = (path, options) =>
    new Promise((resolve) => get(server.url + path, options, (response) => resolve(response.resume())));

  it('sets a content security policy, and refuses other host names', async () => {
    expect((await answer('/')).headers['content-security-policy']).toContain("default-src 'self'");
    expect((await answer('/api/v1/states', { headers: { host: 'localhost:9' } })).statusCode).toBe(200);
    expect((await answer('/api/v1/states', { headers: { host: 'rebound.example' } })).statusCode).toBe(403);
  });

  it.each([
    [400, '/api/v1/states?morphology=round'],
    [400, '/api/v1/runs?pageSize=many'],
    [400, '/api/v1/states/s-0/field.png?size=99999'],
    [404, '/api/v1/runs/c-0-1/trained.npy'],
    [404, '/api/v1/gallery?problemId=p-0'],
    [404, '/api/v2/states'],
    [404, '/api/v1/campaigns', { method: 'DELETE' }],
  ])('answers %i to %s', async (status, path, options = {}) => {
    expect((await answer(path, options)).statusCode).toBe(status);
  });
});
