import { describe, expect, test } from 'vitest';
import { energyOn } from '../../services/energy/choose.ts';
import { defaultGrid } from '../../services/functional/grid.ts';
import { reduce } from '../../services/functional/reduced.ts';
import { functionalNamed } from '../../services/functional/registry.ts';
import { describeScales, scalesOf } from '../../services/functional/typed/scales-in-words.ts';
import { readProblemKeys } from '../../services/input/problem-keys.ts';
import { randomStart } from '../../services/landscape/descent/random-start.ts';
import { relax } from '../../services/landscape/descent/relax.ts';
import { InputError } from '../../services/model/errors.ts';
import { fixedIn } from '../../services/model/problem.ts';
import { CASES, ROWS } from '../support/functionals.ts';
import { relativeError } from '../support/shapes.ts';

const typed = (energy, fields, keys = {}) => readProblemKeys({ energy, fields, dim: 2, lengths: 1, ...keys }).problem;

/** A built-in problem as its user would type it. */
function retyped({ energy, fields, domain }) {
  const { typed: formula, variable } = functionalNamed(energy.name);
  const parameters = Object.entries(energy.parameters).flatMap(([name, value]) =>
    Array.isArray(value) ? value.map((each, at) => [`${name}${at + 1}`, each]) : [[name, value]],
  );
  return typed(formula, { [variable]: fields[0].mass }, { parameters: Object.fromEntries(parameters), ...domain });
}

describe('a built-in energy, typed', () => {
  test.each(CASES.filter(({ title }) => title.endsWith('mixed')))(
    '$name has the same scales and state',
    async (row) => {
      const problems = [row.problem, retyped(row.problem)];
      const [own, worked] = problems.map(reduce);
      expect(worked.general).toBeUndefined();
      expect(defaultGrid(problems[1])).toEqual(defaultGrid(problems[0]));
      expect(Math.abs(worked.centre - own.centre) / own.half).toBeLessThan(1e-9);
      for (const key of ['half', 'unit', 'width', ...(own.wave ? ['wave'] : [])])
        expect(relativeError(worked[key], own[key]), key).toBeLessThan(1e-6);
      for (const key of ['hasNegation', 'isFourthOrder']) expect(worked[key], key).toBe(own[key]);
      expect(worked.symbolTerms.length).toBe(own.symbolTerms.length);
      const start = randomStart(row.problem, [32, 32], 1);
      const energies = [];
      for (const problem of problems) {
        const { field } = await relax(energyOn(problem, start), { tolerance: 1e-7, maxSteps: 2000 });
        energies.push(energyOn(problem, field).report().energy);
      }
      expect(relativeError(energies[1], energies[0])).toBeLessThan(1e-9);
    },
  );

  test.each(ROWS)('$name relaxes with a free mass', async ({ keys, side }) => {
    const { problem } = readProblemKeys({ ...keys, mass: 'free', lengths: [side, side] });
    const start = randomStart(problem, defaultGrid(problem), 1);
    const rough = await relax(energyOn(problem, start, 'rough'), { tolerance: 1e-3, maxSteps: 300 });
    const { outcome, energy } = await relax(energyOn(problem, rough.field), { tolerance: 1e-5, maxSteps: 2000 });
    expect(outcome).toBe('converged');
    expect(energy / side ** 2).toBeGreaterThan(-1e-9);
  });
});

describe('scales from a formula alone', () => {
  const FLUIDS =
    '0.0009*(grad2(a) + grad2(b) + grad2(a + b)) + a^2*(1 - a)^2 + b^2*(1 - b)^2 + (a + b)^2*(1 - a - b)^2';
  const SWIFT = '(u + lap(u))^2/2 - 0.3/2*u^2 + u^4/4';
  const STEP = 'p^3*(6*p^2 - 15*p + 10)';

  test.each([
    [
      'the thinner direction',
      '0.03^2/2*(4*dx(u)^2 + dy(u)^2) + (u^2 - 1)^2/4',
      { u: 0.4 },
      1,
      'width 0.03; phases u = -1 and 1',
    ],
    [
      'a template',
      '0.03^2/2*grad2(u) + (u^2 - 1)^2/4 + cos(4*pi*x)*u/20',
      { u: 0.3 },
      1,
      'width 0.03; phases u = -1 and 1',
    ],
    ['three fluids', FLUIDS, { a: 0.2, b: 0.3 }, 1, 'width 0.04243; phases (a, b) = (0, 0), (0, 1) and (1, 0)'],
    ['a metastable phase', `grad2(p)/2 + p^2*(1 - p)^2 - 0.05*${STEP}`, { p: 'free' }, 30, 'phases p = 0 and 1'],
    [
      'a slaved field',
      'grad2(p)/2 + p^2*(1 - p)^2 + 5*(c - 2*p)^2',
      { c: 0.5, p: 'free' },
      30,
      'width 1; phases (c, p) = (0, 0) and (2, 1)',
    ],
    [
      'SI units',
      '1e-9/2*grad2(p) + 1e9*p^2*(1 - p)^2 + 1e9*(n/1e28 - p)^2',
      { n: 3e27, p: 'free' },
      3e-8,
      'width 1e-9; phases (n, p) = (0, 0) and (1e+28, 1)',
    ],
    [
      'a single minimum with a wave',
      SWIFT,
      { u: 'free' },
      25,
      'leading wave 1 (period 6.283); phases u = -0.5477 and 0.5477',
    ],
    ['one phase', 'grad2(u)/1000 + u^2 + u^4', { u: 'free' }, 1, 'one phase'],
  ])('%s', (_, energy, fields, lengths, words) => {
    expect(describeScales(typed(energy, fields, { lengths }))).toContain(words);
  });

  test('phases in a logarithm’s domain share a tangent plane', () => {
    const energy = '0.001*(grad2(a) + grad2(b)) + a*log(a) + b*log(b) + s*log(s) + 3*a*s + 3*b*s';
    const { phases } = scalesOf(typed(energy, { a: 0.3, b: 0.1 }, { define: { s: '1 - a - b' } }));
    const [low, high] = phases.map(([a, b]) => a + b);
    // The solutes are alike, so together they make a symmetric blend, and keep their ratio.
    expect(phases).toHaveLength(2);
    expect(Math.abs(Math.log(low / high) + 3 * (high - low))).toBeLessThan(1e-3);
    for (const [a, b] of phases) expect(relativeError(a / b, 3)).toBeLessThan(1e-3);
  });

  test('a sphere of phases gives every field the same scales', () => {
    const energy = '(grad2(p) + grad2(q) + grad2(r))/2 + (p^2 + q^2 + r^2 - 4)^2/16';
    const { fields, width } = reduce(typed(energy, { p: 'free', q: 'free', r: 'free' }, { lengths: 30 }));
    expect(fields).toEqual(Array(3).fill({ centre: 0, half: 2 }));
    expect(relativeError(width, 1)).toBeLessThan(0.01);
  });

  test('a ring that the position tilts keeps its size in both fields', () => {
    const energy = '(grad2(p) + grad2(q))/200 + (p^2 + q^2 - 1)^2/4 + (p*cos(2*pi*x) + q*sin(2*pi*x))/10';
    for (const { half } of reduce(typed(energy, { p: 'free', q: 'free' })).fields)
      expect(relativeError(half, 1)).toBeLessThan(0.03);
  });

  test('two waves both count', () => {
    const energy = '25*filter(u, (1 - k^2)*(4 - k^2))^2 - u^2/100 - u^3/3 + u^4/4';
    const { wave, shortestWave, general } = reduce(typed(energy, { u: 0 }, { lengths: 50 }));
    expect({ wave, general }).toEqual({ wave: 1, general: undefined });
    expect(relativeError(shortestWave, 2)).toBeLessThan(1e-6);
  });

  test('a polynomial is fenced only if it falls far from its wells', () => {
    const fenceOf = (drive) =>
      reduce(typed(`grad2(p)/2 + p^2*(1 - p)^2 - ${drive}`, { p: 'free' }, { lengths: 30 })).general.fence;
    expect(fenceOf('0.05*p')).toBeUndefined();
    // The ridge is at p = 1.45, where 2(2p − 1) = 30·drive·p(p − 1).
    expect(relativeError(fenceOf(`0.194*${STEP}`)[0].max, 1.9)).toBeLessThan(0.1);
  });

  test('a valley that falls for ever holds no phase', () => {
    const energy = `2*(c - 0.3)^2*(1 - h) + 2*(0.7 - c)^2*h + p^2*(1 - p)^2 + grad2(c) + grad2(p)`;
    const problem = typed(energy, { c: 0.4, p: 'free' }, { define: { h: STEP }, lengths: 30 });
    expect(describeScales(problem)).toMatch(/phases \(c, p\) = \(0.3, 0\) and \(0.7, 1\)$/);
    expect(reduce(problem).general.fence[1].max).toBeLessThan(2);
  });

  test('they are the same in any box', () => {
    const problem = typed(SWIFT, { u: 'free' }, { lengths: 25 });
    const [square, line] = [problem, fixedIn(problem, [7])].map(reduce);
    expect([line.fields, line.unit, line.width]).toEqual([square.fields, square.unit, square.width]);
    expect(relativeError(line.base.energy / 7, square.base.energy / 625)).toBeLessThan(1e-14);
  });

  test('the user’s own take their place', () => {
    const scales = { width: 0.02, wave: 9, phases: [-0.9, 0.9] };
    const problem = typed('grad2(u)/1000 + (u^2 - 1)^2/4', { u: 0 }, { scales });
    expect(describeScales(problem)).toBe('width 0.02; leading wave 9 (period 0.6981); phases u = -0.9 and 0.9');
  });
});

describe('an energy with no sensible states is refused', () => {
  const WELLS = '(a^2 - 1)^2 + (b^2 - 1)^2';
  test.each([
    ['(u^2 - 1)^2', { u: 0 }, /no gradient term in u/],
    ['dx(u)^2/100 + (u^2 - 1)^2', { u: 0 }, /no gradient term in u along y/],
    [`grad2(a)/100 + ${WELLS}`, { a: 0, b: 0 }, /no gradient term in b/],
    [`grad2(a + b)/100 + ${WELLS}`, { a: 0, b: 0 }, /no gradient term in one mixture/],
    ['u*(u - filter(u, exp(-k^2/400)))/5 + (u^2 - 1)^2/4', { u: 0.3 }, /no gradient term in u/],
    ['-grad2(u)/100 + (u^2 - 1)^2', { u: 0 }, /no lower bound: the shorter a wave in u/],
    [`(grad2(a) + grad2(b) + 3*grad2(a, b))/100 + ${WELLS}`, { a: 0, b: 0 }, /no lower bound: the shorter/],
    ['grad2(u)/100 - u^4', { u: 0.2 }, /no lower bound near u = 0.2/],
    ['grad2(u)/100 + u^3', { u: 'free' }, /no lower bound near u = 0/],
    ['grad2(u)/100 + u', { u: 'free' }, /falls as u shifts/],
    ['grad2(u)/100 + (u^2 - 1)^2 + u*filter(u, 1/(k^2 - 100))', { u: 0 }, /pole at k = 10\./],
    ['grad2(u)/100 + u*log(u)', { u: -0.1 }, /not finite at the means, u = -0.1/],
    ['grad2(u)/100 + sqrt(u) + u^2', { u: 0 }, /derivatives are not finite at the means/],
    ['sqrt(grad2(u))/100 + (u^2 - 1)^2', { u: 0 }, /root of a slope/],
    ['grad2(u)/100 + log(u) + u^2', { u: 0.5 }, /lowest at u = .* reaches 0/],
  ])('%s', (energy, fields, message) => {
    expect(() => typed(energy, fields)).toThrow(InputError);
    expect(() => typed(energy, fields)).toThrow(message);
  });
});
