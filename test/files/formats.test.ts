import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, it, vi } from 'vitest';
import type { Contents, StoredArray } from '../../services/formats/contents.ts';
import { encodeNpy } from '../../services/formats/npy.ts';
import { openContents, unpacked } from '../../services/formats/open.ts';
import { encodeVti } from '../../services/formats/vti.ts';
import { InputError } from '../../services/model/errors.ts';
import { product } from '../../services/model/problem.ts';
import { scratchFolder } from '../support/processes.ts';
import { PYTHON } from '../support/system-packages.ts';
import { damagedCopies } from './writers/mutations.ts';

const shape = [5, 7, 4];
const lengths = [1.25, 3.5, 0.5];
/** No two samples are equal, and each is exact in the six digits that VTK prints. */
const values = new Float64Array(product(shape)).map((_, at) => (at - 50) / 8);
const field = { shape, lengths, values };
const COUNTS = [0, 1, 2, 3, 4, 5];

const folder = scratchFolder();
writeFileSync(join(folder, 'field.npy'), encodeNpy(field));
const writer = join(import.meta.dirname, 'writers/special_cases.py');
execFileSync(PYTHON, ['-B', writer, 'field.npy', String(lengths), '.'], { cwd: folder });

const load = (file: string): Buffer => readFileSync(join(folder, file));
const latin1 = (text: string): Buffer => Buffer.from(text, 'latin1');
const edited = (file: string, from: string | RegExp, to: string): Buffer =>
  latin1(load(file).toString('latin1').replace(from, to));
const open = async (file: string | Buffer): Promise<Contents> =>
  (await openContents(unpacked(typeof file === 'string' ? load(file) : file))) as Contents;
const namesIn = ({ arrays }: Contents): string[] => arrays.map(({ name }) => name);
const pick = ({ arrays }: Contents, name: string): StoredArray =>
  arrays.find((array) => array.name === name) as StoredArray;
const valuesIn = (contents: Contents, name: string): number[] => [...pick(contents, name).read()];
const positions = (offsets: number[]): Float64Array[] =>
  shape.map((side, axis) => new Float64Array(side).map((_, at) => ((at + offsets[axis]) * lengths[axis]) / side));

function expectField(array: StoredArray, samples: string | null): void {
  expect(array.shape).toEqual(shape);
  expect(array.read()).toEqual(values);
  expect(array.coordinates).toEqual(samples ? positions(Array(3).fill(samples === 'cells' ? 0.5 : 0)) : undefined);
  expect(array.isCellData ?? false).toBe(samples === 'cells');
}

async function expectRefusal(file: string | Buffer, message: RegExp): Promise<void> {
  const reading = open(file).then(({ arrays }) => arrays.map((array) => array.read()));
  await expect(reading).rejects.toThrow(InputError);
  await expect(reading).rejects.toThrow(message);
}

describe('a field with unequal sides', () => {
  const manifest: { file: string; array: string; samples: string | null }[] = JSON.parse(String(load('manifest.json')));

  it.each(manifest)('keeps its values, axes and coordinates in $file', async ({ file, array, samples }) => {
    expectField(pick(await open(file), array), samples);
  });

  it('comes back from our own exports', async () => {
    expectField((await open(encodeNpy(field))).arrays[0], null);
    expectField((await open(encodeVti(field))).arrays[0], 'points');
  });

  it.each(manifest)('is refused when $file is cut short', ({ file }) =>
    expectRefusal(load(file).subarray(0, Math.floor(0.8 * load(file).length)), /cut short/),
  );
});

describe('NumPy', () => {
  it('gives every real type, in both byte orders', async () => {
    const contents = await open('types.npz');
    const typed = namesIn(contents).filter((name) => /^[<>]/.test(name));
    expect(typed).toHaveLength(20);
    for (const name of typed)
      expect(valuesIn(contents, name)).toEqual(COUNTS.map((n) => (name[1] === 'u' ? n : n - 2)));
    expect(valuesIn(contents, 'flags')).toEqual([0, 0, 0, 1, 1, 1]);
    expect(valuesIn(contents, 'half')).toEqual([2 ** -24, Infinity, 0.300048828125]);
    expect([pick(contents, 'scalar').shape, valuesIn(contents, 'scalar')]).toEqual([[], [2.5]]);
  });

  it('gives each of the arrays that were appended to one file', async () => {
    const contents = await open('frames.npy');
    expect(namesIn(contents)).toEqual(['0', '1', '2']);
    expect(pick(contents, '2').read()).toEqual(values.map((value) => value + 2));
  });

  it('reads zip64', async () => expectField(pick(await open('zip64.npz'), 'u'), null));
});

describe('VTK', () => {
  const all = (name: string, extension: string = 'vti'): string[] => [
    `${name}.${extension}`,
    `${name}-ascii.vtk`,
    `${name}-binary.vtk`,
  ];

  it.each(all('mixed'))('names the components, and point and cell data apart, in %s', async (file) => {
    const contents = await open(file);
    expect(namesIn(contents).sort()).toEqual(['cells/u', 'flow:0', 'flow:1', 'flow:2', 'phase φ 100%', 'u']);
    expect(contents.others).toEqual(['notes (not on the grid)']);
    expect(pick(contents, 'flow:1').read()).toEqual(values.map((value) => 2 * value));
    expect(pick(contents, 'cells/u').shape).toEqual([4, 6, 3]);
    expect(valuesIn(contents, 'cells/u').slice(0, 4)).toEqual([0, 24, 48, 4]);
  });

  it.each(all('shifted'))('adds the extent to the origin in %s', async (file) => {
    expect((await open(file)).arrays[0].coordinates).toEqual(positions([40 + 2, 40 - 3, 240]));
  });

  it.each([...all('turned', 'vts'), 'turned.vti'])('puts x first in %s, where y runs fastest', async (file) => {
    expectField((await open(file)).arrays[0], 'points');
  });

  it('reads a file from Windows', async () => {
    const text = String(load('points-vts-ascii.vtk')).replaceAll('\n', '\r\n');
    for (const bytes of [Buffer.from(text), Buffer.from(`\ufeff${text}`), Buffer.from(`\ufeff${text}`, 'utf16le')])
      expectField((await open(bytes)).arrays[0], 'points');
  });

  it('reads version 2, with no lookup table and numbers from Fortran', async () => {
    const grid = 'dataset structured_points\ndimensions 3 1 1\naspect_ratio 2 1 1\norigin 1 0 0';
    const text = `# vtk DataFile Version 2.0\n\nASCII\n${grid}\npoint_data 3\nscalars c float\n1.0D-1 -inf -nan`;
    const [{ coordinates, read }] = (await open(latin1(text))).arrays;
    expect([coordinates?.[0], read()]).toEqual([Float64Array.of(1, 3, 5), Float64Array.of(0.1, -Infinity, NaN)]);
  });

  it.each(all('curved', 'vts'))('refuses %s', (file) => expectRefusal(file, /curved or rotated/));
  it('quotes the direction of a rotated image', () => expectRefusal('rotated.vti', /Direction is 0.8 -0.6.*rotated/));
  it.each(all('invalid'))('refuses %s', (file) => expectRefusal(file, /marked as invalid/));
  it.each(all('blanked'))('refuses %s', (file) => expectRefusal(file, /blanked/));
});

describe('HDF5', () => {
  it('reads nothing from other files, names the filter that it lacks, and prints nothing', async () => {
    const written = vi.spyOn(process.stderr, 'write');
    const contents = await open('mixed.h5');
    expect(pick(contents, 'outside').read).toThrow(/kept in other files/);
    expect(pick(contents, 'lzf').read).toThrow(/filter "lzf"/);
    expect(pick(contents, 'huge').read).toThrow(/declares a shape of 1048576×1048576/);
    expect(valuesIn(contents, 'half')).toEqual(COUNTS);
    expect(valuesIn(contents, 'flags')).toEqual([0, 0, 0, 1, 1, 1]);
    expect(written).not.toHaveBeenCalled();
    written.mockRestore();
  });

  it("unpacks NetCDF's values, and marks missing ones", async () => {
    const contents = await open('packed.nc');
    expect([contents.format, namesIn(contents)]).toEqual(['NetCDF-4', ['holed', 'n', 'unwritten', 'x']]);
    expect(valuesIn(contents, 'n')).toEqual(COUNTS.map((n) => n / 2 - 1));
    const coordinates = [undefined, Float64Array.of(0, 0.5, 1)];
    expect(pick(contents, 'n')).toMatchObject({ axisNames: [['time'], ['x', 'x']], coordinates });
    expect(valuesIn(contents, 'holed')).toEqual([-1, -0.5, 0, 0.5, Number.NaN, 1.5]);
    expect(valuesIn(contents, 'unwritten')).toEqual([1, Number.NaN]);
  });

  it("gives the filled frames of each field in py-pde's storage", async () => {
    const array = pick(await open('storage.h5'), 'data:1');
    const coordinates = [Float64Array.of(0, 10), ...positions([0.5, 0.5, 0.5])];
    expect(array).toMatchObject({
      shape: [2, ...shape],
      axisNames: [['t'], ['x'], ['y'], ['z']],
      isCellData: true,
      coordinates,
    });
    expect(array.read().subarray(values.length)).toEqual(values);
  });
});

it.each([
  ['mixed-4.mat', 'n'],
  ['mixed.mat', 'n'],
  ['narrow.mat', 'n'],
  ['mixed-7.3.mat', 's.n'],
])('gives the integers in %s as MATLAB indexes them', async (file, name) => {
  const contents = await open(file);
  expect(contents.format).toMatch(/^MATLAB/);
  expect([pick(contents, name).shape, valuesIn(contents, name)]).toEqual([[2, 3], COUNTS]);
});

it.each([
  ['mixed.npz', 'c (complex), o (Python objects), s (structured records), t (text)'],
  ['mixed-4.mat', 'c (complex), t (text)'],
  ['mixed.mat', 'c (complex), k (cell), t (text), p (sparse)'],
  ['mixed-7.3.mat', 'c (complex), p (sparse), t (text)'],
  [
    'mixed.h5',
    'c (complex), link (a link to another file), loop (unreadable), t (text), virtual (virtual: its values are kept elsewhere)',
  ],
])('says what else %s holds', async (file, others) => {
  expect((await open(file)).others?.join(', ')).toBe(others);
});

describe('a refusal', () => {
  it.each<[RegExp, string | Buffer]>([
    [/complex/, 'complex.npy'],
    [/LZMA/, 'lzma.vti'],
    [/polydata/, 'surface.vtk'],
    [/polydata/, 'surface.vtp'],
    [/pickle/, 'u.pickle'],
    [/JSON/, 'u.json'],
    [/bzip2/, 'u.bz2'],
    [/xz/, 'u.xz'],
    [/tar archive/, 'u.tar.gz'],
    [/Excel/, 'u.xlsx'],
    [/PyTorch/, 'u.pt'],
    [/zip archive/, 'u.zip'],
    [/Exodus/, 'mesh.e'],
    [/numpy.fromfile/, 'raw.bin'],
    [/numpy.fromfile/, Buffer.from(values.map((value) => Math.sin(value + 0.01)).buffer)],
    [/unstructured/, latin1('<VTKFile type="UnstructuredGrid">')],
    [/parallel/, latin1('<?xml version="1.0"?>\n<!-- run 3 -->\n<VTKFile type="PImageData">')],
    [/\.pvd/, latin1('<VTKFile type="Collection">')],
    [/XDMF/, latin1('<?xml version="1.0"?>\n<Xdmf Version="3.0">')],
    [/PNG/, latin1('\x89PNG\r\n\x1a\n\0\0\0\rIHDR')],
    [/Tecplot/, latin1('TITLE = "run"\nVARIABLES = "x" "u"\nZONE I=4\n0 1\n')],
    [/Gmsh/, latin1('$MeshFormat\n4.1 0 8\n')],
    [/Octave/, latin1('# Created by Octave\n# name: u\n# type: matrix\n')],
    [/Ritzscape archive/, gzipSync('ritzscape-archive 2\nend\n')],
  ])('names the format: %s', (message, file) => expectRefusal(file, message));

  const bomb = gzipSync(Buffer.alloc(2 ** 20), { level: 0 });
  bomb.writeUInt32LE(2 ** 30, bomb.length - 4);

  it.each<[RegExp, Buffer]>([
    [/unpacks to more than/, bomb],
    [/declares a shape/, encodeNpy({ ...field, shape: [99_999, 99_999] })],
    [/stray bytes/, encodeNpy({ ...field, shape: [5, 7] })],
    [/declares a shape/, edited('points-raw.vti', /0 4 0 6 0 3/g, '0 9999 0 9999 0 9999')],
    [/cut short/, edited('points-raw-zlib.vti', /0 4 0 6 0 3/g, '0 399 0 399 0 399')],
    [/not of the size/, edited('points-raw-zlib.vti', /0 4 0 6 0 3/g, '0 4 0 6 0 2')],
    [/not of the size/, edited('points-ascii.vti', /0 4 0 6 0 3/g, '0 4 0 6 0 2')],
    [/only part of its grid/, edited('cells-pieces.vti', /<Piece.*?<\/Piece>/s, '')],
    [/140 points, and its grid has 105/, edited('points-vti-ascii.vtk', '5 7 4', '5 7 3')],
    [/checksum/, edited('stored.npz', '\0\0\0\0\x19\xc0', '\0\0\0\0\x19\x40')],
    [/too deeply nested/, latin1(`<VTKFile type="ImageData">${'<a>'.repeat(99)}`)],
  ])('names a size or a sum that is wrong: %s', (message, bytes) => expectRefusal(bytes, message));
});

it.each(['1 2\n3 4\n', 'PAR1,BZh,CDF\n1,2,3\n', '<u>,[x],{y}\n1,2,3\n\x1a', 'TITLE = run\n1 2\n', 'µm;φ\n1;2\n', ''])(
  'leaves %j to the reader of text, in any encoding',
  async (text) => {
    const wide = Buffer.from(`\ufeff${text}`, 'utf16le');
    for (const bytes of [Buffer.from(text), gzipSync(text), wide, wide.subarray(2), Buffer.from(wide).swap16()])
      expect(await open(bytes)).toBeUndefined();
  },
);

it.each([
  ['.npy', /\.npy(\.gz)?$/, 500],
  ['.npz', /\.npz$/, 1000],
  ['MATLAB', /(?<!7\.3)\.mat$/, 1500],
  ['legacy VTK', /\.vtk$/, 1500],
  ['XML VTK', /\.vt[irs]$/, 2000],
  ['classic NetCDF', /\.cdf$/, 500],
  ['HDF5', /\.(h5|nc)$|7\.3\.mat$/, 150],
])('reads or refuses damaged %s, quickly and in little memory', async (_, pattern, numRuns) => {
  const files = readdirSync(folder).filter((file) => pattern.test(file));
  const readsOrRefuses = async (bytes: Buffer): Promise<void> => {
    const [start, memory] = [performance.now(), process.memoryUsage().arrayBuffers];
    try {
      for (const array of (await open(bytes))?.arrays ?? []) {
        expect(array.read().length).toBe(product(array.shape));
        expect(array.shape.map((side, axis) => array.coordinates?.[axis]?.length ?? side)).toEqual(array.shape);
      }
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
    expect(performance.now() - start).toBeLessThan(5000);
    expect(process.memoryUsage().arrayBuffers - memory).toBeLessThan(2 ** 26);
  };
  await fc.assert(fc.asyncProperty(damagedCopies(files.sort().map(load)), readsOrRefuses), { numRuns });
});
