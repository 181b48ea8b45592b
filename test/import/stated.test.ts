// What a file states is used, or quoted in a refusal.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import type { ReadOptions } from '../../services/intake/reading/options.ts';
import { type FileSamples, samplesIn } from '../../services/intake/reading/samples.ts';
import { scratchFolder } from '../support/processes.ts';
import { PYTHON } from '../support/system-packages.ts';

const folder = scratchFolder();
execFileSync(PYTHON, ['-B', join(import.meta.dirname, '../files/writers/statements.py')], { cwd: folder });

const valueAt = (i: number, j: number): number =>
  Math.sin((2 * Math.PI * i) / 12 + 0.3) + 0.5 * Math.cos((2 * Math.PI * j) / 10 + 1);
const rowsOf = (rows: number, columns: number, at = valueAt): number[][] =>
  Array.from({ length: rows }, (_, i) => Array.from({ length: columns }, (_, j) => at(i, j)));
const close = (numbers: number[]): unknown[] => numbers.map((number) => expect.closeTo(number, 6));
const TRANSPOSED = rowsOf(10, 12, (j, i) => valueAt(i, j));
const CONTAINERS = [
  '.npz',
  '-json.npz',
  '-pickled.npz',
  '.mat',
  '-7.3.mat',
  '.txt',
  '-attributes.h5',
  '-group.h5',
  '.vtk',
];

const load = (name: string, options: ReadOptions = {}): Promise<FileSamples> =>
  samplesIn(readFileSync(join(folder, name)), options);
const headed = (header: string, options: ReadOptions = {}, rows = rowsOf(12, 10)): Promise<FileSamples> =>
  samplesIn(Buffer.from(`# ${header}\n${rows.map((row) => row.join(' ')).join('\n')}\n`), options);

function expectField({ shape, values }: FileSamples): void {
  expect([shape, [...values]]).toEqual([[12, 10], close(rowsOf(12, 10).flat())]);
}

describe.each(CONTAINERS)('settings in %s', (ending) => {
  it.each([
    ['sides', { lengths: { value: [3, 2.25], quote: 'Lx = 3, Ly = 2.25' } }],
    ['spacings', { spacings: { value: [0.25, 0.225], quote: 'spacing = [0.25, 0.225]' } }],
  ])('give the box by its %s, and the walls', async (name, box) => {
    const samples = await load(name + ending);
    expectField(samples);
    // A VTK file always has a spacing, here 1, which may or may not be meant.
    expect(samples.stated).toMatchObject(ending === '.vtk' ? { possibleBoxes: [box] } : box);
    expect([samples.stated.walls?.value, samples.warnings]).toEqual([[false, true], []]);
  });

  it.each([
    ['angle', /angles = 120.*oblique.*rectangular/],
    ['lattice', /lattice = \[3, 0, -1.5, 2.598076\].*120°/],
    ['piece', /global_shape = \[12, 40\].*Merge/],
    ['fixed', /boundary = dirichlet.*--boundary no-flux --as-is/],
  ])('are quoted where they cannot be met: %s', async (name, message) => {
    await expect(load(name + ending)).rejects.toThrow(message);
    expect((await load(name + ending, { asIs: true })).warnings).toHaveLength(1);
  });
});

describe('the box', () => {
  it.each([
    'box size: 3 x 2.25',
    'L_x=3; L_y=9/4',
    'Lx (nm) = 3 nm, Ly (nm) = 2.25 nm',
    'Lx 3 Ly 2.25',
    'Lx Ly\n# 3 2.25',
    'Lx = 3, Lz = 2.25',
    'xmin=-1 xmax=2 ymin=0 ymax=2.25',
    'extent = [-1, 2, 0, 2.25]',
    'box = [[0, 0], [3, 2.25]]',
    'prob_lo = 0 0 0\n# prob_hi = 3 2.25 1',
    'cell = [[3, 0], [0, 2.25]]',
    'cellpar = 3 2.25 1 90 90 90',
    'Lx = 3, Ly = 2.25, dx = 0.25',
    'L = [3, 2.25], dx = 0.25, dy = 0.225',
    '{"domain": {"size": [3, 2.25]}}',
  ])('is given by %j', async (header) => {
    expect((await headed(header)).stated.lengths?.value).toEqual(close([3, 2.25]));
  });

  it.each([
    ['L = 5', { lengths: { value: [5, 5] } }],
    ['h = 0.1', { spacings: { value: [0.1, 0.1] } }],
    ['Dx = 2, Dy = 2', { spacings: { value: [2, 2] } }],
  ])('is only possible with %j', async (header, box) => {
    const { stated } = await headed(header, {}, rowsOf(12, 12));
    expect(stated).toMatchObject({ possibleBoxes: [box] });
    expect(stated.lengths ?? stated.spacings).toBeUndefined();
  });

  it.each([
    ['contradict each other', 'Lx = 1, Ly = 1, dx = 0.5'],
    ['do not show which axis of a square is x', 'Lx = 2, Ly = 1'],
  ])('is left open by settings that %s', async (_, header) => {
    expect((await headed(header, {}, rowsOf(12, 12))).stated.possibleBoxes).toHaveLength(2);
  });

  it('is not taken from another run, or from a formula', async () => {
    expect((await load('two-runs.h5', { array: 'c/u' })).stated.spacings?.value).toEqual([0.5, 0.5]);
    expect((await load('two-runs.h5', { array: 'b/u' })).stated).toEqual({});
    expect((await headed('box = 4*pi/sqrt(3)')).stated).toEqual({});
  });
});

describe('axes', () => {
  it.each<[string, ReadOptions?]>([
    ['yx.nc'],
    ['bare.nc'],
    ['time-between.nc', { frame: -1 }],
    ['stranger.nc', { frame: -1 }],
    ['labels.h5', { frame: -1 }],
    ['listed.npz', { frame: -1 }],
    ['counted.npz', { frame: -1 }],
    ['nodes.h5', { array: 'u', frame: -1 }],
    ['nodes.mat', { frame: -1 }],
    ['classic.nc', { frame: -1 }],
    ['nodes.nc'],
    ['cells.npz'],
    ['y-fastest.vtk'],
    ['shuffled.vtk'],
  ])('are put x first in %s', async (name, options) => {
    const samples = await load(name, options);
    expectField(samples);
    expect(samples.warnings).toEqual([]);
    if (samples.rulers[0]) expect(samples.rulers.map((ruler) => ruler?.spacing)).toEqual(close([0.25, 0.225]));
    if (options) await expect(load(name, { ...options, frame: undefined })).rejects.toThrow('--frame last');
  });

  it.each(['nx = 12, ny = 10', 'Lx = 3, Ly = 2.5', 'axes = yx'])('are ordered by %j', async (header) => {
    expectField(await headed(header, {}, TRANSPOSED));
  });

  it('follow --axes and --shape, with a warning if the file disagrees', async () => {
    expect((await load('yx.nc', { axes: ['y', 'x'] })).warnings).toEqual([]);
    expect(await load('yx.nc', { axes: ['x', 'y'] })).toMatchObject({
      shape: [10, 12],
      warnings: [expect.stringMatching(/\(y, x\), and --axes x,y/)],
    });
    const list = TRANSPOSED.flat().map((value) => [value]);
    await expect(headed('nx=12 ny=10', {}, list)).rejects.toThrow('--shape 10,12 --axes y,x');
    expectField(await headed('nx=12 ny=10', { shape: [10, 12], axes: ['y', 'x'] }, list));
    expect((await headed('nx=12 ny=10', { shape: [6, 20] }, list)).warnings).toEqual([
      expect.stringContaining('nx = 12'),
    ]);
  });

  it("may be in the order of MATLAB's meshgrid", async () => {
    const { shape, order, stated } = await load('meshgrid.npz');
    expect([shape, order, stated.lengths?.value]).toEqual([[6, 5, 4], 'y,x,z', [1, 2, 3]]);
  });

  it('with a strange name may be declared space', async () => {
    await expect(load('stranger.nc')).rejects.toThrow(/tau.*--axes z,y,x/);
    expect(await load('stranger.nc', { axes: ['z', 'y', 'x'] })).toMatchObject({ shape: [12, 10, 5], warnings: [] });
  });
});

describe('missing values', () => {
  it.each(['i1', 'u1', 'i2', 'u2', 'i4', 'u4', 'i8', 'u8'])('have a default mark in type %s', (type) =>
    expect(load(`fill-${type}.nc`)).rejects.toThrow(/2 of its 120 samples.*default fill/),
  );

  it('are not seen in a field that reaches the mark, or in another frame', async () => {
    expect(Math.max(...(await load('full-range.nc')).values)).toBe(255);
    expectField(await load('unfinished.nc', { frame: 0 }));
    await expect(load('unfinished.nc', { frame: 1 })).rejects.toThrow('_FillValue = -999');
  });
});

it('unpacks whole numbers by the scale beside them', async () => expectField(await load('packed.npz')));

it.each([
  ['missing.nc', /missing_value = -999/],
  ['missing.npz', /fill_value = -999/],
  ['uneven-nodes.npz', /points, do not fill an evenly spaced grid/],
  ['slanted.npz', /X change along two.*oblique/],
  ['slanted.vtk', /oblique.*120°/],
])('refuses %s for its true cause', (name, message) => expect(load(name)).rejects.toThrow(message));

it.each([
  [/alpha = 90, beta = 90, gamma = 105/, 'alpha=90 beta=90 gamma=105'],
  [/gamma = 2.0944.*120°.*--as-is/, 'gamma = 2.0944'],
  [/a1 = \[1, 0\], a2/, 'a1 = (1, 0), a2 = (0.5, 0.866)'],
  [/nx = 12, ny = 40.*piece/, 'nx = 12, ny = 40'],
  [/rank = 2, nprocs = 4.*piece/, 'rank 2 nprocs 4'],
  [/offset = \[0, 10\].*piece/, 'offset = [0, 10], nprocs = 4'],
  [/N_global = 40.*piece/, 'N_global = 40'],
  [/contact_angle = 60.*no-flux/, 'periodic = false, contact_angle = 60'],
])('refuses with %s', (message, header) => expect(headed(header)).rejects.toThrow(message));

it.each([
  'alpha = 1, beta = 2, gamma = 0.6',
  'gamma = 1000, angles = [90, 90, 90]',
  'nprocs = 4, global_shape = [12, 10], offset = [0, 0]',
  'nx = 48, ny = 40, missing = 0, bc = auto_periodic_neumann',
  'N = 1000, offset = 0, angles = [0, 15, 30], Lx = 2 sqrt(3)',
  'nghost = 1, nx = 12, ny = 10',
])('finds nothing stated in %j', async (header) => {
  const { stated, warnings } = await headed(header);
  expect([stated, warnings]).toEqual([{}, []]);
});

it('takes ghost layers that the array includes', async () => {
  expect((await headed('nghost = 2, nx = 8, ny = 6')).stated.ghostLayers?.value).toEqual([2, 2]);
  expect((await headed('halo = 1', {}, rowsOf(66, 66))).stated.ghostLayers?.value).toEqual([1, 1]);
});

describe('a list for each axis, beside an array that has y first,', () => {
  const stated = async (header: string, options?: ReadOptions): Promise<FileSamples['stated']> =>
    (await headed(`axes = yx, periodic = [true, false], ${header}`, options, TRANSPOSED)).stated;

  it.each([
    ['lengths = [2.5, 3]', [true, false]],
    ['lengths = [3, 2.5]', [false, true]],
    ['n = [12, 10]', [false, true]],
  ])('goes by the order of %s', async (header, walls) => expect((await stated(header)).walls?.value).toEqual(walls));

  it('is asked about if no other list shows the order', async () => {
    await expect(stated('Lx = 3, Ly = 2.5')).rejects.toThrow('--boundary no-flux,periodic if the list follows');
    expect((await stated('Lx = 3, Ly = 2.5', { boundary: ['no-flux', 'periodic'] })).walls).toBeUndefined();
  });
});

it.each(['nt = 12, nx = 10', 'n_frames = 12'])('finds frames of one axis by %j', async (header) => {
  await expect(headed(header)).rejects.toThrow('It holds 12 frames');
  expect((await headed(header, { frame: -1 })).shape).toEqual([10]);
  expect((await headed('nt = 12, nx = 12')).shape).toEqual([12, 10]);
});

it("takes walls from py-pde's grid", async () => {
  expect((await load('py-pde.h5')).stated.walls).toEqual({ value: [true, false], quote: 'periodic = [false, true]' });
  expect((await load('py-pde.h5', { axes: ['y', 'x'] })).stated.walls?.value).toEqual([false, true]);
});

describe('an OpenFOAM field', () => {
  const foam = (patches: Record<string, string>): Buffer => {
    const listed = Object.entries(patches).map(([name, type]) => `${name}\n{\n type ${type};\n}`);
    return Buffer.from(
      `/* banner */\nFoamFile\n{ format ascii; class volScalarField; object C; }\ninternalField nonuniform List<scalar>\n120\n(\n${TRANSPOSED.flat().join('\n')}\n)\n;\nboundaryField\n{\n${listed.join('\n')}\n}\n`,
    );
  };
  const shape = [10, 12];

  it('has x fastest, and walls from its patches', async () => {
    const file = foam({ left: 'cyclic', right: 'cyclic', top: 'zeroGradient', frontAndBack: 'empty' });
    await expect(samplesIn(file, {})).rejects.toThrow('--shape NY,NX --axes y,x');
    const samples = await samplesIn(file, { shape });
    expectField(samples);
    expect(samples.stated.walls?.value).toEqual([false, true]);
  });

  it.each([
    [/reconstructPar/, { procBoundary0to1: 'processor' }],
    [/inlet = fixedValue/, { inlet: 'fixedValue' }],
    [/--boundary periodic,no-flux/, { sides: 'cyclic', plates: 'zeroGradient' }],
  ])('is refused with %s', (message, patches) => expect(samplesIn(foam(patches), { shape })).rejects.toThrow(message));
});
