import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { energyOn } from '../../services/energy/choose.ts';
import { spaceOf } from '../../services/energy/space.ts';
import { groupOf, hasNegation } from '../../services/energy/symmetry/find.ts';
import { twinsLost } from '../../services/energy/symmetry/twins.ts';
import { describeSymmetries } from '../../services/energy/symmetry/words.ts';
import { joined } from '../../services/field/components.ts';
import { differenceNorms } from '../../services/field/statistics.ts';
import { align, composed, inverted } from '../../services/field/symmetry.ts';
import { shapeNameOf } from '../../services/functional/describe.ts';
import { fromReduced, toReduced } from '../../services/functional/reduced.ts';
import { readProblemKeys } from '../../services/input/problem-keys.ts';
import { compareAligned } from '../../services/landscape/identity/compare.ts';
import { compareInBox } from '../../services/landscape/identity/compare-in-box.ts';
import { standardPose } from '../../services/landscape/shape/pose.ts';
import { summarize } from '../../services/landscape/shape/summary.ts';
import { fieldIn } from '../../services/model/problem.ts';
import { cliJson } from '../support/in-process.ts';

const typed = (energy, fields, more = {}) => readProblemKeys({ dim: 2, energy, fields, ...more }).problem;
const WELL = 'grad2(u)/2000 + (u^2 - 1)^2/4';
const plus = (term, u = 0.3, more = {}) => typed(`${WELL} + ${term}`, { u }, more);
const fluids = (a, b, tensions = [1, 1, 1], more = {}) =>
  typed(
    [...'abc'].map((name, at) => `${tensions[at]}*(0.0009*grad2(${name}) + ${name}^2*(1 - ${name})^2)`).join(' + '),
    { a, b },
    { define: { c: '1 - a - b' }, ...more },
  );
const free = (names) => Object.fromEntries([...names].map((name) => [name, 'free']));
const each = (names, term) => [...names].map(term).join(' + ');
const spins = (names, extra = '0') =>
  typed(
    `(${each(names, (n) => `grad2(${n})`)})/200 + (${each(names, (n) => `${n}^2`)} - 1)^2/4 + ${extra}`,
    free(names),
  );
const grains = (names) =>
  typed(
    `${each(names, (n) => `grad2(${n})/500 - ${n}^2/2 - ${n}^4/2`)} + 0.75*(${each(names, (n) => `${n}^2`)})^2`,
    free(names),
  );

const ANISOTROPIC = typed('(dx(u)^2 + 2.25*dy(u)^2)/2000 + (u^2 - 1)^2/4', { u: 0.4 });
const TEMPLATE = plus('0.05*cos(4*pi*x)*u');
const SCREW = spins('pq', '0.1*(p*cos(2*pi*x + 0.7) + q*sin(2*pi*x + 0.7))');
const SQUARE = ['any shift along x and y', 'x → −x', 'y → −y', 'x ↔ y'];

const SIDE = 48;
const sampled = (problem, ...values) =>
  joined(
    values.map((value) =>
      fieldIn(
        problem,
        [SIDE, SIDE],
        new Float64Array(SIDE ** 2).map((_, at) => value(Math.floor(at / SIDE) / SIDE, (at % SIDE) / SIDE)),
      ),
    ),
  );
const gap = (from, to) => Math.abs(from - to - Math.round(from - to));
const step = (depth) => (1 + Math.tanh(depth / 0.03)) / 2;
const disc =
  (cx, cy, radius, stretch = 1) =>
  (x, y) =>
    step(radius - Math.hypot(gap(x, cx), gap(y, cy) / stretch));
const band = (centre, width) => (x) => step(width / 2 - gap(x, centre));
const signed = (value) => (x, y) => 2 * value(x, y) - 1;
const across = (value) => (x, y) => value(y, x);
/** With no symmetry of its own. */
const lumpy = (seed) => (x, y) =>
  [1, 2, 3].reduce(
    (sum, k) =>
      sum +
      Math.sin(2 * Math.PI * (k * x + ((k * seed) % 3) * y) + seed * k * k) / 8 +
      Math.cos(2 * Math.PI * k * y + seed ** 2 + k) / (9 + seed * k),
    0,
  );
const distance = (problem, first, second) => compareAligned(problem, first, second).l2;

describe('trial', () => {
  it.each([
    ['a term that the held mean makes constant', plus('0.3*u', 0), [...SQUARE, 'u → −u']],
    ['the same term on a free field, however weak', plus('1e-6*u', 'free'), SQUARE],
    ['a corner far from the mean', plus('max(0, u - 0.9)^3', 0), SQUARE],
    [
      'a sign change about any centre',
      typed('grad2(u)/200 + (u - 0.37)^2*(u - 1.9)^2', free('u')),
      [...SQUARE, 'u → 2.27 − u'],
    ],
    ['anisotropy', ANISOTROPIC, SQUARE.slice(0, 3)],
    ['a weak template', plus('1e-6*cos(4*pi*x)*u'), ['any shift along y', 'x → x + 0.5', 'x → −x', 'y → −y']],
    [
      'a quarter shift with a sign change',
      plus('0.05*cos(4*pi*x)*u', 0),
      ['any shift along y', 'x → x + 0.25 with u → −u', 'x → −x', 'y → −y'],
    ],
    [
      'a template with a phase',
      plus('0.05*cos(2*pi*x - 0.7)*u'),
      ['any shift along y', `x → ${(0.7 / Math.PI).toFixed(6)} − x`, 'y → −y'],
    ],
    ['an oblique template', plus('0.05*cos(2*pi*(x + 2*y))*u'), ['any shift along [2 -1]', 'x → −x with y → −y']],
    [
      'gravity between walls',
      plus('0.05*y*u', 0, { boundary: ['periodic', 'no-flux'] }),
      ['any shift along x', 'x → −x', 'y → 1 − y with u → −u'],
    ],
    ['a fluid and the solvent', fluids(0.2, 0.4), [...SQUARE, 'b → 1 − a − b']],
    ['unequal fluids', fluids(0.25, 0.25, [1, 1.5, 0.8]), SQUARE],
    [
      'a vector field',
      spins('pq', '(dx(p) + dy(q))^2/100'),
      [SQUARE[0], 'x → −x with q → −q', 'y → −y with q → −q', 'x ↔ y with p ↔ q', 'p → −p with q → −q'],
    ],
    ['a plane of spins', spins('pq'), [SQUARE[0], 'turning (p, q)', ...SQUARE.slice(1), 'q → −q']],
  ])('lists the symmetries under %s', (_, problem, words) => expect(describeSymmetries(problem)).toEqual(words));

  it('finds groups of the known sizes', () => {
    const gyroid = 'sin(2*pi*x)*cos(2*pi*y) + sin(2*pi*y)*cos(2*pi*z) + sin(2*pi*z)*cos(2*pi*x)';
    expect(groupOf(plus(`0.05*(${gyroid})*u`, 0.2, { dim: 3 })).placings).toHaveLength(48);
    expect(groupOf(fluids(1 / 3, 1 / 3)).mixings).toHaveLength(6);
    expect(groupOf(spins('pqr')).turns).toHaveLength(3);
    expect(groupOf(spins('pqr', '1e-6*r^2')).turns).toHaveLength(1);
    expect(groupOf(SCREW).screws.map(({ shift }) => shift)).toEqual([[1, 0]]);
    expect([0, 0.3].map((mean) => hasNegation(typed(WELL, { u: mean })))).toEqual([true, false]);
  });
});

it('has a null mode for each continuous symmetry that moves the state, and no other', () => {
  const count = (problem, ...values) =>
    spaceOf(problem, toReduced(problem, sampled(problem, ...values))).nullModes().length;
  const [cos, sin] = [Math.cos, Math.sin].map((wave) => (x) => wave(2 * Math.PI * x));
  expect(count(ANISOTROPIC, lumpy(1))).toBe(2);
  expect(count(TEMPLATE, lumpy(1))).toBe(1);
  expect(count(TEMPLATE, band(0.3, 0.4))).toBe(0);
  expect(count(spins('pq'), lumpy(1), lumpy(2))).toBe(3);
  expect(count(spins('pq'), cos, sin)).toBe(1);
  expect(
    count(
      spins('pqr'),
      () => 0.6,
      () => 0.8,
      () => 0,
    ),
  ).toBe(2);
  expect(count(SCREW, lumpy(1), lumpy(2))).toBe(2);
  expect(count(SCREW, cos, sin)).toBe(0);
});

describe('matching', () => {
  it('keeps the stripes of an anisotropic energy apart', () => {
    const stripes = (problem) =>
      [band(0.3, 0.4), across(band(0.6, 0.4))].map((value) => sampled(problem, signed(value)));
    expect(distance(ANISOTROPIC, ...stripes(ANISOTROPIC))).toBeGreaterThan(0.5);
    expect(distance(typed(WELL, { u: 0.4 }), ...stripes(ANISOTROPIC))).toBeLessThan(1e-3);
  });

  it('allows only the shifts that a template has', () => {
    const moved = (problem, dx, dy) =>
      distance(
        problem,
        sampled(problem, lumpy(1)),
        sampled(problem, (x, y) => lumpy(1)(x - dx, y - dy)),
      );
    const oblique = plus('0.05*cos(2*pi*(x + 2*y))*u');
    expect(moved(TEMPLATE, 0.5, 0.123)).toBeLessThan(1e-6);
    expect(moved(TEMPLATE, 0.25, 0)).toBeGreaterThan(0.05);
    expect(moved(oblique, 0.246, -0.123)).toBeLessThan(1e-6);
    expect(moved(oblique, 0.123, 0.123)).toBeGreaterThan(0.05);
  });

  it('exchanges equal fluids only, and says how in their own variables', () => {
    const [equal, unequal] = [fluids(1 / 3, 1 / 3), fluids(1 / 3, 1 / 3, [1, 1.5, 0.8])];
    const [a, b] = [1, 2].map((seed) => (x, y) => 1 / 3 + lumpy(seed)(x, y) / 3);
    const [first, second] = [sampled(equal, a, b), sampled(equal, across(b), (x, y) => 1 - a(y, x) - b(y, x))];
    const { l2, alignment } = compareAligned(equal, first, second);
    expect(l2).toBeLessThan(1e-6);
    expect(distance(unequal, first, second)).toBeGreaterThan(0.02);
    const missOf = (from, how, onto) => differenceNorms(align(from, how, from.shape).values, onto.values).max;
    expect(missOf(second, alignment, first)).toBeLessThan(1e-6);
    expect(missOf(first, inverted(alignment), second)).toBeLessThan(1e-6);
    const other = { order: [1, 0], flips: [true, false], negate: false, mixing: [0, 1, 0, 1, 0, 0], shift: [0.1, 0.3] };
    expect(missOf(second, composed(alignment, other), align(first, other, first.shape))).toBeLessThan(1e-6);
  });

  const turning = (angle) => [Math.cos(angle), -Math.sin(angle), Math.sin(angle), Math.cos(angle)];
  const [c, s] = [Math.cos(2.5), Math.sin(2.5)];
  const shuffle = [3, 5, 0, 1, 4, 2].flatMap((from, row) =>
    [0, 1, 2, 3, 4, 5].map((at) => (at === from ? (-1) ** row : 0)),
  );
  it.each([
    ['O(2)', spins('pq'), turning(1.1), spins('pq', 'p^4/10')],
    ['O(3)', spins('pqr'), [0, 0, -1, c, -s, 0, s, c, 0], spins('pqr', 'r^2/10')],
    ['a shift with a turn', SCREW, turning(2 * Math.PI * 0.137), spins('pq', '0.1*p*cos(2*pi*x)')],
    [
      'too many exchanges to list',
      grains('abcdef'),
      shuffle,
      typed(
        each('abcdef', (n, at) => `grad2(${n})/${200 + at} + (${n}^2 - 1)^2`),
        free('abcdef'),
      ),
    ],
  ])('fits the change of fields under %s', (_, problem, matrix, without) => {
    const count = problem.fields.length;
    const own = problem.fields.map((_, at) => (x, y) => 0.1 * at + lumpy(at + 1)(x, y));
    const changed = own.map(
      (_, row) => (x, y) =>
        own.reduce((sum, value, at) => sum + matrix[row * count + at] * value(x - 0.137, y + 0.41), 0),
    );
    const pair = [sampled(problem, ...own), sampled(problem, ...changed)];
    expect(distance(problem, ...pair)).toBeLessThan(1e-5);
    expect(distance(without, ...pair)).toBeGreaterThan(0.05);
  });

  let editions = 0;
  const isOneFamily = (problem, firstField, field) => {
    const candidates = [{ id: 'state', isFamily: true, isSaddle: false, radius: 1e-3 }];
    return Boolean(compareInBox({ problem, field, firstField, candidates, edition: `family ${editions++}` }).match);
  };

  it('takes pieces that have slid for one family, and pieces that touch otherwise for another', () => {
    const problem = fluids(0.1, 0.07, [1, 1.5, 0.8]);
    const pair = (x, y) => sampled(problem, disc(0.25, 0.25, 0.18), disc(x, y, 0.15));
    expect(isOneFamily(problem, pair(0.75, 0.75), pair(0.7, 0.55))).toBe(true);
    expect(isOneFamily(problem, pair(0.75, 0.75), pair(0.58, 0.25))).toBe(false);
  });

  it('takes pieces that have slid towards a wall for one family too', () => {
    const problem = fluids(0.1, 0.07, [1, 1.5, 0.8], { boundary: ['no-flux', 'periodic'] });
    const pair = (x, y) => sampled(problem, disc(0.5, 0.25, 0.18), disc(x, y, 0.15));
    expect(isOneFamily(problem, pair(0.5, 0.75), pair(0.3, 0.75))).toBe(true);
    expect(isOneFamily(problem, pair(0.5, 0.75), pair(0.5, 0.58))).toBe(false);
  });

  it('lets no family cross a template, unless that is too weak to hold it', () => {
    const pair = (x, y) =>
      sampled(
        TEMPLATE,
        signed((px, py) => disc(0.25, 0.25, 0.12)(px, py) + disc(x, y, 0.12)(px, py)),
      );
    expect(isOneFamily(TEMPLATE, pair(0.25, 0.75), pair(0.25, 0.65))).toBe(true);
    expect(isOneFamily(TEMPLATE, pair(0.25, 0.75), pair(0.75, 0.75))).toBe(false);
    expect(isOneFamily(plus('1e-8*cos(4*pi*x)*u'), pair(0.25, 0.75), pair(0.6, 0.75))).toBe(true);
  });
});

describe('poses and names', () => {
  const posed = (problem, ...values) => {
    const given = sampled(problem, ...values);
    const { field, topology, back } = standardPose(problem, toReduced(problem, given));
    const [before, after] = [toReduced(problem, given), field].map((own) => energyOn(problem, own).report().energy);
    expect(after).toBeCloseTo(before, 11);
    expect(
      differenceNorms(align(fromReduced(problem, field), back, given.shape).values, given.values).max,
    ).toBeLessThan(1e-9);
    const summary = summarize(problem, field, { energy: after, residual: 0 }, topology);
    expect(summarize(problem, toReduced(problem, given), summary).signature).toBe(summary.signature);
    return shapeNameOf(problem, summary);
  };

  it('name uniform states by their values', () => {
    expect([1, -1].map((u) => posed(typed(WELL, free('u')), () => u))).toEqual(['uniform, u = 1', 'uniform, u = 1']);
    expect([1, -1].map((u) => posed(plus('1e-3*u', 'free'), () => u))).toEqual(['uniform, u = 1', 'uniform, u = -1']);
    expect(
      posed(
        spins('pq'),
        () => -0.6,
        () => 0.8,
      ),
    ).toBe('uniform, |(p, q)| = 1');
  });

  it('give directions where the axes differ', () => {
    expect(posed(ANISOTROPIC, signed(across(band(0.3, 0.7))))).toBe('stripe normal to [0 1]');
    expect(posed(ANISOTROPIC, signed(disc(0.3, 0.8, 0.2, 1.5)))).toBe('droplet stretched along y, high u');
    expect(posed(TEMPLATE, signed(disc(0.3, 0.8, 0.2)))).toBe('droplet, high u');
    expect(posed(spins('pq'), ...[Math.sin, Math.cos].map((wave) => (_, y) => wave(4 * Math.PI * y + 1)))).toBe(
      '(p, q) turning 2 times along [1 0]',
    );
  });

  it('say what several fields form, whichever of equal ones forms it', () => {
    const [core, whole] = [disc(0.1, 0.7, 0.17), disc(0.1, 0.7, 0.36)];
    const [shell, outside] = [(x, y) => whole(x, y) - core(x, y), (x, y) => 1 - whole(x, y)];
    const [equal, unequal] = [fluids(1 / 3, 1 / 3), fluids(0.3, 0.1, [1, 1.5, 0.8])];
    expect(posed(unequal, shell, core)).toBe('core of b in a shell of a');
    expect(posed(unequal, disc(0.25, 0.25, 0.2), disc(0.75, 0.75, 0.15))).toBe(
      'a and b: droplet; together: 2 droplets',
    );
    const names = [
      [shell, core],
      [core, shell],
      [outside, core],
      [shell, outside],
    ].map((fields) => posed(equal, ...fields));
    expect(names).toEqual(names.map(() => 'core of a in a shell of b'));
  });
});

describe('a sweep', () => {
  it('has a twin for each copy that the next point tells apart', () => {
    const even = typed(WELL, { u: 0.4 });
    expect(twinsLost(even, ANISOTROPIC).map(({ order }) => order)).toEqual([[1, 0]]);
    expect(twinsLost(ANISOTROPIC, even)).toEqual([]);
    expect(twinsLost(fluids(1 / 3, 1 / 3), fluids(0.2, 0.4))).toHaveLength(2);
    expect(twinsLost(fluids(0.2, 0.2), fluids(0.25, 0.25))).toEqual([]);
  });

  it('carries both copies of a state to a point that lacks their symmetry', async () => {
    const data = mkdtempSync(join(tmpdir(), 'ritzscape-twins-'));
    onTestFinished(() => rmSync(data, { recursive: true }));
    const energy = ['--energy', 'grad2(u)/50 + (u^2 - 1)^2/4 + h*u', '--field', 'u=free', '--set', 'h=0,0.01'];
    const { states, campaign } = await cliJson([
      'explore',
      ...energy,
      ...'--dim 1 --runs 2 --seed 1 --threads 1 --data'.split(' '),
      data,
    ]);
    const { runs } = await cliJson(['runs', campaign.id, '--data', data]);
    const twin = runs.find(({ sourceTwin }) => sourceTwin);
    const nameOf = (id) => states.find((state) => state.id === id).name;
    expect(twin.sourceTwin.mixing[0]).toBeCloseTo(-1, 12);
    expect([twin.sourceStateId, twin.stateId].map(nameOf)).toEqual(['uniform, u = 1', 'uniform, u = -1.005']);
    expect(states.filter(({ stability }) => stability === 'minimizer')).toHaveLength(3);
  });
});
