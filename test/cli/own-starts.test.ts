import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { provenance } from '../../services/coordinator/answering/overviews.ts';
import { Coordinator } from '../../services/coordinator/coordinator.ts';
import { encodeNpy } from '../../services/formats/npy.ts';
import { encodeVti } from '../../services/formats/vti.ts';
import { InputError } from '../../services/index.ts';
import { campaignFile } from '../../services/input/campaign-file.ts';
import { LocalQueue } from '../../services/queue/local.ts';
import { emptyDatabase, finish } from '../support/catalog.ts';
import { cli, cliJson } from '../support/in-process.ts';
import { drawn } from '../support/patterns.ts';
import { scratchFolder } from '../support/processes.ts';
import { serveEmptyCatalog } from '../support/served.ts';

const { coordinator, server, client } = await serveEmptyCatalog(1);

// A droplet and a stripe are both stable here.
const PROBLEM = { dim: 2, epsilon: 0.03, mass: -0.4, method: 'grid', starts: 'random', runs: 2, seed: 1 };
const EXPLORE = `explore --dim 2 --epsilon 0.03 --mass -0.4 --method grid --starts random --runs 2 --seed 1 --server ${server.address}`;

const disc = (side, perUnit) =>
  drawn([side, side], (x, y) => Math.tanh((0.3 - Math.hypot(x / side - 0.5, y / side - 0.5)) / 0.042), { perUnit });
const cwd = scratchFolder();
const save = (name, contents) => writeFileSync(join(cwd, name), contents);
const droplet = disc(1, 48);
save('droplet.npy', encodeNpy(droplet));
save('m=0.npy', encodeNpy(drawn([1, 1], (x) => Math.tanh((0.25 - Math.abs(x - 0.5)) / 0.042), { perUnit: 40 })));
save('large.vti', encodeVti(disc(2, 20), ['u']));
save('fraction.npy', encodeNpy({ ...droplet, values: droplet.values.map((value) => (value + 1) / 2) }));
save('line.npy', encodeNpy(drawn([1], (x) => Math.cos(2 * Math.PI * x), { perUnit: 32 })));

const launched = await cli(`${EXPLORE} --start droplet.npy --start m=0.npy --start large.vti --json`, { cwd });
const first = await finish(client, JSON.parse(launched.stdout || `"${launched.stderr}"`).campaign.id);
const nameOf = ({ states }, { stateId }) => states.find(({ id }) => id === stateId).name;

describe('a start of your own', () => {
  it('is one more run, after the others, and ends in the basin that it lies in', async () => {
    expect(first.runs.map((run) => [run.origin, run.ownStart, nameOf(first, run)])).toEqual([
      ['random', undefined, expect.any(String)],
      ['random', undefined, expect.any(String)],
      ['imported', 'droplet.npy', 'droplet, phase +1'],
      ['imported', 'm=0.npy', 'stripe normal to [1 0]'],
      ['imported', 'large.vti', 'droplet, phase +1'],
    ]);
    expect(await client.coverage(first.campaign.id)).toMatchObject([{ runs: 2 }]);
    const initial = await coordinator.views.runField(first.runs[2].id, 'initial', 64);
    expect(initial.values).toEqual(droplet.values);
  });

  it('says how its mean and its box are changed, at once and on its run', () => {
    for (const [index, warning] of [
      [3, /Its mean is -?0(\.\d+|e-\d+)?, so a constant is added to bring it to the mass of -0\.4\./],
      [4, /Its box is 2×2, so it is stretched to the problem's 1×1\./],
    ]) {
      expect(launched.stderr).toMatch(warning);
      expect(first.runs[index].warnings.join()).toMatch(warning);
    }
  });

  it('is named by the file that repeats its campaign, which fails without it', async () => {
    const { id } = first.campaign;
    expect(await provenance(coordinator.reader, first.runs[2].stateId)).toMatchObject({
      command: `ritzscape explore ${id}.json`,
      needs: ['droplet.npy', 'm=0.npy', 'large.vti'],
    });
    mkdirSync(join(cwd, 'elsewhere'));
    for (const path of [`${id}.json`, `elsewhere/${id}.json`]) save(path, JSON.stringify(campaignFile(first.campaign)));
    const again = await cliJson(`explore ${id}.json --server ${server.address}`, { cwd });
    expect(again.campaign.scope).toEqual(first.campaign.scope);
    const { code, stderr } = await cli(`explore elsewhere/${id}.json --server ${server.address}`, { cwd });
    expect([code, stderr]).toEqual([2, expect.stringContaining('Cannot read elsewhere/droplet.npy')]);
  });

  it('is not repeated by extend', async () => {
    const { runs } = await finish(client, (await client.extend(first.campaign.id, { runs: 1 })).id);
    expect(runs.map(({ origin }) => origin)).toEqual([...first.runs.map(({ origin }) => origin), 'random']);
  });

  it('is refused with advice that works', async () => {
    const { code, stderr } = await cli(`${EXPLORE} --start fraction.npy`, { cwd });
    expect([code, stderr]).toEqual([
      2,
      expect.stringMatching(/Cannot start from fraction\.npy.*To start from it as it stands/s),
    ]);
    const [advice] = /--phases 0,1/.exec(stderr);
    const { campaign } = await cliJson(`${EXPLORE} --start fraction.npy ${advice}`, { cwd });
    expect(campaign.scope.ownStarts).toMatchObject([{ source: { file: 'fraction.npy', phases: [0, 1] } }]);
    expect((await finish(client, campaign.id)).runs[2].stateId).toBe(first.runs[2].stateId);
  });

  it('is sent to a campaign file, if another start is in another variable', async () => {
    const refusalWith = async (flags) =>
      (await cli(`${EXPLORE} --start droplet.npy --start fraction.npy${flags}`, { cwd })).stderr;
    const [advice] = /start: \[.*\]/.exec(await refusalWith(''));
    expect(await refusalWith(' --phases 0,1')).toContain(advice);
    save('both.yaml', advice.replace('a.npy', 'droplet.npy').replace('b.npy', 'fraction.npy'));
    const { campaign } = await cliJson(`${EXPLORE} both.yaml`, { cwd });
    const { runs } = await finish(client, campaign.id);
    expect(runs.slice(2).map(({ stateId }) => stateId)).toEqual([first.runs[2].stateId, first.runs[2].stateId]);
  });

  it.each([
    ['--start u=tanh(z)', /no position z in 2D/],
    ['--start random', /Did you mean --starts random/],
    ['--start line.npy', /Its shape is \(32\), and the problem is in 2D/],
    ['--frame last', /--frame says how to read the file of a --start/],
    ['--start droplet.npy --method network', /relaxed on a grid/],
  ])('refuses %s', async (flags, message) => {
    const { code, stderr } = await cli(`${EXPLORE} ${flags}`, { cwd });
    expect([code, stderr]).toEqual([2, expect.stringMatching(message)]);
  });
});

describe('a coordinator', () => {
  const ownStarts = [{ name: 'disc', field: droplet }];

  it.each([
    [{ start: '/data/u.npy' }, [], /only "ritzscape explore" reads/],
    [{}, [...ownStarts, ...ownStarts], /Two starts are named disc/],
    [{ dim: 1 }, ownStarts, /Cannot start from disc\. Its shape is \(48, 48\)/],
    [{}, [{ name: 'big', field: { ...droplet, values: droplet.values.map((value) => 50 * value) } }], /Rescale it/],
  ])('refuses %j with a start that does not suit', async (keys, starts, message) => {
    const error = await client.launch({ ...PROBLEM, ...keys }, { ownStarts: starts }).catch((each) => each);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toMatch(message);
  });

  it('joins a launch under one key only if the fields are the same', async () => {
    const mirrored = [{ name: 'disc', field: { ...droplet, values: droplet.values.toReversed() } }];
    const ids = [];
    for (const starts of [ownStarts, ownStarts, mirrored])
      ids.push((await finish(client, (await client.launch(PROBLEM, { key: 'k', ownStarts: starts })).id)).campaign.id);
    expect(ids.map((id) => ids.indexOf(id))).toEqual([0, 0, 2]);
  });

  it('runs it once at each point of a sweep, even after a cancel, a dump and a restore', async () => {
    const { id } = await coordinator.launch({ ...PROBLEM, mass: [-0.4, -0.38], runs: 6 }, { ownStarts });
    expect(await coordinator.cancel(id)).toMatchObject({ status: 'cancelled', runs: { total: 12 } });
    const other = await Coordinator.start(await emptyDatabase(), new LocalQueue(1));
    try {
      await other.restore(client.dump());
      const resumed = await finish(other, (await other.resume(id)).id);
      const own = resumed.runs.filter(({ ownStart }) => ownStart === 'disc');
      expect(own.map((run) => nameOf(resumed, run))).toEqual(['droplet, phase +1', 'droplet, phase +1']);
      expect(new Set(own.map(({ problemId }) => problemId)).size).toBe(2);
    } finally {
      await other.close();
    }
  });
});
