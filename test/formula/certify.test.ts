import { expect, test } from 'vitest';
import { energyOn } from '../../services/energy/choose.ts';
import { joined } from '../../services/field/components.ts';
import { setMean } from '../../services/field/statistics.ts';
import { defaultGrid } from '../../services/functional/grid.ts';
import { fromReduced, reduce, toReduced } from '../../services/functional/reduced.ts';
import { eigenvaluesOf } from '../../services/functional/typed/wave-costs.ts';
import { readProblemKeys } from '../../services/input/problem-keys.ts';
import { relax } from '../../services/landscape/descent/relax.ts';
import { certify } from '../../services/landscape/stability/certify.ts';
import { uniformEigenvalues } from '../../services/landscape/stability/spectrum.ts';

import { shortfallOf } from '../../services/worker/solvers/conclude.ts';
import { gap, sampled } from '../support/functionals.ts';

const typed = (energy, fields, lengths = 1) => readProblemKeys({ energy, fields, dim: 2, lengths }).problem;
const fieldOf = (problem, ...valuesAt) =>
  toReduced(
    problem,
    joined(valuesAt.map((each) => sampled(defaultGrid(problem), undefined, each, problem.domain.lengths))),
  );
const LIMITS = { tolerance: 1e-6, maxSteps: 2000 };

async function certified(problem, field) {
  const { landing, failure } = await certify(problem, field);
  expect(failure).toBeUndefined();
  return { ...landing.summary, ...landing.certificate, values: fromReduced(problem, landing.field).values };
}

test('each uniform state of a free field has its own level and verdict', async () => {
  const problem = typed('grad2(u)/200 + (1 - u^2)^2/4', { u: 'free' });
  const top = await certified(
    problem,
    fieldOf(problem, () => 1e-5),
  );
  expect(top).toMatchObject({ stability: 'saddle', morseIndex: 9, energy: expect.closeTo(0.25, 14) });
  expect(top.values[0]).toBeCloseTo(0, 14);
  const well = await certified(
    problem,
    fieldOf(problem, () => -1.00001),
  );
  expect(well).toMatchObject({ stability: 'minimizer', energy: expect.closeTo(0, 14) });
  expect(well.eigenvalues[0]).toBeCloseTo(2, 12);
});

test('a uniform state’s closed form agrees with the Hessian, for coupled fields with a twist', () => {
  const energy = '(grad2(p) + dx(q)^2 + 3*dy(q)^2)/200 + (p*dx(q) - q*dx(p))/20 + (p^2 + 2*q^2 - 1)^2/4 + p*q/5';
  const problem = typed(energy, { p: 0.3, q: 'free' });
  const [shape, levels] = [
    [5, 3],
    [reduce(problem).fields[0].mass, 0.2],
  ];
  const field = joined(levels.map((level) => sampled(shape, undefined, () => level)));
  const hessian = energyOn(problem, field).hessianAt(field.values);
  const columns = Array.from(field.values, (_, at) => {
    const [change, image] = [0, 1].map(() => new Float64Array(30));
    change[at] = 1;
    setMean(change.subarray(0, 15), 0);
    hessian.apply(change, image);
    return Array.from(image);
  });
  // The mean of p is held, and shows as an eigenvalue of 0.
  const exact = [0, ...uniformEigenvalues(problem, shape, levels)].sort((a, b) => a - b);
  expect(gap(eigenvaluesOf(columns), exact)).toBeLessThan(1e-12);
});

test('a weak pull that depends on the position leaves no uniform state', async () => {
  const problem = typed('grad2(u)/200 + (1 - u^2)^2/4 + 1e-4*cos(2*pi*y)*u', { u: 'free' });
  const { energy, stability } = await certified(
    problem,
    fieldOf(problem, () => 1),
  );
  // Linear response, about a curvature of 2.
  expect(energy / (-1e-8 / (4 * (2 + (2 * Math.PI) ** 2 / 100)))).toBeCloseTo(1, 5);
  expect(stability).toBe('minimizer');
});

test('a template that is finer than any interface sets the grid', async () => {
  const problem = typed('grad2(u)/2 + u^2/2 - 100*sin(24*pi*x)*u', { u: 'free' });
  const { energy, topology } = await certified(
    problem,
    fieldOf(problem, () => 0),
  );
  expect(energy / (-2500 / (1 + (24 * Math.PI) ** 2))).toBeCloseTo(1, 7);
  expect(topology.morphology).toBe('lamellar');
});

test('a field that is flat in one component is not flattened in the other', async () => {
  const problem = typed('0.03^2/2*(grad2(a) + grad2(b)) + (a^2 - 1)^2/4 + (b^2 - 1)^2/4', { a: 0, b: 0 });
  const start = fieldOf(
    problem,
    (x) => Math.sin(2 * Math.PI * x),
    (_, y) => Math.sin(2 * Math.PI * y),
  );
  const { field } = await relax(energyOn(problem, start), LIMITS);
  const { energy } = await certified(problem, field);
  expect(Math.abs(energy / (4 * 0.03 * ((2 * Math.SQRT2) / 3)) - 1)).toBeLessThan(1e-6);
});

test('a run that passes the last ridge stops, and says why', async () => {
  const problem = typed('grad2(u)/100 + u^2 - u^4', { u: 'free' });
  const refined = await relax(
    energyOn(
      problem,
      fieldOf(problem, () => 0.8),
    ),
    LIMITS,
  );
  expect(refined.steps).toBeLessThan(100);
  expect(shortfallOf({ problem, settings: { refine: LIMITS } }, refined)).toEqual({
    kind: 'failed',
    reason: expect.stringContaining('falls without bound: u ran far'),
  });
});
