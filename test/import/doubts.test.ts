import { describe, expect, it } from 'vitest';
import { Random } from '../../services/model/random.ts';
import { flagIn, npyOf, profile, sizedUp } from './support.ts';

const random = new Random(1, 'noise');
const noise = (size) => size * Math.sqrt(12) * (random.uniform() - 0.5);
const radius = (i, j, side = 64) => Math.hypot(i / side - 0.47, j / side - 0.52);
const disc = (i, j, epsilon = 0.03) => profile(0.3 - radius(i, j), epsilon);
const sine = (i) => Math.sin((2 * Math.PI * i) / 64);
const square = (valueAt) => npyOf([64, 64], valueAt);
const GL = { epsilon: 0.03 };

describe('no doubt is raised by', () => {
  it.each([
    ['a weakly segregated state', square((i) => 0.386 * sine(i)), { epsilon: 0.15 }],
    ['a smooth guess', square((i, j) => 0.5 * sine(i) * sine(j)), GL],
    [
      'a faint nucleus on a uniform background',
      square((i, j) => 0.7 - 0.8 * Math.exp(-((radius(i, j) / 0.1) ** 2))),
      GL,
    ],
    [
      'a drawn nucleus in a supersaturated matrix',
      square((i, j) => -0.15 + 0.85 * profile(radius(i, j) - 0.2, 0.03)),
      GL,
    ],
    ['a noisy snapshot', square((i, j) => disc(i, j) + noise(0.15)), GL],
    ['initial noise', square(() => 0.3 + noise(0.05)), GL],
    ['a uniform field', square(() => 0.3), GL],
    ['a mask', square((i, j) => Math.sign(disc(i, j))), GL],
    [
      'an interface that lies across the faces',
      square((i) => profile(Math.asin(sine(i + 0.5)) / (2 * Math.PI), 0.012)),
      { epsilon: 0.012 },
    ],
    ['a finer grid along one axis', npyOf([128, 64], (i, j) => disc(i / 2, j)), GL],
  ])('%s', async (_, contents, options) => {
    const { problem, field } = await sizedUp(contents, options);
    expect([problem.domain.dim, field.shape[1]]).toEqual([2, 64]);
  });
});

describe('a refusal names the flag for', () => {
  const blend = { functional: 'flory-huggins', kappa: 4e-4, chi: 2.5, lengths: [1] };
  it.each([
    ['a noisy field from 0 to 1', square((i, j) => (1 + disc(i, j)) / 2 + noise(0.02)), GL, '--phases 0,1'],
    ['grey levels', square((i, j) => Math.round(127.5 * (1 + disc(i, j)))), GL, '--phases 0,255'],
    ['a mask of 0 and 1', square((i, j) => Number(disc(i, j) > 0)), GL, '--phases 0,1'],
    [
      'phases that were given wrongly',
      square((i, j) => 0.5 + 0.2 * disc(i, j)),
      { ...GL, phases: [0, 1] },
      '--phases 0.3,0.7',
    ],
    [
      "a well that is not the field's",
      square(disc),
      { functional: 'double-well', kappa: 1e-3, rho: 1, phases: [0, 1], lengths: [1] },
      '--phases -1,1',
    ],
    [
      "a mass in the file's own units",
      square((i, j) => (1 + disc(i, j)) / 2),
      { ...GL, phases: '0,1', mass: 0.29 },
      '--mass -0.42',
    ],
    ['interfaces far too wide', square(disc), { epsilon: 0.005, lengths: [1] }, '--epsilon 0.03'],
    ['interfaces far too narrow', square(disc), { epsilon: 0.15, lengths: [1] }, '--epsilon 0.03'],
    [
      'a half disc on a wall',
      square((i, j) => profile(0.2 - Math.hypot((i + 0.5) / 64, j / 64 - 0.5), 0.03) + noise(0.03)),
      GL,
      '--boundary no-flux',
    ],
    ['an oblong grid with no box', npyOf([128, 64], (i, j) => disc(i, j, 0.02)), { epsilon: 0.02 }, '--lengths 2,1'],
    ['an array indexed [y, x]', npyOf([64, 128], (j, i) => disc(i, j)), { ...GL, lengths: [2, 1] }, '--axes y,x'],
    ['frames of a run that had settled', npyOf([11, 64, 64], (_, i, j) => disc(i, j)), GL, '--axes t,x,y'],
    ['time as the last axis', npyOf([64, 64, 9], (i, j, t) => (1 - 0.4 ** t) * disc(i, j)), GL, '--frame last'],
    ['a flattened droplet', npyOf([4096], (at) => disc(at >> 6, at % 64)), GL, '--shape 64,64'],
    [
      'a ball saved slice by slice',
      npyOf([1024, 32], (row, k) => profile(0.3 - Math.hypot((row >> 5) - 15, (row % 32) - 16, k - 16) / 32, 0.05)),
      { epsilon: 0.05 },
      '--shape 32,32,32',
    ],
    [
      'a few frames that still change',
      npyOf([7, 64, 64], (t, i, j) => disc(i + Math.sin(t), j)),
      { ...GL, lengths: [1] },
      '--axes t,x,y',
    ],
    [
      'a square array of frames that settle at once',
      square((t, i) => (t ? profile(0.25 - Math.abs(i / 64 - 0.5), 0.03) : -0.9 * sine(i + 16))),
      GL,
      '--frame last',
    ],
    [
      'a flattened stripe',
      npyOf([4096], (at) => profile(0.25 - Math.abs((at >> 6) / 64 - 0.4), 0.03)),
      GL,
      '--shape 64,64',
    ],
    [
      'ends that nothing decides',
      npyOf([81], (i) => profile(0.1 - Math.abs(i / 80 - 0.5), 0.01)),
      { epsilon: 0.01 },
      '--endpoint',
    ],
  ])('%s', async (_, contents, options, flag) => {
    expect(flagIn(await sizedUp(contents, options).catch((error) => error.message))).toBe(flag);
  });

  it('nothing, but the variable, where a blend is given a field from -1 to 1', async () => {
    await expect(sizedUp(square(disc), blend)).rejects.toThrow(/rescale it to the c of flory-huggins/);
  });
});

it('keeps an overruled doubt as a warning, and warns of a width that another convention would explain', async () => {
  const forced = await sizedUp(
    square((i, j) => (1 + disc(i, j)) / 2),
    { ...GL, asIs: true },
  );
  expect(forced.warnings).toEqual([expect.stringContaining('--phases 0,1')]);
  const halved = await sizedUp(square(disc), { epsilon: 0.015, lengths: [1] });
  expect(halved.warnings.map(flagIn)).toEqual(['--epsilon 0.03']);
});
