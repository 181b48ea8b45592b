import { execFileSync } from 'node:child_process';
import { describe, expect, it } from 'vitest';
import { provenance } from '../../services/coordinator/answering/overviews.ts';
import { campaignFile } from '../../services/input/campaign-file.ts';
import { essence, finish } from '../support/catalog.ts';
import { sharedPostgres, startCluster } from '../support/cluster.ts';
import { cli, cliJson } from '../support/in-process.ts';
import { scratchFolder, shellWords } from '../support/processes.ts';
import { serveEmptyCatalog } from '../support/served.ts';
import { relativeError } from '../support/shapes.ts';
import { PYTHON } from '../support/system-packages.ts';

const cwd = scratchFolder();
const { client, coordinator, server } = await serveEmptyCatalog(1);
const wordsOf = (text, more) => [...text.split(' '), ...more, '--server', server.address];
const run = (text, ...more) => cliJson(wordsOf(text, more), { cwd });
const python = (script) => execFileSync(PYTHON, ['-c', `import numpy as np\n${script}`], { cwd }).toString();
const explore = async (keys) => finish(client, (await client.launch({ seed: 1, method: 'grid', ...keys })).id);

const SESSILE = '--lengths 1,0.5 --epsilon 0.025 --mass -0.6 --contact-angle y-=60';
const sessile = await run(`explore ${SESSILE} --runs 12 --seed 1`);
const [droplet] = sessile.states;

describe('a droplet on a floor', () => {
  it("has an independent solver's energy, a name and an angle", () => {
    expect(relativeError(droplet.energy, 0.017383266299)).toBeLessThan(1e-6);
    expect([droplet.name, droplet.stability]).toEqual(['droplet of phase +1 on y-', 'minimizer']);
    expect(Math.abs(droplet.contactAngle - 60)).toBeLessThan(4);
  });

  it('comes through gRPC as the coordinator has it', async () => {
    expect(await client.state(droplet.id)).toEqual(await coordinator.state(droplet.id));
    expect(droplet.problem.walls).toEqual({ 'y-': { contactAngle: 60 } });
  });

  it.each(['npy', 'npz', 'vti'])('is itself again through a .%s', async (format) => {
    await run(`export ${droplet.id} --out droplet.${format}`);
    const { state, input } = await run(`import droplet.${format} ${SESSILE.replace(' --mass -0.6', '')}`);
    expect([state.id, input.wasSteady]).toEqual([droplet.id, true]);
  });

  it('is found again by the command that its page gives', async () => {
    const { command } = await provenance(coordinator.reader, droplet.id);
    const words = shellWords(command);
    const again = await run(words.slice(1).join(' '));
    expect(again.states.map(({ id }) => id)).toContain(droplet.id);
  });

  it('keeps its walls in a convergence study, and is not judged by a check that lacks them', async () => {
    const { rows, state } = await run(`converge ${droplet.id}`);
    expect(relativeError(rows.at(-1).energy, 0.017383266299)).toBeLessThan(1e-8);
    expect([state.id, state.grid]).toEqual([droplet.id, rows.at(-1).grid]);
    expect((await cli(wordsOf(`verify ${droplet.id}`, []), { cwd })).stderr).toContain('ritzscape converge');
  });
});

it("gives a wall of no energy the neutral wall's states", async () => {
  const keys = { lengths: [1, 0.5], epsilon: 0.04, mass: -0.5, runs: 8, refine: { grid: [72, 36] } };
  const neutral = await explore({ ...keys, boundary: 'periodic,no-flux' });
  const real = await explore({ ...keys, walls: { y: { energy: '0' } } });
  expect(relativeError(real.states[0].energy, neutral.states[0].energy)).toBeLessThan(1e-8);
});

it('has the half interface of a held wall', async () => {
  const { states } = await explore({
    dim: 1,
    epsilon: 0.03,
    mass: 'free',
    runs: 4,
    walls: { 'x-': { value: { u: 0 } } },
  });
  expect(states.filter(({ stability }) => stability === 'minimizer')).toHaveLength(1);
  expect(relativeError(states[0].energy, (Math.SQRT2 * 0.03) / 3)).toBeLessThan(1e-7);
});

describe('an arc in a disc', async () => {
  const keys = { epsilon: 0.05, mass: 0.3, runs: 3, starts: 'random' };
  const disc = await explore({ ...keys, shape: 'disc', radius: 0.5, walls: { rim: { contactAngle: 75 } } });
  const [arc] = disc.states;

  it('is one stable entry, however it is turned', () => {
    expect(disc.states.map(({ stability, hits }) => [stability, hits])).toEqual([['minimizer', 3]]);
  });

  it('is the same inside a formula, within its stated error', async () => {
    const inside = '0.25 - (x - 0.56)^2 - (y - 0.53)^2';
    const { states } = await explore({ ...keys, lengths: [1.1, 1.1], inside, walls: { rim: { contactAngle: 75 } } });
    expect(states).toHaveLength(1);
    expect(Math.abs(states[0].energy - arc.energy)).toBeLessThan(states[0].energyError);
    expect(states[0].energyError / arc.energy).toBeLessThan(5e-3);
  });

  it.each(['nan', '0'])('is read from a file that has %s outside, and is turned', async (filler) => {
    await run(`export ${arc.id} --out arc.npy`);
    python(`
u = np.rot90(np.load('arc.npy')).copy()
x = (np.arange(len(u)) + 0.5) / len(u) - 0.5
u[np.hypot(*np.meshgrid(x, x)) > 0.5] = float('${filler}')
np.save('masked.npy', u)`);
    const { state } = await run(
      'import masked.npy --epsilon 0.05 --mass 0.3 --shape disc --radius 0.5 --contact-angle rim=75',
    );
    expect(state.id).toBe(arc.id);
  });

  it('is the same over NATS, from its campaign file', async () => {
    const cluster = await startCluster(sharedPostgres);
    await cluster.startWorker();
    const file = JSON.parse(JSON.stringify(campaignFile(disc.campaign)));
    const { states } = await finish(cluster.client, (await cluster.client.launch(file)).id);
    expect(essence(states)).toEqual(essence(disc.states));
    await cluster.expectNothingLeft();
  });
});

describe('a free field between walls', () => {
  const LINE = { dim: 1, epsilon: 0.05, mass: 'free', runs: 8 };
  const stable = ({ states }) => states.filter(({ stability }) => stability !== 'saddle');

  it('is named for the one phase that it keeps to', async () => {
    const found = stable(await explore({ ...LINE, walls: { x: { energy: '-0.02*u' } } }));
    expect(found.map(({ name }) => name)).toEqual(
      ['phase +1', 'phase -1'].map((phase) => `${phase}, with a boundary layer on x- and x+`),
    );
  });

  it('has one kink, wherever that lies', async () => {
    const found = stable(await explore({ ...LINE, walls: { 'x-': { value: { u: -1 } }, 'x+': { value: { u: 1 } } } }));
    expect(found.map(({ stability }) => stability)).toEqual(['marginal']);
    expect(relativeError(found[0].energy, (0.05 * 2 * Math.SQRT2) / 3)).toBeLessThan(1e-6);
  });
});

it('takes no slide along a round rim, inside a formula, for an instability', async () => {
  const { states } = await explore({ dim: 2, epsilon: 0.05, mass: 0, inside: '0.16-(x-0.5)^2-(y-0.5)^2', runs: 3 });
  expect(states.map(({ stability }) => stability)).toEqual(['marginal']);
});

it('refuses held values that jump at a corner', async () => {
  const line = 'explore --dim 2 --epsilon 0.08 --wall-value x:u=1 --wall-value y:u=-1';
  expect((await cli(wordsOf(line, []), { cwd })).stderr).toContain('such a jump has infinite energy');
});
