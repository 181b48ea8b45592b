import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { cli, cliJson } from '../support/in-process.ts';
import { scratchFolder, startCli } from '../support/processes.ts';
import { REFERENCE } from '../support/reference.ts';
import { relativeError } from '../support/shapes.ts';

const cwd = scratchFolder();
const near = (states, energy, tolerance) => states.filter((state) => relativeError(state.energy, energy) < tolerance);

describe('in 1D', async () => {
  const { campaign, states } = await cliJson('explore --dim 1 --epsilon 0.04 --mass 0.6 --runs 32 --seed 1', { cwd });

  it('finds exactly the two minimizers', () => {
    expect(states).toMatchObject([
      { morphology: 'lamellar', stability: 'minimizer', energy: expect.closeTo(REFERENCE.line.layer, 9) },
      { morphology: 'uniform', stability: 'minimizer', energy: expect.closeTo(REFERENCE.line.uniform, 9) },
    ]);
    expect(campaign).toMatchObject({
      status: 'completed',
      runs: { total: 32, converged: states[0].hits + states[1].hits },
    });
  });

  it('adds a second campaign, on the portable path, to the same entries', async () => {
    const training = { points: 128, outerSteps: 1, lbfgsSteps: 1 };
    writeFileSync(join(cwd, 'few.json'), JSON.stringify({ preset: 'paper-1d', runs: 50, training }));
    const { stderr, stdout } = await startCli('explore few.json --runs 2 --seed 5 --json', {
      cwd,
      env: { RITZSCAPE_NATIVE: 'off' },
    }).ended;
    const second = JSON.parse(stdout).campaign;
    expect(stderr).toContain('portable path');
    expect((await cliJson(`runs ${second.id}`, { cwd })).runs).toMatchObject(
      Array(2).fill({ engine: 'wasm', status: 'converged' }),
    );
    const all = (await cliJson('list', { cwd })).states;
    expect(all.map(({ id }) => id)).toEqual(states.map(({ id }) => id));
    expect(all[0].hits + all[1].hits).toBe(campaign.runs.converged + 2);
    expect((await cliJson(`status ${campaign.id}`, { cwd })).states).toEqual(states);
    expect((await cliJson('campaigns --limit 1', { cwd })).campaigns).toEqual([second]);
  });

  it("shows a state, and a run's history", async () => {
    expect((await cli(`show ${states[0].id}`, { cwd })).stdout).toMatch(/Lowest eigenvalues +0\.635/);
    const { run } = await cliJson(`show ${campaign.id}-3`, { cwd });
    expect(run.history[0]).toMatchObject({
      step: 1,
      optimizer: 'adam',
      energy: expect.any(Number),
      error: expect.any(Number),
    });
  });
});

it('finds the stripe and both droplets in 2D, once each, and one family of double stripes', async () => {
  const { campaign, states } = await cliJson('explore --dim 2 --epsilon 0.01 --mass 0.02 --runs 96 --seed 1', { cwd });
  for (const name of ['stripe', 'lowDroplet', 'highDroplet']) {
    expect(near(states, REFERENCE.plane[name], 1e-4)).toHaveLength(1);
    expect(near(states, REFERENCE.plane[name], 1e-7)).toMatchObject([{ stability: 'minimizer' }]);
  }
  expect(near(states, REFERENCE.plane.doubleStripe, 1e-3)).toMatchObject([{ stability: 'marginal' }]);
  expect(campaign.runs.converged).toBeGreaterThanOrEqual(0.95 * 96);
  const droplets = await cliJson(`list --campaign ${campaign.id} --morphology droplet --limit 1`, { cwd });
  expect(droplets.states).toEqual(near(states, REFERENCE.plane.lowDroplet, 1e-7));
});

it('announces states, prints a table, and exports with axis i as coordinate i', async () => {
  const words = 'explore --lengths 2,0.5 --epsilon 0.04 --mass -0.3 --runs 6 --seed 1';
  const { stdout, stderr } = await startCli(words, { cwd }).ended;
  expect(stdout).toMatch(/^Dashboard: http:\/\/127.0.0.1:\d+\n/);
  expect(stderr).toContain('found stripe normal to [1 0]');
  const [, id] = /^(s-\w+) .* minimizer +lamellar +stripe normal to \[1 0\]$/m.exec(stdout);
  await cliJson(`export ${id} --out stripe.npy`, { cwd });
  const bytes = readFileSync(join(cwd, 'stripe.npy'));
  expect(bytes.toString('latin1', 0, 128)).toMatch(/^.NUMPY.*'<f8'.*False.*\(96, 24\).* \n$/s);
  const values = new Float64Array(new Uint8Array(bytes.subarray(128)).buffer);
  expect(values.reduce((sum, value) => sum + value) / (96 * 24)).toBeCloseTo(-0.3, 12);
  expect([values[0], values[23], values[48 * 24]].map(Math.round)).toEqual([-1, -1, 1]);
});

it('times a step', async () => {
  expect((await cliJson('bench step --dim 3 --width 9 --blocks 1 --points 50 --seconds 0')).msPerStep).toBeGreaterThan(
    0,
  );
});

it("reproduces the paper's 1D results, and writes a report", async () => {
  const { states, networks, report } = await cliJson('reproduce --dim 1', { cwd });
  expect(states).toMatchObject(
    [REFERENCE.line.uniform, REFERENCE.line.layer].map((energy) => ({
      found: true,
      energy: expect.closeTo(energy, 9),
    })),
  );
  expect(relativeError(networks[0].energy, REFERENCE.line.layer)).toBeLessThan(1e-3);
  expect(networks[0].l2).toBeLessThan(0.0124);
  expect(readFileSync(join(cwd, report), 'utf8').match(/<figure>/g)).toHaveLength(6);
});
