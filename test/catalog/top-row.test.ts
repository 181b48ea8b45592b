import { expect, it } from 'vitest';
import { workFolder } from '../support/catalog.ts';
import { cli, cliJson } from '../support/in-process.ts';

// A metastable blend: random starts end uniform, though a droplet lies lower.
const BLEND = 'explore --functional flory-huggins --dim 2 --kappa 1 --chi 2.5 --lengths 64 --seed 1';
const DROPLETS = { 0.178: -420.1048968, 0.19: -418.882028 };
const cwd = workFolder();
const made = {};
const starred = ({ phaseDiagrams }) => phaseDiagrams[0].lowest.map(({ morphology }) => morphology);

it('says how often random starts alone reached their lowest state', async () => {
  made.sweep = await cliJson(`${BLEND} --mass 0.178,0.19 --runs 2 --starts random`, { cwd });
  expect(starred(made.sweep)).toEqual(['uniform', 'uniform']);
  made.random = await cliJson(`${BLEND} --mass 0.19 --runs 12 --starts random`, { cwd });
  const { campaign, states, coverage, lowest } = made.random;
  expect(lowest).toEqual(campaign.lowest);
  expect(lowest).toMatchObject([{ problemId: campaign.problemId, stateId: states[0].id }]);
  expect(lowest[0].reachedBy).toContainEqual({ origin: 'random', hits: 12 });
  expect(lowest[0].doubt).toBeUndefined();
  expect(coverage[0].estimatedStates).toBeGreaterThan(1);
});

it('doubts a state that one guess found, gives a command that works, and counts no guess in coverage', async () => {
  const { campaign, states, coverage } = await cliJson(`${BLEND} --mass 0.19 --runs 3`, { cwd });
  expect(states[0].energy).toBeCloseTo(DROPLETS[0.19], 4);
  expect(campaign.lowest).toMatchObject([{ stateId: states[0].id, hits: 1, doubt: 'once' }]);
  expect(coverage).toMatchObject([{ runs: 2, missedStates: 1 }]);
  const { stdout } = await cli(`status ${campaign.id}`, { cwd });
  expect(stdout).toContain(`${states[0].id}, was reached once, by 1 guess.`);
  expect(stdout).toContain('a lower state is likely');
  const [, words] = /ritzscape (deepen .*)/.exec(stdout);
  const { lowest } = await cliJson(`${words} --runs 1`, { cwd });
  expect(lowest).toMatchObject([{ stateId: states[0].id, hits: 1, idleHops: 1 }]);
  made.droplet = states[0];
});

it('tells an earlier campaign of the lower state, and withdraws its estimate', async () => {
  const { id } = made.random.campaign;
  const { coverage, lowest } = await cliJson(`status ${id}`, { cwd });
  expect(lowest[0].stateId).toBe(made.droplet.id);
  expect(coverage[0].estimatedStates).toBeUndefined();
  const { stdout } = await cli(`status ${id}`, { cwd });
  expect(stdout).toContain(`a lower stable state than this campaign found: ${made.droplet.id}`);
  expect(stdout).toContain('They missed 1 stable state');
  expect(stdout).not.toContain('of an estimated');
});

it("stars the whole catalog's lowest state in a sweep, and carries it to the neighbours", async () => {
  expect(starred(await cliJson(`status ${made.sweep.campaign.id}`, { cwd }))).toEqual(['uniform', 'droplet']);
  const { phaseDiagrams } = await cliJson(`${BLEND} --mass 0.178,0.19 --runs 1 --starts random`, { cwd });
  for (const { at, energy } of phaseDiagrams[0].lowest) expect(energy).toBeCloseTo(DROPLETS[at], 4);
  expect(starred(await cliJson(`status ${made.sweep.campaign.id}`, { cwd }))).toEqual(['droplet', 'droplet']);
});

it('pools the hits of distinct states that have one energy', async () => {
  // Between walls, layers shifted by half a period are another state.
  const layers = '--functional landau-brazovskii --xi 1 --tau -0.3 --gamma 0.1 --lengths 12.6 --boundary no-flux';
  const { states, lowest } = await cliJson(`explore ${layers} --runs 8 --starts random --seed 1`, { cwd });
  expect(states[1].energy).toBeCloseTo(states[0].energy, 8);
  expect(lowest).toMatchObject([{ ties: 1, hits: states[0].hits + states[1].hits }]);
});
