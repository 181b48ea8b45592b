import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { decode } from 'fast-png';
import { expect, it } from 'vitest';
import { Coordinator } from '../../services/coordinator/coordinator.ts';
import { LocalQueue } from '../../services/queue/local.ts';
import { emptyDatabase, finish } from '../support/catalog.ts';
import { cli } from '../support/in-process.ts';
import { COPOLYMER, drawn, twoGrains } from '../support/patterns.ts';
import { scratchFolder } from '../support/processes.ts';
import { serveEmptyCatalog } from '../support/served.ts';

const { database, coordinator, server, client } = await serveEmptyCatalog(1);

const imported = async (field, problem) => finish(client, (await client.import(field, { ...problem, asIs: true })).id);
const stripes = drawn([16, 8], (x) => 0.7 * Math.cos((Math.PI * x) / 2), { perUnit: 3 });
const grains = await imported(twoGrains(), COPOLYMER);
const [state] = grains.states;
const [layers] = (await imported(stripes, { ...COPOLYMER, mass: 0 })).states;
const [plain] = (
  await imported(
    drawn([1], (x) => Math.cos(2 * Math.PI * x), { perUnit: 64 }),
    { epsilon: 0.04 },
  )
).states;

it('counts defects where that has a meaning, alike in JSON and over gRPC', async () => {
  expect(state).toMatchObject({ name: 'hexagonal lattice of 44 droplets, 4 defects, phase -1', defects: 4 });
  expect(layers).toMatchObject({
    name: '4 stripes normal to [1 0]',
    defects: 0,
    pattern: { kind: 'layers', marks: [] },
  });
  expect(JSON.stringify(plain)).not.toMatch(/defects|pattern/);
  for (const each of [state, layers]) expect(each).toEqual(await coordinator.state(each.id));
});

it('gives them in the terminal and in the last column of the CSV', async () => {
  const cwd = scratchFolder();
  const run = (words) => cli(`${words} --server ${server.address}`, { cwd });
  expect((await run(`show ${state.id}`)).stdout).toMatch(
    /Defects +4: fewer than six neighbours \(2\), more than six neighbours \(2\)/,
  );
  await run('export --out states.csv');
  const lines = readFileSync(join(cwd, 'states.csv'), 'utf8').trim().split(/\r?\n/);
  const lastOf = (first) =>
    lines
      .find((line) => line.startsWith(first))
      .split(',')
      .at(-1);
  expect(['id', state.id, layers.id, plain.id].map(lastOf)).toEqual(['defects', '4', '0', '']);
});

it("marks the middles of droplets, on the state's picture and as its run had it", async () => {
  const [run] = grains.runs;
  const pictures = [
    [(await coordinator.pictures.of(state.id, 280)).png, await coordinator.field(state.id)],
    [
      await coordinator.views.runPicture(run.id, 'refined', 512, 280),
      await coordinator.views.runField(run.id, 'refined', 512),
    ],
  ];
  for (const [png, { shape, values }] of pictures) {
    const { data, width, height } = decode(png);
    const under = [...Array(width * height).keys()]
      .filter((pixel) => data[4 * pixel + 2] < 18)
      .map((pixel) => [(pixel % width) / width, 1 - (Math.floor(pixel / width) + 1) / height])
      .map(
        ([x, y]) =>
          values[(Math.floor(x * shape[0] + 0.5) % shape[0]) * shape[1] + (Math.floor(y * shape[1] + 0.5) % shape[1])],
      );
    expect(under.length).toBeGreaterThan(100);
    // The field's mean is 0.3, and a mark beside a droplet would lie on more.
    expect(under.reduce((sum, value) => sum + value) / under.length).toBeLessThan(-0.1);
  }
});

it("counts the defects of an earlier release's states, and keeps their names, on opening or restoring", async () => {
  await database.queries.execute(`
    update states set is_pattern_read = false, summary = summary - 'pattern',
      shape = case when id = '${state.id}' then '44 droplets, phase -1' else shape end`);
  expect((await coordinator.state(state.id)).defects).toBeUndefined();
  const restored = await Coordinator.start(await emptyDatabase(), new LocalQueue(1));
  await restored.restore(coordinator.dump());
  const reopened = await Coordinator.start({ ...database, close: async () => {} }, new LocalQueue(1));
  try {
    for (const catalog of [restored, reopened])
      for (const each of [{ ...state, name: '44 droplets, phase -1' }, layers, plain])
        expect(await catalog.state(each.id)).toEqual(each);
  } finally {
    await Promise.all([restored.close(), reopened.close()]);
  }
});
