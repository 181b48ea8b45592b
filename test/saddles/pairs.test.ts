import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { finish } from '../support/catalog.ts';
import { cli, cliJson } from '../support/in-process.ts';
import { scratchFolder } from '../support/processes.ts';
import { serveEmptyCatalog } from '../support/served.ts';
import { finishSearch } from './support.ts';

const { server, client } = await serveEmptyCatalog(2);
const at = (words) => `${words} --server ${server.address}`;

const LAYERED = { functional: 'landau-brazovskii', xi: 1, gamma: 0, tau: -0.4 };
async function imported(layers, changes = {}) {
  const values = Float64Array.from({ length: 160 }, (_, at) => 1.6 * Math.cos((2 * Math.PI * layers * at) / 160));
  const field = { shape: [160], lengths: [32 * Math.PI], values };
  return (await finish(client, (await client.import(field, { ...LAYERED, mass: 0, asIs: true, ...changes })).id))
    .states[0];
}

describe('two imported states', async () => {
  const [few, many] = [await imported(14), await imported(18)];

  it("are joined through the minimizers between them, by following path's advice", async () => {
    const [, advice] = /"ritzscape (connect .*?)"/.exec((await cli(at(`path ${few.id} ${many.id}`))).stderr);
    const { campaign, states, transitions, route } = await cliJson(at(`${advice} --patience 4`));
    const layersOf = (id) => Number.parseInt(states.find((state) => state.id === id).name, 10);
    expect(route.transitions.map(({ ends }) => layersOf(ends[1]))).toEqual([15, 16, 17, 18]);
    expect(transitions.length).toBeGreaterThanOrEqual(4);
    expect(campaign.scope.goal).toMatchObject({ ends: [few.id, many.id], patience: 4 });
    expect(route).toEqual(await cliJson(at(`path ${few.id} ${many.id}`)));
    expect(route.searches).toBeGreaterThanOrEqual(4);
    expect((await cli(at(`status ${campaign.id}`))).stdout).toMatch(
      /upper bound.*\nOf \d+ searches across its highest step/,
    );
  });

  it('are among the states that their problem is searched from', async () => {
    const { states } = await finishSearch(client, client.connect(few.problemId, { neighbours: 1, patience: 0 }));
    expect(states.map(({ id }) => id)).toEqual(expect.arrayContaining([few.id, many.id]));
  });

  it('are refused with how their problems differ, and a way to mend that', async () => {
    const other = await imported(16, { tau: -0.3 });
    const { code, stderr } = await cli(at(`connect ${other.id} ${few.id}`));
    expect([code, stderr]).toEqual([2, expect.stringContaining('tau is -0.3 against -0.4')]);
    const { branch } = await cliJson(at(/"ritzscape (follow .*?)"/.exec(stderr)[1]));
    expect((await client.state(branch.at(-1).stateId)).problemId).toBe(few.problemId);
    await expect(client.connect(few.id)).rejects.toThrow('Give a second');
    await expect(client.connect(few.id, { toId: few.id })).rejects.toThrow('two different states');
    await expect(client.connect(few.id, { toId: many.id, lowest: 3 })).rejects.toThrow('raise patience');
  });
});

it("exports a sweep's barriers, which fall as the uniform state nears its spinodal", async () => {
  const input = { dim: 1, epsilon: 0.02, mass: [0.6, 0.65, 0.7], runs: 3, method: 'grid', connect: true, seed: 1 };
  const { campaign, transitions } = await finishSearch(client, client.launch(input));
  const [csv, svg] = ['csv', 'svg'].map((format) => join(scratchFolder(), `barriers.${format}`));
  for (const file of [csv, svg]) await cliJson(at(`export ${campaign.id} --barriers --out ${file}`));
  const rows = readFileSync(csv, 'utf8')
    .split('\n')
    .map((line) => line.split(','))
    .filter((row) => row[3] === 'uniform');
  expect(rows.map((row) => row[2])).toEqual(['0.6', '0.65', '0.7']);
  const barriers = rows.map((row) => Number(row.at(-4)));
  expect(barriers).toEqual(transitions.map((each) => each.barriers[1]).sort((a, b) => a - b));
  expect(readFileSync(svg, 'utf8')).toMatch(/barrier, at most.*uniform → /s);
});
