// What a file does not state: its ghost layers, ends, walls, box and scale.
import { describe, expect, it } from 'vitest';
import { meanOf } from '../../services/field/statistics.ts';
import { encodeNpy } from '../../services/formats/npy.ts';
import { planImport } from '../../services/intake/plan-import.ts';
import { massOf } from '../../services/model/problem.ts';
import { Random } from '../../services/model/random.ts';
import {
  attempt,
  checkAdviceArrives,
  checkNeverWrong,
  crystal,
  errorIn,
  hexagons,
  remediesIn,
  settled,
  written,
} from './conventions.ts';
import { flagIn, gridOf, npyOf, pointsOf, profile, sizedUp } from './support.ts';

const PLAIN = { shift: [0.13, 0.31], layers: 0, endpoint: false, variable: 0, digits: 17, route: 'bare with its box' };
const ROOT_SIX = 2;
const random = new Random(1, 'noise');
const noise = (shape, size) => gridOf(shape, () => size * (random.uniform() - 0.5));

it('never misreads a known state, under any mix of conventions', async () => {
  expect(await checkNeverWrong(40, 1)).toBeGreaterThan(15);
});

it('arrives at it by following the advice of each refusal', async () => {
  expect(await checkAdviceArrives(30, 2)).toBeGreaterThan(5);
});

it.each([
  ['seven layers of ghost cells', { state: 'a droplet in cell units', layers: 7, route: 'table' }],
  ['twelve, with no coordinates', { state: 'a droplet in cell units', layers: 12 }],
  ['cells that repeat, and are no ghosts', { state: 'six coarse cells of a crystal' }],
  ['cells that repeat, inside ghosts', { state: 'six coarse cells of a crystal', layers: 2 }],
  ['cells of size 1', { state: 'a droplet in cell units', route: 'bare' }],
  ['a free cell with no box', { state: 'one cell of a crystal, free to relax', route: 'bare' }],
  [
    "a phase-field crystal's own variable",
    { state: 'six coarse cells of a crystal', variable: ROOT_SIX, shift: [0, 0] },
  ],
  ['nodes on walls that nobody named', { state: 'a droplet in a corner', endpoint: true }],
])('takes the reading that clearly wins: %s', async (_, mix) => {
  const { contents, options, truth } = written({ ...PLAIN, ...mix });
  expect(errorIn(await sizedUp(contents, options), truth)).toBeUndefined();
});

describe.each([
  ['that wraps round the rows', (i, j) => Math.sin(64 * i + j)],
  ['that would suit walls', (_, j) => Math.cos((Math.PI * (j + 0.5)) / 64)],
  ['whose last sample repeats its first', (_, j) => Math.sin((2 * Math.PI * j) / 63)],
])('a ripple %s', (_, ripple) => {
  const slab = (size) => ({
    ...gridOf([64, 64], (i, j) => profile(0.25 - Math.abs(i / 64 - 0.5), 0.05) + size * ripple(i, j)),
    lengths: [1, 1],
  });

  it.each([1e-12, 1e-9, 1e-6])('of %d on a steady slab decides nothing', (size) => {
    expect(planImport(slab(size), { epsilon: 0.05 }).field).toEqual(slab(size));
  });
});

describe('ghost layers', () => {
  const { values } = noise([20, 20], 0.1);
  const padded = (i, j) => values[((i + 15) % 20) * 20 + ((j + 15) % 20)];

  it('are found round noise, even with their corners unset', async () => {
    const isGhost = (index) => index < 5 || index >= 25;
    const file = npyOf([30, 30], (i, j) => (isGhost(i) && isGhost(j) ? 0 : padded(i, j)));
    expect((await sizedUp(file, { epsilon: 0.05 })).field.values).toEqual(values);
  });

  it('are dropped where they are stated, whatever they hold', async () => {
    const file = npyOf([30, 20], (i, j) => (i < 5 || i >= 25 ? 9 : padded(i, j + 5)));
    expect((await sizedUp(file, { epsilon: 0.05, ghostLayers: [5, 0] })).field.values).toEqual(values);
    await expect(sizedUp(file, { epsilon: 0.05, ghostLayers: [9] })).rejects.toThrow(/leaves fewer than 4/);
  });

  it('are asked about in a field sent to the API, which promises none', () => {
    const field = gridOf([30, 30], padded);
    expect(() => planImport(field, { epsilon: 0.05 })).toThrow(/--ghost-layers 5 --no-endpoint/);
    expect(planImport(field, { epsilon: 0.05, ghostLayers: [5] }).field.values).toEqual(values);
    expect(planImport(field, { epsilon: 0.05, asIs: true }).field.shape).toEqual([30, 30]);
  });
});

describe('a scale', () => {
  const sides = [(8 * Math.PI) / Math.sqrt(3), 4 * Math.PI];
  const { options } = crystal(-0.25);

  it('is asked for in a crystal that still grows', async () => {
    const start = (x, y) => hexagons(-0.61)(x, y) + 0.3 * (random.uniform() - 0.5);
    const state = settled(crystal(-0.25), [24, 20], sides, start, { steps: 12 });
    const { contents, truth } = written({ ...PLAIN, state, variable: ROOT_SIX });
    const [remedy] = remediesIn((await attempt(contents, { ...options, lengths: sides })).message);
    expect(remedy.scale).toBeCloseTo(Math.sqrt(6), 8);
    expect(errorIn(await sizedUp(contents, { ...options, lengths: sides, ...remedy }), truth)).toBeUndefined();
  });

  it.each([
    { epsilon: 0.03 },
    { functional: 'double-well', kappa: 1e-3, rho: 1, phases: [0, 1] },
    { functional: 'flory-huggins', kappa: 4e-4, chi: 2.5 },
    { functional: 'ohta-kawasaki', epsilon: 0.03, sigma: 10 },
    options,
  ])('and an offset map the field of %o', (problem) => {
    const field = { ...noise([16], 1), lengths: [1] };
    const planned = planImport(field, { ...problem, scale: -0.1, offset: 0.4 });
    expect(planned.field.values).toEqual(field.values.map((value) => -0.1 * value + 0.4));
    expect(massOf(planned.plan.problem)).toBeCloseTo(0.4 - 0.1 * meanOf(field.values), 5);
  });

  it('is neither 0, nor given twice', () => {
    expect(() => planImport(noise([16], 1), { epsilon: 0.03, scale: 0 })).toThrow(/scale must not be 0/);
    expect(() => planImport(noise([16], 1), { epsilon: 0.03, scale: 2, phases: [0, 1] })).toThrow(/Leave out one/);
  });
});

it.each([1.4, 0.25])('asks for the box of an early snapshot in cell units, at epsilon %d', async (epsilon) => {
  const wave = (index, periods) => Math.sin((2 * Math.PI * periods * index) / 32 + 1);
  const file = npyOf([32, 32], (i, j) => 0.01 + 1e-4 * (wave(i, 3) * wave(j, 2) + wave(i + j, 4)));
  expect(flagIn((await attempt(file, { epsilon })).message)).toBe('--lengths 32,32');
  expect((await sizedUp(file, { epsilon, lengths: [32] })).problem.domain.lengths).toEqual([32, 32]);
});

describe('a droplet that wets a wall', () => {
  const cap = (i, j) => profile(0.35 - Math.hypot((i + 0.5) / 48 + 0.15, (j + 0.5) / 48 - 0.5), 0.03);

  it.each([
    ['bare', npyOf([48, 48], cap), {}],
    ['with named axes', npyOf([48, 48], cap), { axes: ['x', 'y'] }],
    ['in a table', pointsOf([48, 48], (i, j) => [(i + 0.5) / 48, (j + 0.5) / 48, cap(i, j)], { heading: 'x,y,u' }), {}],
  ])('is no time series: %s', async (_, file, more) => {
    const options = { epsilon: 0.03, ...more };
    expect(flagIn((await attempt(file, options)).message)).toBe('--boundary no-flux');
    expect((await sizedUp(file, { ...options, boundary: 'no-flux' })).field).toMatchObject({
      shape: [48, 48],
      walls: [true, true],
    });
  });
});

it('judges a large field by its averages, and plans in a form that can cross to a thread', async () => {
  const { contents, options, truth } = written({
    ...PLAIN,
    state: 'six coarse cells of a crystal',
    variable: ROOT_SIX,
    shift: [0, 0],
    route: 'API',
  });
  const tiled = gridOf([21 * 4, 24 * 4, 40], (i, j) => contents.values[(i % 21) * 24 + (j % 24)]);
  const planned = await sizedUp(encodeNpy(tiled), {
    ...options,
    lengths: [...options.lengths.map((side) => 4 * side), 40],
  });
  expect(massOf(planned.problem)).toBeCloseTo(meanOf(truth.values), 5);
  expect(structuredClone(planned).plan).toEqual(planned.plan);
});

describe('a drawn field', () => {
  const { cos, exp, hypot, PI } = Math;
  const table = (shape, place, valueAt) =>
    pointsOf(shape, (...at) => [...at.map(place), valueAt(...at.map(place))], {
      heading: shape.length > 1 ? 'x,y,u' : 'x,u',
    });
  const shapeOf = async (contents, options) => (await sizedUp(contents, options)).field.shape;
  const disc = (radius, epsilon) =>
    table(
      [49, 49],
      (index) => index / 48,
      (x, y) => profile(radius - hypot(x - 0.47, y - 0.46), epsilon),
    );

  it('loses the end that its coordinates show, though on no axis is it an exact copy', async () => {
    expect(await shapeOf(disc(0.2, 0.04), { epsilon: 0.04 })).toEqual([48, 48]);
  });

  it('is asked about if those ends are further apart', async () => {
    await expect(sizedUp(disc(0.25, 0.052), { epsilon: 0.052 })).rejects.toThrow(/Give --endpoint/);
  });

  it('keeps an odd count on every axis if the values on one demand it', async () => {
    const spot = (i, j) => -0.7 + 1.5 * exp(-((hypot(((i + 14.5) % 37) - 18.5, j - 18) / 4) ** 2));
    expect(await shapeOf(npyOf([37, 37], spot), { epsilon: 1 / 37 })).toEqual([37, 37]);
  });

  it('is asked about if its odd count is borne out on one axis only', async () => {
    const spot = (i, j) => profile(6 - hypot(i - 17, j - 18), 1.5);
    await expect(sizedUp(npyOf([37, 37], spot), { epsilon: 1.5 / 37 })).rejects.toThrow(/--no-endpoint/);
  });

  it('loses an end that leaves a strong seam, whatever the count', async () => {
    const options = { ...crystal(-0.25).options, lengths: [6 * PI] };
    const file = npyOf([38], (i) => 0.5 * cos((6 * PI * i) / 37));
    expect(await shapeOf(file, options)).toEqual([37]);
  });

  it('has no ghost layers if its coordinates start half a cell from 0', async () => {
    const file = table(
      [63],
      (index) => index + 0.5,
      (x) => Number(profile(10 - Math.abs(x - 31.5), 1.5).toPrecision(6)),
    );
    expect(await shapeOf(file, { epsilon: 1.5 })).toEqual([63]);
  });

  it('keeps a tail whose last digit still changes', async () => {
    const tail = (i) => Number((-0.7 + 1.5 * exp(-(((i - 33) / 6) ** 2)) + (i ? 0 : 0.9e-6)).toPrecision(6));
    expect(await shapeOf(npyOf([66], tail), { epsilon: 0.04 })).toEqual([66]);
  });

  it('does not lose one of two like domains as ghost layers', async () => {
    const two = (x) => Math.max(...[0.1056, 0.75].map((centre) => profile(0.1 - Math.abs(x - centre), 2.5 / 90)));
    const file = table([91], (index) => index / 90, two);
    await expect(sizedUp(file, { epsilon: 2.5 / 90 })).rejects.toThrow(/--ghost-layers 0/);
  });

  it.each([1, 3])('keeps a step that is %d from its faces', async (by) => {
    const step = (i, j) => ((i + 32 - by) % 32 < 16 ? 1 : -1) + 1e-3 * cos(1e3 * (i * 32 + j) ** 2);
    expect(await shapeOf(npyOf([32, 32], step), { epsilon: 0.04 })).toEqual([32, 32]);
  });

  it('sets out from the box that suits its waves, if its cell is free', async () => {
    const file = npyOf([24, 24], (i, j) => 0.3 * (cos((PI * i) / 6) + 2 * cos((PI * i) / 12) * cos((PI * j) / 6)));
    const { lengths } = (await sizedUp(file, { ...crystal(-0.25).options, cell: 'free' })).field;
    expect(lengths[0]).toBeCloseTo(4 * PI, 1);
    expect(lengths[1]).toBeCloseTo((8 * PI) / Math.sqrt(3), 1);
  });
});

it('knows layers at exactly the leading wave for steady, when printed to four digits', async () => {
  const state = settled(crystal(-0.3), [64], [8 * Math.PI], Math.cos);
  for (const by of [0, 0.03, 0.11]) {
    const { contents, options, truth } = written({ ...PLAIN, state, shift: [by], digits: 4 });
    expect(errorIn(await sizedUp(contents, options), truth)).toBeUndefined();
  }
});

it.each([
  ['ghost layers', { state: 'a droplet in cell units', layers: 2, endpoint: true }],
  ['another scale', { state: 'a droplet in a box of 1', variable: 2 }],
  ['walls', { state: 'a droplet in a corner', endpoint: true }],
])('leaves a field that is sent as it is untouched, though it shows %s', (_, mix) => {
  const { contents, options } = written({ ...PLAIN, ...mix, route: 'API' });
  const sent = { ...contents, lengths: options.lengths };
  const { field, plan } = planImport(sent, { ...options, mass: 0.25, asIs: true });
  expect(field).toEqual(sent);
  expect(massOf(plan.problem)).toBe(0.25);
});

it('advises the walls that suit the field, where those that were stated are the other way round', async () => {
  const { contents, options, truth } = written({ ...PLAIN, state: 'a droplet on a wall' });
  const [remedy] = remediesIn((await attempt(contents, { ...options, boundary: 'periodic,no-flux' })).message);
  expect(errorIn(await sizedUp(contents, { ...options, ...remedy }), truth)).toBeUndefined();
});

it('asks about an axis of like frames, which only a spacing would make into space', async () => {
  const row = Array.from({ length: 64 }, (_, i) => profile(15 - Math.abs(i - 32), 2)).join(' ');
  const file = `# dx = 0.5\n${`${row}\n`.repeat(8)}`;
  await expect(sizedUp(file, { epsilon: 1 })).rejects.toThrow('--axes t,x --frame last');
  expect((await sizedUp(file, { epsilon: 1, axes: ['x', 'y'] })).field.lengths).toEqual([4, 32]);
});
