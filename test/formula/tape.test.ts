import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { derivativeAlong } from '../../services/field/derivative.ts';
import type { Instruction, Operation, Tape } from '../../services/formula/tape.ts';
import { addon } from '../../services/native/addon.ts';
import { nativeRunTape, portableRunTape, type RunTape } from '../../services/native/tape.ts';

const step = (operation: Operation, parts: Partial<Instruction> = {}) => ({
  operation,
  out: 0,
  a: 0,
  b: 0,
  c: 0,
  d: 0,
  ...parts,
});

function results(run: RunTape, middle: Instruction, a: Float64Array, b: Float64Array) {
  const instructions = [step('load'), step('load', { out: 1, a: 1 }), middle, step('store'), step('total')];
  const [out, sums] = [new Float64Array(a.length), Float64Array.of(7)];
  run({ instructions, registers: 2 }, a.length, [a, b], [out], sums);
  return { out, total: sums[0] };
}

const EDGES = [0, -0, 1, -1, NaN, Infinity, -Infinity, 5e-324, 1e-310, 1.7e308, -1.7e308, 709.7, -745, 710, 1e6, 1e22];
const spread = (length: number, value: (share: number) => number) =>
  Array.from({ length }, (_, at) => value((at * Math.SQRT2) % 1));
const ARGUMENTS = Float64Array.from([
  ...spread(2000, (share) => 8 * share - 4),
  ...spread(2000, (share) => 1500 * share - 750),
  ...spread(2000, (share) => 10 ** (80 * share - 40)),
  ...spread(500, (share) => (Math.round(6e5 * share) * Math.PI) / 2),
  ...spread(501, (share) => 1 + (share - 0.5) ** 9),
  ...EDGES.flatMap((edge) => EDGES.map(() => edge)),
]);
const SECONDS = ARGUMENTS.map((_, at) => EDGES[at % EDGES.length]);

const CASES: [Operation, number, number][] = [
  ...(['product', 'max', 'select', 'reciprocal', 'sqrt', 'number'] as const).map(
    (each): [Operation, number, number] => [each, 3, 0],
  ),
  ...(['log', 'exp', 'sin', 'cos', 'tanh'] as const).map((each): [Operation, number, number] => [each, 0, 3]),
  ...[1 / 3, -0.7, 2.2, -7.9, 12.3, 65, NaN, Infinity].map((c): [Operation, number, number] => [
    'power',
    c,
    4 + (Math.abs(c) < 8 ? Math.abs(c) : 0),
  ]),
];

describe.each(Object.entries(addon().available))('the %s kernel', (_, kernels) => {
  const run = nativeRunTape(kernels);

  it.each(CASES)('gives the reference’s %s (c = %d) to %d ulp, and its NaNs and infinities', (operation, c, ulps) => {
    const [mine, exact] = [run, portableRunTape].map(
      (each) => results(each, step(operation, { b: 1, c }), ARGUMENTS, SECONDS).out,
    );
    const isNear = (at: number) =>
      Math.abs(mine[at] - exact[at]) <= ulps * Math.max(5e-324, Number.EPSILON * Math.abs(exact[at]));
    const wrong = [...exact.keys()].filter(
      (at) => !Object.is(mine[at], exact[at]) && !(Number.isFinite(exact[at]) && isNear(at)),
    );
    expect(wrong.slice(0, 5).map((at) => [ARGUMENTS[at], mine[at], exact[at]])).toEqual([]);
  });

  it('stores and sums any number of samples', () => {
    for (const length of [0, 1, 7, 8, 255, 256, 257, 1001]) {
      const [a, b] = [Float64Array.from({ length }, (_, at) => at), new Float64Array(length).fill(3)];
      for (const middle of [step('affine', { c: 2, d: 1 }), step('addScaled', { b: 1, c: -2 })])
        expect(results(run, middle, a, b)).toEqual(results(portableRunTape, middle, a, b));
    }
  });

  it.each([
    ['an input that is not there', step('load', { a: 1 })],
    ['an output that is not there', step('store', { b: 1 })],
    ['a sum that is not there', step('total', { b: 1 })],
    ['a register past the last', step('exp', { out: 2 })],
    ['a negative register', step('product', { b: -1 })],
    ['a register that is no whole number', step('exp', { a: 0.5 })],
    ['a register that was never written', step('product', { b: 1 })],
    ['an unknown operation', step('erf' as Operation)],
  ])('refuses a tape with %s', (_, wrong) => {
    const tape: Tape = { instructions: [step('load'), wrong], registers: 2 };
    expect(() => run(tape, 4, [new Float64Array(4)], [new Float64Array(4)], new Float64Array(1))).toThrow(/tape/);
  });

  it('refuses arrays of another length', () => {
    expect(() => results(run, step('exp'), new Float64Array(4), new Float64Array(3))).toThrow(/length/);
  });

  it('differentiates as the reference does', () => {
    const axes = fc.array(fc.tuple(fc.constantFrom(1, 2, 5, 6, 9, 16, 20), fc.boolean()), {
      minLength: 1,
      maxLength: 3,
    });
    const holds = fc.property(axes, fc.nat(), fc.boolean(), (sides, choice, isAdjoint) => {
      const grid = {
        shape: sides.map(([side]) => side),
        walls: sides.map(([, wall]) => wall),
        lengths: sides.map((_, at) => 2 + at),
      };
      const values = Float64Array.from(
        spread(
          grid.shape.reduce((a, b) => a * b),
          (share) => Math.sin(99 * share),
        ),
      );
      const [mine, exact] = [kernels, null].map((engine) => {
        const out = values.slice();
        derivativeAlong(grid, choice % sides.length, isAdjoint, engine)(out, out);
        return out;
      });
      expect(Math.max(...mine.map((each, at) => Math.abs(each - exact[at])))).toBeLessThan(1e-12);
    });
    fc.assert(holds, { seed: 1, numRuns: 80 });
  });
});
