import { beforeAll, describe, expect, it } from 'vitest';
import { expectDrawn, explore, SLOW, sees, server, visit } from './browser.ts';

const FLUIDS = {
  energy: 'kappa/2*(grad2(a) + grad2(b) + grad2(c)) + a^2*(1 - a)^2 + b^2*(1 - b)^2 + c^2*(1 - c)^2',
  fields: { a: 0.3, b: 0.3 },
  define: { c: '1 - a - b' },
  parameters: { kappa: 0.008 },
};
const textOf = async (locator) => (await locator.textContent()).replace(/\s+/g, '');

describe('a typed formula with two fields', () => {
  const made = {};
  beforeAll(async () => {
    Object.assign(made, await explore({ ...FLUIDS, dim: 2, runs: 1, starts: 'random' }));
  });

  it('is typeset with its definitions, scales and symmetries, and fits a phone', async () => {
    const page = await visit(`/problems/${made.campaign.problemId}`, { viewport: { width: 360, height: 800 } });
    await sees(page, 'a conserved field, with this mean');
    const [energy, definition] = await page.locator('.equation').all();
    expect(await textOf(energy)).toContain('E[a,b]=∫[κ2(|∇a|2+');
    expect(await textOf(definition)).toBe('c=1−a−b');
    expect(await page.locator('.command code').first().innerText()).toBe(made.campaign.problem.energy);
    for (const text of ['Scales', 'Symmetries', 'nearest a = 1, b = 0']) await sees(page, text);
    await expectDrawn(page.locator('.card img').first(), 1);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  });

  it('shows a state together or by field, and keeps the choice in the address', async () => {
    const [{ id }] = made.states;
    const page = await visit(`/states/${id}`);
    const canvas = page.locator('.heat-map canvas');
    await expectDrawn(canvas, 1);
    await sees(page, 'nearest a = 0, b = 1');
    expect(await textOf(page.getByRole('row', { name: /^b conserved/ }))).toMatch(/^bconserved0\.3000/);
    await canvas.hover();
    await sees(page, /a = \S+, b = \S+ at x = /);
    await page.getByRole('button', { name: 'b', exact: true }).click();
    expect(page.url()).toBe(`${server.url}/states/${id}?field=b`);
    await page.reload();
    expect(await textOf(page.locator('.legend'))).toBe('b01');
    const link = await page.getByRole('link', { name: /Picture with its key/ }).getAttribute('href');
    expect(await (await fetch(server.url + link)).text()).toContain('>b</text>');
    expect((await fetch(`${server.url}/api/v1/states/${id}/field.png?field=c`)).status).toBe(400);
  });

  it("draws a run's three stages, and a comparison", async () => {
    const [{ id }] = made.states;
    const page = await visit(`/runs/${made.runs[0].id}`);
    await expectDrawn(page.locator('.heat-map canvas'), 3);
    await page.goto(`${server.url}/compare?a=${id}&b=${id}`);
    await sees(page, '|Δ(a, b)|');
    await page.getByRole('button', { name: 'a', exact: true }).click();
    await expect.poll(() => page.locator('.legend var').allInnerTexts(), SLOW).toEqual(['a', 'a', 'Δa']);
  });
});

it('maps a sweep of a formula whose names are those of built-in keys', async () => {
  const { campaign } = await explore({
    energy: 'epsilon^2/2*grad2(u) + (1 - u^2)^2/4',
    fields: { u: [0, 0.8] },
    parameters: { epsilon: [0.04, 0.05] },
    ...{ dim: 1, runs: 1, method: 'grid' },
  });
  const page = await visit(`/campaigns/${campaign.id}`);
  await sees(page, 'the mean of u');
  await page.getByRole('link', { name: 'ε 0.05 · u 0.8' }).first().click();
  await sees(page, 'Formula in 1D');
});
