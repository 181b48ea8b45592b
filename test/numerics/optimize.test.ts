import { describe, expect, it } from 'vitest';
import { Random } from '../../services/model/random.ts';
import { Adam } from '../../services/optimize/adam.ts';
import { minimize } from '../../services/optimize/lbfgs.ts';
import { lowestEigenpairs } from '../../services/optimize/lobpcg.ts';
import { solveSymmetric } from '../../services/optimize/minres.ts';

function rosenbrock([x, y], gradient) {
  gradient.set([-2 * (1 - x) - 400 * x * (y - x * x), 200 * (y - x * x)]);
  return (1 - x) ** 2 + 100 * (y - x * x) ** 2;
}

function booth([x, y], gradient) {
  const [a, b] = [x + 2 * y - 7, 2 * x + y - 5];
  gradient.set([2 * a + 4 * b, 4 * a + 2 * b]);
  return 1e6 + a * a + b * b;
}

function flatWithFalseSlope(_, gradient) {
  gradient.fill(1);
  return 0;
}

const OPTIONS = { memory: 5, maxSteps: 200, tolerance: 1e-9 };
const diagonal = (entries) => ({
  apply: (vector, out) => out.set(vector.map((value, at) => entries[at] * value)),
  precondition: (vector) => vector.set(vector.map((value, at) => value / (1 + Math.abs(entries[at])))),
});

describe('L-BFGS', () => {
  it.each([
    ['Rosenbrock', rosenbrock, [-1.2, 1], [1, 1]],
    ['Booth, where roundoff hides the last gains', booth, [-8, 9], [1, 3]],
  ])('finds the minimum of %s', async (_, evaluate, start, minimum) => {
    const x = Float64Array.from(start);
    expect((await minimize({ evaluate, precision: 1e-15 }, x, OPTIONS)).outcome).toBe('converged');
    expect([...x]).toEqual(minimum.map((each) => expect.closeTo(each, 7)));
  });

  it.each([
    ['step-limit', rosenbrock, 3],
    ['not-finite', () => Number.NaN, 3],
    ['stalled', flatWithFalseSlope, 50],
  ])('says when it stopped as %s', async (outcome, evaluate, maxSteps) => {
    const result = await minimize({ evaluate, precision: 0 }, Float64Array.of(1.1, 1.21), { ...OPTIONS, maxSteps });
    expect(result.outcome).toBe(outcome);
  });
});

it('Adam first steps by the learning rate, then reaches the minimum', () => {
  const [x, gradient, adam] = [Float64Array.of(0, 0), new Float64Array(2), new Adam(2)];
  for (let step = 0; step < 3000; step++) {
    booth(x, gradient);
    adam.step(x, gradient, 0.05);
    if (step === 0) expect(x[0]).toBeCloseTo(0.05, 8);
  }
  expect([...x]).toEqual([expect.closeTo(1, 3), expect.closeTo(3, 3)]);
});

it('MINRES solves an indefinite system', () => {
  const entries = Float64Array.from({ length: 30 }, (_, at) => at - 4.5);
  const { outcome, solution } = solveSymmetric(
    diagonal(entries),
    entries.map(() => 1),
    { relativeTolerance: 1e-12, maxSteps: 100 },
  );
  expect(outcome).toBe('converged');
  expect([...solution]).toEqual([...entries].map((entry) => expect.closeTo(1 / entry, 9)));
});

it('LOBPCG finds repeated and negative eigenvalues, and leaves out what it is told to', () => {
  const entries = Float64Array.from({ length: 300 }, (_, at) => [-9, -1, -1, 0.01][at] ?? at / 10);
  const random = new Random(3, 'starts');
  const { outcome, values } = lowestEigenpairs(
    { ...diagonal(entries), excluded: [entries.map((_, at) => Number(at === 0))] },
    Array.from({ length: 6 }, () => entries.map(() => random.normal())),
    { wanted: 4, maxSteps: 200, tolerance: () => 1e-12 },
  );
  expect(outcome).toBe('converged');
  expect(values.slice(0, 4)).toEqual([-1, -1, 0.01, 0.4].map((each) => expect.closeTo(each, 9)));
});
