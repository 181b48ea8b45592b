// A coordinator with an empty catalog, its dashboard and a browser, for each test file that imports this.
import { chromium } from 'playwright-core';
import { afterAll, expect, onTestFinished } from 'vitest';
import { serveDashboard } from '../../services/api/http/dashboard.ts';
import { Coordinator } from '../../services/coordinator/coordinator.ts';
import { SILENT_LOG } from '../../services/model/log.ts';
import { LocalQueue } from '../../services/queue/local.ts';
import { emptyDatabase, finish } from '../support/catalog.ts';
import { findProgram } from '../support/processes.ts';

export const SLOW = { timeout: 30_000 };

export const database = await emptyDatabase();
export const coordinator = await Coordinator.start(database, new LocalQueue(2));
export const server = await serveDashboard(coordinator, { host: '127.0.0.1', port: 0 }, SILENT_LOG);
const browser = await chromium.launch({
  executablePath: findProgram('chromium-headless-shell') ?? findProgram('chromium'),
  args: [
    '--use-angle=swiftshader',
    '--enable-unsafe-swiftshader',
    // Only WebGL needs the software GPU. Pages are drawn far more cheaply without it.
    '--disable-gpu-compositing',
    '--disable-accelerated-2d-canvas',
    '--disable-background-networking',
    '--disable-component-update',
  ],
});
afterAll(async () => {
  await browser.close();
  await server.close();
  await coordinator.close();
});

/** Opens a page. The test fails if it logs an error, opens a dialog or asks anything of another origin. */
export async function visit(
  path,
  { prepare, expectedErrors = [], ignoredErrors, origin = server.url, ...options } = {},
) {
  const page = await browser.newPage({ viewport: { width: 1280, height: 900 }, ...options });
  const [problems, requests] = [[], []];
  page.on('console', (message) => message.type() === 'error' && problems.push(message.text()));
  page.on('pageerror', (error) => problems.push(error.message));
  page.on('dialog', (dialog) => problems.push(dialog.message()));
  page.on('request', (request) => requests.push(request.url()));
  onTestFinished(async () => {
    await page.close();
    expect(problems.filter((each) => !ignoredErrors?.test(each))).toEqual(expectedErrors);
    expect(requests.filter((url) => !url.startsWith(`${origin}/`) && !url.startsWith('data:'))).toEqual([]);
  });
  if (prepare) await page.addInitScript(prepare);
  await page.goto(origin + path);
  return Object.assign(page, { asked: requests });
}

export const sees = (page, text) => page.getByText(text).first().waitFor();

/** How many pixels of a canvas or an image are strongly blue or orange, as only a field is; or how long a chart's lines are. */
function colouredPixels(element) {
  return element.evaluate((source) => {
    if (source instanceof SVGElement)
      return [...source.querySelectorAll('svg svg path')].reduce((sum, line) => sum + line.getTotalLength(), 0);
    const context = Object.assign(document.createElement('canvas'), { width: 200, height: 200 }).getContext('2d');
    context.drawImage(source, 0, 0, 200, 200);
    const { data } = context.getImageData(0, 0, 200, 200);
    return data.filter((red, at) => at % 4 === 0 && data[at + 3] > 0 && Math.abs(red - data[at + 2]) > 50).length;
  });
}

export async function expectDrawn(elements, count) {
  await expect.poll(() => elements.count(), SLOW).toBe(count);
  for (const element of await elements.all())
    await expect.poll(() => colouredPixels(element), SLOW).toBeGreaterThan(60);
}

export const explore = async (input) => finish(coordinator, (await coordinator.launch({ seed: 1, ...input })).id);
