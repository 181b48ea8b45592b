import { expect, it } from 'vitest';
import { sumOverAxes } from '../../services/field/indexing.ts';
import { planCampaign } from '../../services/input/plan-campaign.ts';
import { shifted, turned } from '../../services/landscape/hopping/displace.ts';
import { hops } from '../../services/landscape/strategies/hops.ts';
import { gridFor } from '../../services/regimes/choose.ts';
import { executeJob } from '../../services/worker/execute.ts';

it('shifts a field round a periodic axis, and reflects it in a wall', () => {
  const line = { shape: [4], lengths: [1], values: Float64Array.of(0, 1, 2, 3) };
  expect([...shifted(line, [2])]).toEqual([2, 3, 0, 1]);
  expect([...shifted({ ...line, walls: [true] }, [2])]).toEqual([2, 3, 3, 2]);
  expect([...shifted({ ...line, walls: [true] }, [-2])]).toEqual([1, 0, 0, 1]);
});

it('turns a field in one plane, and leaves the other axes alone', () => {
  const shape = [5, 2, 5];
  const along = (wanted) =>
    sumOverAxes(shape, (axis, index) => (axis === wanted ? index : axis === 1 ? 10 * index : 0));
  const field = { shape, lengths: [1, 3, 1], values: along(2) };
  expect([...turned(field, [2, 0, 2], [0, 2], { angle: Math.PI / 2, scale: 1 })]).toEqual([...along(0)]);
});

it('plans waves that widen, and that end at the same runs however many are asked for', async () => {
  const wavesOf = async (hopsEach) => {
    const [planned, sizes] = [[], []];
    const record = { problems: [{ id: 'p' }], scope: { hopsEach }, starts: async () => planned };
    for (;;) {
      const wave = await hops({ ...record, lowest: async () => new Map([['p', ['lowest', 'next']]]) });
      if (wave.length === 0) return sizes;
      expect(wave[0].start.from).toBe('lowest');
      planned.push(...wave);
      sizes.push(wave.length);
    }
  };
  expect(await wavesOf(10)).toEqual([4, 4, 2]);
  expect(await wavesOf(40)).toEqual([4, 4, 4, 6, 9, 13]);
});

it('leaves stable layers in 3D for a lower state', async () => {
  const { problem, settings } = planCampaign({ dim: 3, epsilon: 0.06, mass: 0.5, boundary: 'no-flux' });
  const shape = gridFor(problem, settings);
  const values = sumOverAxes(shape, (axis, index) => (axis === 0 ? Math.sign(index / shape[0] - 0.25) : 0));
  const landingOf = async (task) => (await executeJob({ problem, settings, seed: 1, task })).outcome.landing;
  const layers = await landingOf({ kind: 'relax', field: { shape, lengths: [1, 1, 1], values } });
  const hopped = await landingOf({ kind: 'hop', field: layers.field });
  expect(layers.summary.topology.morphology).toBe('lamellar');
  expect(hopped.summary.energy).toBeLessThan(layers.summary.energy);
});
