import { describe, expect, it } from 'vitest';
import { GridEnergy } from '../../services/energy/grid-energy.ts';
import { filterOf, radialSymbol } from '../../services/field/filter.ts';
import { rangeOf, setMean, spreadOf } from '../../services/field/statistics.ts';
import { defaultGrid } from '../../services/functional/grid.ts';
import { fromReduced, reduce } from '../../services/functional/reduced.ts';
import { softened, wellCurvature } from '../../services/functional/well.ts';
import { planCampaign } from '../../services/input/plan-campaign.ts';
import { randomStart } from '../../services/landscape/descent/random-start.ts';
import { followFlow } from '../../services/optimize/gradient-flow.ts';
import { executeJob } from '../../services/worker/execute.ts';
import { loneStart } from '../../services/worker/lone-start.ts';
import { fieldOf, relativeError, relaxField } from '../support/shapes.ts';

/** Short steps straight downhill. */
function plainDescent(problem, field, steps) {
  const { symbol, mass, well: given } = reduce(problem);
  const well = softened(given, 40);
  const [energy, waves] = [new GridEnergy(problem, field, well), filterOf(field)];
  const [u, force] = [field.values.slice(), field.values.slice()];
  setMean(u, mass);
  let mobility = force;
  for (let step = 0; step < steps; step++) {
    if (step % 10 === 0 && step < 200) {
      const damping = Math.max(5, well.stiffness, ...Object.values(rangeOf(u)).map((end) => wellCurvature(well, end)));
      mobility = radialSymbol(waves, problem.domain.lengths, (k2) => k2 && 1 / (damping + symbol(k2)));
    }
    energy.evaluate(u, force);
    waves.filter(force, mobility, force);
    for (let at = 0; at < u.length; at++) u[at] -= force[at];
  }
  return { ...field, values: u };
}

async function imported(plan, field) {
  const task = { kind: 'relax', field: fromReduced(plan.problem, field), staysIfStationary: true };
  const { outcome, input } = await executeJob({ ...loneStart(plan, 1, 0), task });
  return { energy: outcome.landing.summary.energy, input };
}

function doubleGyroid(problem, shift = [0, 0, 0]) {
  const valueAt = (...place) => {
    const [x, y, z] = place.map((each, axis) => 2 * Math.PI * each + shift[axis]);
    return (Math.sin(x) * Math.cos(y) + Math.sin(y) * Math.cos(z) + Math.sin(z) * Math.cos(x)) ** 2 / 2;
  };
  return plainDescent(problem, fieldOf([24, 24, 24], valueAt, problem.domain.lengths), 400);
}

describe('a given field ends where plain descent takes it', () => {
  // Long steps take each of these to another state.
  it.each([
    [{ dim: 2, epsilon: 0.04, mass: 0.2 }, 0.05, 1],
    [{ dim: 2, epsilon: 0.04, mass: 0.2 }, 4, 3],
    [{ functional: 'ohta-kawasaki', dim: 2, epsilon: 0.04, sigma: 50, mass: 0.2 }, 1e-4, 3],
    [{ functional: 'landau-brazovskii', xi: 1, tau: -0.3, gamma: 0.4, lengths: [25, 22] }, 4, 2],
    [{ functional: 'flory-huggins', dim: 2, kappa: 2e-3, chi: 3, mass: 0.4 }, 4, 1],
  ])('%j, from noise of strength %d', async (keys, strength, seed) => {
    const plan = planCampaign(keys);
    const { problem } = plan;
    const noise = randomStart(problem, defaultGrid(problem), seed);
    const field = { ...noise, values: noise.values.map((value) => strength * value) };
    setMean(field.values, reduce(problem).mass);
    const rested = await relaxField(problem, plainDescent(problem, field, 1000), 2000);
    const { energy, input } = await imported(plan, field);
    expect(relativeError(energy, new GridEnergy(problem, rested.field).report().energy)).toBeLessThan(1e-6);
    expect(input.wasSteady).toBe(false);
  });

  it('a double gyroid of twice its strength fades to the double gyroid', async () => {
    const lengths = Array(3).fill(9.93252);
    const plan = planCampaign({ functional: 'ohta-kawasaki', epsilon: 0.4, sigma: 1, mass: -0.2, lengths });
    const gyroid = doubleGyroid(plan.problem);
    const sharp = gyroid.values.map((value) => Math.tanh(3 * (value + 0.1)));
    const gain = 0.61 / spreadOf(sharp);
    const values = sharp.map((value) => gain * value);
    setMean(values, -0.2);
    expect((await imported(plan, { ...gyroid, values })).energy).toBeCloseTo(223.096, 2);
  });
});

it('a steady crystal is steady wherever it lies between grid points', async () => {
  const lengths = Array(3).fill(2 * Math.PI * Math.sqrt(6));
  const plan = planCampaign({ functional: 'landau-brazovskii', xi: 1, tau: -0.14, gamma: 0.4, lengths });
  const { energy, input } = await imported(plan, doubleGyroid(plan.problem, [0.13, 0.31, 0.57]));
  expect(input.wasSteady).toBe(true);
  expect(input.distance).toBeLessThan(1e-3);
  expect(energy).toBeCloseTo(-97.123, 2);
});

it('a stiff flow is followed in far fewer evaluations than plain steps would take', () => {
  const rates = [1e-4, 2e-4, 1];
  const x = Float64Array.of(1, 1, 1);
  const slope = (at, out) => {
    for (const [place, rate] of rates.entries()) out[place] = rate * at[place];
    return Math.hypot(...out);
  };
  const options = { maxSteps: 1000, maxEvaluations: 1e4, isDone: (at) => at[0] < 0.5 };
  expect(followFlow({ slope, fastestRate: 1 }, x, options).evaluations).toBeLessThan(1500);
  expect(relativeError(x[1], x[0] ** 2)).toBeLessThan(0.05);
});
