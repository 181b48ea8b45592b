import { describe, expect, it } from 'vitest';
import { componentsOf, eachComponent, joined } from '../../services/field/components.ts';
import { rearranged, stridesOf } from '../../services/field/indexing.ts';
import { differenceNorms, meanOf } from '../../services/field/statistics.ts';
import { align } from '../../services/field/symmetry.ts';
import { encodeZip } from '../../services/formats/bytes/write-zip.ts';
import { encodeNpy } from '../../services/formats/npy.ts';
import { encodeNpz } from '../../services/formats/npz.ts';
import { fromReduced, toReduced } from '../../services/functional/reduced.ts';
import { readProblemKeys } from '../../services/input/problem-keys.ts';
import { intakeFor } from '../../services/intake/intake.ts';
import { relaxFromGiven } from '../../services/landscape/descent/from-given.ts';
import { fieldIn } from '../../services/model/problem.ts';
import { Random } from '../../services/model/random.ts';
import { gridOf, pointsOf } from '../import/support.ts';

const WELL = '(u^2 - 1)^2/4';
const ANISOTROPIC = { energy: `e^2/2*(dx(u)^2 + 2.25*dy(u)^2) + ${WELL}`, parameters: { e: 0.03 } };
const TEMPLATE = { energy: `e^2/2*grad2(u) + ${WELL} + 0.1*cos(2*pi*x)*u`, parameters: { e: 0.04 } };
const PRECIPITATE = {
  energy: '2*(c - 0.3)^2*(1 - h) + 2*(0.7 - c)^2*h + eta^2*(1 - eta)^2 + 3/2*(grad2(c) + grad2(eta))',
  define: { h: 'eta^3*(6*eta^2 - 15*eta + 10)' },
};
const BLEND = {
  energy: '0.001*(grad2(a) + grad2(b) + grad2(s)) + a*log(a) + b*log(b) + s*log(s) + 2.4*a*b + 2.8*a*s + 3.6*b*s',
  define: { s: '1 - a - b' },
  fields: { a: 'conserved', b: 'conserved' },
};
const U = { fields: { u: 'conserved' } };
const N = 40;

const disc = (x, y, [cx, cy], radius, width = 0.05) => Math.tanh((radius - Math.hypot(x - cx, y - cy)) / width);

/** Each function takes positions as shares of the sides. */
function drawn(problem, shape, ...functions) {
  const half = (axis) => (problem.domain.boundary?.[axis] === 'no-flux' ? 0.5 : 0);
  const fields = functions.map((at) =>
    gridOf(shape, (...index) => at(...index.map((each, axis) => (each + half(axis)) / shape[axis]))),
  );
  return fieldIn(problem, shape, joined(fields).values);
}

async function settled(keys, shape, ...functions) {
  const { problem } = readProblemKeys({ dim: shape.length, ...keys });
  const start = toReduced(problem, drawn(problem, shape, ...functions));
  const { field, residual } = await relaxFromGiven(problem, start, { tolerance: 1e-7, maxSteps: 4000 });
  expect(residual).toBeLessThan(1e-7);
  return fromReduced(problem, field);
}

async function imported(bytes, options) {
  const intake = intakeFor(options);
  const read = intake.read(await intake.samplesIn(Buffer.from(bytes), options), options);
  const planned = intake.plan(read.field, { ...options, ...read.settled });
  return { ...planned, problem: planned.plan.problem, warnings: [...read.warnings, ...planned.warnings] };
}

const gap = (a, b) => (String(a.shape) === String(b.shape) ? differenceNorms(a.values, b.values).max : String(a.shape));
const reindexed = (field, shape, offset) =>
  eachComponent(field, (each) => ({ ...each, shape, values: rearranged(each.values, shape, offset) }));
const transposed = (field) =>
  reindexed(field, field.shape.toReversed(), (axis, index) => index * stridesOf(field.shape)[1 - axis]);
const padded = (field, before, after) =>
  reindexed(
    field,
    field.shape.map((side) => side + before + after),
    (axis, index) => ((index - before + field.shape[axis]) % field.shape[axis]) * stridesOf(field.shape)[axis],
  );
/** Sampled from this share of each side on. */
const from = (field, share) =>
  align(field, { order: [0, 1], flips: [false, false], negate: false, shift: [-share, -share] }, field.shape);
/** As numpy.savez writes it, with nothing about the box. */
const savez = (field, names) =>
  encodeZip(
    componentsOf(field).map((each, at) => ({ name: `${names[at]}.npy`, bytes: encodeNpy(each) })),
    '',
  );
const listed = ({ shape, values }, first) =>
  pointsOf(shape, (i, j) => [first + i / N, first + j / N, values[i * N + j]], { heading: 'x,y,u' });

describe('an energy that tells x from y', async () => {
  const options = { ...ANISOTROPIC, ...U };
  const ellipse = await settled(
    { ...ANISOTROPIC, fields: { u: 0.4 } },
    [48, 48],
    (x, y) => -disc(x, y, [0.5, 0.5], 0.31),
  );

  it('takes a steady file with x first as it stands, and turns one with x last', async () => {
    const plain = await imported(encodeNpy(ellipse), options);
    expect(plain).toMatchObject({ warnings: [], problem: { fields: [{ name: 'u', mass: 0.4 }] } });
    expect(gap(plain.field, ellipse)).toBe(0);
    const turned = await imported(encodeNpy(transposed(ellipse)), options);
    expect(turned.warnings).toEqual([expect.stringContaining('--axes y,x')]);
    expect(gap(turned.field, ellipse)).toBe(0);
  });

  it('asks if the turned file is only nearly steady, and obeys either answer', async () => {
    const random = new Random(1, 'noise');
    const rough = transposed({ ...ellipse, values: ellipse.values.map((value) => value + 3e-3 * random.normal()) });
    await expect(imported(encodeNpy(rough), options)).rejects.toThrow(/which of its axes is x.*--axes y,x/);
    expect(gap((await imported(encodeNpy(rough), { ...options, axes: ['y', 'x'] })).field, transposed(rough))).toBe(0);
    expect(gap((await imported(encodeNpy(rough), { ...options, axes: ['x', 'y'] })).field, rough)).toBe(0);
    expect(gap((await imported(encodeNpy(rough), { ...options, asIs: true })).field, rough)).toBe(0);
  });

  it('warns of the order that it assumes for a drawn file', async () => {
    const guess = drawn({ domain: { lengths: [] } }, [N, N], (x, y) => disc(x, 2 * y, [0.5, 1], 0.3, 0.15));
    const { field, warnings } = await imported(encodeNpy(guess), { ...options, lengths: [1] });
    expect(gap(field, guess)).toBe(0);
    expect(warnings).toEqual([expect.stringMatching(/first axis is taken for x.*--axes y,x/)]);
  });

  it('does not turn a file that names its axes', async () => {
    const { field } = await imported(encodeNpz(transposed(ellipse), ['u']), options);
    expect(gap(field, transposed(ellipse))).toBe(0);
  });
});

describe('an energy that depends on the position', async () => {
  const options = { ...TEMPLATE, ...U };
  const droplet = await settled({ ...TEMPLATE, fields: { u: -0.5 } }, [N, N], (x, y) => disc(x, y, [0.5, 0.5], 0.28));
  /** Every shift along y is the same state. */
  const profileGap = (field) => {
    const profileOf = ({ values }) =>
      Float64Array.from({ length: N }, (_, i) => meanOf(values.subarray(i * N, (i + 1) * N)));
    return differenceNorms(profileOf(field), profileOf(droplet)).max;
  };

  it.each([
    ['coordinates at the centres of the cells', () => listed(from(droplet, 0.5 / N), 0.5 / N), 0],
    ['coordinates about 0, which the formula is in', () => listed(from(droplet, -0.5), -0.5), 0],
    ['coordinates about 0, which the formula is not in', () => listed(droplet, -0.5), 0],
    ['no coordinates, and samples at the centres of the cells', () => encodeNpy(from(droplet, 0.5 / N)), 1],
    ['no coordinates, in a box about 0', () => encodeNpy(from(droplet, -0.5)), 1],
  ])('places a steady file with %s', async (_, file, notes) => {
    const { field, warnings } = await imported(file(), options);
    expect(profileGap(field)).toBeLessThan(1e-3);
    expect(warnings).toEqual(Array(notes).fill(expect.stringContaining('--origin')));
  });

  it('asks where a drawn file in a box about 0 lies, and obeys the answer', async () => {
    const guess = gridOf([N, N], (i, j) => disc(i / N, j / N, [0.5, 0.5], 0.2, 0.12));
    await expect(imported(listed(guess, -0.5), options)).rejects.toThrow(/first sample.*--origin=-0.5,-0.5/);
    const [moved, kept] = [[-0.5], [0]].map((origin) => imported(listed(guess, -0.5), { ...options, origin }));
    expect(gap((await moved).field, from(guess, 0.5))).toBeLessThan(1e-9);
    expect(gap((await kept).field, guess)).toBeLessThan(1e-12);
  });
});

describe('a file of two fields', async () => {
  const options = { ...PRECIPITATE, fields: { c: 'conserved', eta: 'free' }, lengths: [N, N] };
  const grown = (boundary, centre, radius) => {
    const inside = (x, y) => (1 + disc(x, y, centre, radius)) / 2;
    const keys = { ...PRECIPITATE, fields: { c: 0.42, eta: 'free' }, lengths: N, boundary };
    return settled(keys, [N, N], (x, y) => 0.3 + 0.4 * inside(x, y), inside);
  };
  const [round, cornered] = [await grown('periodic', [0.45, 0.4], 0.3), await grown('no-flux', [0, 0], 0.6)];
  const withBox = (field, names) => imported(savez(field, names), options);
  const read = async (bytes, more = {}) => {
    const intake = intakeFor(options);
    const all = { ...options, ...more };
    const { field, settled: decided, warnings } = intake.read(await intake.samplesIn(bytes, all), all);
    return { ...intake.plan(field, { ...all, ...decided }), warnings };
  };

  it.each([
    ['nothing more', 0, 0],
    ['a repeated end', 0, 1],
    ['two layers of ghost cells', 2, 2],
  ])('is read with %s, and keeps its mean', async (_, before, after) => {
    const { field, problem } = await withBox(padded(round, before, after), ['c', 'eta']);
    expect(gap(field, round)).toBe(0);
    expect(problem.fields).toEqual([{ name: 'c', mass: 0.42 }, { name: 'eta' }]);
  });

  it('finds walls that only a steady state shows, and asks if it was told that there are none', async () => {
    const { problem, warnings } = await withBox(cornered, ['c', 'eta']);
    expect(problem.domain.boundary).toEqual(['no-flux', 'no-flux']);
    expect(warnings).toEqual([expect.stringContaining('--boundary no-flux')]);
    await expect(read(savez(cornered, ['c', 'eta']), { boundary: 'periodic' })).rejects.toThrow('--boundary no-flux');
  });

  it('finds cells of size 1 for a steady state, and asks for the box of a drawn one', async () => {
    expect((await read(savez(round, ['c', 'eta']), { lengths: undefined })).field.lengths).toEqual([N, N]);
    const guess = { ...round, values: round.values.map((value) => 0.1 + 0.8 * value) };
    await expect(read(savez(guess, ['c', 'eta']), { lengths: undefined })).rejects.toThrow('--lengths');
  });

  it('goes by names and not by order, and a refusal lists the flags that map them', async () => {
    const swapped = joined(componentsOf(round).reverse());
    expect(gap((await withBox(swapped, ['eta', 'c'])).field, round)).toBe(0);
    const renamed = savez(swapped, ['order', 'X']);
    await expect(read(renamed)).rejects.toThrow(/no array named c\. Choose one for c:\n {2}--array c=order/);
    expect(gap((await read(renamed, { array: 'c=X,eta=order' })).field, round)).toBe(0);
  });

  const [first, second] = componentsOf(round);
  it.each([
    [/with no name.*numpy.savez\(file, c=c, eta=eta\)/, () => encodeNpy(first), {}],
    [
      /several arrays named c.*\n {2}--array c=old\/c/,
      () => savez(joined([first, first, second]), ['old/c', 'new/c', 'eta']),
      {},
    ],
    [/would serve both c and eta/, () => savez(round, ['c', 'eta']), { array: 'c=eta' }],
    [/names none of the fields/, () => savez(round, ['c', 'eta']), { array: 'phi=eta' }],
    [
      /different grids/,
      () =>
        encodeZip(
          [first, padded(second, 0, 1)].map((each, at) => ({
            name: `${['c', 'eta'][at]}.npy`,
            bytes: encodeNpy(each),
          })),
          '',
        ),
      {},
    ],
  ])('is refused with %s', (words, file, more) => expect(read(file(), more)).rejects.toThrow(words));

  it('is shifted to a mean that is given, with a warning', async () => {
    const { problem, warnings } = await imported(savez(round, ['c', 'eta']), {
      ...options,
      fields: { c: 0.45, eta: 'free' },
    });
    expect(problem.fields[0].mass).toBe(0.45);
    expect(warnings).toEqual([expect.stringMatching(/mean of its c is 0.42, and that given is 0.45/)]);
  });
});

it('says where a field leaves the domain of a logarithm, though each of its parts looks like a fraction', async () => {
  const spot = (peak) =>
    gridOf([N, N], (i, j) => 0.1 + ((peak - 0.1) * (1 + disc(i / N, j / N, [0.5, 0.25], 0.2))) / 2);
  await expect(imported(savez(joined([spot(0.7), spot(0.6)]), ['a', 'b']), BLEND)).rejects.toThrow(
    /At sample \[20, 10\], a is 0.69\d+ and b is 0.59\d+, so the formula takes the logarithm of -0.3/,
  );
  expect((await imported(savez(joined([spot(0.5), spot(0.45)]), ['a', 'b']), BLEND)).field.shape).toEqual([N, N]);
});

it('keeps every sample of two masks whose edges all but touch the faces', async () => {
  const mask = (centre, radius) =>
    gridOf([48, 48], (i, j) => (disc(i / 48, j / 48, [centre, 0.5], radius) > 0 ? 0.9 : 0));
  const masks = joined([mask(0.3, 0.24), mask(0.75, 0.2)]);
  const { field, problem } = await imported(savez(masks, ['a', 'b']), { ...BLEND, lengths: [1] });
  expect(gap(field, masks)).toBe(0);
  expect(problem.domain.boundary).toBeUndefined();
});

it('does not take a mask of the phases for a steady state of a far larger box', async () => {
  const mask = gridOf([N, N], (i, j) => Math.sign(disc(i / N, j / N, [0.5, 0.5], 0.3)) || 1);
  expect((await imported(encodeNpy(mask), { ...ANISOTROPIC, ...U })).problem.domain.lengths).toEqual([1, 1]);
});

// In a tilted well, a disc grows if its radius is above σ/Δf = (2√2 e/3)/(2h), to first order in h, and shrinks if it is below.
it.each([
  [0.9, -1],
  [1.1, 1],
])('lets a nucleus of %f critical radii in a free field flow to the phase %d', async (share, phase) => {
  const [e, h] = [0.03, 0.06];
  const radius = (share * Math.SQRT2 * e) / (3 * h);
  const keys = { energy: `${e}^2/2*grad2(u) + ${WELL} - ${h}*u`, fields: { u: 'free' } };
  const { values } = await settled(keys, [48, 48], (x, y) => h / 2 + disc(x, y, [0.5, 0.5], radius, Math.SQRT2 * e));
  expect(meanOf(values)).toBeCloseTo(phase + h / 2, 2);
});
