import { expect, it } from 'vitest';
import { energyOn } from '../../services/energy/choose.ts';
import { planCampaign } from '../../services/input/plan-campaign.ts';
import { relaxFromRough } from '../../services/landscape/descent/from-rough.ts';
import { randomStart } from '../../services/landscape/descent/random-start.ts';
import { relax } from '../../services/landscape/descent/relax.ts';
import { hessianSpectrum } from '../../services/landscape/stability/spectrum.ts';
import { Random } from '../../services/model/random.ts';
import { dot } from '../../services/native/vectors.ts';

const DILUTE = {
  energy: '0.004*(grad2(a) + grad2(b) + grad2(s)) + a*log(a) + b*log(b) + s*log(s) + 3.5*a*b + 4*a*s + 5*b*s',
  ...{ fields: { a: 0.3, b: 0.25 }, define: { s: '1 - a - b' } },
};
const SWIFT_HOHENBERG = { energy: '(u + lap(u))^2/2 - 0.15*u^2 + u^4/4', fields: { u: 'free' } };
const MIXED = {
  energy: '0.001*(grad2(c) + grad2(p)) + (c - p)^2 + p^2*(1 - p)^2 + 0.01*cos(2*pi*x)*c',
  ...{ fields: { c: 0.4, p: 'free' }, boundary: ['periodic', 'no-flux'] },
};

it.each([
  ['dilute phases', DILUTE],
  ['a leading wave', { ...SWIFT_HOHENBERG, lengths: [25, 25] }],
  ['a free field, a template and walls', MIXED],
])('is symmetric and positive, with %s', (_, keys) => {
  const { problem } = planCampaign({ ...keys, dim: 2 });
  const field = randomStart(problem, [24, 21], 1);
  const [energy, random] = [energyOn(problem, field), new Random(1, 'forces')];
  for (const [each, digits] of [
    [energy, 12],
    [energy.quickened(), 5],
  ]) {
    const { precondition } = each.hessianAt(field.values);
    const [p, q] = [0, 1].map(() => field.values.map(() => random.normal()));
    for (const mode of energy.space.heldModes())
      for (const force of [p, q]) {
        const share = dot(mode, force);
        force.set(force.map((value, at) => value - share * mode[at]));
      }
    const [ofP, ofQ] = [p.slice(), q.slice()];
    for (const force of [ofP, ofQ]) precondition(force);
    expect(Math.min(dot(p, ofP), dot(q, ofQ))).toBeGreaterThan(0);
    expect((dot(q, ofP) - dot(p, ofQ)) / dot(p, ofP)).toBeCloseTo(0, digits);
  }
});

it('brings dilute phases to rest, and finds their lowest modes, in few steps', async () => {
  const { problem } = planCampaign({ ...DILUTE, dim: 1 });
  const rest = await relaxFromRough(problem, randomStart(problem, [128], 1), { tolerance: 1e-7, maxSteps: 1000 });
  const spectrum = hessianSpectrum(energyOn(problem, rest.field), 4, new Random(1, 'modes'));
  expect([rest.outcome, spectrum.outcome]).toEqual(['converged', 'converged']);
  expect(rest.steps).toBeLessThan(150);
  expect(spectrum.steps).toBeLessThan(50);
});

it('converges on a grid so stiff that rounding alone passes the tolerance', async () => {
  const { problem } = planCampaign({ ...SWIFT_HOHENBERG, dim: 1, lengths: [2 * Math.PI] });
  const { outcome, residual } = await relax(energyOn(problem, randomStart(problem, [2048], 1)), {
    tolerance: 1e-8,
    maxSteps: 500,
  });
  expect(outcome, `at a residual of ${residual}`).toBe('converged');
});
