import { describe, expect, it } from 'vitest';
import { align, boxSymmetries } from '../../services/field/symmetry.ts';
import { planCampaign } from '../../services/input/plan-campaign.ts';
import { relaxFromRough } from '../../services/landscape/descent/from-rough.ts';
import { randomStart } from '../../services/landscape/descent/random-start.ts';
import { readPattern } from '../../services/landscape/pattern/read-pattern.ts';
import { classify } from '../../services/landscape/shape/classify.ts';
import { alignedPattern } from '../../services/model/defects.ts';
import { describePattern } from '../../services/model/pattern-names.ts';
import { drawHeatMap } from '../../services/pictures/flat.ts';
import { rampPaint } from '../../services/pictures/paint.ts';
import { discs, dislocated, drawn, rows } from '../support/patterns.ts';

const TURN = 2 * Math.PI;
const STEP = [7, 6];
const BOX = [42, 36];
const HEXAGONAL = rows(6, 6, STEP);
const WALLS = { walls: [true, true] };

function read(field) {
  const topology = classify(field);
  const pattern = readPattern(field, topology);
  const name = pattern && describePattern(pattern, topology, field.lengths, ['low', 'high']);
  return { pattern, name, defects: pattern?.marks.length };
}

const negated = (field) => ({ ...field, values: field.values.map((value) => -value) });
const distance = (from, to) => Math.hypot(from[0] - to[0], from[1] - to[1]);
const inBox = ([x, y]) => x <= BOX[0] && y <= BOX[1];
const VACANCY = [21, 12];
const withVacancy = discs(
  BOX,
  HEXAGONAL.filter((centre) => distance(centre, VACANCY) > 1),
);

describe('droplets', () => {
  const jitter = ([x, y], at) => [x + 0.03 * Math.sin(at * at), y + 0.03 * Math.cos(5 * at * at)];
  it.each([
    ['in a periodic box', 'hexagonal lattice of 36 droplets, low', () => discs(BOX, HEXAGONAL)],
    ['of the other phase', 'hexagonal lattice of 36 droplets, high', () => negated(discs(BOX, HEXAGONAL))],
    ['strained', 'hexagonal lattice of 36 droplets, low', () => discs([42, 42], rows(6, 6, [7, 7]))],
    [
      'cut by the walls',
      'hexagonal lattice of 46 droplets, low',
      () => discs(BOX, rows(7, 7, STEP).filter(inBox), WALLS),
    ],
    [
      'in rows clear of two walls',
      'hexagonal lattice of 36 droplets, low',
      () => discs(BOX, rows(6, 6, STEP, 0.5, [1, 3]), { walls: [false, true] }),
    ],
    [
      'on a square lattice',
      'square lattice of 25 droplets, low',
      () => discs([35, 35], rows(5, 5, [7, 7], 0).map(jitter)),
    ],
    [
      'on a diagonal square lattice',
      'square lattice of 32 droplets, low',
      () => discs([40, 40], rows(4, 8, [10, 5]).map(jitter)),
    ],
    [
      'on a square lattice between walls',
      'square lattice of 25 droplets, low',
      () => discs([35, 35], rows(5, 5, [7, 7], 0, [3.5, 3.5]).map(jitter), WALLS),
    ],
    ['on an oblong lattice, which has no name', undefined, () => discs([36, 32], rows(6, 4, [6, 8], 0))],
    ['too few for a name', undefined, () => discs([7, 12], rows(1, 2, STEP))],
  ])('have no defects %s', (_, name, fieldOf) => {
    expect(read(fieldOf())).toMatchObject({ name, defects: 0 });
  });

  it('have as many with too few neighbours as with too many, all around a vacancy', () => {
    const { name, pattern } = read(withVacancy);
    expect(name).toBe('hexagonal lattice of 35 droplets, 4 defects, low');
    expect(pattern.marks.map(({ kind }) => kind).sort()).toEqual(['fewer', 'fewer', 'more', 'more']);
    for (const { at } of pattern.marks) expect(distance(at, VACANCY)).toBeCloseTo(7, 0);
  });

  it('count two that have run together as a defect', () => {
    const rod = [24.5, 12, 7];
    const { pattern } = read(discs(BOX, [...HEXAGONAL.filter((centre) => distance(centre, rod) > 4), rod]));
    const [{ at }, ...others] = pattern.marks.filter(({ kind }) => kind === 'elongated');
    expect(others).toEqual([]);
    expect(distance(at, rod)).toBeLessThan(0.1);
  });

  it('are no lattice when they are scattered', () => {
    const scattered = HEXAGONAL.map(([x, y], at) => [x + 1.9 * Math.sin(7 * at * at), y + 1.9 * Math.cos(3 * at * at)]);
    expect(read(discs(BOX, scattered, { radius: 1 })).name).toMatch(/^36 droplets, \d+ defects, low$/);
  });

  it('are tubes in three dimensions, with the marks of their cross-section', () => {
    const [width, height] = withVacancy.shape;
    const values = Float64Array.from(
      { length: 4 * width * height },
      (_, at) => withVacancy.values[Math.floor(at / (4 * height)) * height + (at % height)],
    );
    expect(read({ shape: [width, 4, height], lengths: [42, 3, 36], values })).toMatchObject({
      name: 'hexagonal lattice of 35 tubes along [0 1 0], 4 defects, low',
      pattern: { axes: [0, 2], marks: read(withVacancy).pattern.marks },
    });
  });
});

describe('layers', () => {
  const wave = (x, y) => Math.cos((TURN * (5 * x + 2 * y)) / 40);
  it.each([
    ['in one dimension', undefined, () => drawn([40], (x) => wave(x, 0))],
    ['tilted', undefined, () => drawn([40, 40], wave)],
    ['unequal', undefined, () => drawn([40, 40], (x, y) => Math.tanh(3 * (wave(x, y) + 0.4)))],
    ['wavy', undefined, () => drawn([40, 40], (x, y) => wave(x + 1.5 * Math.sin((TURN * y) / 20), 0))],
    ['tilted between walls', 'layers', () => drawn([40, 40], (x, y) => wave(x + 1, y), WALLS)],
    [
      'curved around a point on a wall',
      'winding layers',
      () => drawn([64, 32], (x, y) => wave(Math.hypot(x - 32, y), 0), WALLS),
    ],
    [
      'tilted in three dimensions',
      undefined,
      () => drawn([12, 12, 12], (x, y, z) => Math.cos((TURN * (x + y + z)) / 12)),
    ],
  ])('have no defects when %s', (_, name, fieldOf) => {
    expect(read(fieldOf())).toMatchObject({ name, defects: 0 });
  });

  it.each([1.5, 2, 3])('have one defect for each dislocation, at %s samples to a unit', (perUnit) => {
    const field = drawn([48, 48], dislocated(48, 6), { perUnit });
    for (const { name, pattern } of [read(field), read(negated(field))]) {
      expect(name).toBe('layers, 2 defects');
      const marks = pattern.marks.toSorted((a, b) => a.at[1] - b.at[1]);
      expect(marks.map(({ kind }) => kind)).toEqual(['dislocation', 'dislocation']);
      for (const [place, { at }] of marks.entries()) expect(distance(at, [24, 12 + 24 * place])).toBeLessThan(5);
    }
  });

  it.each([1, 2])('wind in the labyrinth that random start %s relaxes to', async (seed) => {
    const { problem } = planCampaign({ functional: 'ohta-kawasaki', epsilon: 0.3, sigma: 1, lengths: [32, 32] });
    const { field } = await relaxFromRough(problem, randomStart(problem, [80, 80], seed), {
      tolerance: 1e-3,
      maxSteps: 300,
    });
    expect(read(field).name).toMatch(/^winding layers, \d+ defects$/);
  });
});

it.each([
  ['one droplet', () => discs([20, 20], [[10, 10]])],
  ['a cluster of droplets', () => discs([60, 60], rows(4, 4, STEP))],
  ['droplets beside stripes', () => discs(BOX, [...rows(6, 3, STEP), ...[18, 24, 30].map((y) => [0, y, 42])])],
  [
    'short rods',
    () =>
      discs(
        BOX,
        rows(3, 6, [14, 6]).map((centre) => [...centre, 7]),
      ),
  ],
  ['a patch of layers', () => drawn([60], (x) => (x < 30 ? Math.cos((TURN * x) / 6) : 1))],
  [
    'a patch of stripes',
    () =>
      discs(
        [48, 60],
        [0, 6, 12, 18].map((y) => [20, y, 30]),
      ),
  ],
])('finds no pattern in %s', (_, fieldOf) => {
  expect(read(fieldOf()).pattern).toBeUndefined();
});

describe('marks', () => {
  const rod = [17.5, 12, 7];
  const centres = [...rows(6, 6, STEP).filter((centre) => distance(centre, rod) > 4), rod];
  const rodOf = ({ marks }) => marks.find(({ kind }) => kind === 'elongated').at;

  it.each([[undefined], [[false, true]]])('move with their field under every symmetry, with walls %s', (walls) => {
    const stretched = centres.map(([x, y, length]) => [x, (y * 7) / 6 + 3.5, length]);
    const field = discs([42, 42], stretched, { walls, perUnit: 1.5 });
    const { pattern } = read(field);
    for (const symmetry of boxSymmetries(field.lengths, false, walls)) {
      const alignment = { ...symmetry, shift: [0.71, walls ? 0 : 0.23] };
      const found = read(align(field, alignment, field.shape)).pattern;
      expect(distance(rodOf(alignedPattern(pattern, alignment, field.lengths)), rodOf(found))).toBeLessThan(0.1);
    }
  });

  it('are drawn where they lie, with y upwards', () => {
    const pattern = { kind: 'hexagonal', axes: [0, 1], spacing: 7, marks: [{ kind: 'more', at: [10.5, 6] }] };
    const { data, width } = drawHeatMap(withVacancy, 420, rampPaint(1), pattern);
    const black = [...Array(data.length / 4).keys()].filter((pixel) => data[4 * pixel + 2] < 18);
    const meanOf = (term) => black.reduce((sum, pixel) => sum + term(pixel) + 0.5, 0) / black.length;
    expect(meanOf((pixel) => pixel % width)).toBeCloseTo(105, 0);
    expect(meanOf((pixel) => Math.floor(pixel / width))).toBeCloseTo(300, 0);
  });
});
