import { describe, expect, it } from 'vitest';
import { overlayFlags } from '../../services/cli/wall-flags.ts';
import { symmetriesOf } from '../../services/energy/symmetry/find.ts';
import { describeProblem, problemKey } from '../../services/functional/describe.ts';
import { asFlags } from '../../services/input/as-flags.ts';
import { planCampaign } from '../../services/input/plan-campaign.ts';
import { domainKeysOf, energyKeysOf } from '../../services/input/problem-keys.ts';
import { InputError } from '../../services/model/errors.ts';
import { jsonOf } from '../../services/model/problem-json.ts';
import { problemsOf } from '../../services/model/sweep.ts';
import { shellWords } from '../support/processes.ts';

const BLEND = { dim: 2, epsilon: 0.04, mass: -0.4 };
const LOGS = { functional: 'flory-huggins', dim: 2, kappa: 2e-3, chi: 2.5, mass: 0.4 };
const DISC = { epsilon: 0.04, shape: 'disc', radius: 0.5 };

it.each([
  [{ ...BLEND, walls: { y: { contactAngle: 60 }, 'y-': { energy: 'u' } } }, /two conditions on the face y-/],
  [{ ...BLEND, walls: { 'y-': { contactAngle: 60, energy: 'u' } } }, /a face takes one condition/],
  [{ ...BLEND, walls: { 'z-': { contactAngle: 60 } } }, /In 2D the faces are x, x-, x\+, y/],
  [{ ...BLEND, walls: { 'y-': { contactAngle: 200 } } }, /from 0 to 180/],
  [{ ...BLEND, walls: { 'y-': { energy: 'dx(u)' } } }, /no derivative/],
  [{ ...BLEND, walls: { y: { energy: 'u' } }, boundary: 'periodic' }, /makes that axis periodic/],
  [{ ...BLEND, walls: { rim: { energy: 'u' } } }, /Only a shape has a rim/],
  [{ ...LOGS, walls: { x: { value: { c: 1.2 } } } }, /holds c = 1.2 somewhere, which is outside the energy's domain/],
  [{ ...LOGS, walls: { x: { value: { u: 0.5 } } } }, /no field. Name c/],
  [{ functional: 'ohta-kawasaki', sigma: 9, ...BLEND, walls: { y: { contactAngle: 60 } } }, /Give the wall an energy/],
  [{ ...DISC, radius: 0.01 }, /thinner than the interfaces/],
  [{ ...DISC, radius: undefined }, /radius is missing/],
  [{ ...DISC, inside: 'x' }, /inside takes the place of shape/],
  [{ ...BLEND, inside: '-1 - x^2' }, /the shape is empty/],
  [{ ...BLEND, inside: '0.01 - abs(y - 0.5)' }, /too thin/],
  [{ ...BLEND, inside: 'abs(x - 0.5) - 0.1' }, /2 separate pieces/],
  [{ ...BLEND, inside: 'u - x' }, /A shape may hold only positions/],
  [
    { dim: 2, energy: '(dx(u)^2 + 2*dy(u)^2)/99 + u^4 - u^2', fields: { u: 0 }, inside: 'x - 0.2' },
    /from the Laplacian/,
  ],
  [{ ...BLEND, sweep: { radius: '1:2:1' } }, /cannot be swept here/],
])('refuses %j', (keys, reason) => {
  expect(() => planCampaign(keys)).toThrow(InputError);
  expect(() => planCampaign(keys)).toThrow(reason);
});

it('keeps a neutral wall on its old path, under its old id', () => {
  const [named, plain] = [{ walls: { y: {} } }, { boundary: 'periodic,no-flux' }].map(
    (keys) => planCampaign({ ...BLEND, ...keys }).problem,
  );
  expect(problemKey(named)).toBe(problemKey(plain));
});

it.each([
  [{ 'y-': { contactAngle: 60 } }, false],
  [{ 'y-': { contactAngle: 60 }, 'y+': { contactAngle: 61 } }, false],
  [{ y: { contactAngle: 60 } }, true],
])('flips the floor onto the ceiling of %j only if they are alike', (walls, isFlipped) => {
  const { problem } = planCampaign({ ...BLEND, walls });
  expect(symmetriesOf(problem).some(({ flips }) => flips[1])).toBe(isFlipped);
});

describe.each([
  [{ ...BLEND, walls: { 'y-': { contactAngle: '45:135:45' } } }, 3, 'contact angle 45 to 135 on y-'],
  [
    { ...BLEND, lengths: '1,0.3:0.5:0.1', walls: { y: { energy: '-g*u' } }, parameters: { g: [0.01, 0.02] } },
    6,
    'box 1×(0.3 to 0.5)',
  ],
  [{ ...BLEND, walls: { 'x+': { value: { u: 'cos(2*pi*y)' } } } }, 1, 'u held at cos(2*pi*y) on x+'],
  [{ ...DISC, radius: [0.4, 0.5], walls: { rim: { contactAngle: 70 } } }, 2, 'disc of radius 0.4 and 0.5'],
  [{ ...DISC, shape: 'cylinder', lengths: 2 }, 1, 'cylinder of radius 0.5 and length 2'],
  [{ ...BLEND, inside: 'y - h', parameters: { h: 0.2 }, boundary: 'periodic,no-flux' }, 1, 'inside y - h'],
])('%j', (keys, count, words) => {
  const { problem, scope } = planCampaign(keys);
  const again = { dim: problem.domain.dim, ...energyKeysOf(problem, scope), ...domainKeysOf(problem, scope) };

  it('is described, and written back as the same problems', () => {
    expect(describeProblem(jsonOf(problem), scope)).toContain(words);
    const plan = planCampaign(again);
    expect(problemsOf(plan.problem, plan.scope).map(problemKey)).toEqual(problemsOf(problem, scope).map(problemKey));
    expect(problemsOf(problem, scope)).toHaveLength(count);
  });

  it('keeps each flag in one word of a shell', () => {
    const words = shellWords(asFlags(again));
    const names = words.filter((_, place) => place % 2 === 0);
    expect(names.filter((name) => !name.startsWith('--'))).toEqual([]);
  });
});

it("lets a flag take the place of a file's condition on one face", () => {
  const file = { walls: { y: { contactAngle: 60 }, x: { value: { p: '1', q: '0' } } } };
  expect(overlayFlags(file, { walls: { 'y-': { energy: 'u' }, x: { value: { q: '1' } } } }).walls).toEqual({
    'y-': { energy: 'u' },
    'y+': { contactAngle: 60 },
    x: { value: { p: '1', q: '1' } },
  });
});
