import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, describe, expect, it } from 'vitest';
import { serveDashboard } from '../../services/api/http/dashboard.ts';
import { measureOlderFields } from '../../services/coordinator/older-extents.ts';
import { componentsOf, joined } from '../../services/field/components.ts';
import { differenceNorms, meanOf, rangeOf } from '../../services/field/statistics.ts';
import { openNpy } from '../../services/formats/npy.ts';
import { openNpz } from '../../services/formats/npz.ts';
import { SILENT_LOG } from '../../services/model/log.ts';
import { finish } from '../support/catalog.ts';
import { cli, cliJson } from '../support/in-process.ts';
import { scratchFolder } from '../support/processes.ts';
import { serveEmptyCatalog } from '../support/served.ts';
import { PYTHON } from '../support/system-packages.ts';

const cwd = scratchFolder();
const { database, coordinator, server, client } = await serveEmptyCatalog(1);
const http = await serveDashboard(coordinator, { host: '127.0.0.1', port: 0 }, SILENT_LOG);
afterAll(() => http.close());

const wordsOf = (text, more) => [...text.split(' '), ...more, '--server', server.address];
const run = (text, ...more) => cliJson(wordsOf(text, more), { cwd });
const refusal = async (text, ...more) => {
  const { code, stderr } = await cli(wordsOf(text, more), { cwd });
  expect(code, stderr).toBe(2);
  return stderr;
};
const python = (script) => execFileSync(PYTHON, ['-c', `import json, numpy as np\n${script}`], { cwd }).toString();
const fetched = async (path) => Buffer.from(await (await fetch(`${http.url}/api/v1${path}`)).arrayBuffer());

// The name of a parameter is also that of a column of the list of states.
const ENERGY = 'area/2*(grad2(a) + grad2(b) + grad2(c)) + a^2*(1 - a)^2 + 1.5*b^2*(1 - b)^2 + 0.8*c^2*(1 - c)^2';
const FLUIDS = { energy: ENERGY, define: { c: '1 - a - b' }, parameters: { area: 0.004 } };
const FLAGS = ['--energy', ENERGY, '--define', 'c=1-a-b', '--set', 'area=0.004', '--field', 'a', '--field', 'b'];
const BOX = { lengths: [1.25, 1], boundary: ['no-flux', 'periodic'] };
const PROBLEM = { ...FLUIDS, ...BOX, fields: { a: 0.25, b: 0.15 } };
writeFileSync(join(cwd, 'fluids.yaml'), JSON.stringify(PROBLEM));

python(`
x, y = np.meshgrid((np.arange(40) + 0.5) / 32, np.arange(32) / 32, indexing='ij')
spot = lambda cx, r: (1 + np.tanh((r - np.hypot(x - cx, y - 0.5)) / 0.06)) / 2
np.savez('drawn.npz', oil=spot(0, 0.44), water=spot(1.25, 0.34))`);
const first = await run('import drawn.npz --problem fluids.yaml --array a=oil --array b=water');
const { state } = first;
const stored = await client.field(state.id);
const [a, b] = componentsOf(stored);

describe('a state of two fields', () => {
  it('has the mean, range and chemical potential of each, in the same words over gRPC', async () => {
    expect(first).toMatchObject({ isNew: true, input: { wasSteady: false }, state: { stability: expect.any(String) } });
    expect(state.fields).toEqual({ a: { mean: 0.25, ...rangeOf(a.values) }, b: { mean: 0.15, ...rangeOf(b.values) } });
    // Each is the mean of the density's slope in that field.
    const slope = (u) => 2 * u * (1 - u) * (1 - 2 * u);
    const ofLast = 0.8 * meanOf(a.values.map((value, at) => slope(1 - value - b.values[at])));
    expect(state.chemicalPotentials).toEqual({
      a: expect.closeTo(meanOf(a.values.map(slope)) - ofLast, 9),
      b: expect.closeTo(1.5 * meanOf(b.values.map(slope)) - ofLast, 9),
    });
    expect(await client.state(state.id)).toEqual(await coordinator.state(state.id));
  });

  it('travels whole with its names, or one field at a time, on any grid', async () => {
    expect(stored).toMatchObject({ names: ['a', 'b'], walls: [true, false] });
    const [all, one] = [await client.field(state.id, [50, 36]), await client.field(state.id, [50, 36], undefined, 'b')];
    expect(one).toEqual({ ...componentsOf(all)[1], names: undefined });
    expect(meanOf(one.values)).toBeCloseTo(0.15, 9);
    await expect(client.field(state.id, [], undefined, 'c')).rejects.toThrow('no field named "c". It has a and b.');

    const point = [(0.5 * 1.25) / stored.shape[0], 0];
    const corner = [a, b].map(({ values }) => expect.closeTo(values[0], 9));
    expect(await client.evaluate(state.id, point)).toEqual(corner);
    expect(await client.evaluate(state.id, point, undefined, 'b')).toEqual([corner[1]]);

    const path = `/states/${state.id}/field`;
    const arraysIn = ({ arrays }) => arrays.map(({ name, shape, read }) => [name, shape, read()]);
    expect(arraysIn(openNpy(await fetched(`${path}.npy?shape=50,36`)))).toEqual([['', [2, 50, 36], all.values]]);
    expect(arraysIn(openNpy(await fetched(`${path}.npy?shape=50,36&field=b`)))).toEqual([['', [50, 36], one.values]]);
    expect(arraysIn(openNpz(await fetched(`${path}.npz`)))).toEqual([
      ['a', stored.shape, a.values],
      ['b', stored.shape, b.values],
    ]);
  });

  it('is found again from fields that a caller names in another order, and not from unnamed ones', async () => {
    const swapped = { ...joined([b, a]), names: ['b', 'a'] };
    const [nearest] = await client.nearest(swapped);
    expect(nearest).toMatchObject({ state: { id: state.id }, distance: expect.closeTo(0, 6) });
    const options = { ...FLUIDS, fields: { a: 'conserved', b: 'conserved' } };
    const { runs } = await finish(coordinator, (await client.import(swapped, options)).id);
    expect(runs).toMatchObject([{ stateId: state.id, input: { wasSteady: true } }]);
    await expect(client.import({ ...a, names: undefined }, options)).rejects.toThrow('the problem has a and b');
  });

  it('exports files in which NumPy and VTK find each field under its name', async () => {
    for (const name of ['both.npz', 'both.vti', 'both.csv', 'b.npy --field b', 'both.svg', 'b.svg --field b'])
      await run(`export ${state.id} --out ${name}`);
    await run('export --out states.csv');
    const seen = python(`
import csv, zipfile
from vtkmodules.vtkIOXML import vtkXMLImageDataReader
from vtkmodules.util.numpy_support import vtk_to_numpy
both, reader = np.load('both.npz'), vtkXMLImageDataReader()
reader.SetFileName('both.vti')
reader.Update()
points, table = reader.GetOutput().GetPointData(), np.genfromtxt('both.csv', delimiter=',', names=True)
print(json.dumps({
    'names': both.files, 'damaged': zipfile.ZipFile('both.npz').testzip(), 'columns': table.dtype.names,
    'means': [both[name].mean() for name in 'ab'], 'shape': both['a'].shape,
    'agree': [bool((vtk_to_numpy(points.GetArray(name)) == both[name].ravel('F')).all() and (table[name] == both[name].ravel()).all()) for name in 'ab'],
    'lone': bool((np.load('b.npy') == both['b']).all()), 'row': next(csv.DictReader(open('states.csv'))),
}))`);
    expect(JSON.parse(seen)).toMatchObject({
      ...{ names: ['a', 'b'], damaged: null, columns: ['x', 'y', 'a', 'b'], shape: stored.shape },
      ...{ means: [0.25, 0.15].map((mean) => expect.closeTo(mean, 12)), agree: [true, true], lone: true },
      row: {
        area: String(state.topology.area),
        'parameters.area': '0.004',
        'fields.b.mean': '0.15',
        formula: state.problem.energy,
      },
    });
    expect(await refusal(`export ${state.id} --out both.npy`)).toMatch(
      /End the name with .npz, or choose one with --field a/,
    );
  });

  it.each(['both.npz', 'both.vti', 'both.csv'])(
    'comes back from %s with its means, its box and its walls',
    async (file) => {
      expect(await run(`import ${file}`, ...FLAGS)).toMatchObject({
        isNew: false,
        state: { id: state.id },
        input: { wasSteady: true, energy: expect.closeTo(state.energy, 10) },
      });
    },
  );

  it('starts a campaign from its file', async () => {
    const { campaign } = await run('explore fluids.yaml --start both.npz --runs 1 --method grid --seed 1');
    const { runs } = await finish(coordinator, campaign.id);
    expect(runs.filter(({ ownStart }) => ownStart)).toMatchObject([{ input: { wasSteady: true } }]);
    expect(campaign.scope.ownStarts).toEqual([{ name: 'both.npz', source: { file: 'both.npz' } }]);
  });
});

describe('a free field', async () => {
  const KEYS = '--epsilon 0.1 --mass free';
  python(`np.save('wave.npy', 0.93 * np.tanh(np.cos(2 * np.pi * np.arange(64) / 64) / 0.7))`);
  const drawn = await run(`import wave.npy ${KEYS}`);

  it('stays on a saddle, and goes by the letter in its formula', async () => {
    expect(drawn.state).toMatchObject({
      stability: 'saddle',
      morseIndex: 1,
      fields: { u: { mean: expect.closeTo(0, 8) } },
    });
    await run(`export ${drawn.state.id} --out saddle.npz`);
    expect(openNpz(readFileSync(join(cwd, 'saddle.npz'))).arrays.map(({ name }) => name)).toEqual(['u']);
    const again = await run(`import saddle.npz ${KEYS}`);
    expect(again).toMatchObject({ isNew: false, state: { id: drawn.state.id }, warnings: [] });
  });

  it('flows to a phase from a field that leans towards it', async () => {
    python(`np.save('leaning.npy', 0.3 + 0.5 * np.cos(2 * np.pi * np.arange(64) / 64))`);
    const { state: phase } = await run(`import leaning.npy ${KEYS}`);
    const { values } = await client.field(phase.id);
    expect(
      differenceNorms(
        values.map(Math.abs),
        values.map(() => 1),
      ).max,
    ).toBeLessThan(1e-6);
    expect(Math.abs(phase.fields.u.mean)).toBeCloseTo(1, 6);
  });
});

it('measures the fields of states that were stored without their ranges', async () => {
  const before = (await coordinator.states({})).items;
  await database.queries.execute(`update states set summary = summary - 'extents'`);
  expect((await coordinator.state(state.id)).fields).toEqual({});
  await measureOlderFields(database, SILENT_LOG);
  expect((await coordinator.states({})).items).toEqual(before);
});
