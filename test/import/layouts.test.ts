// Which array, which frame, and which way round.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { readField } from '../../services/intake/reading/read-field.ts';
import { scratchFolder } from '../support/processes.ts';
import { PYTHON } from '../support/system-packages.ts';
import { gridOf, npyOf, pointsOf } from './support.ts';

const valueAt = (i, j) => Math.sin((2 * Math.PI * i) / 12 + 0.3) + 0.5 * Math.cos((2 * Math.PI * j) / 10 + 1);
const { values } = gridOf([12, 10], valueAt);
const close = (expected) => Array.from(expected, (value) => expect.closeTo(value, 9));
const FIELD = { shape: [12, 10], lengths: [3, 2], values: close(values) };

async function read(contents, options) {
  const { field } = await readField(Buffer.from(contents), options);
  return { ...field, values: [...field.values] };
}

describe('a container', () => {
  const folder = scratchFolder();
  const script = `
import h5py, numpy as np, scipy.io
x, y, t = np.arange(12) / 4, np.arange(10) / 5, np.array([0, 1, 3, 9, 27.])
X, Y = np.meshgrid(x, y)
u = (np.sin(2 * np.pi * X / 3 + 0.3) + 0.5 * np.cos(np.pi * Y + 1)).T
run = np.array([u * each / 27 for each in t])
np.savez('vectors.npz', x=x, y=y, u=u.T, epsilon=0.1)
np.savez('edges.npz', x=np.arange(13) / 4, y=np.arange(11) / 5, u=u)
np.savez('nodes.npz', x=X.ravel(), y=Y.ravel(), u=u.T.ravel())
np.savez('several.npz', x=x, y=y, c=u, mu=-u)
np.savez('run.npz', x=x, y=y, t=t, u=run)
np.savez('square.npz', x=x[:10], y=y, u=u[:10])
np.savez('uneven.npz', x=x ** 2, y=y, u=u)
np.save('table.npy', np.c_[X.ravel(), Y.ravel(), u.T.ravel()])
scipy.io.savemat('mesh.mat', dict(X=X, Y=Y, phi=u.T))
scipy.io.savemat('run.mat', dict(x=x, y=y, usol=run.transpose(2, 1, 0)))
with h5py.File('steps.h5', 'w') as file:
    file['mesh/x'], file['mesh/y'] = x, y
    for step, frame in zip((0, 9, 10, 20, 100), run):
        file[f'step{step}/c'], file[f'step{step}/mu'] = frame, -frame
with open('appended.npy', 'wb') as file:
    for frame in run: np.save(file, frame)`;
  execFileSync(PYTHON, ['-c', script], { cwd: folder });
  const load = (name, options) => read(readFileSync(join(folder, name)), options);

  it.each([
    ['vectors.npz'],
    ['edges.npz'],
    ['nodes.npz'],
    ['table.npy'],
    ['mesh.mat'],
    ['several.npz', { array: 'c' }],
    ['run.npz', { frame: -1 }],
    ['run.mat', { frame: 4 }],
    ['steps.h5', { array: 'c', frame: -1 }],
    ['steps.h5', { array: '/step100/c' }],
    ['appended.npy', { frame: -1, lengths: [3, 2] }],
  ])('such as %s gives x first, and its box', async (name, options) => {
    expect(await load(name, options)).toEqual(FIELD);
  });

  it.each([
    ['several.npz', {}, /--array c {2}\(12×10\)\n {2}--array mu/],
    ['several.npz', { array: 'phi' }, /no array named phi.*--array c/s],
    ['run.npz', {}, /5 frames.*--frame last/],
    ['run.npz', { frame: 5 }, /--frame from 0 to 4/],
    ['appended.npy', {}, /--frame last/],
    ['vectors.npz', { frame: 0 }, /one frame/],
    ['vectors.npz', { shape: [12, 10] }, /scramble/],
    ['vectors.npz', { axes: ['x'] }, /needs 2 different letters/],
    ['square.npz', {}, /--axes x,y.*--axes y,x/],
    ['uneven.npz', {}, /x are not evenly spaced/],
  ])('such as %s with %o is refused with its choices', async (name, options, message) => {
    await expect(load(name, options)).rejects.toThrow(message);
  });
});

describe('a table', () => {
  const rows = (rowAt, heading, shape = [12, 10]) => pointsOf(shape, rowAt, { heading });
  const plain = rows((i, j) => [i / 4, j / 5, valueAt(i, j)]);
  const matrix = (rowAt) =>
    Array.from(
      { length: 12 },
      (_, i) =>
        `${rowAt(
          i,
          Array.from({ length: 10 }, (_, j) => valueAt(i, j)),
        )}\n`,
    ).join('');

  it.each([
    ['units', `X (nm),Y (nm),c\nnm,nm,-\n${plain}`],
    [
      'a chemical potential named w',
      rows((i, j) => [valueAt(i, j), Math.sin(i * j), i / 4, j / 5], 'c,w,x,y'),
      { array: 'c' },
    ],
    ['indexes beside coordinates, and no headings', rows((i, j) => [i, j, i / 4, j / 5, 0, valueAt(i, j)])],
    ['a column of words', `block,x,y,c\n${plain.replace(/^(?=.)/gm, 'mesh,')}`],
    ['nodes that two pieces share', `x,y,c\n${plain}${plain.split('\n').slice(0, 12).join('\n')}`],
    [
      'a column of times',
      rows((i, j, t) => [5 - t * t, i / 4, j / 5, t + valueAt(i, j)], 'time,x,y,c', [12, 10, 3]),
      { frame: -1 },
    ],
    [
      'frames one after another',
      rows((i, j, t) => [i / 4, j / 5, (t / 2) * valueAt(i, j)], 'x,y,c', [12, 10, 3]),
      { frame: 2 },
    ],
    [
      'coordinates round its edges',
      `0,${Array.from({ length: 10 }, (_, j) => j / 5)}\n${matrix((i, row) => [i / 4, ...row])}`,
    ],
    ['ghost cells', rows((i, j) => [(i - 1) / 4, (j - 1) / 5, valueAt(i - 1, j - 1)], 'x,y,c', [14, 12])],
    ['two layers of ghost cells', rows((i, j) => [(i - 2) / 4, (j - 2) / 5, valueAt(i - 2, j - 2)], 'x,y,c', [16, 14])],
    ['a repeated end along one axis only', rows((i, j) => [i / 4, j / 5, valueAt(i, j)], 'x,y,c', [13, 10])],
  ])('with %s is the same field', async (_, text, options) => {
    expect(await read(text, options)).toEqual(FIELD);
  });

  it.each([
    [/Line 2, column 2 is "O.5"/, 'x,u\n0,O.5\n1,0.2\n2,0.1\n3,0.4\n4,0.3'],
    [/Line 1, column 1 is "0.9x1"/, '0.9x1\n0.2\n0.1\n0.4\n0.3'],
    [/Line 2, column 1 is "n\/a"/, 'u\nn/a\n0.2\n0.1\n0.4\n0.3'],
    [/Line 2, column 1 is "about"/, 'u\nabout 0.3\n0.2\n0.1\n0.4\n0.3'],
    [/Line 3 is blank/, `u\n0.5\n\n${'0.2\n'.repeat(62)}`],
    [/Line 2, column 2 is empty/, 'x,u\n0,\n1,\n2,\n3,'],
    [/only the coordinate x/, 'x\n0\n1\n2\n3'],
    [/looks like a heading/, '0\n-0.99\n-0.98\n0.5\n0.9\n-0.97'],
    [/do not fill/, rows((i, j) => [i + 12 * j, (i / 4) ** 2, j / 5, valueAt(i, j)])],
    [
      /outside the mesh/,
      rows((i, j) => [valueAt(i, j), Number(i > 0), i / 4, j / 5], 'c,vtkValidPointMask,Points:0,Points:1'),
    ],
  ])('is refused with %s', async (message, text) => {
    await expect(read(text)).rejects.toThrow(message);
  });
});

it('finds the box from coordinates of three decimals', async () => {
  const text = pointsOf([128], (i) => [i / 128, valueAt((12 * i) / 128, 0)], {
    heading: 'x,u',
    print: (value) => value.toFixed(3),
  });
  expect(await read(text)).toMatchObject({ shape: [128], lengths: [1] });
});

describe('between walls', () => {
  const cosine = (x) => Math.cos(Math.PI * x) + 0.3 * Math.cos(2 * Math.PI * x);
  const centres = Array.from({ length: 32 }, (_, i) => expect.closeTo(cosine((i + 0.5) / 32), 6));

  it.each([
    ['nodes', npyOf([33], (i) => cosine(i / 32))],
    ['nodes with ghosts', npyOf([37], (i) => cosine((i - 2) / 32))],
    ['centres', npyOf([32], (i) => cosine((i + 0.5) / 32))],
    ['ghost cells', npyOf([34], (i) => cosine((i - 0.5) / 32))],
  ])('bare %s are told apart by their values', async (_, contents) => {
    expect((await read(contents, { boundary: 'neumann' })).values).toEqual(centres);
  });
});
