import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { resample } from '../../services/field/series.ts';
import { align } from '../../services/field/symmetry.ts';
import { encodeNpy } from '../../services/formats/npy.ts';
import { readField } from '../../services/intake/reading/read-field.ts';
import { jsonOf } from '../../services/model/problem-json.ts';
import { workFolder } from '../support/catalog.ts';
import { sharedPostgres as postgres } from '../support/cluster.ts';
import { cli, cliJson } from '../support/in-process.ts';
import { startServer } from '../support/servers.ts';
import { ball, fieldOf, phasesOf, problemOf, relax } from '../support/shapes.ts';
import { PYTHON } from '../support/system-packages.ts';

const cwd = workFolder();
const embedded = await startServer([], { cwd });
const run = (words) => cliJson(words, { cwd });
const save = (name, field) => writeFileSync(join(cwd, name), encodeNpy(field));

const BOX = problemOf(3, 0.04, 0.75, [1.5, 1, 0.75]);
save(
  'rough.npy',
  phasesOf(BOX, (x, y, z) => ball(0.503 + 1.5 * (x - 0.5), y, 0.503 + 0.75 * (z - 0.5)), [45, 31, 23]),
);
const imported = await run('import rough.npy --epsilon 0.04 --mass 0.75 --lengths 1.5,1,0.75');
const { id } = imported.state;

describe('import', () => {
  it('adds a rough field as a new state, and knows it again when moved, on an odd grid, or as text', async () => {
    expect(imported).toMatchObject({
      isNew: true,
      state: { morphology: 'droplet', stability: 'minimizer', problem: jsonOf(BOX) },
    });
    await Promise.all([run(`export ${id} --out state.npy`), run(`export ${id} --out state.csv`)]);
    const { field: stored } = await readField(readFileSync(join(cwd, 'state.npy')), { lengths: BOX.domain.lengths });
    save(
      'moved.npy',
      align(
        stored,
        { order: [0, 1, 2], flips: [true, false, false], negate: false, shift: [0.31, 0.5, 0.07] },
        [53, 37, 29],
      ),
    );
    const again = await Promise.all([
      run('import moved.npy --epsilon 0.04 --lengths 1.5,1,0.75'),
      run('import state.csv --epsilon 0.04'),
    ]);
    expect(again).toMatchObject(Array(2).fill({ isNew: false, state: { id } }));
  });

  it("judges another code's saddle where it stands, though noise would carry it off", async () => {
    const problem = problemOf(2, 0.02, 0.5);
    const twins = await relax(problem, (x, y) => -Math.cos(2 * Math.PI * (x + y)) - Math.cos(2 * Math.PI * (x - y)));
    const coarse = resample(twins.field, [61, 61]);
    const noise = fieldOf(coarse.shape, (x, y) => 1e-3 * Math.cos(2 * Math.PI * x) + 1e-3 * Math.sin(2 * Math.PI * y));
    save('saddle.npy', { ...coarse, values: coarse.values.map((value, at) => Math.fround(value + noise.values[at])) });
    const { state } = await run('import saddle.npy --epsilon 0.02');
    expect(state).toMatchObject({ name: '2 droplets, phase -1', stability: 'saddle', problem: { mass: 0.5 } });
    expect(await run(`verify ${state.id}`)).toMatchObject({ cameBack: false, agrees: true });
  });
});

it('writes files that NumPy and VTK read with the right axes, in a box with unequal sides', async () => {
  await Promise.all(
    ['npy', 'vti', 'csv', 'png'].map((extension) => run(`export ${id} --out box.${extension} --shape 60,50,30`)),
  );
  await Promise.all([run('export --out catalog.csv'), run('export --out catalog.json')]);
  const script = `
import csv, json, numpy as np
from vtkmodules.vtkIOImage import vtkPNGReader
from vtkmodules.vtkIOXML import vtkXMLImageDataReader
u = np.load('box.npy')
def read(reader, name):
    reader.SetFileName(name)
    reader.Update()
    return reader.GetOutput()
image = read(vtkXMLImageDataReader(), 'box.vti')
values = image.GetPointData().GetArray('u')
table = np.loadtxt('box.csv', delimiter=',', skiprows=1)
inside = table[table[:, 3] < 0, :3]
print(json.dumps({
    'shape': u.shape, 'dimensions': image.GetDimensions(), 'spacing': image.GetSpacing(),
    'vtkAgrees': all(values.GetValue(image.ComputePointId(at)) == value for at, value in np.ndenumerate(u)),
    'csvAgrees': bool((table[:, 3] == u.ravel()).all()), 'centre': list(inside.mean(axis=0)), 'spread': list(inside.std(axis=0)),
    'picture': read(vtkPNGReader(), 'box.png').GetDimensions(),
    'catalog': [[row['name'], float(row['energy'])] for row in csv.DictReader(open('catalog.csv'))],
}))`;
  const seen = JSON.parse(execFileSync(PYTHON, ['-c', script], { cwd }));
  const { states } = JSON.parse(readFileSync(join(cwd, 'catalog.json'), 'utf8'));
  expect(seen).toEqual({
    ...{
      shape: [60, 50, 30],
      dimensions: [60, 50, 30],
      spacing: [0.025, 0.02, 0.025],
      vtkAgrees: true,
      csvAgrees: true,
    },
    centre: BOX.domain.lengths.map((length) => expect.closeTo(length / 2, 1)),
    spread: Array(3).fill(expect.closeTo(seen.spread[0], 2)),
    picture: [1200, 1200, 1],
    catalog: states.map(({ name, energy }) => [name, energy]),
  });
});

describe('an archive', async () => {
  const url = await postgres.newDatabase();
  const server = await startServer(['--database-url', url]);
  const textOf = (name) => gunzipSync(readFileSync(join(cwd, name))).toString();
  const rowsOf = (name) =>
    textOf(name)
      .split('\n')
      .slice(1, -2)
      .flatMap((line) =>
        JSON.parse(line.slice(line.indexOf(' '))).map((row) => `${line.split(' ', 1)} ${JSON.stringify(row)}`),
      )
      .sort();

  it('that is damaged restores nothing', async () => {
    const { campaign } = await run([
      'explore',
      '--preset',
      'paper-1d',
      '--mass',
      '0.5,0.6',
      '--runs',
      '3',
      '--name',
      'it\'s "é" \\ 🙂',
    ]);
    await run(`follow ${id} --along epsilon=0.04:0.041 --points 3`);
    await run(`extend ${campaign.id} --runs 1500 --detach`);
    await run(`cancel ${campaign.id}`);
    await run('dump --out first.rzs');
    const text = textOf('first.rzs');
    const damaged = {
      'not a whole': readFileSync(join(cwd, 'first.rzs')).subarray(0, -2000),
      'cut short': gzipSync(text.slice(0, -4)),
      'version 9': gzipSync(text.replace(/ \d+\n/, ' 9\n')),
    };
    for (const [message, bytes] of Object.entries(damaged)) {
      writeFileSync(join(cwd, 'damaged.rzs'), bytes);
      expect(await cli(`restore damaged.rzs --server ${server.grpc}`, { cwd })).toMatchObject({
        code: 2,
        stderr: expect.stringContaining(message),
      });
    }
    expect(await postgres.query(url, 'select id from problems')).toEqual([]);
  });

  it('keeps every row and field from embedded to Postgres and back', async () => {
    await run(`restore first.rzs --server ${server.grpc}`);
    await run(`dump --out second.rzs --server ${server.grpc}`);
    const home = join(workFolder(), '.ritzscape');
    await run(`restore second.rzs --data ${home}`);
    await run(`dump --out third.rzs --data ${home}`);
    expect(rowsOf('third.rzs')).toEqual(rowsOf('first.rzs'));
    expect(await run(`list --server ${server.grpc}`)).toEqual(await run(`list --server ${embedded.grpc}`));

    const tables = await postgres.query(
      url,
      "select tablename from pg_tables where schemaname = 'public' and tablename not in ('leadership', 'landings', 'state_pictures', 'boundaries', 'field_pieces')",
    );
    expect([...new Set(rowsOf('third.rzs').map((row) => row.split(' ', 1)[0]))]).toEqual(
      expect.arrayContaining(tables.map(({ tablename }) => tablename)),
    );
    expect(await run(`import state.csv --epsilon 0.04 --server ${server.grpc}`)).toMatchObject({
      isNew: false,
      state: { id },
    });
    expect(await run(`import state.csv --epsilon 0.039 --server ${server.grpc}`)).toMatchObject({ isNew: true });
    expect(await cli(`restore first.rzs --server ${server.grpc}`, { cwd })).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('already has'),
    });
  });
});
