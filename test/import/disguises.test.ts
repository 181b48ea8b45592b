// A known state, saved in every way, is that state or a refusal.

import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { afterAll, expect, it } from 'vitest';
import { Coordinator } from '../../services/coordinator/coordinator.ts';
import { stridesOf } from '../../services/field/indexing.ts';
import { align } from '../../services/field/symmetry.ts';
import { encodeCsv } from '../../services/formats/csv.ts';
import { encodeNpy } from '../../services/formats/npy.ts';
import { encodeVti } from '../../services/formats/vti.ts';
import { checkOtherEnds } from '../../services/intake/other-ends.ts';
import { planImport } from '../../services/intake/plan-import.ts';
import { readField } from '../../services/intake/reading/read-field.ts';
import { InputError } from '../../services/model/errors.ts';
import { packageRoot } from '../../services/model/package.ts';
import { massOf } from '../../services/model/problem.ts';
import { problemFrom } from '../../services/model/problem-json.ts';
import { LocalQueue } from '../../services/queue/local.ts';
import { emptyDatabase, finish } from '../support/catalog.ts';
import { scratchFolder } from '../support/processes.ts';
import { phasesOf, problemOf } from '../support/shapes.ts';
import { PYTHON } from '../support/system-packages.ts';
import { gridOf, pointsOf } from './support.ts';

const catalog = await Coordinator.start(await emptyDatabase(), new LocalQueue(1));
afterAll(() => catalog.close());

async function identify(contents, given) {
  const reading = await readField(Buffer.from(contents), given);
  const options = { ...given, ...reading.settled };
  const { field, lengthsSlack } = reading;
  const listProblems = async () => (await catalog.problems()).items.map(({ problem }) => problemFrom(problem));
  await checkOtherEnds(reading, planImport(field, { ...options, lengthsSlack }), options, listProblems);
  const { states, runs } = await finish(catalog, (await catalog.import(field, { ...options, lengthsSlack })).id);
  return { id: states[0].id, input: runs[0].input };
}

async function known(problem, height, more = {}) {
  const options = { epsilon: problem.energy.parameters.epsilon, ...more };
  const { id } = await catalog.import(phasesOf(problem, height), { ...options, mass: massOf(problem), asIs: true });
  const [state] = (await finish(catalog, id)).states;
  return { state, options, field: await catalog.field(state.id) };
}

const wave = (x) => Math.cos(2 * Math.PI * x);
const STATES = [
  await known(problemOf(2, 0.04, 0.4567891, [1.5, 1]), (x, y) => 6 * Math.hypot(1.5 * (x - 0.5), y - 0.5)),
  await known(problemOf(2, 0.25, -0.2, [2 * Math.PI, 4]), wave),
  await known(problemOf(1, 0.9, 0.25, [Math.sqrt(1500)]), wave),
  await known(problemOf(2, 0.13, 0, [1, 0.7]), wave),
  await known(problemOf(1, 0.04, 0.1, [1]), (x) => wave(3 * x), { functional: 'ohta-kawasaki', sigma: 30 }),
];

it('asks about the ends of a stored array when only the less likely guess gives a known problem', async () => {
  const values = Float64Array.from({ length: 129 }, (_, at) =>
    Math.tanh((Math.abs(at / 128 - 0.5) - 0.175) / (0.01 * Math.SQRT2)),
  );
  const send = async (more) => {
    const { id } = await catalog.import({ shape: [129], lengths: [1], values }, { epsilon: 0.01, stored: {}, ...more });
    return (await finish(catalog, id)).states[0];
  };
  const without = await send({ endpoint: false });
  await expect(send()).rejects.toThrow('Read without them, it belongs to a problem in the catalog');
  expect((await send({ endpoint: true })).problemId).not.toBe(without.problemId);
});

it('has states that differ in kind, none of them uniform', () => {
  expect(STATES.map(({ state }) => state.morphology)).toEqual(['droplet', ...Array(4).fill('lamellar')]);
});

const printers = { exact: String, long: (value) => value.toPrecision(9), short: (value) => value.toPrecision(6) };

function legacyVtk({ shape, values }, spacings, print) {
  const padded = (list, fill) => [...list, fill, fill].slice(0, 3).join(' ');
  const strides = stridesOf(shape);
  const body = pointsOf(shape, (...at) => [values[at.reduce((sum, index, axis) => sum + index * strides[axis], 0)]], {
    print,
  });
  const grid = `DIMENSIONS ${padded(shape, 1)}\nORIGIN 0 0 0\nSPACING ${padded(spacings.map(print), 1)}`;
  return `# vtk DataFile Version 3.0\nu\nASCII\nDATASET STRUCTURED_POINTS\n${grid}\nPOINT_DATA ${values.length}\nSCALARS u double\nLOOKUP_TABLE default\n${body}`;
}

function table({ shape, values }, spacings, { print, origin, order, isHeaded, extras }) {
  const strides = stridesOf(shape);
  const axes = shape.map((_, axis) => ['xy'[axis], (at) => (at[axis] + origin) * spacings[axis]]);
  const offsetOf = (at) => at.reduce((sum, index, axis) => sum + index * strides[axis], 0);
  const others = [
    ['u', (at) => values[offsetOf(at)]],
    ...[
      ['z', () => 0],
      ['id', offsetOf],
    ].slice(0, extras),
  ];
  const columns = order.map((place) => [...axes, ...others][place]).filter(Boolean);
  // With no headings, only their order can say which coordinate is x.
  const inOrder = columns.map((column) =>
    axes.includes(column) && !isHeaded ? axes[columns.filter((each) => axes.includes(each)).indexOf(column)] : column,
  );
  const heading = isHeaded ? inOrder.map(([name]) => name).join() : '';
  return pointsOf(shape, (...at) => inOrder.map(([, cellAt]) => cellAt(at)), { heading, print });
}

const disguises = fc.record({
  which: fc.integer({ min: 0, max: STATES.length - 1 }),
  format: fc.constantFrom('table', 'table', 'npy', 'single', 'vtk', 'matrix'),
  phases: fc.constantFrom(
    [-1, 1],
    [-1, 1],
    [0, 1],
    [0.3, 0.7],
    [-0.5, 0.5],
    [-0.9, 0.9],
    [0, 255],
    [0.137, 0.912],
    [-1.1, 1.1],
  ),
  shift: fc.oneof(
    fc.constant([0, 0]),
    fc.array(
      fc.integer({ min: 0, max: 999 }).map((each) => each / 1000),
      { minLength: 2, maxLength: 2 },
    ),
  ),
  cells: fc.constantFrom([64, 48], [60, 40], [63, 41], [80, 50], [75, 45]),
  extra: fc.constantFrom(0, 1),
  digits: fc.constantFrom(...Object.keys(printers)),
  origin: fc.constantFrom(0, 0.5, -7),
  order: fc.shuffledSubarray([0, 1, 2, 3, 4], { minLength: 5 }),
  isHeaded: fc.boolean(),
  extras: fc.integer({ min: 0, max: 2 }),
});

function disguised({ which, format, phases: [low, high], shift, cells, extra, digits, ...layout }) {
  const { field, options } = STATES[which];
  const dim = field.shape.length;
  const shape = dim === 1 ? [2 * cells[0] - (cells[0] % 2)] : cells;
  const moved = align(field, { order: [...shape.keys()], flips: shape.map(() => false), negate: false, shift }, shape);
  const strides = stridesOf(shape);
  const valueAt = (...at) =>
    moved.values[at.reduce((sum, index, axis) => sum + (index % shape[axis]) * strides[axis], 0)];
  const saved = gridOf(
    shape.map((side) => side + extra),
    (...at) => low + ((high - low) * (1 + valueAt(...at))) / 2,
  );
  const spacings = shape.map((side, axis) => field.lengths[axis] / side);
  const print = printers[digits];
  const row = saved.shape.at(-1);
  const withBox = { ...options, lengths: field.lengths };
  if (format === 'table') return [table(saved, spacings, { ...layout, print }), options];
  if (format === 'vtk') return [legacyVtk(saved, spacings, print), options];
  if (format === 'matrix')
    return [Array.from(saved.values, (value, at) => print(value) + ((at + 1) % row ? ' ' : '\n')).join(''), withBox];
  return [encodeNpy(format === 'single' ? { ...saved, values: saved.values.map(Math.fround) } : saved), withBox];
}

it('is that state or a refusal under any mix of format, scaling, shift, ends and column order, and with the flags, that state', async () => {
  let recognized = 0;
  const numRuns = 100;
  const property = fc.asyncProperty(disguises, async (disguise) => {
    const [contents, options] = disguised(disguise);
    const { id } = STATES[disguise.which].state;
    const told = {};
    let outcome = await identify(contents, options).catch((error) => error);
    if (!(outcome instanceof Error)) recognized++;
    for (const [flag, answer] of [
      ['--no-endpoint', { endpoint: disguise.extra === 1 }],
      ['--phases', { phases: disguise.phases }],
      ['--no-endpoint', { endpoint: disguise.extra === 1 }],
    ]) {
      if (outcome instanceof InputError && outcome.message.includes(flag))
        outcome = await identify(contents, { ...options, ...Object.assign(told, answer) }).catch((error) => error);
    }
    if (outcome instanceof Error) throw outcome;
    expect(outcome).toMatchObject({ id, input: { wasSteady: true } });
  });
  await fc.assert(property, { seed: 1, numRuns, endOnFailure: true });
  expect(recognized).toBeGreaterThan(numRuns / 10);
});

it.each(STATES.map((each) => [each.state.name, each]))(
  'knows every export of a %s',
  async (_, { state, field, options }) => {
    const files = [
      [encodeNpy(field), { ...options, lengths: field.lengths }],
      [encodeVti(field), options],
      [[...encodeCsv(field)].join(''), options],
    ];
    for (const file of files)
      expect(await identify(...file)).toMatchObject({ id: state.id, input: { wasSteady: true } });
  },
);

it('reads the axes and the box that NumPy, SciPy, h5py and VTK wrote, with unequal sides', async () => {
  const folder = scratchFolder();
  const lengths = [1.5, 1, 0.75];
  const field = gridOf(
    [12, 10, 8],
    (i, j, k) => wave(i / 12 + 0.1) + 0.5 * wave(j / 10 + 0.2) + 0.25 * wave(k / 8 + 0.3),
  );
  writeFileSync(join(folder, 'field.npy'), encodeNpy(field));
  execFileSync(
    PYTHON,
    ['-B', join(packageRoot, 'test/files/writers/every_format.py'), 'field.npy', String(lengths), 'out'],
    { cwd: folder },
  );
  const manifest = JSON.parse(readFileSync(join(folder, 'out/manifest.json'), 'utf8'));
  expect(new Set(manifest.map(({ file }) => file.split('.').at(-1)))).toEqual(
    new Set(['npy', 'gz', 'npz', 'mat', 'h5', 'vti', 'vtr', 'vts', 'vtk']),
  );
  for (const { file, samples } of manifest) {
    const read = (await readField(readFileSync(join(folder, 'out', file)))).field;
    expect(read, file).toMatchObject({ shape: field.shape, lengths: samples ? lengths : [] });
    expect(Math.max(...read.values.map((value, at) => Math.abs(value - field.values[at]))), file).toBeLessThan(1e-9);
  }
});
