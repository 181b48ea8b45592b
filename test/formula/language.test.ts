import { describe, expect, test } from 'vitest';
import { lower } from '../../services/formula/lower.ts';
import { parse } from '../../services/formula/parse.ts';
import { valueAt } from '../../services/formula/point.ts';
import { print } from '../../services/formula/print.ts';
import type { Syntax } from '../../services/formula/syntax.ts';
import { typedEnergy } from '../../services/formula/typed-energy.ts';
import { InputError } from '../../services/model/errors.ts';
import { Random } from '../../services/model/random.ts';

const NAMES = { dim: 2, fields: ['u'], parameters: { kappa: 0.5, c: 3, chi_ab: 2, R: 7 } };

function refusal(text: string, names = {}) {
  try {
    lower(typedEnergy(text, { ...NAMES, ...names }).formula, { ...NAMES, ...names });
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
  return '';
}

/** What stands above the caret, and after it. */
function pointedAt(message: string) {
  const [, line, caret] = message.split('\n');
  return [...line].slice(caret.indexOf('^')).join('');
}

const worth = (text: string, names = {}) => valueAt(lower(text, { ...NAMES, ...names }).node, { field: [1.5] });

test.each([
  ['-u^2', -2.25],
  ['2^3^2', 512],
  ['2**-1*4', 2],
  ['8/4/2 - 1 - 1', -1],
  ['−u²·c × 2⁻¹', -3.375],
  ['cos(π) + min(u, c) + max(u, c) + abs(-u)', 5],
])('%s is %d', (text, value) => expect(worth(text)).toBeCloseTo(value, 13));

describe('an error points at the place, and says what to write', () => {
  test.each([
    ['kapa/2*grad2(u)', 'kapa', 'Did you mean "kappa"?'],
    ['u + κ*u', 'κ', 'Did you mean "kappa"?'],
    ['chiab*u', 'chiab', 'Did you mean "chi_ab"?'],
    ['u + U', 'U', 'Did you mean "u"?'],
    ['cu + 1', 'cu', 'c*u'],
    ['u_x^2', 'u_x', 'dx(u)'],
    ['e^u', 'e^', 'exp(f)'],
    ['1 + 2u', 'u', '2*u'],
    ['u*c (1-c)', 'c (1', 'c*(…)'],
    ['(1-u)(1+u)', '(1+u)', ')*('],
    ['u*ln(u)', 'ln', 'Did you mean "log"?'],
    ['u*ln u', 'ln', 'Did you mean "log"?'],
    ['grda2(u)', 'grda2', 'Did you mean "grad2"?'],
    ['sin^2(u)', 'sin', 'sin(f)'],
    ['1 + |grad u|^2', '|grad', 'grad2(u)'],
    ['(∇u)²', '∇', 'grad2(u)'],
    ['\\frac{1}{2} u', '\\frac', 'LaTeX'],
    ['u*np.log(u)', 'np.', 'Did you mean "log"'],
    ['u.^2', '.^', 'leave out the dot'],
    ['u*1d-3', '1d-3', '1e-3'],
    ['0,5*u', ',5', '0.5'],
    ['1e999*u', '1e999', 'double precision'],
    ['u*((u - 1)^2', '((u', 'never closed'],
    ['(u - 1))^2', ')^2', 'closes nothing'],
    ['u + * c', '* c', 'after "+"'],
    ['u\u200b^2', '\ufffd', 'U+200B'],
    ['u +\n  min(u)', 'min', 'line 2, character 3: min takes 2 arguments'],
    ['dz(u)^2', 'dz', 'needs 3 dimensions'],
    ['u*z', 'z', 'no position z in 2D'],
    ['k^2*u', 'k^', 'only in a filter'],
    ['filter(u, k*u)', 'u)', 'u is a field'],
    ['filter(u, k*x)', 'x)', 'x is a position'],
    ['filter(u, lap(k))', 'lap', 'cannot stand here'],
    ['constructor(u) + toString', 'constructor', 'no function'],
  ])('%s', (text, place, advice) => {
    const message = refusal(text);
    expect(message).toContain(advice);
    expect(pointedAt(message).slice(0, place.length)).toBe(place);
  });

  test('in a definition', () => {
    expect(refusal('s*u', { define: { s: '1 - uu*2' } })).toMatch(/^define.s, at character 5: /);
    expect(refusal('s*u', { define: { s: '1 - t', t: '2*s' } })).toContain('s → t → s');
    expect(refusal('filter(u, s)', { define: { s: 'u' } })).toMatch(/^define.s.*u is a field/);
  });
});

test('names may not clash, and each field must be used', () => {
  expect(refusal('u', { define: { c: '1' } })).toContain('both parameters and define');
  expect(refusal('u', { parameters: { x: 1 } })).toContain('already a position');
  expect(refusal('u', { parameters: { lap: 1 } })).toContain('already a function');
  expect(refusal('u', { fields: ['u', 'a b'] })).toContain('no name');
  expect(refusal('u', { fields: ['u', 'v'], define: { s: 'v' } })).toContain('v is a field, but the energy never');
  expect(worth('w*constructor*e + T - t', { parameters: { w: 2, constructor: 3, e: 5, T: 7, t: 1 } })).toBe(36);
});

test('beside a parameter named k, that in a symbol is the wave number', () => {
  const parameters = { k: 10 };
  expect(worth('k*filter(u, 2 + k)', { parameters })).toBe(30);
  expect(refusal('filter(u, g)', { parameters, define: { g: '2*k' } })).toContain('another name');
});

test.each([
  ['sin(R*k)/k', 7],
  ['1 + (1 - cos(k))/k^2', 1.5],
  ['2*(exp(-k^2*R^2) + k^2*R^2 - 1)/(k*R)^4', 1],
  ['2*(exp(-k^2/1e12) + k^2/1e12 - 1)/(k^2/1e12)^2', 1],
  ['3*(sin(k*R) - k*R*cos(k*R))/(k*R)^3', 1],
  ['(1 - exp(-c*k))/k', 3],
  ['tanh(c*k)/k', 3],
  ['(sqrt(0.3 + k^2) - sqrt(0.3))/k^2', 0.5 / Math.sqrt(0.3)],
  ['log(1 + c*k^2)/k^2', 3],
  ['1/(1 - exp(-k)) - 1/k', 0.5],
  ['2 + k^2*log(k)', 2],
  ['1/k^2', 0],
  ['5 + 1/k', 0],
  ['5 + log(k)', 0],
  ['1 + (1 - exp(-k^2))/k^4', 0],
])('the symbol %s multiplies the mean by %d', (symbol, limit) =>
  expect(worth(`filter(u, ${symbol})`) / 1.5).toBeCloseTo(limit, 12),
);

test('a symbol with no limit is refused', () => expect(refusal('filter(u, sin(1/k))')).toContain('no limit'));

test('length and depth have limits, through definitions too', () => {
  const chain = (count: number, next: (name: string) => string) =>
    Object.fromEntries(Array.from({ length: count }, (_, at) => [`d${at}`, at + 1 < count ? next(`d${at + 1}`) : 'u']));
  expect(refusal('u+'.repeat(1e6))).toContain('too long');
  for (const open of ['(', '-', 'sin(', 'u^']) expect(refusal(`${open.repeat(1000)}u`)).toContain('more than 64 deep');
  expect(refusal('d0', { define: chain(200, (name) => name) })).toContain('more than 64 deep');
  expect(refusal('d0', { define: chain(3, (name) => 'u+'.repeat(1500) + name) })).toContain('too long');
  expect(refusal('d0', { define: chain(60, (name) => `${name}*${name}+${name}`) })).toBe('');
  expect(refusal(`${'u*x*'.repeat(1249)}u`)).toBe('');
  expect(refusal(`${'lap(sin('.repeat(30)}u${'))'.repeat(30)}`)).toContain('too large');
});

test.each([
  ['kappa/2*grad2(u) + (u^2 - 1)^2/4', ' (kappa / 2.0) * grad2( u )+((u**2−1.)²)/(4e0)'],
  ['-c*u + 0.001*u - 1e-7', '-(c*u) + (1e-3*u + -.0000001)'],
  ['u - (c - 1) + u/(c*u)/c', '(u - (c - 1)) + (u/(c*u))/c'],
  ['(-u)^2*u^(-1)*(u^2)^3', '((-u)^2)*(u^-1*(u^2)^3)'],
])('%s is the one text of its spellings', (text, other) => {
  expect([print(parse(text)), print(parse(other))]).toEqual([text, text]);
});

/** Straight from the tree, with none of the product's rearranging. */
function plainValue(syntax: Syntax): number {
  if (syntax.kind === 'number') return syntax.value;
  if (syntax.kind === 'name') return syntax.name === 'u' ? 1.37 : 0.61;
  if (syntax.kind === 'negative') return -plainValue(syntax.operand);
  if (syntax.kind === 'call') return Math.tanh(plainValue(syntax.operands[0]));
  const [a, b] = [plainValue(syntax.left), plainValue(syntax.right)];
  return { '+': a + b, '-': a - b, '*': a * b, '/': a / b, '^': a ** b }[syntax.operator];
}

describe('with random text', () => {
  const random = new Random(22, 'formulas');
  const pick = <Item>(items: Item[]) => items[Math.floor(random.uniform() * items.length)];
  const grown = (depth: number): string =>
    depth === 0
      ? pick(['u', 'c', '2', '0.75', '3e0'])
      : pick([
          () => `${grown(depth - 1)} ${pick([...'+-*/'])} ${grown(depth - 1)}`,
          () => `(${grown(depth - 1)})${pick([...'+-*/'])}(${grown(depth - 1)})`,
          () => `${pick(['-', '+', 'tanh', ''])}(${grown(depth - 1)})${pick(['', '^2', '**-1', '²'])}`,
        ])();

  test('the stored text has the same value, and is stored as itself', () => {
    for (let trial = 0; trial < 1500; trial++) {
      const text = grown(1 + (trial % 4));
      const stored = print(parse(text));
      expect(print(parse(stored)), text).toBe(stored);
      const [value, again] = [plainValue(parse(text)), plainValue(parse(stored))];
      // Past this, something was divided by what rounding left of 0.
      if (Math.abs(value) < 1e6) expect(again, `${text} as ${stored}`).toBeCloseTo(value, 6);
    }
  });

  test('there is only ever a formula or a pointed error', () => {
    const debris = [
      ...'()+-*/^,. \n\0\\|²⁻π𝑢∇e1k_\ud800',
      'filter(',
      'dx(',
      'grad2(',
      'min(',
      'log',
      '__proto__',
      '1e400',
    ];
    let accepted = 0;
    for (let trial = 0; trial < 4000; trial++) {
      let text = `u*${grown(trial % 3)}`;
      for (let edit = 0; edit <= trial % 3; edit++) {
        const at = Math.floor(random.uniform() * (text.length + 1));
        text = text.slice(0, at) + pick(debris) + text.slice(at + pick([0, 0, 1, 2]));
      }
      const message = refusal(text);
      if (message === '') accepted++;
      else expect(message, text).toMatch(/^energy, at .*\n {2}\P{C}*\n +\^$|^u is a field, but/u);
    }
    expect(accepted).toBeGreaterThan(100);
  });
});
