import { expect, it } from 'vitest';
import { expectDrawn, explore, sees, visit } from './browser.ts';

it("shows a droplet's contact angle, and its problem's walls", async () => {
  const walls = { 'y-': { contactAngle: 80 } };
  const { states } = await explore({ lengths: [1.5, 0.6], epsilon: 0.04, mass: -0.5, walls, runs: 8, method: 'grid' });
  const droplet = states.find(({ name }) => name === 'droplet of phase +1 on y-');
  const page = await visit(`/states/${droplet.id}`);
  await sees(page, `${droplet.contactAngle.toFixed(1)}°, inside the high phase`);
  expect(await page.locator('.wall-key').innerText()).toBe('contact angle 80 on y-, periodic in x');
  await page.goto(page.url().replace(/states\/.*/, `problems/${droplet.problemId}`));
  await sees(page, 'Face y-');
});

it('draws a disc, and nothing around it', async () => {
  const { states } = await explore({ shape: 'disc', radius: 0.5, epsilon: 0.07, mass: 0.2, runs: 1, method: 'grid' });
  const page = await visit(`/states/${states[0].id}`);
  const canvas = page.locator('.heat-map canvas');
  await expectDrawn(canvas, 1);
  const opacities = await canvas.evaluate((element) =>
    [0.05, 0.5].map(
      (share) => element.getContext('2d').getImageData(share * element.width, share * element.height, 1, 1).data[3],
    ),
  );
  expect(opacities).toEqual([0, 255]);
  await canvas.hover({ position: { x: 5, y: 5 } });
  await sees(page, /Outside the shape at x = /);
});
