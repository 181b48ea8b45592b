import { describe, expect, it } from 'vitest';
import { spreadOf } from '../../services/field/statistics.ts';
import { planCampaign } from '../../services/input/plan-campaign.ts';
import { executeJob } from '../../services/worker/execute.ts';
import { loneStart } from '../../services/worker/lone-start.ts';
import { shortfallOf } from '../../services/worker/solvers/conclude.ts';
import { relativeError } from '../support/shapes.ts';

const TURN = 2 * Math.PI;

/** The state that a run ends on. */
async function stateOf(keys) {
  const job = loneStart(planCampaign({ ...keys, method: 'grid' }), 1, 0);
  let { outcome } = await executeJob(job);
  for (let descents = 0; ; descents++) {
    expect(outcome.reason).toBeUndefined();
    const { field } = outcome.landing;
    const { landing } = (await executeJob({ ...job, task: { kind: 'certify', field } })).outcome;
    if (landing.certificate.stability !== 'saddle' || descents === 2) return landing;
    ({ outcome } = await executeJob({ ...job, task: { kind: 'descend', field, descents } }));
  }
}

const brazovskii = (tau, rest) => ({ functional: 'landau-brazovskii', xi: 1, gamma: 0, tau, ...rest });
const copolymer = (share) => ({ functional: 'ohta-kawasaki', mass: 0, epsilon: Math.sqrt(share), sigma: share });
/** Each gives the uniform state a lowest eigenvalue of −depth. The number is the well's fourth derivative there. */
const ENERGIES = [
  ['Landau–Brazovskii', (depth) => brazovskii(-depth, { lengths: [TURN] }), 1],
  ['the same between walls', (depth) => brazovskii(-depth, { xi: 10, lengths: [TURN], boundary: 'no-flux' }), 1],
  ['the same in a free cell', (depth) => brazovskii(-depth, { xi: 10, dim: 1, cell: 'free' }), 1],
  ['Ginzburg–Landau', (depth) => ({ dim: 1, mass: 0, epsilon: Math.sqrt(1 - depth) / TURN }), 6],
  ['Ohta–Kawasaki', (depth) => ({ ...copolymer((1 - depth) / 2), lengths: [TURN] }), 6],
  ['Flory–Huggins', (depth) => ({ functional: 'flory-huggins', dim: 1, chi: 2.5, kappa: (1 - depth) / TURN ** 2 }), 32],
];

describe.each(ENERGIES)('near its critical point, %s', (_, keysAt, fourth) => {
  it.each([1e-4, 1e-5])('has the single wave of the closed form at a depth of %d', async (depth) => {
    const { field, certificate } = await stateOf(keysAt(depth));
    expect(certificate.stability).toBe('minimizer');
    expect(relativeError(spreadOf(field.values), Math.sqrt((4 * depth) / fourth))).toBeLessThan(1e-3);
    expect(relativeError(certificate.eigenvalues[0], 2 * depth)).toBeLessThan(1e-2);
  });

  it('is uniform just beyond', async () => {
    const { summary, certificate } = await stateOf(keysAt(-1e-5));
    expect([summary.topology.morphology, certificate.stability]).toEqual(['uniform', 'minimizer']);
  });
});

it.each([-1e-4, -1e-6, -1e-8])('Landau–Brazovskii has the energy density −τ² at τ = %d', async (tau) => {
  const { summary } = await stateOf(brazovskii(tau, { lengths: [TURN] }));
  expect(relativeError(summary.energy / TURN, -(tau ** 2))).toBeLessThan(1e-6);
});

describe('the advice to an unconverged run', () => {
  const keys = brazovskii(-0.01, { lengths: [TURN], method: 'grid' });
  const outcomeAt = async (tolerance) =>
    (await executeJob(loneStart(planCampaign({ ...keys, refine: { tolerance, maxSteps: 200 } }), 1, 0))).outcome;

  it('names a tolerance that works', async () => {
    const [, advised] = (await outcomeAt(1e-12)).reason.match(/Raise refine\.tolerance to (1e-\d+)/);
    expect((await outcomeAt(Number(advised))).kind).toBe('landed');
  });

  it.each([2e-5, 8e-3])('names none where it stalled at %d, and could not be certified', (residual) => {
    const stalled = { outcome: 'stalled', residual, energy: 1, steps: 9, field: { values: new Float64Array(8) } };
    expect(shortfallOf(loneStart(planCampaign(keys), 1, 0), stalled).reason).not.toContain('Raise');
  });
});
